"""Checoni and Aznar (2014), on cubic and non-cubic equations with the Carnahan-Starling repulsion."""

from collections.abc import Iterator
from pathlib import Path

from ..report import Result
from . import claims, tables

TITLE = "Checoni and Aznar (2014)"


def reproduce(data: Path | None = None) -> Iterator[Result]:
    """The paper has no mixtures, so it needs no measurements."""
    yield tables.per_compound()
    yield tables.comparison(True)
    yield tables.comparison(False)
    yield from claims.judge()
