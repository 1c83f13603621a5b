"""Taps from a specification."""
