"""Hard-core equations of state that drop into the thermo library."""
