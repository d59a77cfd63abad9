import numpy as np
import pytest
from pytest import approx
from thermo import PR

from hardcore_plugins import NoSolution, list_models

every_model = pytest.mark.parametrize("model", list_models())


@pytest.mark.parametrize("Tr", [0.25, 0.5, 0.9, 0.999])
def test_peng_robinson_equals_thermos(make, Tr):
    fluid = make("propane")
    T, eos = Tr * fluid.Tcs[0], PR(*fluid.Tcs, *fluid.Pcs, *fluid.omegas, T=300.0, P=1e5)
    found = fluid.saturation(T=T)
    assert found.P == approx(eos.Psat(T, polish=True), rel=1e-9, abs=0)
    assert (found.V_l, found.V_g, found.Hvap) == approx(
        (eos.V_l_sat(T), eos.V_g_sat(T), eos.Hvap(T)), rel=1e-6
    )


@every_model
def test_fugacities_are_equal_and_pressure_gives_temperature_back(make, model):
    fluid = make("propane", model=model)
    Tc, lowest = fluid.Tcs[0], fluid.model.Tr_range[0]
    T = Tc * (1 - (1 - lowest) * np.geomspace(1, 1e-7, 40))
    found = fluid.saturation(T=T)
    liquid, gas = (fluid.lnphis(T, found.P, phase=phase) for phase in "lg")
    assert abs(liquid - gas).max() < 1e-10
    assert (found.V_l < found.V_g).all()
    assert fluid.saturation(P=found.P).T == approx(T, rel=1e-10)


@every_model
def test_the_curve_ends_exactly_at_the_critical_point(make, model):
    fluid = make("propane", model=model)
    (Tc,), (Pc,) = fluid.Tcs, fluid.Pcs
    assert (fluid.saturation(T=Tc).P, fluid.saturation(P=Pc).T) == (Pc, approx(Tc, rel=1e-12))
    below = fluid.saturation(P=Pc - 1e3)
    assert Tc - 0.1 < below.T < Tc
    assert below.V_l < fluid.critical_point().V < below.V_g
    for beyond in ({"T": Tc + 1e-6}, {"P": Pc + 1.0}):
        with pytest.raises(NoSolution, match="saturated state"):
            fluid.saturation(**beyond)


@every_model
def test_long_arrays_agree_with_single_points(make, model):
    fluid = make("propane", model=model)
    T = fluid.Tcs[0] * np.linspace(fluid.model.Tr_range[0], 1.0, 2000)
    found = fluid.saturation(T=T)
    for k in (*range(0, 2000, 57), 1998, 1999):
        one = fluid.saturation(T=T[k])
        assert (found.P[k], found.V_l[k], found.V_g[k]) == approx((one.P, one.V_l, one.V_g), rel=1e-9, abs=0)


def test_enthalpy_of_vaporization_obeys_clapeyron(make):
    found = make("propane", model="HardCore").saturation(T=[299.99, 300.0, 300.01])
    dP_dT = (found.P[2] - found.P[0]) / 0.02
    assert found.Hvap[1] == approx(300.0 * dP_dT * (found.V_g - found.V_l)[1], rel=1e-7)


def test_cspr_says_where_its_liquid_ends(make):
    with pytest.raises(NoSolution, match="no liquid"):
        make("propane", model="CSPR").saturation(T=200.0)
