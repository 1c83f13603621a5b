"""The antialiasing methods: their orders, and what each does to a small signal."""

from dataclasses import dataclass

import numpy as np

from .common import Array

METHODS = {"adaa": (0, 1, 2, 3)}


@dataclass(frozen=True)
class Response:
    """What the filters around a method must make up for. Frequencies are at the raised rate."""

    half_sample: bool = False  # the method's delay ends in a half
    taps: tuple[int, ...] = (1,)  # proportional to its small-signal impulse response
    smoothing: int = 0  # harmonics made in the shaper are weighted by sinc to this power

    @property
    def equalized(self) -> bool:
        return len(self.taps) > 1

    def after(self, frequency: Array) -> Array:
        """Undoing more than this after the shaper would overshoot the harmonics."""
        return np.asarray(np.sinc(frequency) ** -self.smoothing)

    def before(self, frequency: Array) -> Array:
        offsets = np.arange(len(self.taps)) - (len(self.taps) - 1) / 2
        gain = np.cos(2 * np.pi * np.outer(frequency, offsets)) @ self.taps / sum(self.taps)
        return np.asarray(1 / (gain * self.after(frequency)))


@dataclass(frozen=True)
class Variant:
    method: str
    order: int

    @property
    def name(self) -> str:
        return f"{self.method.replace('-', '_')}{self.order}"

    def response(self, equalize: bool) -> Response:
        if not equalize:
            return Response(self.order % 2 == 1)
        return Response(self.order % 2 == 1, (1,) * (self.order + 1), self.order)


def all_variants() -> list[Variant]:
    return [Variant(method, order) for method, orders in METHODS.items() for order in orders]
