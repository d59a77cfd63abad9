"""The same tasks in each library. A task is a call to time, and a way to read one number from its result."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hardcore_plugins import Fluid

# Names in thermopack and in CoolProp.
THERMOPACK = ["C1", "C2", "C3", "NC4", "NC5", "NC6", "NC7", "NC8", "N2", "CO2"]
COOLPROP = ["Methane", "Ethane", "Propane", "n-Butane", "n-Pentane", "n-Hexane", "n-Heptane", "n-Octane"]
COOLPROP += ["Nitrogen", "CarbonDioxide"]
FEEDS = {5: [0.5, 0.2, 0.15, 0.1, 0.05], 10: [0.5, 0.12, 0.1, 0.07, 0.05, 0.04, 0.03, 0.02, 0.03, 0.04]}
T, P = 300.0, 4e6
# Each flash's number of components, T and P.
FLASHES = {
    "TP flash, 5 components": (5, T, P),
    "TP flash, 10 components": (10, T, P),
    "TP flash, 5 components, gas": (5, 400.0, P),
    "TP flash, 5 components, liquid": (5, T, 15e6),
}
BUBBLE, ENVELOPE, CRITICAL = "Bubble pressure", "Envelope", "Critical point"
VOLUMES, VAPOUR_PRESSURES = "10,000 pure volumes", "10,000 vapour pressures"
# Propane as liquid, gas and supercritical fluid, in random order.
_RNG = np.random.default_rng(0)
PURE_T, PURE_P = _RNG.uniform(200.0, 500.0, 10_000), 10 ** _RNG.uniform(4.5, 7.3, 10_000)
SATURATED_T = _RNG.uniform(200.0, 360.0, 10_000)


class Task(NamedTuple):
    call: Callable[[], Any]
    answer: Callable[[Any], Any]


@dataclass
class Contender:
    """`constants` holds (Tc, Pc, omega) of the ten compounds if the model is Peng-Robinson with kij = 0."""

    tasks: dict[str, Task]
    constants: list[tuple[float, float, float]] | None = None


def ours(model: str, constants: list[tuple[float, float, float]]) -> Contender:
    fluids = {n: Fluid(model, *zip(*constants[:n], strict=True)) for n in FEEDS}
    five, zs, propane = fluids[5], FEEDS[5], Fluid(model, *zip(constants[2]))

    def flash(n: int, T: float, P: float) -> Task:
        fluid, feed = fluids[n], FEEDS[n]
        return Task(lambda: fluid.flash(T, P, feed), lambda result: result.VF)

    return Contender(
        {name: flash(*state) for name, state in FLASHES.items()}
        | {
            BUBBLE: Task(lambda: five.bubble_point(zs, T=T), lambda result: result.P),
            ENVELOPE: Task(lambda: five.envelope(zs), lambda result: result.P.max()),
            CRITICAL: Task(lambda: five.critical_point(zs), lambda result: result.T),
            VOLUMES: Task(lambda: propane.volume(PURE_T, PURE_P), lambda result: result),
            VAPOUR_PRESSURES: Task(lambda: propane.saturation(T=SATURATED_T), lambda result: result.P),
        }
    )


def thermopack(saft: bool) -> Contender:
    from thermopack.cubic import cubic
    from thermopack.pcsaft import pcsaft

    models = {
        n: pcsaft(",".join(THERMOPACK[:n])) if saft else cubic(",".join(THERMOPACK[:n]), "PR") for n in FEEDS
    }
    for n, model in models.items():
        for i, j in zip(*np.triu_indices(n, 1), strict=True):
            model.set_kij(int(i) + 1, int(j) + 1, 0.0)
    five, zs = models[5], FEEDS[5]

    def flash(n: int, T: float, P: float) -> Task:
        model, feed = models[n], FEEDS[n]

        def vapour_fraction(result: Any) -> float:
            if result.phase == model.TWOPH:
                return result.betaV
            guess = model.guess_phase(T, P, feed) if result.phase == model.SINGLEPH else result.phase
            return float(guess == model.VAPPH)

        return Task(lambda: model.two_phase_tpflash(T, P, feed), vapour_fraction)

    tasks = {name: flash(*state) for name, state in FLASHES.items()} | {
        BUBBLE: Task(lambda: five.bubble_pressure(T, zs), lambda result: result[0]),
        ENVELOPE: Task(lambda: five.get_envelope_twophase(1e5, zs), lambda result: result[1].max()),
        CRITICAL: Task(lambda: five.critical(zs), lambda result: result[0]),
    }
    if saft:
        return Contender(tasks)
    ten = models[10]
    return Contender(
        tasks, [(*ten.get_critical_parameters(i)[::2], ten.acentric_factor(i)) for i in range(1, 11)]
    )


def feos(constants: list[tuple[float, float, float]] | None) -> Contender:
    """Peng-Robinson with those constants, or else PC-SAFT with thermopack's parameters."""
    import feos
    from si_units import KELVIN, MOL, PASCAL
    from thermopack.pcsaft import pcsaft

    if constants:
        parameters = [{"tc": Tc, "pc": Pc, "acentric_factor": omega} for Tc, Pc, omega in constants]
    else:
        source = pcsaft(",".join(THERMOPACK))
        rows = [source.get_pure_fluid_param(i)[:3] for i in range(1, 11)]
        parameters = [{"m": m, "sigma": sigma * 1e10, "epsilon_k": epsilon} for m, sigma, epsilon in rows]
    # The molar mass enters none of these tasks.
    records = [
        feos.PureRecord(feos.Identifier(name=name), 1.0, **row)
        for name, row in zip(THERMOPACK, parameters, strict=True)
    ]
    build = feos.EquationOfState.peng_robinson if constants else feos.EquationOfState.pcsaft
    models = {n: build(feos.Parameters.from_records(records[:n])) for n in FEEDS}
    five, zs, temperature = models[5], np.array(FEEDS[5]), T * KELVIN

    def flash(n: int, T: float, P: float) -> Task:
        arguments = (models[n], T * KELVIN, P * PASCAL, np.array(FEEDS[n]) * MOL)
        return Task(
            lambda: feos.PhaseEquilibrium.tp_flash(*arguments), lambda result: result.vapor_phase_fraction
        )

    # Its flash raises an error for one phase.
    tasks = {name: flash(*state) for name, state in FLASHES.items() if state[1:] == (T, P)}
    tasks[BUBBLE] = Task(
        lambda: feos.PhaseEquilibrium.bubble_point(five, temperature, zs),
        lambda result: result.vapor.pressure() / PASCAL,
    )
    tasks[CRITICAL] = Task(
        lambda: feos.State.critical_point(five, zs), lambda result: result.temperature / KELVIN
    )
    return Contender(tasks, constants)


