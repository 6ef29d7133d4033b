"""Solvers for both problems. `solvers.choose` lists the Up-MCLP ones and picks among them."""
