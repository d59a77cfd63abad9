"""`Fluid`: the compiled solvers for scalars and arrays, and the diagrams built on them."""
