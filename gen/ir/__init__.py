"""Straight-line programs, and running them in NumPy."""
