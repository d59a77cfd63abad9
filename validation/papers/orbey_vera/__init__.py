"""Orbey and Vera, "An augmented hard core equation of state generalized in terms of Tc, Pc, and ω"."""

from collections.abc import Iterator
from pathlib import Path

from ..report import Result
from . import claims, figures, tables

TITLE = "Orbey and Vera"


def reproduce(data: Path | None = None) -> Iterator[Result]:
    yield tables.pure_fluids()
    yield tables.alkane_details()
    yield tables.binaries(data)
    yield tables.printed_kijs_elsewhere(data)
    yield tables.nearest_binaries(data)
    yield figures.ethane_hexane()
    yield figures.pentane_ethanol(data)
    yield figures.heptane_propanol()
    yield from claims.judge(data)
