"""Networks whose components call for different solvers."""
