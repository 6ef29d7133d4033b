"""KNAPSACK and Up-MCLP: instances, solutions, the checker, files and pictures."""
