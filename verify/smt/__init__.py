"""Exact reasoning with Z3: proofs for all values, and optima over the reals."""
