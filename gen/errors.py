"""The one error that the generator reports to its user."""


class GeneratorError(Exception):
    """A fault in what the user asked for. The message names the place and the cause."""
