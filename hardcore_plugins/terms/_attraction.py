"""Attractions. Each takes the mixture's a, from a mixing rule, and the covolume b."""

import math
from collections.abc import Iterable

from .._kernel.symbols import Expr, Symbols
from ._functions import atan, log, polynomial


def cubic_attraction(s: Symbols, a: Expr, b: Expr, u: float, w: float) -> Expr:
    """P = −a/(V² + u·b·V + w·b²). Redlich-Kwong has u = 1, w = 0; Peng-Robinson u = 2, w = −1."""
    a, b = s.mean(a), s.mean(b)
    s.name("a_alpha", a)
    y = b * s.rho
    discriminant = u * u - 4 * w
    if discriminant < 0:
        width = math.sqrt(-discriminant)
        integral = 2 / width * (atan((2 * w * y + u) / width) - math.atan(u / width))
        return -a / (s.R * s.T * b) * integral
    width = math.sqrt(discriminant)
    upper, lower = (u + width) / 2, (u - width) / 2
    if lower < 0:
        s.pole_at(-1 / (lower * b))
    integral = log((1 + upper * y) / (1 + lower * y)) / width if width else y / (1 + upper * y)
    return -a / (s.R * s.T * b) * integral


def rational_attraction(s: Symbols, a: Expr, b: Expr, p: float, q: float = 0) -> Expr:
    """Z = −aρ/(RT)·Ψ with Ψ = 1/(1 + p·η + q·η²) and η = b/(4V)."""
    return cubic_attraction(s, a, b, p / 4, q / 16)


def polynomial_attraction(s: Symbols, a: Expr, b: Expr, coefficients: Iterable[Expr]) -> Expr:
    """Z = −aρ/(RT)·Ψ with Ψ = c₀ + c₁·η + c₂·η² + … and η = b/(4V)."""
    a, b = s.mean(a), s.mean(b)
    s.name("a_alpha", a)
    integrated = [coefficient / (power + 1) for power, coefficient in enumerate(coefficients)]
    return -a * s.rho / (s.R * s.T) * polynomial(b * s.rho / 4, integrated)


def virial_series(density: Expr, coefficients: Iterable[Expr]) -> Expr:
    """Z = c₁·density + c₂·density² + …, for any multiple of ρ."""
    return polynomial(density, [0, *(value / power for power, value in enumerate(coefficients, start=1))])
