"""Seeded networks and knapsacks, and the helpers that the problems' own generators share.

The same seed must give the same cases, so the order in which a function draws is part of it.
"""
