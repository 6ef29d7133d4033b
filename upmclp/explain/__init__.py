"""Walkthroughs of the proofs. Their numbers come from the code that the claims test."""
