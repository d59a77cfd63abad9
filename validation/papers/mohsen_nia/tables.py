"""Tables 1, 2, 3 and 5: the pure fluids."""

from functools import cache

import numpy as np
from scipy.constants import atm

from ..deviations import beside, deviation, liquid_density, mean_row, saturation_deviations, span
from ..report import Table
from ..substances import CORRELATION_NOTE, substance
from . import printed

_QUANTITIES = {
    1: ("P", "vapour pressure"),
    2: ("liquid", "saturated liquid density"),
    3: ("vapour", "saturated vapour density"),
}
_COLUMNS = ("Fluid", "Tr", "Points", "PR", "SRK", "MohsenNia", "Failed")


@cache
def saturation(number: int) -> Table:
    """Table 1, 2 or 3."""
    quantity, words = _QUANTITIES[number]
    rows = []
    for name, (count, Tr_range, *papers) in printed.SATURATION.items():
        known = substance(name)
        reference = known.saturation(known.temperatures(*Tr_range, count))
        found = [saturation_deviations(known.fluid(model), reference)[quantity] for model in printed.MODELS]
        rows.append([known.label, span(reference.T / known.Tc), count, *beside(found, papers[number - 1])])
    rows.append(mean_row(rows, printed.SATURATION_MEANS[number - 1]))
    note = f"The paper's ranges and numbers of points, cut where the reference ends. {CORRELATION_NOTE}"
    return Table(f"table_{number}", f"Table {number}. Deviation in {words}, %", _COLUMNS, rows, note)


@cache
def heavy_liquids() -> Table:
    """Table 5."""
    rows = []
    for name, (Tr_range, papers) in printed.HEAVY.items():
        known = substance(name)
        T, P, V = known.liquid_states(known.temperatures(*Tr_range, 10), np.linspace(1, 100, 5) * atm)
        found = [deviation(liquid_density(known.fluid(model), T, P), 1 / V) for model in printed.MODELS]
        rows.append([known.label, span(T / known.Tc), len(T), *beside(found, papers)])
    rows.append(mean_row(rows, printed.HEAVY_MEANS))
    note = f"The liquid states of 10 temperatures by 5 pressures from 1 to 100 atm. {CORRELATION_NOTE}"
    return Table("table_5", "Table 5. Deviation in the density of heavy liquids, %", _COLUMNS, rows, note)
