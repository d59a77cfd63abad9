"""Values from an independent complex-step implementation of the models."""

import numpy as np
import pytest
from pytest import approx

from hardcore_plugins import Fluid, get_model

R = 8.31446261815324
PROPANE = {"Tcs": [369.89], "Pcs": [4251200.0], "omegas": [0.1521]}
OCTANE = {"Tcs": [568.74], "Pcs": [2483590.0], "omegas": [0.398]}
ETHANOL = {"Tcs": [514.71], "Pcs": [6268000.0], "omegas": [0.635], "alkanols": [True]}
METHANE_PROPANE_OCTANE = {
    "Tcs": [190.564, 369.89, 568.74],
    "Pcs": [4599200.0, 4251200.0, 2483590.0],
    "omegas": [0.01142, 0.1521, 0.398],
    "kijs": [[0, 0.01, 0.05], [0.01, 0, 0.002], [0.05, 0.002, 0]],
}
PENTANE_ETHANOL = {
    "Tcs": [469.7, 514.71],
    "Pcs": [3367500.0, 6268000.0],
    "omegas": [0.251, 0.635],
    "kijs": [[0, 0.09945], [0.05655, 0]],
    "alkanols": [False, True],
}
LIQUID = (METHANE_PROPANE_OCTANE, 350.0, 12e6, [0.2, 0.3, 0.5], "l")
GAS = (METHANE_PROPANE_OCTANE, 400.0, 3e6, [0.9, 0.09, 0.01], "g")
ALKANOL = (PENTANE_ETHANOL, 397.7, 3e6, [0.4, 0.6], "l")


@pytest.mark.parametrize(
    ("model", "Zc"),
    [
        ("DohrnPrausnitz", 0.309322717),
        ("CSVDW", 0.358956206),
        ("CSRK", 0.315714447),
        ("WongPrausnitz", 0.346054756),
        ("CSPR", 0.27632609),
        ("MuliaYesavage", 0.343488143),
        ("CheconiAznar", 0.329532503),
        ("MohsenNia", 0.308126863),
        ("MohsenNia1995", 0.333333333),
        ("NasrifarMoshfeghian", 0.301849576),
        ("RKChueh", 0.333333333),
    ],
)
def test_critical_compressibility(model, Zc):
    point = Fluid(model, **PROPANE).critical_point()
    assert point.P * point.V / (R * point.T) == approx(Zc, rel=1e-8)


@pytest.mark.parametrize(
    ("model", "constants", "T", "expected"),
    [
        ("DohrnPrausnitz", PROPANE, 300.0, (1016813.8084, 8.9410294651e-05, 0.0020200044015)),
        ("OrbeyVera", PROPANE, 300.0, (993984.83402, 9.0023446106e-05, 0.0020481554505)),
        ("OrbeyVera", ETHANOL, 350.0, (98311.230426, 6.5393410759e-05, 0.028787567833)),
        ("MohsenNia", PROPANE, 300.0, (997711.28598, 8.7958065507e-05, 0.0020083517825)),
        ("CSVDW", OCTANE, 400.0, (320072.38846, 0.00025007050034, 0.0092971066974)),
        ("CSRK", OCTANE, 400.0, (145979.7139, 0.00016298890872, 0.02142555545)),
    ],
)
def test_saturation(model, constants, T, expected):
    state = Fluid(model, **constants).saturation(T=T)
    assert (state.P, state.V_l, state.V_g) == approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("model", "state", "V_H_S", "lnphis"),
    [
        (
            "DohrnPrausnitz",
            LIQUID,
            (0.00011558845332, -27007.525811, -45.712541217),
            [-0.8277792095, -1.9633133216, -6.0564688242],
        ),
        (
            "DohrnPrausnitz",
            GAS,
            (0.001065030918, -488.85110375, -0.8876504684),
            [-0.020726703042, -0.16437894596, -0.67802336208],
        ),
        (
            "OrbeyVera",
            LIQUID,
            (0.0001275432339, -21302.219207, -38.371972524),
            [1.6743574703, -1.3716938139, -5.2569406742],
        ),
        (
            "OrbeyVera",
            GAS,
            (0.001084851468, -376.26379928, -0.75348971125),
            [-0.011748411726, -0.1054763557, -0.24449085037],
        ),
        (
            "OrbeyVera",
            ALKANOL,
            (0.00010038888346, -26307.532325, -56.200995384),
            [-0.73611346008, -1.50341208],
        ),
        (
            "MohsenNia",
            LIQUID,
            (0.00012498409471, -22837.984905, -41.000094332),
            [1.3738640054, -1.3592848153, -5.5674945026],
        ),
        (
            "MohsenNia",
            GAS,
            (0.0010969324916, -375.58153788, -0.84015950807),
            [0.0006299830957, -0.10716812063, -0.28040814622],
        ),
        (
            "CSVDW",
            LIQUID,
            (0.00015764743098, -14762.826545, -24.160270251),
            [0.55987948275, -1.2587334734, -3.8031431668],
        ),
        (
            "CSRK",
            LIQUID,
            (0.00010555572248, -23666.495972, -43.198678033),
            [0.95722189513, -1.4159956168, -5.4073647968],
        ),
    ],
)
def test_mixture_state(model, state, V_H_S, lnphis):
    constants, T, P, zs, phase = state
    fluid = Fluid(model, **constants)
    found = fluid.departures(T, P, zs, phase)
    assert (found.V, found.H_dep, found.S_dep) == approx(V_H_S, rel=1e-8, abs=0)
    assert fluid.lnphis(T, P, zs, phase) == approx(lnphis, rel=1e-8)
    assert fluid.fugacity_coefficients(T, P, zs, phase) == approx(np.exp(lnphis), rel=1e-8)
    eos = get_model(model).mix(T=T, P=P, zs=zs, **constants)
    assert [getattr(eos, f"{name}_{phase}") for name in ("V", "H_dep", "S_dep")] == approx(
        V_H_S, rel=1e-8, abs=0
    )
    assert getattr(eos, f"lnphis_{phase}") == approx(lnphis, rel=1e-8)
