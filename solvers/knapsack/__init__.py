"""The knapsack solver. No solver of Up-MCLP may call it, since they are compared with it."""
