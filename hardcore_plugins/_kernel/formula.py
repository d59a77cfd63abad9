"""A model's Helmholtz energy, traced once and taken apart for the compiler."""

import traceback
from collections.abc import Callable, Mapping
from typing import Any

import symengine as se

from .._errors import ModelError
from .symbols import Expr, Symbols

# The leading columns of a component's row of constants. The model's own follow.
COLUMNS = ("Tc", "Pc", "omega", "Vc", "Omega_a", "Omega_b", "slope")

_USE_SYMBOLIC_FUNCTIONS = (
    "The values in s are symbols, not numbers: take log, exp, sqrt and tanh from hardcore_plugins.terms "
    "instead of math or numpy, and write terms.where(condition, a, b) instead of if, abs, min or max"
)


class Formula:
    """αʳ(T, ρ, moments), and what each moment sums over the components."""

    def __init__(self, name: str, helmholtz: Callable[..., Any], switches: Mapping[str, bool]) -> None:
        s = Symbols()
        self.name = name
        self.energy = _trace(name, helmholtz, s, switches)
        if not s._poles:
            raise ModelError(
                f"{name} does not say where its repulsion diverges: use a repulsion from "
                "hardcore_plugins.terms, or call s.pole_at(density), such as s.pole_at(1 / b)"
            )
        self.pole = se.Min(*s._poles)
        self.named = s._named
        self.limits = list(dict.fromkeys(s._limits))
        self.singularity = s._singularity
        # The summands of the moments of degree 1, 2 and 3 in the mole fractions.
        self.linear, self.quadratic, self.cubic = (list(group) for group in s._moments)
        self.moments = [symbol for group in s._moments for symbol in group.values()]
        # The component values that pair summands use, and the symbols that stand for them there.
        self.paired = list(s._paired)
        self.of_i = [i for i, _ in s._paired.values()]
        self.of_j = [j for _, j in s._paired.values()]
        self.constant_names = list(s._constants)
        self.constants = [*map(se.Symbol, COLUMNS), *s._constants.values()]
        self.asymmetric = any(s.kji in value.free_symbols for value in self.quadratic + self.cubic)
        self._check_symbols()

    def mirrored(self, value: Expr) -> Expr:
        """A pair summand with i and j exchanged."""
        first, second = [Symbols.kij, *self.of_i], [Symbols.kji, *self.of_j]
        return value.xreplace(dict(zip(first + second, second + first, strict=True)))

    def of_pure_fluid(self, value: Expr) -> Expr:
        """A mixture's value for one component alone, in T, Tr, ρ and that component's constants."""
        alone = dict(zip(self.of_i + self.of_j, self.paired * 2, strict=True))
        alone |= {Symbols.kij: se.S.Zero, Symbols.kji: se.S.Zero}
        summands = self.linear + [pair.xreplace(alone) for pair in self.quadratic + self.cubic]
        return value.xreplace(dict(zip(self.moments, summands, strict=True)))

    def uses(self, symbol: Expr) -> bool:
        return any(symbol in value.free_symbols for value in self.linear + self.paired)

    def _check_symbols(self) -> None:
        of_mixture = {Symbols.T, *self.moments}
        stray = (self.energy.free_symbols - {Symbols.rho} | self.pole.free_symbols) - of_mixture
        if stray:
            raise ModelError(
                f"{self.name} uses {', '.join(sorted(map(str, stray)))} of a single component in the "
                "mixture's energy or pole: wrap each component value in s.mean(...) or a mixing rule"
            )
        for value in (self.energy, *self.linear, *self.paired, *self.quadratic, *self.cubic):
            if any(value.diff(symbol).atoms(se.Derivative) for symbol in self._varying(value)):
                raise ModelError(f"{self.name} cannot be differentiated. {_USE_SYMBOLIC_FUNCTIONS}")

    def _varying(self, value: Expr) -> set[Expr]:
        return value.free_symbols - {*self.constants, Symbols.kij, Symbols.kji}


def _trace(name: str, helmholtz: Callable[..., Any], s: Symbols, switches: Mapping[str, bool]) -> Expr:
    try:
        energy = helmholtz(s, **switches)
    except (TypeError, RuntimeError) as error:
        frames = traceback.extract_tb(error.__traceback__)[1:]
        line = f" at `{frames[0].line}`" if frames and frames[0].line else ""
        raise ModelError(f"{name} failed{line} ({error}). {_USE_SYMBOLIC_FUNCTIONS}") from error
    if not isinstance(energy, se.Basic) or s.rho not in energy.free_symbols:
        raise ModelError(f"{name} must return A_res/(nRT) as a formula in s.rho, not {energy!r}")
    return energy
