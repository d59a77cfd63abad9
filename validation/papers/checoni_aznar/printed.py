"""The figures that Checoni and Aznar (2014) print, in %. Table 1 is kept with the printed equation."""

# Table 2: the deviation in vapour pressure of each of the five equations.
COMPARISON = {
    "methane": (0.09, 0.20, 0.11, 0.49, 1.36),
    "ethane": (0.12, 0.12, 0.21, 0.49, 1.22),
    "propane": (0.24, 0.64, 0.27, 0.68, 0.78),
    "butane": (0.24, 0.25, 0.33, 0.68, 1.54),
    "isobutane": (0.26, 0.45, 0.30, 0.71, 1.20),
    "heptane": (0.21, 0.22, 0.27, 0.71, 1.77),
    "octane": (0.30, 0.55, 0.26, 0.76, 3.00),
    "ethylene": (0.14, 0.39, 0.20, 0.48, 2.00),
    "propylene": (0.19, 0.28, 0.26, 0.59, 0.53),
    "argon": (0.11, 0.16, 0.13, 0.72, 0.62),
    "xenon": (0.08, 0.18, 0.08, 0.66, 0.69),
    "carbon dioxide": (0.18, 0.23, 0.57, 1.00, 0.59),
    "sulfur dioxide": (0.27, 0.28, 0.35, 0.72, 1.75),
    "oxygen": (0.18, 0.19, 0.17, 0.57, 1.09),
    "nitrogen": (0.12, 0.16, 0.12, 0.56, 0.86),
    "R114": (0.21, 0.29, 0.33, 0.54, 0.38),
    "R22": (0.20, 0.22, 0.33, 0.54, 1.33),
    "toluene": (0.24, 0.25, 0.32, 0.69, 1.41),
    "benzene": (0.24, 0.26, 0.33, 0.72, 0.42),
}
COMPARISON_MEANS = (0.19, 0.28, 0.28, 0.65, 1.19)

# Eq. 20
ZC = 0.2809
