"""A header of functions that shape one sample at a time, for use inside a feedback loop."""
