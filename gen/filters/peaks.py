"""The interpolators that find true peaks: 2x twice, each by a Kaiser-windowed sinc.

A BS.1770 meter has only 12 taps a phase. It loses the top of the band, and a bright sound without
its top can peak 0.4 dB higher than with it. So a filter of that length is read as well."""

from dataclasses import dataclass

import numpy as np

from ..numerics import Array

METER_PAIRS = 6
# More than the short filter's ripple, so that it leaves steady tones to the precise one.
METER_ALLOWANCE_DB = 0.13


def meter_taps(offset: float) -> Array:
    """A Hann-windowed sinc for the point `offset` after the earlier of the middle two samples."""
    distance = np.arange(1 - METER_PAIRS, METER_PAIRS + 1) - offset
    window = np.cos(np.pi * distance / (2 * METER_PAIRS)) ** 2
    return np.asarray(np.sinc(distance) * window * 10 ** (-METER_ALLOWANCE_DB / 20))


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
        phases = [response[phase::4] for phase in range(4)] + [meter_taps(0.25), meter_taps(0.5)]
        return float(max(abs(taps).sum() for taps in phases)) * 1.125 * 1.01


def peak_filters() -> list[PeakFilter]:
    """The first is flat to 0.4535 of the rate. The second is for rates at which it is too late."""
    quarters = _midpoint(6, 9.0)
    return [PeakFilter(_midpoint(24, 7.0), quarters), PeakFilter(_midpoint(12, 4.0), quarters)]
