"""Dohrn and Prausnitz (1990), "A simple perturbation term for the Carnahan-Starling equation of state"."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

from ..mixture_quality import coolprop_against_measurements
from ..report import Result
from . import claims, figures, mixture_tables, tables

TITLE = "Dohrn and Prausnitz (1990)"


def reproduce(data: Path | None = None) -> Iterator[Result]:
    yield tables.critical_constants()
    for quantity, even_in in product(tables.QUANTITIES, repeat=2):
        yield tables.critical_isotherms(quantity, even_in)
    yield tables.rankings()
    yield tables.pure_fluids()
    yield mixture_tables.hydrogen_hexane(data)
    yield mixture_tables.carbon_dioxide_butane(data)
    yield coolprop_against_measurements([mixture_tables.HYDROGEN_DECANE, mixture_tables.CO2_BUTANE], data)
    yield figures.critical_isotherm()
    yield figures.parameters()
    yield figures.propane()
    yield figures.hydrogen_hexane(data)
    yield figures.carbon_dioxide_butane(data)
    yield from claims.judge(data)
