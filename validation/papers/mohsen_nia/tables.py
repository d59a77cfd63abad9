"""Tables 1 to 5."""

from collections.abc import Mapping
from functools import cache
from math import nan
from pathlib import Path
from typing import Any

import numpy as np
from scipy.constants import atm

from hardcore_plugins import Fluid

from ..binaries import bubble_deviations, fitted, with_kij
from ..deviations import MEAN, beside, deviation, liquid_density, mean, mean_row, saturation_deviations, span
from ..mixtures import Equilibria, Pair, from_coolprop, measured
from ..report import Beside, Table
from ..substances import CORRELATION_NOTE, constants, substance
from . import printed

_QUANTITIES = {
    1: ("P", "vapour pressure"),
    2: ("liquid", "saturated liquid density"),
    3: ("vapour", "saturated vapour density"),
}
_COLUMNS = ("Fluid", "Tr", "Points", "PR", "SRK", "MohsenNia", "Failed")
# The paper gives no temperatures for its binaries. These are reduced by the heavier component's Tc.
_BINARY_TRS = (0.75, 0.9)
_BINARY_COLUMNS = ("P", "y", "kij", "P with the paper's kij")


@cache
def saturation(number: int) -> Table:
    """Table 1, 2 or 3."""
    quantity, words = _QUANTITIES[number]
    rows = []
    for name, (count, Tr_range, *papers) in printed.SATURATION.items():
        known = substance(name)
        reference = known.saturation(known.temperatures(*Tr_range, count))
        found = [saturation_deviations(known.fluid(model), reference)[quantity] for model in printed.MODELS]
        rows.append([known.label, span(reference.T / known.Tc), count, *beside(found, papers[number - 1])])
    rows.append(mean_row(rows, printed.SATURATION_MEANS[number - 1]))
    note = f"The paper's ranges and numbers of points, cut where the reference ends. {CORRELATION_NOTE}"
    return Table(f"table_{number}", f"Table {number}. Deviation in {words}, %", _COLUMNS, rows, note)


@cache
def heavy_liquids() -> Table:
    """Table 5."""
    rows = []
    for name, (Tr_range, papers) in printed.HEAVY.items():
        known = substance(name)
        T, P, V = known.liquid_states(known.temperatures(*Tr_range, 10), np.linspace(1, 100, 5) * atm)
        found = [deviation(liquid_density(known.fluid(model), T, P), 1 / V) for model in printed.MODELS]
        rows.append([known.label, span(T / known.Tc), len(T), *beside(found, papers)])
    rows.append(mean_row(rows, printed.HEAVY_MEANS))
    note = f"The liquid states of 10 temperatures by 5 pressures from 1 to 100 atm. {CORRELATION_NOTE}"
    return Table("table_5", "Table 5. Deviation in the density of heavy liquids, %", _COLUMNS, rows, note)


@cache
def binaries_against_coolprop() -> Table:
    """Table 4, for the pairs that CoolProp has fitted parameters for."""
    references = {
        pair: from_coolprop(pair, tuple(Tr * substance(pair[1]).Tc for Tr in _BINARY_TRS))
        for pair in printed.BINARIES
    }
    return _binaries("table_4_coolprop", "CoolProp's mixture models", references)


@cache
def binaries_against_measurements(data: Path | None = None) -> Table:
    """Table 4, for the pairs that the folder has a file for."""
    references = {pair: measured(data, pair) for pair in printed.BINARIES}
    return _binaries("table_4_measured", "measurements", references)


def _binaries(key: str, source: str, references: Mapping[Pair, Equilibria | None]) -> Table:
    columns = [f"{name}, {model}" for name in _BINARY_COLUMNS for model in ("PR", "MohsenNia")]
    rows = [_binary_row(pair, reference) for pair, reference in references.items()]
    means = mean_row([row for row in rows if row[2]] or rows, [*printed.BINARY_MEANS, nan, nan])
    means[7:11] = ["", "", *(mean(row[k] for row in rows) for k in (9, 10))]
    note = (
        "One kij is fitted to all the points of a system, since the paper's belongs to temperatures that it "
        "does not give. y is the first component's. Failed points (PR, MohsenNia, and the two with the "
        f"paper's kij) have no bubble point and are not in the means. Its {MEAN} covers all 18."
    )
    title = f"Table 4. Deviation of bubble points from {source}, %"
    return Table(key, title, ["System", "T, K", "Points", *columns, "Failed"], [*rows, means], note)


def _binary_row(pair: Pair, reference: Equilibria | None) -> list[Any]:
    name, (Ps, ys, kijs) = " + ".join(pair), printed.BINARIES[pair]
    if reference is None:
        return [name, "no data", 0, *(Beside(nan, paper) for paper in (*Ps, *ys, *kijs)), nan, nan, ""]
    data, arguments = reference.data, constants([substance(each) for each in pair])
    given = [with_kij(Fluid(m, **arguments), k) for m, k in zip(printed.BINARY_MODELS, kijs, strict=True)]
    refitted = [fitted(fluid, data) for fluid in given]
    after, before = ([bubble_deviations(fluid, data) for fluid in fluids] for fluids in (refitted, given))
    found = [*(each.P for each in after), *(each.y for each in after), *(f.kijs[0][1] for f in refitted)]
    cells = map(Beside, found, (*Ps, *ys, *kijs))
    failed = ", ".join(str(each.failed) for each in (*after, *before))
    return [name, span(data.T, 0), len(data), *cells, *(each.P for each in before), failed]
