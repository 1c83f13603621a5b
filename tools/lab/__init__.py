"""Measures and plots what a setting does, by driving the built library."""
