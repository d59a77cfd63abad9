"""Figures 1 to 5."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from hardcore_plugins import Fluid

from ..binaries import draw_points, draw_pxy, fitted, with_kij
from ..charts import COLOURS, COOLPROP, MEASURED, STYLES, panels
from ..deviations import counting_failures, liquid_density
from ..mixtures import Pair, measured
from ..parameters import temperature_functions
from ..report import Plot
from ..substances import FromCoolProp, substance
from . import mixture_tables as mixtures
from . import printed, tables

_MPA = 1e6


def critical_isotherm() -> Plot:
    """Figure 1."""
    title = "Figure 1. The critical isotherm of butane"
    figure, (axes,) = panels(title, "Density, kmol/m³", "P, MPa")
    butane, densities = substance("butane"), np.linspace(10.0, 11_000.0, 200)
    for model in printed.ISOTHERM_DENSITY:
        with counting_failures():
            P = butane.fluid(model).pressure(butane.Tc, 1 / densities)
        axes.plot(densities / 1e3, P / _MPA, label=model, **STYLES[model])
    P, V = tables.reference_isotherm("butane", "density", 35)
    axes.plot(1e-3 / V, P / _MPA, ls="", ms=4, color="black", label="CoolProp", **COOLPROP)
    axes.set(xlim=(0, 11), ylim=(0, 36))
    axes.legend(fontsize="small")
    return Plot("figure_1", title, figure)


def parameters() -> Plot:
    """Figure 2."""
    title = "Figure 2. The temperature dependence of a and b"
    figure, both = panels(title, "$T_r$", "$a/a_c$", "$b/b_c$")
    Trs = np.union1d(np.linspace(0.3, 3.0, 109), np.linspace(0.975, 1.025, 21))
    for name, colour in zip(("methane", "octane"), COLOURS, strict=False):
        functions = temperature_functions("DohrnPrausnitz", substance(name).omega, Trs)
        for axes, values in zip(both, functions, strict=True):
            axes.plot(Trs, values, color=colour, label=name)
    both[0].legend()
    return Plot("figure_2", title, figure)


def propane() -> Plot:
    """Figure 3."""
    title = "Figure 3. Liquid propane"
    figure, (axes,) = panels(title, "P, MPa", r"$\rho/\rho_c$")
    known = FromCoolProp("propane")
    Vc, lines = known.reference.Vc, {}
    for temperature in (140.0, 240.0, 340.0):
        T, P, V = known.liquid_states(temperature, np.linspace(0.5e6, tables.P_MAX, 24))
        for model in tables.MODELS:
            (lines[model],) = axes.plot(
                P / _MPA, Vc * liquid_density(known.fluid(model), T, P), **STYLES[model]
            )
        (lines["CoolProp"],) = axes.plot(P / _MPA, Vc / V, ls="", ms=4, color="black", **COOLPROP)
        axes.annotate(f"{temperature:.0f} K", (P[-1] / _MPA + 0.7, Vc / V[-1]), va="center")
    axes.set_xlim(0, 40)
    axes.legend(lines.values(), lines.keys(), loc="lower right")
    return Plot("figure_3", title, figure)


def hydrogen_hexane(data: Path | None = None) -> Plot:
    """Figure 4, and beside it hydrogen + decane where that is measured."""
    title = "Figure 4. Hydrogen + hexane"
    pair, kijs, P_max = mixtures.HYDROGEN_HEXANE, printed.HYDROGEN_HEXANE_KIJS, mixtures.HYDROGEN_P_MAX
    decane = mixtures.isotherms(measured(data, mixtures.HYDROGEN_DECANE), mixtures.DECANE_TS, P_max)
    figure, both = panels(title, "Mole fraction of hydrogen", *["P, MPa"] * (2 if decane else 1))
    _draw(both[0], _as_printed(pair, kijs), mixtures.coolprop_isotherms(pair, list(kijs), P_max), COOLPROP)
    both[0].set_title("The paper's kij; circles are CoolProp", fontsize="medium")
    if decane:
        fluid = mixtures.binary("DohrnPrausnitz", mixtures.HYDROGEN_DECANE)
        _draw(both[1], {T: fitted(fluid, points.data) for T, points in decane.items()}, decane, MEASURED)
        both[1].set_title("Hydrogen + decane, kij fitted; squares are measured", fontsize="medium")
    for axes in both:
        axes.set_ylim(0, P_max / _MPA)
    return Plot("figure_4", title, figure)


def carbon_dioxide_butane(data: Path | None = None) -> Plot:
    """Figure 5."""
    title = "Figure 5. Carbon dioxide + butane"
    pair, kijs = mixtures.CO2_BUTANE, printed.CO2_BUTANE_KIJS
    figure, (axes,) = panels(title, "Mole fraction of carbon dioxide", "P, MPa")
    found = mixtures.isotherms(measured(data, pair), list(kijs), np.inf)
    points = found or mixtures.coolprop_isotherms(pair, mixtures.CO2_TS, mixtures.CO2_P_MAX)
    _draw(axes, _as_printed(pair, kijs), points, MEASURED if found else COOLPROP)
    marks = "squares are measured" if found else "circles are CoolProp"
    axes.set_title(f"The paper's kij; {marks}", fontsize="medium")
    axes.set_ylim(0, 10)
    return Plot("figure_5", title, figure)


def _as_printed(pair: Pair, kijs: Mapping[float, float]) -> dict[float, Fluid]:
    return {T: with_kij(mixtures.binary("DohrnPrausnitz", pair), kij) for T, kij in kijs.items()}


def _draw(
    axes: Any, fluids: Mapping[float, Fluid], points: mixtures.Isotherms, marks: dict[str, str]
) -> None:
    for (T, fluid), colour in zip(fluids.items(), COLOURS, strict=False):
        draw_pxy(axes, fluid, T, _MPA, f"{T} K, kij = {fluid.kijs[0][1]:.3f}", color=colour)
        draw_points(axes, points.get(T), _MPA, None, color=colour, **marks)
    axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2)
