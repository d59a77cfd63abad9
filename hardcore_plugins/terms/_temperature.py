"""Temperature functions for a or b."""

from .._kernel.symbols import Expr, Symbols
from ._functions import polynomial, sqrt


def redlich_kwong(s: Symbols) -> Expr:
    """Tr^−½ (Redlich and Kwong, 1949)."""
    return 1 / sqrt(s.Tr)


def soave(s: Symbols, m: Expr) -> Expr:
    """[1 + m(1 − √Tr)]² (Soave, 1972). With `m = s.slope` the model reproduces omega."""
    return (1 + m * (1 - sqrt(s.Tr))) ** 2


def peng_robinson(s: Symbols) -> Expr:
    """`soave` with the slope of Peng and Robinson (1976)."""
    return soave(s, polynomial(s.omega, [0.37464, 1.54226, -0.26992]))
