"""Checking a reduction that a reader wrote."""
