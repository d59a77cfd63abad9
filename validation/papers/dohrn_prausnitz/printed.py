"""The figures that Dohrn and Prausnitz (1990) print. Deviations are in %."""

from math import nan

# Table 1: Zc, Ωa and Ωb.
CONSTANTS = {
    "DohrnPrausnitz": (0.298, 0.550408, 0.187276),
    "CSVDW": (0.366, 0.496388, 0.187295),
    "CSRK": (0.324, 0.461883, 0.105000),
    "WongPrausnitz": (0.336, 0.480554, 0.157866),
    "CSPR": (0.273, 0.511598, 0.097750),
    "MuliaYesavage": (0.350, 0.498966, 0.170911),
    "RedlichKwong": (0.327, 0.42748, 0.08664),
    "PengRobinson": (0.321, 0.45724, 0.07780),
}

# Tables 3 and 4: the mean, then each fluid. The models stand in the order of their means.
ISOTHERM_FLUIDS = (
    "methane",
    "ethane",
    "propylene",
    "propane",
    "butane",
    "carbon dioxide",
    "argon",
    "nitrogen",
)
ISOTHERM_DENSITY = {
    "DohrnPrausnitz": (3.92, 3.58, 4.16, 3.25, 4.40, 5.36, 3.91, 2.40, 4.29),
    "PengRobinson": (4.59, 4.41, 4.91, 3.66, 4.99, 5.93, 4.53, 3.13, 5.17),
    "CSRK": (5.60, 5.30, 5.96, 4.72, 6.16, 7.40, 4.68, 3.77, 6.79),
    "RedlichKwong": (6.12, 5.07, 7.22, 6.36, 7.60, 9.06, 7.16, 1.88, 4.61),
    "MuliaYesavage": (8.79, 7.43, 10.71, 8.57, 10.86, 12.29, 10.31, 3.17, 6.99),
    "WongPrausnitz": (9.11, 7.73, 11.08, 8.87, 11.21, 12.61, 10.71, 3.36, 7.32),
    "CSVDW": (12.38, 11.40, 14.66, 11.78, 14.80, 16.23, 13.38, 5.71, 11.06),
    "CSPR": (13.79, 17.35, 13.66, 11.94, 13.77, 13.37, 8.78, 12.60, 18.84),
}
ISOTHERM_PRESSURE = {
    "DohrnPrausnitz": (6.48, 7.32, 5.55, 5.16, 6.38, 7.10, 4.41, 6.38, 9.54),
    "PengRobinson": (7.37, 8.79, 6.51, 5.87, 7.29, 7.96, 4.36, 7.31, 10.84),
    "CSRK": (8.94, 10.70, 8.33, 7.42, 9.26, 10.13, 4.62, 8.25, 12.79),
    "RedlichKwong": (15.42, 14.65, 17.06, 14.68, 20.92, 23.81, 17.77, 4.79, 9.71),
    "CSPR": (16.05, 20.59, 15.68, 14.09, 16.49, 16.65, 8.39, 14.93, 21.58),
    "WongPrausnitz": (22.86, 23.51, 25.20, 21.94, 29.59, 32.29, 24.79, 9.15, 16.41),
    "MuliaYesavage": (22.89, 23.50, 25.24, 21.88, 29.78, 32.68, 24.65, 9.16, 16.20),
    "CSVDW": (47.94, 51.95, 51.84, 44.55, 59.85, 64.88, 45.64, 24.35, 40.47),
}

# Table 5: vapour pressure, saturated densities and liquid density, each for the new equation and for PR.
PURE = {
    "carbon dioxide": (0.57, 0.66, 2.32, 2.75, 1.43, 3.64),
    "benzene": (0.28, 0.60, 1.99, 1.77, 0.87, 3.14),
    "methane": (2.98, 1.08, 3.39, 4.81, 0.71, 10.63),
    "propane": (2.68, 0.38, 1.48, 2.46, 1.28, 6.18),
    "butane": (2.34, 0.66, 2.01, 2.79, 1.20, 5.27),
    "pentane": (0.67, 0.54, 1.01, 1.40, 1.41, 3.17),
    "heptane": (0.72, 0.70, 0.68, 0.57, 1.05, 1.82),
    "octane": (0.86, 0.40, nan, nan, 0.88, 2.33),
    "hexadecane": (2.79, 3.02, nan, nan, 0.56, 11.68),
}
PURE_MEANS = (1.54, 0.89, 1.84, 2.36, 1.04, 5.36)

# Tables 6 and 7: the range of kij; the deviations in x and y (mol %), and in liquid and vapour density.
HYDROGEN_HEXANE = {
    "DohrnPrausnitz": ((0.349, 0.444), (0.755, 1.029, 1.873, 0.948)),
    "PengRobinson": ((0.406, 0.653), (1.452, 1.026, 2.318, 2.497)),
    "SoaveRedlichKwong": ((0.348, 0.684), (1.773, 1.656, 8.027, 1.362)),
}
CO2_BUTANE = {
    "DohrnPrausnitz": ((0.195, 0.211), (0.958, 1.127, 2.791, 3.969)),
    "PengRobinson": ((0.219, 0.235), (0.714, 0.870, 3.453, 2.754)),
    "SoaveRedlichKwong": ((0.222, 0.252), (0.729, 0.624, 12.935, 2.823)),
}

# Figures 4 and 5: the new equation's kij at each temperature in K.
HYDROGEN_HEXANE_KIJS = {277.59: 0.355, 377.59: 0.349, 477.59: 0.444}
CO2_BUTANE_KIJS = {255.98: 0.197, 319.26: 0.195, 377.59: 0.211}

# Table 2: the "classical" Tc, Pc and ω that the new equation takes for hydrogen.
HYDROGEN = {"Tcs": 43.6, "Pcs": 2.05e6, "omegas": 0.0}
