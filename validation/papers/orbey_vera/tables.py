"""Tables 2 and 3, and two more for the claims that they leave untested."""

from collections.abc import Sequence
from functools import cache
from math import nan
from pathlib import Path
from typing import Any

import numpy as np

from hardcore_plugins import Fluid
from hardcore_plugins._kernel.symbols import R

from ..binaries import bubble_deviations, fitted, with_kij
from ..deviations import beside, deviation, mean_row, saturation_deviations, span
from ..mixtures import Equilibria, Pair, from_coolprop, isotherm, measured
from ..report import Beside, Counts, Table
from ..substances import CORRELATION_NOTE, FromCoolProp, constants, substance
from . import printed

_FLUIDS = printed.ALKANES | printed.ALKANOLS
_LABELS = ("OV", "PR")
# The measured isotherms that are most like Table 3's, in K.
_NEAREST = {
    ("methanol", "ethanol"): 373.15,
    ("ethanol", "1-propanol"): 348.15,
    ("pentane", "ethanol"): 303.15,
    ("hexane", "1-propanol"): 348.15,
    ("heptane", "ethanol"): 343.17,
}


def fluid(model: str, names: Sequence[str]) -> Fluid:
    """With Table 1's ω, for both models."""
    arguments = constants([substance(name) for name in names]) | {"omegas": [_FLUIDS[n][0] for n in names]}
    if model == "OrbeyVera":
        arguments["alkanols"] = [name in printed.ALKANOLS for name in names]
    return Fluid(model, **arguments)


def _columns(*quantities: str) -> list[str]:
    return [f"{quantity}, {label}" for quantity in quantities for label in _LABELS]


@cache
def pure_fluids() -> Table:
    """Table 2."""
    rows = []
    for name, (_, Tr_range, count, papers) in _FLUIDS.items():
        known = substance(name)
        reference = known.saturation(known.temperatures(*Tr_range, count))
        found = [saturation_deviations(fluid(model, [name]), reference) for model in printed.MODELS]
        *cells, _ = beside([each[quantity] for quantity in ("P", "V_l") for each in found], papers)
        rows.append([known.label, span(Tr_range), count, *cells, sum(each["P"].failed for each in found)])
    columns = ["Fluid", "Tr", "Points", *_columns("Psat", "Liquid volume"), "Failed"]
    note = f"OV is OrbeyVera. Both models take the paper's ω. {CORRELATION_NOTE}"
    return Table("table_2", "Table 2. Deviations of pure fluids at saturation, %", columns, rows, note)


@cache
def alkane_details() -> Table:
    """What the abstract claims and Table 2 does not show."""
    rows = []
    for name in printed.ALKANES:
        known = FromCoolProp(name)
        fluids = [fluid(model, [name]) for model in printed.MODELS]
        Vc = [deviation(np.array([each.critical_point().V]), known.reference.Vc) for each in fluids]
        T = known.temperatures(0.6, 1.0, 9)
        dilute = known.saturation(0.999 * T).P / 1000
        B = known.reference.single_phase(T, dilute).V - R * T / dilute
        virial = [deviation(each.volume(T, dilute, phase="g") - R * T / dilute, B) for each in fluids]
        cold = known.saturation(known.temperatures(0.5, 0.6, 5))
        liquid = [saturation_deviations(each, cold)["V_l"] for each in fluids]
        rows.append([name, *beside([*Vc, *virial, *liquid], [nan] * 6)])
    rows.append(mean_row(rows, [nan] * 6))
    columns = ["Fluid", *_columns("Zc", "B", "Cold liquid"), "Failed"]
    note = (
        "B is the second virial coefficient at 9 points from Tr = 0.6 to 1. The cold liquid is the saturated "
        "volume at 5 points from Tr = 0.5 to 0.6. The paper prints no figures for these."
    )
    return Table("alkanes", "Further deviations of the alkanes, %", columns, rows, note)


def reference_for(pair: Pair, T: float, data: Path | None) -> tuple[str, Equilibria | None]:
    """Measurements at that temperature, or else CoolProp."""
    if found := isotherm(measured(data, pair), T):
        return "measured", found
    found = from_coolprop(pair, (T,))
    return "CoolProp" if found else "no data", found


