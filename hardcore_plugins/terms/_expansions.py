"""Temperature functions with fitted coefficients, as series in u = 1 − √Tr. They serve for a or for b."""

from collections.abc import Sequence

from .._kernel.symbols import Expr, Symbols
from ._functions import polynomial, sqrt, where


def mathias_copeman(s: Symbols, coefficients: Sequence[Expr], above: Expr | None = None) -> Expr:
    """[1 + c₁u + c₂u² + c₃u³ + …]² with u = 1 − √Tr (Mathias and Copeman, 1983).

    From Tc up only c₁ remains, as in their paper, unless `above` gives another function that is 1 at Tc.
    """
    u = 1 - sqrt(s.Tr)
    if above is None:
        above = polynomial(u, [1, *coefficients[:1]]) ** 2
    else:
        s.singular_at_Tc("a temperature function changes its form there")
    return where(s.Tr < 1, polynomial(u, [1, *coefficients]) ** 2, above)


def half_powers(s: Symbols, coefficients: Sequence[Expr], above: Expr = 1) -> Expr:
    """[1 + c₁u^½ + c₂u + c₃u^1½ + …]² with u = 1 − √Tr (Checoni and Aznar, 2014, Eqs. 7 and 8).

    It ends at Tc with an infinite slope. `above` takes over from there, and must be 1 at Tc.
    """
    s.singular_at_Tc("the half-power temperature functions end there with an infinite slope")
    return where(s.Tr < 1, polynomial(sqrt(1 - sqrt(s.Tr)), [1, *coefficients]) ** 2, above)
