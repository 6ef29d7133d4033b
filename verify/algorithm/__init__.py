"""The checks of an algorithm for Up-MCLP: its optimum, its bounds and its running time."""
