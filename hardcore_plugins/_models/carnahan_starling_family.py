"""The other Carnahan-Starling equations in Table 1 of Dohrn and Prausnitz (1990).

The table gives each at Tc only, by its Ψ(η). The temperature functions are named in the docstrings.
"""

from .. import terms
from .._kernel.symbols import Expr, Symbols
from .._model import Model


def _hard_spheres_with(s: Symbols, alpha: Expr, p: float, q: float = 0) -> Expr:
    """Ψ = 1/(1 + p·η + q·η²)."""
    a = terms.quadratic_mixing(s, s.a_c * alpha)
    return terms.boublik_mansoori(s, s.b_c) + terms.rational_attraction(s, a, s.b_c, p, q)


def cs_van_der_waals(s: Symbols) -> Expr:
    """Carnahan-Starling with van der Waals's attraction and a constant a (Carnahan and Starling, 1972).

    Range: compared on the critical isotherm, up to 35 MPa.

    Defects: it ignores omega, so vapour pressures are far too high below Tc, and liquid densities low.
    """
    return _hard_spheres_with(s, 1, 0)


def cs_redlich_kwong(s: Symbols) -> Expr:
    """Carnahan-Starling with Redlich and Kwong's attraction (Carnahan and Starling, 1972).

    Range: compared on the critical isotherm, up to 35 MPa.

    Defects: a falls as T^-0.5 and ignores omega, so vapour pressures suit only fluids near omega = 0.2.
    """
    return _hard_spheres_with(s, terms.redlich_kwong(s), 4)


def cs_peng_robinson(s: Symbols) -> Expr:
    """Carnahan-Starling with Peng and Robinson's attraction (Dohrn and Prausnitz, 1990, Table 1).

    Range: compared on the critical isotherm, up to 35 MPa. Peng and Robinson's own function for a
    is this project's choice: no slope can reproduce omega, for lack of a liquid at Tr = 0.7.

    Defects: the attraction has a pole at a packing fraction of 0.60. Each isotherm ends in a pressure
    maximum, and there is no liquid once a/(bRT) passes 1.47 times its critical value.
    """
    s.limit(
        "CSPR's attraction has a pole at a packing fraction of 0.60: each isotherm ends in a pressure "
        "maximum, and there is no liquid once a/(bRT) passes 1.47 times its critical value"
    )
    return _hard_spheres_with(s, terms.peng_robinson(s), 8, -16)


def wong_prausnitz(s: Symbols) -> Expr:
    """Carnahan-Starling with Ψ = 1/(1 + 0.8η) (Wong and Prausnitz, 1985).

    Range: compared on the critical isotherm, up to 35 MPa. The Soave function for a, with the slope
    that reproduces omega, is this project's choice.

    Defects: Zc is 0.346, so densities are low near the critical point.
    """
    return _hard_spheres_with(s, terms.soave(s, s.slope), 0.8)


def mulia_yesavage(s: Symbols) -> Expr:
    """Carnahan-Starling with Ψ = 1/(1 + 0.8η − 1.6η²) (Mulia and Yesavage, 1989).

    Range: compared on the critical isotherm, up to 35 MPa. The Soave function for a, with the slope
    that reproduces omega, is this project's choice.

    Defects: Zc is 0.343, so densities are low near the critical point.
    """
    return _hard_spheres_with(s, terms.soave(s, s.slope), 0.8, -1.6)


CSVDW = Model("CSVDW", cs_van_der_waals)
CSRK = Model("CSRK", cs_redlich_kwong)
CSPR = Model("CSPR", cs_peng_robinson, Tr_range=(0.85, 10.0))
WONG_PRAUSNITZ = Model("WongPrausnitz", wong_prausnitz)
MULIA_YESAVAGE = Model("MuliaYesavage", mulia_yesavage)
