"""Our solver for any number of facilities on a path."""
