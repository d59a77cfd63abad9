"""The header through which the solvers see a model: its sizes, then its functions' addresses."""

# The numbers of moments of degree 1, 2 and 3, of paired values, of constants, and of isotherm parts.
LINEAR, QUADRATIC, CUBIC, PAIRED, CONSTANTS, PARTS = range(6)

# Each function takes two slots: its address and its context. `compiler` defines inputs and outputs.
(
    COMPONENT,
    COMPONENT_SLOPES,
    PAIR,
    PAIR_SLOPES,
    ISOTHERM,
    PRESSURE,
    ENERGY,
    GRADIENT,
    HESSIAN,
    PATH,
    HEADER_SIZE,
) = range(6, 28, 2)

# Columns of a component's constants, as in `formula.COLUMNS`.
TC, PC, OMEGA, VC, OMEGA_A, OMEGA_B, SLOPE = range(7)