@cache
def binaries(data: Path | None = None) -> Table:
    """Table 3, with the paper's kij."""
    rows = []
    for pair, T, kijs, (P, y) in printed.BINARIES:
        source, reference = reference_for(pair, T, data) if pair else ("no data", None)
        row: list[Any] = [" + ".join(pair) if pair else "name lost", T, "{:g}, {:g}".format(*kijs), source]
        if pair and reference:
            own = bubble_deviations((with_kij(fluid("OrbeyVera", pair), *kijs), reference.data))
            other = bubble_deviations((fluid("PengRobinson", pair), reference.data))
            cells = [Beside(own.P, P), other.P, Beside(own.y, y), other.y]
            rows.append([*row, len(reference.data), *cells, own.failed + other.failed])
        else:
            rows.append([*row, 0, Beside(nan, P), nan, Beside(nan, y), nan, None])
    columns = ["System", "T, K", "k12, k21", "Reference", "Points", *_columns("P", "y"), "Failed"]
    note = "PR has kij = 0. The scan of the paper has lost the systems' names, and its text gives four back."
    return Table("table_3", "Table 3. Deviation of bubble points, %", columns, rows, note)


@cache
def printed_kijs_elsewhere(data: Path | None = None) -> Table:
    """Table 3's kij on the measurements nearest to those that the paper used."""
    kijs_of = {pair: kijs for pair, _, kijs, _ in printed.BINARIES}
    cases = {
        ("ethane", "heptane"): (kijs_of["ethane", "hexane"], None),
        **{pair: (kijs_of[pair], T) for pair, T in _NEAREST.items() if pair in kijs_of},
    }
    rows: list[list[Any]] = []
    for pair, (kijs, T) in cases.items():
        reference = measured(data, pair) if T is None else isotherm(measured(data, pair), T)
        row = [" + ".join(pair), "{:g}, {:g}".format(*kijs)]
        if reference is None:
            rows.append([*row, "no data", 0, nan, nan, Counts()])
            continue
        points = reference.data
        fluids = (with_kij(fluid("OrbeyVera", pair), *kijs), fluid("PengRobinson", pair))
        own, other = (bubble_deviations((each, points)) for each in fluids)
        rows.append(
            [*row, span(points.T, 0), len(points), own.P, other.P, Counts([own.failed, other.failed])]
        )
    note = "PR has kij = 0. Failed points have no bubble point, and a mean over the rest flatters the model."
    title = "The paper's kij on the nearest measurements: deviation of bubble pressures, %"
    columns = ["System", "k12, k21", "T, K", "Points", *_columns("P"), "Failed"]
    return Table("nearest_printed_kij", title, columns, rows, note)


@cache
def nearest_binaries(data: Path | None = None) -> Table:
    """Systems of Table 3's kinds for which there are data, with kij fitted to them."""
    columns = ["P, OV", "P, OV with one kij", "P, PR", "y, OV", "y, PR", "Failed", "Unstable"]
    rows: list[list[Any]] = []
    for pair, T in _NEAREST.items():
        source, reference = reference_for(pair, T, data)
        two_kijs = pair[0] in printed.ALKANES
        # CoolProp's two-parameter fit is no reference for a liquid as far from ideal as these.
        if reference is None or (two_kijs and source == "CoolProp"):
            rows.append([" + ".join(pair), T, "", "no data", 0, *[nan] * 5, None, None])
            continue
        one, cubic = (fitted(fluid(model, pair), reference.data) for model in printed.MODELS)
        own = fitted(one, reference.data, symmetric=False) if two_kijs else one
        found = [bubble_deviations((each, reference.data)) for each in (own, one, cubic)]
        (_, k12), (k21, _) = own.kijs
        cells = [*(each.P for each in found), found[0].y, found[2].y]
        counts = [Counts(each.failed for each in found), Counts(each.unstable for each in found)]
        rows.append(
            [" + ".join(pair), T, f"{k12:.4f}, {k21:.4f}", source, len(reference.data), *cells, *counts]
        )
    note = (
        "A pair of alkanols takes one kij, as in the paper; so does PR. The counts are for the three columns "
        "of P. At an unstable point the model would split the liquid in two; it stays in the means."
    )
    title = "The nearest systems at hand, with fitted kij: deviation of bubble points, %"
    return Table(
        "nearest_fitted_kij",
        title,
        ["System", "T, K", "k12, k21", "Reference", "Points", *columns],
        rows,
        note,
    )
