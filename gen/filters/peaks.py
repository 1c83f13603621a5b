"""The interpolators that find true peaks: 2x twice, each by a Kaiser-windowed sinc."""

from dataclasses import dataclass

import numpy as np

from ..numerics import Array


def _midpoint(pairs: int, beta: float) -> Array:
    """Tap k weighs both of the samples that lie k + 1/2 from the point between two samples."""
    distance = np.arange(pairs) + 0.5
    taps = np.sinc(distance) * np.i0(beta * np.sqrt(1 - (distance / pairs) ** 2))
    return np.asarray(taps / (2 * taps.sum()))


def _doubled(signal: Array, taps: Array) -> Array:
    response = np.zeros(4 * len(taps) - 1)
    response[::2] = np.concatenate([taps[::-1], taps])
    response[len(response) // 2] = 1
    return np.convolve(np.kron(signal, [1, 0]), response)


@dataclass(frozen=True)
class PeakFilter:
    halves: Array  # from the samples to the points between them
    quarters: Array  # from both of those to the points between them

    @property
    def reach(self) -> int:
        """How many frames after a frame its peak depends on."""
        return len(self.halves) + len(self.quarters) // 2 - 1

    @property
    def bound(self) -> float:
        """No peak is higher than this times the largest sample. A point is at most the sum of the
        magnitudes of its taps, a parabola adds at most 1/8, and 1% is for the rounding."""
        response = _doubled(_doubled(np.ones(1), self.halves), self.quarters)
        return float(max(abs(response[phase::4]).sum() for phase in range(4))) * 1.125 * 1.01


def peak_filters() -> list[PeakFilter]:
    """The first is flat to 0.4535 of the rate. The second is for rates at which it is too late."""
    quarters = _midpoint(6, 9.0)
    return [PeakFilter(_midpoint(24, 7.0), quarters), PeakFilter(_midpoint(12, 4.0), quarters)]
