"""Phase diagrams on Matplotlib axes.

Each function takes a `Fluid`, draws on `axes` (a new figure's by default) and returns them. To lay one
model over another, pass the same axes again. Arguments are in SI units; `T_unit` and `P_unit` set only
what the axes show.
"""

from ._deviations import deviation_map
from ._mixtures import envelope, pxy, txy
from ._pure import isotherms, saturation_dome

__all__ = ["deviation_map", "envelope", "isotherms", "pxy", "saturation_dome", "txy"]
