"""Slow and obviously right. They share no search or pricing with the other solvers."""
