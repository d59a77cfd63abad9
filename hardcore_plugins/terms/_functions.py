"""Elementary functions that take symbols."""

from collections.abc import Iterable

import symengine as se
from symengine import atan, exp, log, sqrt, tanh

from .._kernel.symbols import Expr

__all__ = ["atan", "cbrt", "exp", "log", "polynomial", "sqrt", "tanh", "where"]


def cbrt(value: Expr) -> Expr:
    """The cube root of a positive value."""
    # In this form its powers share one logarithm.
    return exp(log(value) / 3)


def polynomial(variable: Expr, coefficients: Iterable[Expr]) -> Expr:
    """c₀ + c₁·variable + c₂·variable² + …"""
    return se.Add(*(coefficient * variable**power for power, coefficient in enumerate(coefficients)))


def where(condition: Expr, if_true: Expr, if_false: Expr) -> Expr:
    """A choice that is made at each state, such as `where(s.Tr < 1, below, above)`."""
    return se.Piecewise((if_true, condition), (if_false, True))
