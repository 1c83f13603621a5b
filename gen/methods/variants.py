"""The antialiasing methods: their orders, and what each does to a small signal."""

from dataclasses import dataclass

import numpy as np

from ..numerics import Array

METHODS = {
    "adaa": (0, 1, 2, 3),
    "centered": (1,),
    "flat-simple": (1, 2, 3),
    "flat-lagrange": (1, 2, 3),
    "blamp": (1, 3),
}
OSCILLATORS = ("trivial", "dpw", "dpw2x", "wavetable")
WAVES = ("saw", "square", "triangle")
# Why a method may not suit a shaper: the library's status, and the same in words.
NEEDS = {
    "flat-simple": ("DEBURR_ERROR_NO_SLOPE", "needs a shaper with a slope at 0"),
    "blamp": ("DEBURR_ERROR_NOT_A_CLIPPER", "needs a hard clip followed by a polynomial"),
}


@dataclass(frozen=True)
class Response:
    """What the filters around a method must make up for. Frequencies are at the oversampled rate."""

    half_sample: bool = False  # the method's delay ends in a half
    taps: tuple[int, ...] = (1,)  # proportional to its small-signal impulse response
    smoothing: int = 0  # harmonics made in the shaper are weighted by sinc to this power

    @property
    def equalized(self) -> bool:
        return len(self.taps) > 1 or self.smoothing > 0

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

    @property
    def base(self) -> "Variant | None":
        """The mean that it calls from shared code, if it does."""
        return Variant("adaa", self.order) if self.method.startswith("flat") else None

    def response(self, equalize: bool) -> Response:
        half_sample = self.method == "adaa" and self.order % 2 == 1
        if not equalize:
            return Response(half_sample)
        return {
            "adaa": Response(half_sample, (1,) * (self.order + 1), self.order),
            "centered": Response(taps=(1, 6, 1), smoothing=1),
            "flat-simple": Response(smoothing=self.order),
            "flat-lagrange": Response(),  # what it does to harmonics depends on the delay
            "blamp": Response(smoothing=self.order + 1),
        }[self.method]


def all_variants() -> list[Variant]:
    return [Variant(method, order) for method, orders in METHODS.items() for order in orders]
