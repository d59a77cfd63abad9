"""How a solver's attempt at one point ended."""

SOLVED = 0
# The model has no such state.
NO_SOLUTION = 1
NOT_CONVERGED = 2
# The model's formula has no value at this temperature.
UNDEFINED = 3
