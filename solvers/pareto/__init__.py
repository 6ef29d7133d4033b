"""Tables of Pareto-optimal outcomes, on which the solvers for paths and for trees both build."""
