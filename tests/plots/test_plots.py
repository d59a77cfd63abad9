import CoolProp.CoolProp as coolprop
import numpy as np
import pytest
import thermo
from matplotlib.figure import Figure

from hardcore_plugins import BinaryData, FailedPointsWarning, Fluid, StabilityWarning, plots


@pytest.fixture
def axes():
    return Figure().add_subplot()


def peng_robinson(*names, kij=None):
    overrides = {} if kij is None else {"kijs": [[0, kij], [kij, 0]]}
    return Fluid.from_names(names, "PengRobinson", **overrides)


def drawn(axes, linestyle="None", marker="None"):
    lines = [line for line in axes.lines if (line.get_linestyle(), line.get_marker()) == (linestyle, marker)]
    return [line.get_xydata() for line in lines if len(line.get_xydata())]


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def thermo_twin(fluid, **state):
    return thermo.PR(Tc=fluid.Tcs[0], Pc=fluid.Pcs[0], omega=fluid.omegas[0], **state)


def test_envelope_is_drawn_in_the_units_on_its_labels(axes):
    fluid, zs = peng_robinson("methane", "propane"), [0.4, 0.6]
    assert plots.envelope(fluid, zs, axes=axes, T_unit="degC", P_unit="bar") is axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("temperature / °C", "pressure / bar")
    (bubble,), (dew,), (critical,) = drawn(axes, "-"), drawn(axes, "--"), drawn(axes, marker="o")
    for curve, solve in ((bubble, fluid.bubble_point), (dew, fluid.dew_point)):
        t, p = curve[np.argmin(abs(curve[:, 1] - 20))]
        assert solve(zs, P=p * 1e5).T == pytest.approx(t + 273.15)
    assert dew[-1] == pytest.approx(critical[0])
    assert bubble[0] == pytest.approx(critical[0])


def test_models_overlay_in_their_own_colours_but_not_in_other_units(axes):
    for model in ("PengRobinson", "DohrnPrausnitz"):
        plots.pxy(Fluid.from_names(["ethane", "propane"], model), 270, axes=axes)
    assert legend(axes) == ["PengRobinson, 270 K", "DohrnPrausnitz, 270 K", "liquid", "vapour"]
    assert len({line.get_color() for line in axes.lines if len(line.get_xdata())}) == 2
    with pytest.raises(ValueError, match="needs axes of its own"):
        plots.pxy(peng_robinson("ethane", "propane"), 270, axes=axes, P_unit="bar")
    axes.clear()
    assert plots.pxy(peng_robinson("ethane", "propane"), 270, axes=axes, P_unit="bar") is axes


def test_separate_branches_are_not_joined(axes):
    plots.pxy(peng_robinson("CO2", "ethane", kij=0.13), 293, axes=axes)
    left, right = sorted(drawn(axes, "-"), key=lambda curve: curve[0, 0])
    assert left[:, 0].max() < 0.45 < 0.7 < right[:, 0].min()
    assert len(drawn(axes, marker="o")) == 2


def test_only_a_stable_azeotrope_is_marked_and_metastable_stretches_are_dotted(axes):
    with pytest.warns(StabilityWarning):
        plots.txy(peng_robinson("heptane", "ethanol", kij=0.1), 1e5, axes=axes)
    assert "metastable" in legend(axes)
    assert "azeotrope" not in legend(axes)
    assert not any(((curve[:, 0] > 0.1) & (curve[:, 0] < 0.6)).any() for curve in drawn(axes, "-"))
    assert any(((curve[:, 0] > 0.1) & (curve[:, 0] < 0.6)).any() for curve in drawn(axes, ":"))
    assert "azeotrope" in legend(
        plots.pxy(peng_robinson("CO2", "ethane", kij=0.13), 263, axes=Figure().gca())
    )


