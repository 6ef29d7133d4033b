"""Our own results, and the textbook reductions that lead to the paper's."""
