"""The paper's claims, each judged by the tables."""

from pathlib import Path

import numpy as np

from ..deviations import MEAN, ours
from ..parameters import temperature_functions
from ..report import Claim, Table, Verdict
from . import figures, tables


def judge(data: Path | None = None) -> list[Claim]:
    return [
        _beats_the_cubics("Vapour pressures", tables.saturation(1)),
        _beats_the_cubics("Saturated liquid densities", tables.saturation(2)),
        _beats_the_cubics("Saturated vapour densities", tables.saturation(3)),
        _beats_the_cubics("Densities of heavy hydrocarbons", tables.heavy_liquids()),
        _binaries("CoolProp", tables.binaries_against_coolprop()),
        _binaries("measurements", tables.binaries_against_measurements(data)),
        _covolume_falls(),
    ]


def _beats_the_cubics(subject: str, table: Table) -> Claim:
    own, pr, srk = (table.cell(MEAN, model) for model in ("MohsenNia", "PR", "SRK"))
    best = ours(table, "MohsenNia") < np.minimum(ours(table, "PR"), ours(table, "SRK"))
    return Claim(
        f"{subject} are better than PR's and SRK's",
        Verdict.of([own.ours < pr.ours, own.ours < srk.ours]),
        f"Mean {own.ours:.2f} % against {pr.ours:.2f} % and {srk.ours:.2f} % (paper: {own.paper:.2f}, "
        f"{pr.paper:.2f}, {srk.paper:.2f}); the best for {best.sum()} of {len(best)} fluids",
    )


def _binaries(source: str, table: Table) -> Claim:
    statement = f"Binary equilibria are better than PR's ({source})"
    systems = np.count_nonzero(ours(table, "Points"))
    if not systems:
        return Claim(statement, Verdict.NO_DATA, "No file of measurements for these systems")
    P, P_pr, y, y_pr = (table.cell(MEAN, f"{q}, {model}").ours for q in "Py" for model in ("MohsenNia", "PR"))
    better = np.sum(ours(table, "P, MohsenNia") < ours(table, "P, PR"))
    return Claim(
        statement,
        Verdict.of(own < other for own, other in ((P, P_pr), (y, y_pr)) if not np.isnan(own)),
        f"With kij refitted, {P:.2f} % in P against {P_pr:.2f} %, and {y:.2f} % in y against {y_pr:.2f} %; "
        f"better in P for {better} of {systems} systems",
    )


def _covolume_falls() -> Claim:
    omegas = np.linspace(0.0, 0.9, 19)
    falls = np.array(
        [(np.diff(temperature_functions("MohsenNia", w, figures.SUBCRITICAL)[1]) < 0).all() for w in omegas]
    )
    exceptions = "" if falls.all() else f"; the first that does not is ω = {omegas[~falls][0]:.2f}"
    return Claim(
        "b falls as T rises, from Tr = 0.45 to 1",
        Verdict.of(falls),
        f"It falls throughout for {falls.sum()} of {len(falls)} values of ω from 0 to 0.9{exceptions}",
    )
