"""The paper's claims, each judged by the tables."""

from pathlib import Path

import numpy as np

from ..deviations import MEAN, ours, span
from ..parameters import temperature_functions
from ..report import Claim, Table, Verdict
from . import mixture_tables, printed, tables

_OWN = "DohrnPrausnitz"
_MODELS = (_OWN, "PengRobinson", "SoaveRedlichKwong")
_X, _Y, _LIQUID, _VAPOUR = mixture_tables.DEVIATIONS


def judge(data: Path | None = None) -> list[Claim]:
    hydrogen = mixture_tables.hydrogen_hexane(data)
    carbon_dioxide = mixture_tables.carbon_dioxide_butane(data)
    return [
        _critical_constants(),
        _best_isotherm("density"),
        _best_isotherm("pressure"),
        _liquid_densities(),
        _vapour_pressures(),
        _smooth_at_Tc(),
        _best_of_three("Hydrogen + hexane: the best compositions", hydrogen, "CoolProp", (_X, _Y)),
        _best_of_three("Hydrogen + hexane: the best densities", hydrogen, "CoolProp", (_LIQUID, _VAPOUR)),
        _best_of_three("Hydrogen + decane: the best compositions", hydrogen, "measured", (_X, _Y)),
        _steady_kij("Hydrogen + hexane", hydrogen, "CoolProp"),
        _steady_kij("Hydrogen + decane", hydrogen, "measured"),
        _best_of_three("CO2 + butane: the best liquid densities", carbon_dioxide, "CoolProp", (_LIQUID,)),
        _printed_kijs(carbon_dioxide),
    ]


def _critical_constants() -> Claim:
    table = tables.critical_constants()
    gaps = {
        name: max(abs(cell.ours - cell.paper) for cell in table.column(name)) for name in table.columns[1:]
    }
    Zc = table.cell(_OWN, "Zc")
    return Claim(
        "Table 1's constants follow from the critical conditions",
        Verdict.of([max(gaps["Ωa"], gaps["Ωb"]) < 1e-5, gaps["Zc"] < 1e-3]),
        f"Ωa and Ωb differ by at most {max(gaps['Ωa'], gaps['Ωb']):.0e}, and Zc by up to {gaps['Zc']:.3f}; "
        f"the new equation's Zc is {Zc.ours:.4f}, not {Zc.paper}",
    )


def _best_isotherm(quantity: tables.Quantity) -> Claim:
    checks, parts = [], []
    for even_in in tables.QUANTITIES:
        table = tables.critical_isotherms(quantity, even_in)
        models = table.column("Model")
        best = [models[ours(table, name).argmin()] == _OWN for name in printed.ISOTHERM_FLUIDS]
        rival = next(model for model in models if model != _OWN)
        checks += [models[0] == _OWN, all(best)]
        parts.append(
            f"Points even in {even_in}: mean {table.cell(_OWN, MEAN).ours:.2f} % against {rival}'s "
            f"{table.cell(rival, MEAN).ours:.2f} %, the best for {sum(best)} of {len(best)} fluids"
        )
    statement = f"Of eight equations it has the best {quantity} on every critical isotherm"
    return Claim(statement, Verdict.of(checks), ". ".join(parts))


def _liquid_densities() -> Claim:
    table = tables.pure_fluids()
    own, other = (ours(table, f"Liquid density, {model}") for model in ("DP", "PR"))
    ratio = other.mean() / own.mean()
    return Claim(
        "Liquid densities are at least three times closer than PR's",
        Verdict.of([ratio > 1, ratio >= 3]),
        f"Mean {own.mean():.2f} % against {other.mean():.2f} %, a factor of {ratio:.1f}; "
        f"better for {np.sum(own < other)} of {len(own)} fluids",
    )


def _vapour_pressures() -> Claim:
    table = tables.pure_fluids()
    own, other, own_upper, other_upper = (
        table.cell(MEAN, f"{name}, {model}")
        for name in ("Psat", "Psat from Tr = 0.7")
        for model in ("DP", "PR")
    )
    worse = ours(table, "Psat, DP") > ours(table, "Psat, PR")
    return Claim(
        "PR's vapour pressures are better for most fluids, but only slightly (taken as a factor under two)",
        Verdict.of([worse.mean() > 0.5, own.ours < 2 * other.ours]),
        f"PR is better for {worse.sum()} of {len(worse)}. "
        f"From Tr = 0.5, {own.ours:.2f} % against {other.ours:.2f} % (paper: {own.paper}, {other.paper}); "
        f"from Tr = 0.7, {own_upper.ours:.2f} % against {other_upper.ours:.2f} %",
    )


def _smooth_at_Tc() -> Claim:
    steps = np.array([1e-2, 1e-8])
    a, b = ((values - 1) / steps for values in temperature_functions(_OWN, 0.0, 1 - steps))
    return Claim(
        "a(T) and b(T) have continuous slopes at Tc",
        Verdict.of(close < 2 * wide for wide, close in (a, b)),
        f"For ω = 0 the reduced slope of a is {-a[0]:.2f} over the last 1e-2 of Tr below 1, and "
        f"{-a[1]:.0f} over the last 1e-8; that of b is {-b[0]:.2f} and {-b[1]:.0f}",
    )


def _figures(table: Table, source: str, column: str) -> list[float]:
    """That column for the three models with fitted kij; empty without data."""
    rows = zip(table.rows, table.column(column), strict=True)
    return [cell.ours for row, cell in rows if row[0].startswith(source) and row[1] in _MODELS]


def _best_of_three(subject: str, table: Table, source: str, columns: tuple[str, ...]) -> Claim:
    statement = f"{subject}, against PR and SRK ({source})"
    found = {column: values for column in columns if (values := _figures(table, source, column))}
    evidence = "; ".join(
        f"{name}: {own:.2f} against {pr:.2f} and {srk:.2f}" for name, (own, pr, srk) in found.items()
    )
    checks = (own < other for own, *others in found.values() for other in others)
    return Claim(statement, Verdict.of(checks), evidence or "No file of measurements")


def _steady_kij(subject: str, table: Table, source: str) -> Claim:
    statement = f"{subject}: kij depends less on T than PR's and SRK's ({source})"
    ranges = list(zip(*(_figures(table, source, f"{end} kij") for end in ("Lowest", "Highest")), strict=True))
    if not ranges:
        return Claim(statement, Verdict.NO_DATA, "No file of measurements")
    own, *others = np.ptp(ranges, axis=1)
    evidence = "{} against {} and {}".format(*(span(each) for each in ranges))
    return Claim(statement, Verdict.of(own < other for other in others), evidence)


def _printed_kijs(table: Table) -> Claim:
    statement = "CO2 + butane: the printed kij give Table 7's compositions (taken as within a factor of two)"
    for row, x, y in zip(table.rows, table.column(_X), table.column(_Y), strict=True):
        if tuple(row[:2]) == ("measured", mixture_tables.AS_PRINTED):
            evidence = (
                f"Against measurements, {x.ours:.2f} mol % in x and {y.ours:.2f} in y (paper: {x.paper}, "
                f"{y.paper}), with Eq. 21's size factor inverted"
            )
            return Claim(statement, Verdict.of(cell.ours < 2 * cell.paper for cell in (x, y)), evidence)
    return Claim(statement, Verdict.NO_DATA, "No file of measurements")
