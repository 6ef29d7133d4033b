"""Run a reduction from KNAPSACK to Up-MCLP on unknown numbers, and let Z3 prove it for all values.

This serves that one pair of problems.
"""
