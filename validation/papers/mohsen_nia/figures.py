"""Figures 1 to 6."""

import numpy as np
from scipy.constants import atm

from ..charts import COLOURS, STYLES, panels
from ..deviations import liquid_density
from ..parameters import temperature_functions
from ..report import Plot
from ..substances import substance
from . import printed

OMEGAS = (0.0, 0.2, 0.4, 0.6, 0.8)
# The range for which the paper states β.
SUBCRITICAL = np.linspace(0.45, 1.0, 56)


def covolume() -> Plot:
    """Figure 1."""
    title = "Figure 1. The covolume's temperature function"
    figure, (axes,) = panels(title, "$T_r$", r"$\beta = b/b_c$")
    Trs = np.append(SUBCRITICAL, 1.15)
    for omega, colour in zip(OMEGAS, COLOURS, strict=True):
        axes.plot(Trs, temperature_functions("MohsenNia", omega, Trs)[1], color=colour, label=f"ω = {omega}")
    axes.legend()
    return Plot("figure_1", title, figure)


def attraction() -> Plot:
    """Figure 2."""
    title = "Figure 2. The attraction's temperature function for ω = 0.4"
    figure, (axes,) = panels(title, "$T_r$", r"$\alpha = a/a_c$")
    Trs = np.linspace(0.4, 6.0, 113)
    own, peng_robinson = (temperature_functions(m, 0.4, Trs)[0] for m in ("MohsenNia", "PengRobinson"))
    axes.plot(Trs, own * np.sqrt(Trs), label="MohsenNia, Eq. 12", **STYLES["MohsenNia"])
    axes.plot(Trs, own, ls=":", label=r"MohsenNia, with Eq. 7's $T_r^{-1/2}$", **STYLES["MohsenNia"])
    axes.plot(Trs, peng_robinson, label="PengRobinson", **STYLES["PengRobinson"])
    axes.legend()
    return Plot("figure_2", title, figure)


def heavy_liquid(number: int) -> Plot:
    """Figure 3, 4, 5 or 6."""
    name, pressure = printed.DENSITY_FIGURES[number]
    known = substance(name)
    T, P, V = known.liquid_states(known.temperatures(*printed.HEAVY[name][0], 30), pressure * atm)
    title = f"Figure {number}. Liquid {name} at {pressure} atm, against the VDI correlation"
    figure, (axes,) = panels(title, "$T_r$", "Deviation in density, %")
    for model in printed.MODELS:
        errors = 100 * (liquid_density(known.fluid(model), T, P) * V - 1)
        failed = np.isnan(errors).sum()
        axes.plot(
            T / known.Tc, errors, label=f"{model} ({failed} failed)" if failed else model, **STYLES[model]
        )
    axes.axhline(0.0, color="black", lw=0.8)
    axes.legend()
    return Plot(f"figure_{number}", title, figure)
