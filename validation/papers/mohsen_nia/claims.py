"""The paper's claims, each judged by the tables."""

from pathlib import Path

import numpy as np

from ..deviations import MEAN, ours
from ..parameters import temperature_functions
from ..report import Claim, Table, Verdict
from . import figures, mixture_tables, tables


def judge(data: Path | None = None) -> list[Claim]:
    return [
        _beats_the_cubics("Vapour pressures", tables.saturation(1)),
        _beats_the_cubics("Saturated liquid densities", tables.saturation(2)),
        _beats_the_cubics("Saturated vapour densities", tables.saturation(3)),
        _beats_the_cubics("Densities of heavy hydrocarbons", tables.heavy_liquids()),
        _binaries("CoolProp", mixture_tables.against_coolprop()),
        _binaries("measurements", mixture_tables.against_measurements(data)),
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
    P, y, one_kij = (
        [table.cell(MEAN, f"{name}, {label}").ours for label in ("MohsenNia", "PR")]
        for name in ("P", "y", "P with one kij")
    )
    failed = [table.cell(MEAN, f"Failed, {label}")[0] for label in ("MohsenNia", "PR")]
    own, other = (ours(table, f"P, {label}") for label in ("MohsenNia", "PR"))
    worst = int(np.nanargmax(own))
    return Claim(
        statement,
        Verdict.of(pair[0] < pair[1] for pair in (P, y) if not np.isnan(pair[0])),
        f"With a kij for each isotherm, {P[0]:.2f} % in P against {P[1]:.2f} %, and {y[0]:.2f} % in y "
        f"against {y[1]:.2f} %; {failed[0]} and {failed[1]} of {table.cell(MEAN, 'Points')} points failed. "
        f"Better in P for {np.sum(own < other)} of {systems} systems; the worst is {table.rows[worst][0]}, "
        f"{own[worst]:.2f} % against {other[worst]:.2f} %. "
        f"With one kij for a system, {one_kij[0]:.2f} % in P against {one_kij[1]:.2f} %",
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
