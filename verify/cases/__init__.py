"""Where cases come from: random strategies and full grids."""