def test_data_are_selected_and_put_in_the_fluids_order(axes):
    data = BinaryData(("C3", "C2"), T=[270.2, 290], P=[1e6, 2e6], x1=[0.7, 0.4], y1=[0.4, 0.2])
    fluid = peng_robinson("ethane", "propane")
    plots.pxy(fluid, 270, data, axes=axes)
    assert drawn(axes, marker="s")[0] == pytest.approx(np.array([[0.3, 1.0]]))
    assert drawn(axes, marker="^")[0] == pytest.approx(np.array([[0.6, 1.0]]))
    assert drawn(plots.txy(fluid, 2e6, data, axes=Figure().gca()), marker="s")[0][0] == pytest.approx(
        [0.6, 290]
    )
    with pytest.raises(ValueError, match="nearest is at 290 K"):
        plots.pxy(fluid, 285, data, axes=axes)
    with pytest.raises(ValueError, match="the data are for C3"):
        plots.pxy(peng_robinson("ethane", "butane"), 270, data, axes=axes)


def test_dome_meets_thermo_and_shows_coolprop(axes):
    fluid = peng_robinson("propane")
    plots.saturation_dome(fluid, reference=True, axes=axes)
    density, T = drawn(axes, "-")[0][30]
    assert density == pytest.approx(1e-3 / thermo_twin(fluid, T=T, P=1e5).V_l_sat(T), rel=1e-6)
    density, T = drawn(axes, marker="+")[0][3]
    assert 1e3 * density == pytest.approx(coolprop.PropsSI("Dmolar", "T", T, "Q", 0, "propane"))


def test_a_dome_with_unsolved_points_warns(axes):
    with pytest.warns(FailedPointsWarning):
        plots.saturation_dome(Fluid.from_names(["propane"], "NasrifarMoshfeghian"), T_min=90, axes=axes)
    assert np.isnan(drawn(axes, "-")[0][0, 0])


def test_isotherm_has_its_tie_line_and_its_loop(axes):
    fluid = peng_robinson("propane")
    plots.isotherms(fluid, [340], axes=axes)
    (tie,), (unstable,), metastable = drawn(axes, "-", "o"), drawn(axes, ":"), drawn(axes, "--")
    assert tie[:, 1] == pytest.approx(thermo_twin(fluid, T=340, P=1e5).Psat(340) / 1e6, rel=1e-7)
    assert (np.diff(unstable[:, 1]) > 0).all()
    assert [metastable[0][0, 0], metastable[1][-1, 0]] == pytest.approx(tie[:, 0])


@pytest.mark.parametrize("quantity", ["density", "enthalpy", "heat capacity"])
def test_map_holds_thermos_deviation_from_coolprop(axes, quantity):
    fluid = peng_robinson("propane")
    plots.deviation_map(fluid, quantity, T_range=(300, 440), P_range=(1e7, 4e7), axes=axes)
    T, P = 301.0, 1e7 * 4 ** (0.5 / 70)  # the middle of the first cell
    eos = thermo_twin(fluid, T=T, P=P)
    rho, H, Cp, Cp0 = coolprop.PropsSI(
        ["Dmolar", "Hmolar_residual", "Cpmolar", "Cp0molar"], "T", T, "P", P, "propane"
    )
    expected = {
        "density": 100 * (1 / (eos.V_l * rho) - 1),
        "enthalpy": eos.H_dep_l - H,
        "heat capacity": 100 * ((eos.Cp_dep_l + Cp0) / Cp - 1),
    }
    assert axes.collections[0].get_array()[0, 0] == pytest.approx(expected[quantity], rel=1e-5)


def test_map_marks_where_there_is_no_reference(axes):
    plots.deviation_map(peng_robinson("CO2"), T_range=(200, 300), axes=axes)
    assert "no reference value" in legend(axes)


def test_mistakes_are_named(axes):
    bare = Fluid("PengRobinson", [369.9], [4.25e6], [0.152])
    for draw, error, words in [
        (lambda: plots.saturation_dome("propane"), TypeError, "takes a Fluid"),
        (lambda: plots.isotherms(peng_robinson("C1", "C2")), ValueError, "a pure fluid, not 2"),
        (lambda: plots.deviation_map(bare), ValueError, "name its compound"),
        (lambda: plots.deviation_map(bare, "entropy"), ValueError, "quantity must be one of"),
        (lambda: plots.deviation_map(bare, reference="C3", T_range=(400, 300)), ValueError, "T_range"),
        (lambda: plots.saturation_dome(bare, T_min=400), ValueError, "below Tc"),
        (lambda: plots.envelope(bare, P_unit="K"), ValueError, "not a unit of pressure"),
    ]:
        with pytest.raises(error, match=words):
            draw()
