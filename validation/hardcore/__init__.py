"""The fits behind HardCore's coefficients and kij, and the reports on its accuracy."""
