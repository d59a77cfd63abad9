"""Mohsen-Nia, Modarress and Mansoori (2003), "A cubic hard-core equation of state"."""

from collections.abc import Iterator
from pathlib import Path

from ..report import Result
from . import claims, figures, printed, tables

TITLE = "Mohsen-Nia, Modarress and Mansoori (2003)"


def reproduce(data: Path | None = None) -> Iterator[Result]:
    yield from map(tables.saturation, (1, 2, 3))
    yield tables.binaries_against_coolprop()
    yield tables.binaries_against_measurements(data)
    yield tables.heavy_liquids()
    yield figures.covolume()
    yield figures.attraction()
    yield from map(figures.heavy_liquid, printed.DENSITY_FIGURES)
    yield from claims.judge(data)
