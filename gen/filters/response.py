"""What the filters around a method must make up for."""

from dataclasses import dataclass

import numpy as np

from ..methods.interface import Method
from ..numerics import Array


@dataclass(frozen=True)
class Response:
    """Frequencies are in cycles for each oversampled sample."""

    half_sample: bool = False  # the method's delay ends in a half
    taps: tuple[int, ...] = (1,)  # proportional to its small-signal impulse response
    smoothing: int = 0  # harmonics made in the shaper are weighted by sinc to this power

    @staticmethod
    def of(method: Method, equalize: bool) -> "Response":
        half_sample = not method.has_delay and method.history % 2 == 1
        if not equalize:
            return Response(half_sample)
        return Response(half_sample, method.small_signal, method.smoothing)

    @property
    def equalized(self) -> bool:
        return len(self.taps) > 1 or self.smoothing > 0

    def after(self, frequency: Array) -> Array:
        """The gain after the shaper. Undoing more there would overshoot the harmonics."""
        return np.asarray(np.sinc(frequency) ** -self.smoothing)

    def before(self, frequency: Array) -> Array:
        """The gain before the shaper: the rest of what makes a small signal flat."""
        offsets = np.arange(len(self.taps)) - (len(self.taps) - 1) / 2
        gain = np.cos(2 * np.pi * np.outer(frequency, offsets)) @ self.taps / sum(self.taps)
        return np.asarray(1 / (gain * self.after(frequency)))
