"""Repulsions. Each takes the covolume b, of a component or of the mixture."""

from .._kernel.symbols import Expr, Symbols
from ._functions import cbrt, log


def van_der_waals(s: Symbols, b: Expr, strength: float = 1) -> Expr:
    """Z = 1 + strength·b/(V − b). Van der Waals (1873) has strength 1."""
    b = s.mean(b)
    s.name("b", b)
    s.pole_at(1 / b)
    return -strength * log(1 - b * s.rho)


def carnahan_starling(s: Symbols, b: Expr) -> Expr:
    """Z = (1 + η + η² − η³)/(1 − η)³ with η = b/(4V), for one fluid (Carnahan and Starling, 1969)."""
    eta = _packing_fraction(s, b)
    return 2 / (1 - eta) + 1 / (1 - eta) ** 2 - 3


def boublik_mansoori(s: Symbols, b: Expr) -> Expr:
    """Carnahan-Starling for spheres of unlike size (Boublík, 1970; Mansoori et al., 1971).

    It takes each component's b, and equals `carnahan_starling` for a pure fluid.
    """
    eta = _packing_fraction(s, b)
    D, E, F = s.mean(cbrt(b)), s.mean(cbrt(b) ** 2), s.mean(b)
    first, second = D * E / F, E**3 / F**2
    return (
        (second - 1) * log(1 - eta) + (3 * first - second) / (1 - eta) + second / (1 - eta) ** 2 - 3 * first
    )


def _packing_fraction(s: Symbols, b: Expr) -> Expr:
    b = s.mean(b)
    s.name("b", b)
    s.pole_at(4 / b)
    return b * s.rho / 4
