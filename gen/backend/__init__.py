"""Scheduling programs and filters, and printing them as C."""
