"""Slow and obviously right. They share no search or costing with the other solvers."""
