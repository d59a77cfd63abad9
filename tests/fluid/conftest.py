from functools import cache

import chemicals
import pytest

from hardcore_plugins import Fluid

ALKANES = ("methane", "ethane", "propane", "butane", "pentane")


@pytest.fixture(scope="session")
def make():
    """A fluid of chemicals' constants, with one kij for every pair. By default methane to pentane."""

    @cache
    def build(*names, model="PengRobinson", kij=0.0):
        CASs = [chemicals.CAS_from_any(name) for name in names or ALKANES]
        constants = [
            [look_up(CAS) for CAS in CASs] for look_up in (chemicals.Tc, chemicals.Pc, chemicals.omega)
        ]
        return Fluid(model, *constants, [[kij * (i != j) for j in CASs] for i in CASs])

    return build
