"""Table 4: the binaries."""

from collections.abc import Mapping
from functools import cache
from math import nan
from pathlib import Path
from typing import Any

import numpy as np

from hardcore_plugins import BinaryData, Fluid

from ..binaries import bubble_deviations, fitted, with_kij
from ..deviations import mean_row, span
from ..mixtures import FEWEST_POINTS, Equilibria, Pair, from_coolprop, full_isotherms, measured
from ..report import Beside, Counts, Table
from ..substances import constants, substance
from . import printed

LABELS = ("PR", "MohsenNia")
# The paper gives no temperatures for its binaries. These are reduced by the heavier component's Tc.
_TRS = (0.75, 0.9)
_QUANTITIES = ("P", "y", "P with one kij", "P with the paper's kij", "kij", "Failed")
_COLUMNS = ("System", "T, K", "Points", *(f"{name}, {label}" for name in _QUANTITIES for label in LABELS))
_NOTE = (
    "The paper's kij belong to temperatures that it does not give. So P, y and the range of kij come from a "
    f'fit to each isotherm of {FEWEST_POINTS} or more points, and "one kij" from a fit to them all. '
    "y is the first component's. Failed points have no bubble point and are not in the means; they are "
    "counted for the three kinds of kij in turn. The paper's means cover all 18 systems."
)


@cache
def against_coolprop() -> Table:
    """For the pairs that CoolProp has fitted parameters for."""
    references = {
        pair: from_coolprop(pair, tuple(Tr * substance(pair[1]).Tc for Tr in _TRS))
        for pair in printed.BINARIES
    }
    return _table("table_4_coolprop", "CoolProp's mixture models", references)


@cache
def against_measurements(data: Path | None = None) -> Table:
    """For the pairs that the folder has a file for."""
    return _table(
        "table_4_measured", "measurements", {pair: measured(data, pair) for pair in printed.BINARIES}
    )


def _table(key: str, source: str, references: Mapping[Pair, Equilibria | None]) -> Table:
    rows = [_row(pair, full_isotherms(found.data) if found else []) for pair, found in references.items()]
    rows.append(mean_row(rows, [*printed.BINARY_MEANS, *[nan] * 4]))
    return Table(key, f"Table 4. Deviation of bubble points from {source}, %", _COLUMNS, rows, _NOTE)


def _row(pair: Pair, isotherms: list[BinaryData]) -> list[Any]:
    by_model = [
        _cells(model, pair, isotherms, *paper)
        for model, *paper in zip(printed.BINARY_MODELS, *printed.BINARIES[pair], strict=True)
    ]
    Ts = [T for points in isotherms for T in points.T]
    side_by_side = [cell for cells in zip(*by_model, strict=True) for cell in cells]
    return [" + ".join(pair), span(Ts, 0) if Ts else "no data", len(Ts), *side_by_side]


def _cells(model: str, pair: Pair, isotherms: list[BinaryData], P: float, y: float, kij: float) -> list[Any]:
    """One model's, given the paper's figures for it."""
    papers = (P, y, nan, nan)
    if not isotherms:
        return [*(Beside(nan, paper) for paper in papers), f"- ({kij:.3f})", Counts()]
    whole = BinaryData(pair, *np.concatenate([(p.T, p.P, p.x1, p.y1) for p in isotherms], axis=1))
    given = with_kij(Fluid(model, **constants([substance(name) for name in pair])), kij)
    one = fitted(given, whole)
    parts = [(fitted(one, points), points) for points in isotherms]
    found = [bubble_deviations(*parts), bubble_deviations((one, whole)), bubble_deviations((given, whole))]
    figures = (found[0].P, found[0].y, found[1].P, found[2].P)
    kijs = span([fluid.kijs[0][1] for fluid, _ in parts], 3)
    return [*map(Beside, figures, papers), f"{kijs} ({kij:.3f})", Counts(each.failed for each in found)]
