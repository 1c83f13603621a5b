"""EarLevel Engineering, "Wavetable signal to noise ratio".

The table is a wavetable of one sine. To go without interpolation, its phase is stepped from point
to point. The error of a straight line falls with the square of the spacing, which is 12 dB for each
doubling.
"""

import numpy as np

from ...library import Library
from ...measure import decibels
from ...oscillators import Oscillator, Wavetable
from ...report import Table
from .claims import Claim, claims_table, listed

LENGTHS = (128, 256, 512, 1024, 2048)
_FRAMES = 2**16  # in one period; also the sample rate, so that every step is exact


def snr(library: Library, length: int, interpolate: bool) -> float:
    """Of a sine table, in dB. To go without interpolation, the phase jumps from point to point."""
    sine = np.sin(2 * np.pi * np.arange(_FRAMES) / _FRAMES)
    table = Wavetable(library, sine[:: _FRAMES // 16], length=length)
    span = 1 if interpolate else _FRAMES // length
    pitches = span * (np.arange(1, _FRAMES + 1) % span == 0)
    out = Oscillator(library, "wavetable", table, sample_rate=_FRAMES)(pitches)
    return float(decibels(np.sum(sine**2) / np.sum((out - sine) ** 2)))


def tables(library: Library) -> list[Table]:
    lines, steps = ([snr(library, n, linear) for n in LENGTHS] for linear in (True, False))
    at = LENGTHS.index(512)
    claims: list[Claim] = [
        (
            f"A 512-point sine table has an SNR of {want} dB {how}",
            f"{got:.1f} dB",
            abs(got - want) <= 1,
        )
        for want, how, got in (
            (97, "with linear interpolation", lines[at]),
            (43, "without", steps[at]),
        )
    ]
    for want, how, figures in ((20, "With it", lines), (6, "Without it", steps)):
        gains = np.diff(figures)
        measured = f"{listed(gains.tolist())} dB, from {LENGTHS[0]} to {LENGTHS[-1]} points"
        what = f"{how}, each doubling gains {want} dB"
        claims.append((what, measured, bool(abs(gains - want).max() <= 1)))
    return [claims_table("EarLevel", claims)]
