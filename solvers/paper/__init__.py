"""The paper's algorithms, written to be read beside it."""