def coolprop() -> Contender:
    import CoolProp
    from CoolProp.CoolProp import PropsSI

    states = {n: CoolProp.AbstractState("PR", "&".join(COOLPROP[:n])) for n in FEEDS}
    for n, state in states.items():
        state.set_mole_fractions(FEEDS[n])
    keys = (CoolProp.iT_critical, CoolProp.iP_critical, CoolProp.iacentric_factor)
    constants = [tuple(states[10].get_fluid_constant(i, key) for key in keys) for i in range(10)]

    def flash(n: int, T: float, P: float) -> Task:
        return Task(lambda: states[n].update(CoolProp.PT_INPUTS, P, T), lambda _: states[n].Q())

    tasks = {name: flash(*state) for name, state in FLASHES.items() if state[1:] == (T, P)}
    tasks[BUBBLE] = Task(lambda: states[5].update(CoolProp.QT_INPUTS, 0.0, T), lambda _: states[5].p())
    tasks[VOLUMES] = Task(
        lambda: PropsSI("Dmolar", "T", PURE_T, "P", PURE_P, "PR::Propane"), lambda rho: 1 / rho
    )
    tasks[VAPOUR_PRESSURES] = Task(lambda: PropsSI("P", "T", SATURATED_T, "Q", 0, "PR::Propane"), lambda P: P)
    return Contender(tasks, constants)


def thermo() -> Contender:
    from thermo import PRMIX, CEOSGas, CEOSLiquid, ChemicalConstantsPackage, FlashVL

    flashers = {}
    for n in FEEDS:
        constants, correlations = ChemicalConstantsPackage.from_IDs([*COOLPROP[:9], "carbon dioxide"][:n])
        arguments = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
        gas, liquid = (
            phase(PRMIX, arguments, correlations.HeatCapacityGases) for phase in (CEOSGas, CEOSLiquid)
        )
        flashers[n] = FlashVL(constants, correlations, gas=gas, liquid=liquid)

    def flash(n: int, T: float, P: float) -> Task:
        return Task(lambda: flashers[n].flash(T=T, P=P, zs=FEEDS[n]), lambda result: result.VF)

    tasks = {name: flash(*state) for name, state in FLASHES.items()}
    tasks[BUBBLE] = Task(lambda: flashers[5].flash(T=T, VF=0.0, zs=FEEDS[5]), lambda result: result.P)
    return Contender(tasks, list(zip(*arguments.values(), strict=True)))
