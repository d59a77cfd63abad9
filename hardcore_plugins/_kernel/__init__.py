"""From a formula to its exact derivatives in machine code."""
