from types import SimpleNamespace

import pytest

from hardcore_plugins._lookup import UnknownCompound, look_up


def model(name, *options):
    return SimpleNamespace(name=name, options=[SimpleNamespace(name=o, plural=o + "s") for o in options])


def test_constants_and_their_origin():
    found = look_up(["methane", "CO2"], model("PengRobinson"))
    assert found.Tcs == pytest.approx([190.564, 304.128], rel=1e-5)
    assert found.Pcs == pytest.approx([4.5992e6, 7.3773e6], rel=1e-5)
    assert found.omegas == pytest.approx([0.0114, 0.2239], abs=1e-4)
    assert (found.kijs, found.options) == ([[0, 0], [0, 0]], {})
    assert "190.564 K" in str(found)
    assert "none was fitted for PengRobinson" in str(found)


def test_hydrogen_has_effective_constants_only_where_the_model_wants_them():
    assert look_up(["H2"], model("DohrnPrausnitz")).Tcs == [43.6]
    assert look_up(["H2"], model("PengRobinson")).Tcs == pytest.approx([33.145])


def test_alkanol_flags():
    alkanols = ["methanol", "ethanol", "2-propanol", "tert-butanol", "2-butanol", "1-octanol"]
    others = [
        "water",
        "dimethyl ether",
        "acetone",
        "phenol",
        "ethylene glycol",
        "hexane",
        "diisopropyl ether",
    ]
    flags = look_up(alkanols + others, model("OrbeyVera", "alkanol")).options["alkanols"]
    assert flags == [True] * len(alkanols) + [False] * len(others)


def test_reference_volumes_match_coolprop():
    from CoolProp.CoolProp import PropsSI

    names = ["Methane", "n-Decane", "CarbonDioxide", "Water", "Hydrogen", "Toluene"]
    found = look_up(names, model("HardCore", "Vl_ref"))
    expected = [
        1 / PropsSI("Dmolar", "T", 0.8 * Tc, "Q", 0, n) for n, Tc in zip(names, found.Tcs, strict=True)
    ]
    assert found.options["Vl_refs"] == pytest.approx(expected, rel=0.006)
    assert look_up(["triacontane"], model("HardCore", "Vl_ref")).options == {"Vl_refs": [None]}


def test_a_fluid_that_only_coolprop_has():
    found = look_up(["ParaHydrogen"], model("HardCore", "Vl_ref"))
    assert found.Tcs == pytest.approx([32.938], rel=1e-4)
    assert "CoolProp" in str(found)


def test_bad_lists():
    with pytest.raises(ValueError, match="same compound"):
        look_up(["CO2", "R744"], model("PengRobinson"))
    with pytest.raises(ValueError, match="at least one"):
        look_up([], model("PengRobinson"))
    with pytest.raises(UnknownCompound, match="has no"):
        look_up(["calcium carbonate"], model("PengRobinson"))
