"""Proofs for every n: the Coq files, the translator from Python, and the differential tests."""
