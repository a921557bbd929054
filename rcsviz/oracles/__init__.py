"""Block solvers behind one protocol, one file per algorithm. `catalog` lists them."""
