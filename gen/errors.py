"""The error that the generator reports to its user, and the kinds that it has advice for."""


class GeneratorError(Exception):
    """A fault in what the user asked for. The message names the place and the cause."""


class Endless(GeneratorError):
    """A formula that goes on oscillating or stepping, without a period."""


class TooSteep(GeneratorError):
    """A kernel that misses its tolerance."""

    def __init__(self, message: str, error: float) -> None:
        super().__init__(message)
        self.error = error
