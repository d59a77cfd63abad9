"""python -m validation.benchmarks.user_model: equations typed by a user, beside the built-in PengRobinson."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from thermo import FlashVL

from hardcore_plugins import Fluid, Model, flasher, get_model, terms

from .flasher import NAMES, ZS
from .stopwatch import best_times, in_words

_TARGET = 1.2
_RNG = np.random.default_rng(0)
_T, _P = _RNG.uniform(200.0, 500.0, 10_000), 10 ** _RNG.uniform(4.5, 7.3, 10_000)


def typed_out(s: terms.Symbols) -> Any:
    """Peng and Robinson (1976) as a textbook prints it, with none of the ready terms."""
    m = 0.37464 + 1.54226 * s.omega - 0.26992 * s.omega**2
    a_i, a_j = s.pair(s.a_c * (1 + m * (1 - terms.sqrt(s.Tr))) ** 2)
    a, b = s.pair_mean(terms.sqrt(a_i * a_j) * (1 - s.kij)), s.mean(s.b_c)
    s.pole_at(1 / b)
    ratio = (1 + (1 + math.sqrt(2)) * b * s.rho) / (1 + (1 - math.sqrt(2)) * b * s.rho)
    return -terms.log(1 - b * s.rho) - a / (2 * math.sqrt(2) * b * s.R * s.T) * terms.log(ratio)


def patel_teja(s: terms.Symbols) -> Any:
    """Patel and Teja (1982), which has a third parameter."""
    Zc = terms.polynomial(s.omega, [0.329032, -0.076799, 0.0211947])
    F = terms.polynomial(s.omega, [0.452413, 1.30982, -0.295937])
    a = terms.quadratic_mixing(s, s.a_c * terms.soave(s, F))
    b, c = s.mean(s.b_c), s.mean((1 - 3 * Zc) * s.R * s.Tc / s.Pc)
    width = terms.sqrt((b + c) ** 2 + 4 * b * c)
    ratio = (2 + (b + c + width) * s.rho) / (2 + (b + c - width) * s.rho)
    return terms.van_der_waals(s, b) - a / (s.R * s.T * width) * terms.log(ratio)


def tasks_of(model: Model) -> dict[str, Callable[[], Any]]:
    """Each returns numbers to compare."""
    fast, propane = flasher(NAMES, model), Fluid.from_names(["propane"], model)
    fluid, stock = fast.fluid, FlashVL(fast.constants, fast.correlations, fast.gas, fast.liquid)
    return {
        "Fluid.flash": lambda: fluid.flash(300.0, 4e6, ZS).VF,
        "Fluid.bubble_point": lambda: fluid.bubble_point(ZS, T=300.0).P,
        "Fluid.critical_point": lambda: fluid.critical_point(ZS).T,
        "10,000 pure volumes": lambda: propane.volume(_T, _P),
        "FastFlashVL": lambda: fast.flash(ZS, T=300.0, P=4e6).VF,
        "thermo's FlashVL": lambda: stock.flash(ZS, T=300.0, P=4e6).VF,
    }


def main() -> int:
    built_in = tasks_of(get_model("PengRobinson"))
    built_in["Fluid.flash"]()
    start = time.process_time()
    own = Model("PatelTeja", patel_teja)
    Fluid.from_names(NAMES, own).flash(300.0, 4e6, ZS)
    print(f"From the formula to a first flash: {in_words(time.process_time() - start)}\n")
    same, other = tasks_of(Model("TypedOut", typed_out)), tasks_of(own)
    print("| Task | PengRobinson | The same, typed out | Patel-Teja |\n|---|--:|--:|--:|")
    worst = 0.0
    for task, call in built_in.items():
        np.testing.assert_allclose(same[task](), call(), rtol=1e-7)
        base, first, second = best_times({0: call, 1: same[task], 2: other[task]}).values()
        print(f"| {task} | {in_words(base)} | {first / base:.2f} | {second / base:.2f} |")
        worst = max(worst, first / base)
    print(f"\nThe same equation takes at most {worst:.2f} of the built-in's time. The target is {_TARGET}.")
    return int(worst > _TARGET)


if __name__ == "__main__":
    raise SystemExit(main())
