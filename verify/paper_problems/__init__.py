"""KNAPSACK and Up-MCLP as `Problem`s. Unlike the textbook ones, these need the package `solvers`.

Every command imports this package, so nothing here imports a heavy library until it is called.
"""
