"""The figures that Orbey and Vera print. Deviations are in %."""

from math import nan

MODELS = ("OrbeyVera", "PengRobinson")

# Tables 1 and 2: ω, range of Tr, points, and each model's deviation in vapour pressure and in liquid volume.
ALKANES = {
    "methane": (0.011, (0.6, 0.95), 10, (0.737, 1.185, 0.303, 8.30)),
    "ethane": (0.099, (0.6, 0.95), 10, (0.489, 0.849, 0.373, 5.90)),
    "propane": (0.153, (0.6, 0.95), 10, (0.708, 0.533, 0.545, 4.90)),
    "butane": (0.200, (0.6, 0.95), 10, (0.610, 0.969, 1.173, 4.00)),
    "pentane": (0.252, (0.6, 0.95), 10, (0.652, 0.929, 1.102, 2.70)),
    "hexane": (0.293, (0.6, 0.95), 10, (1.100, 1.860, 0.750, 1.90)),
    "heptane": (0.350, (0.6, 0.95), 10, (0.399, 0.500, 0.586, 2.70)),
    "octane": (0.397, (0.6, 0.95), 10, (0.334, 0.310, 0.507, 4.10)),
}
ALKANOLS = {
    "methanol": (0.572, (0.56, 0.70), 20, (0.801, 5.35, 15.600, 16.40)),
    "ethanol": (0.635, (0.57, 0.71), 25, (0.510, 3.48, 1.700, 1.55)),
    "1-propanol": (0.624, (0.62, 0.70), 18, (2.800, 4.940, 0.210, 0.51)),
    "1-butanol": (0.590, (0.64, 0.71), 19, (4.201, 4.490, 1.040, 1.01)),
    "1-pentanol": (0.580, (0.59, 0.73), 19, (14.57, 12.63, 1.35, 1.34)),
}

# Table 3: the system, T in K, (k12, k21), and the deviations in P and y. The scan has lost the names.
# The text gives four back: ethanol + 1-propanol is the alkanol pair that has a deviation in y.
BINARIES = (
    (("ethane", "hexane"), 449.8, (0.0, 0.0), (7.93, 2.99)),
    (("ethane", "hexane"), 394.3, (0.0, 0.0), (11.80, 1.86)),
    (None, 373.0, (-0.005, -0.005), (1.68, nan)),
    (("ethanol", "1-propanol"), 353.0, (0.007, 0.007), (1.27, 1.75)),
    (("pentane", "ethanol"), 397.7, (0.09945, 0.05655), (3.02, 3.74)),
    (None, 328.15, (0.0890, 0.0355), (14.10, 13.41)),
    (None, 353.15, (0.1124, 0.0650), (10.52, 7.48)),
    (None, 348.15, (0.0780, 0.033), (12.0, 20.35)),
)
# The highest pressure in Pa that was measured for pentane + ethanol at 397.7 K.
PENTANE_ETHANOL_P_MAX = 1197e3
