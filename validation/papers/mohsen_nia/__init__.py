"""Mohsen-Nia, Modarress and Mansoori (2003), "A cubic hard-core equation of state"."""

from collections.abc import Iterator
from pathlib import Path

from ..mixture_quality import coolprop_against_measurements
from ..report import Result
from . import claims, figures, mixture_tables, printed, tables

TITLE = "Mohsen-Nia, Modarress and Mansoori (2003)"


def reproduce(data: Path | None = None) -> Iterator[Result]:
    yield from map(tables.saturation, (1, 2, 3))
    yield mixture_tables.against_coolprop()
    yield mixture_tables.against_measurements(data)
    yield coolprop_against_measurements(printed.BINARIES, data)
    yield tables.heavy_liquids()
    yield figures.covolume()
    yield figures.attraction()
    yield from map(figures.heavy_liquid, printed.DENSITY_FIGURES)
    yield from claims.judge(data)
