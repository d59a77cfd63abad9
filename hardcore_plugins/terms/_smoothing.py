"""Stand-ins for the cusps and corners that published temperature functions have at Tc."""

from .._kernel.symbols import Expr
from ._functions import exp, tanh, where


def rounded_power(value: Expr, exponent: float, width: float) -> Expr:
    """sign(value)·|value|^exponent with a finite slope at 0. Beyond two widths the two agree to 0.3 %."""
    return value * (value**2 + width**2 * exp(-((value / width) ** 2))) ** ((exponent - 1) / 2)


def levelled(value: Expr, width: float) -> Expr:
    """`value` while it is negative, then levelling off at `width`, with two continuous derivatives."""
    return where(value < 0, value, width * tanh(value / width))
