"""Tables 6 and 7: the two binaries."""

from collections.abc import Mapping, Sequence
from functools import cache
from math import nan
from pathlib import Path
from typing import Any

import numpy as np

from hardcore_plugins import Fluid

from ..binaries import fitted, root_mean_square, tie_line_errors, with_kij
from ..deviations import mean, span
from ..mixtures import Equilibria, Pair, from_coolprop, isotherm, measured
from ..report import Beside, Table
from ..substances import constants, substance
from . import printed

HYDROGEN_HEXANE = ("hydrogen", "hexane")
HYDROGEN_DECANE = ("hydrogen", "decane")
CO2_BUTANE = ("carbon dioxide", "butane")
HYDROGEN_P_MAX, CO2_P_MAX = 42e6, 7e6
# The isotherms of Sebastian, Simnick, Lin and Chao (1980), in K.
DECANE_TS = (462.5, 503.4, 543.0, 583.5)
CO2_TS = (255.98, 319.26, 344.26, 377.59)
# The paper has no densities on the coldest isotherm, so CoolProp, which stands in for them, leaves it out.
CO2_DENSITY_TS = CO2_TS[1:]

AS_PRINTED = "DohrnPrausnitz, paper's kij"
DEVIATIONS = ("x, mol %", "y, mol %", "Liquid density, %", "Vapour density, %")
_COLUMNS = ("Reference", "Model", "Lowest kij", "Highest kij", *DEVIATIONS, "T, K", "Points", "Failed")
_NOTE = (
    "Root mean squares for x and y, and mean absolute deviations for densities, at the reference's T and P. "
    "kij is fitted to each isotherm's bubble points, except in the rows that take the paper's. "
    "A failed point is one where the model has no two phases."
)

Isotherms = Mapping[float, Equilibria]


def binary(model: str, pair: Pair) -> Fluid:
    arguments = constants([substance(name) for name in pair])
    if model == "DohrnPrausnitz" and pair[0] == "hydrogen":
        for key, value in printed.HYDROGEN.items():
            arguments[key][0] = value
    return Fluid(model, **arguments)


def isotherms(equilibria: Equilibria | None, Ts: Sequence[float], P_max: float) -> Isotherms:
    return {T: points for T in Ts if (points := isotherm(equilibria, T, P_max))}


def coolprop_isotherms(pair: Pair, Ts: Sequence[float], P_max: float) -> Isotherms:
    return isotherms(from_coolprop(pair, tuple(Ts), P_max), Ts, P_max)


@cache
def hydrogen_hexane(data: Path | None = None) -> Table:
    """Table 6, and hydrogen + decane as the nearest measured system."""
    kijs, papers = printed.HYDROGEN_HEXANE_KIJS, printed.HYDROGEN_HEXANE
    hexane = coolprop_isotherms(HYDROGEN_HEXANE, list(kijs), HYDROGEN_P_MAX)
    decane = isotherms(measured(data, HYDROGEN_DECANE), DECANE_TS, HYDROGEN_P_MAX)
    unprinted = dict.fromkeys(papers, ((nan,) * 2, (nan,) * 4))
    rows = [
        *_rows("CoolProp", HYDROGEN_HEXANE, hexane, papers, kijs),
        *_rows("measured hydrogen + decane", HYDROGEN_DECANE, decane, unprinted, {}),
    ]
    note = f"{_NOTE} CoolProp is a weak reference for hydrogen in alkanes: prefer the measured rows."
    return Table("table_6", "Table 6. Hydrogen + hexane up to 42 MPa", _COLUMNS, rows, note, decimals=3)


@cache
def carbon_dioxide_butane(data: Path | None = None) -> Table:
    """Table 7."""
    references = {
        "CoolProp": coolprop_isotherms(CO2_BUTANE, CO2_DENSITY_TS, CO2_P_MAX),
        "measured": isotherms(measured(data, CO2_BUTANE), CO2_TS, CO2_P_MAX),
    }
    rows = [
        row
        for source, found in references.items()
        for row in _rows(source, CO2_BUTANE, found, printed.CO2_BUTANE, printed.CO2_BUTANE_KIJS)
    ]
    title = "Table 7. Carbon dioxide + butane up to 7 MPa"
    return Table("table_7", title, _COLUMNS, rows, _NOTE, decimals=3)


def _rows(
    source: str, pair: Pair, found: Isotherms, papers: Mapping[str, Any], kijs: Mapping[float, float]
) -> list[list[Any]]:
    if not found:
        return [[source, "no data", *[None] * (len(_COLUMNS) - 2)]]
    rows = []
    if given := {T: with_kij(binary("DohrnPrausnitz", pair), kijs[T]) for T in found if T in kijs}:
        rows.append([source, AS_PRINTED, *_cells(given, found, papers["DohrnPrausnitz"])])
    for model, paper in papers.items():
        fluids = {T: fitted(binary(model, pair), points.data) for T, points in found.items()}
        rows.append([source, model, *_cells(fluids, found, paper)])
    return rows


def _cells(fluids: Mapping[float, Fluid], found: Isotherms, paper: Any) -> list[Any]:
    x, y, liquid, vapour = np.concatenate([tie_line_errors(fluids[T], found[T]) for T in fluids]).T
    kijs = [fluid.kijs[0][1] for fluid in fluids.values()]
    figures = (min(kijs), max(kijs), *map(root_mean_square, (x, y)), mean(abs(liquid)), mean(abs(vapour)))
    return [*map(Beside, figures, (*paper[0], *paper[1])), span(fluids, 0), len(x), int(np.isnan(x).sum())]
