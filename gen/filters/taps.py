"""FIR design. Frequencies are in cycles a sample at the filter's own (higher) rate."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..numerics import Array

Shape = Callable[[Array], Array]


def flat(frequency: Array) -> Array:
    return np.ones_like(frequency)


def magnitude(taps: Array, frequency: Array) -> Array:
    return np.asarray(abs(np.exp(-2j * np.pi * np.outer(frequency, np.arange(len(taps)))) @ taps))


def halfband(edge: float, rejection_db: float) -> Array:
    """The shortest half-band low-pass: every other tap is 0, but for the middle one."""
    from scipy.signal import remez  # slow to load, and most steps of a build design no filter

    stopband = np.linspace(0.5 - edge, 0.5, 2000)
    for dense in range(2, 200, 2):
        taps = np.zeros(2 * dense - 1)
        taps[::2] = remez(dense, [0, 2 * edge], [0.5], fs=1, grid_density=int(32 / edge))
        taps[dense - 1] = 0.5
        if magnitude(taps, stopband).max() <= 10 ** (-rejection_db / 20):
            return taps
    raise ValueError("no half-band filter meets the specification")


@dataclass(frozen=True)
class Mask:
    """Follow `shape` to `ripple_db` up to `edge`, and stay under `ceiling` in the mirror band."""

    edge: float
    shape: Shape
    ripple_db: float
    ceiling: Shape


def _symmetric(mask: Mask, length: int) -> Array | None:
    """The linear-phase filter of unit gain at 0 that keeps furthest inside the mask, if any."""
    from scipy.optimize import linprog

    count = 8 * length + 32
    passband = mask.edge * np.sin(np.linspace(0, np.pi / 2, count))
    between = np.linspace(mask.edge, 0.5 - mask.edge, 24)
    offsets = np.arange(length // 2, length) - (length - 1) / 2

    def basis(frequency: Array) -> Array:
        return np.asarray(np.cos(2 * np.pi * np.outer(frequency, offsets)) * (1 + (offsets > 0)))

    target = mask.shape(passband)
    allowed = np.append(target * (10 ** (mask.ripple_db / 20) - 1), mask.ceiling(0.5 - passband))
    rows = basis(np.append(passband, 0.5 - passband)) / allowed[:, None]
    goal = np.append(target, 0 * target) / allowed
    bump = np.full(len(between), 2 * target.max())  # keeps the transition band from bulging
    slack = -np.ones((len(rows), 1))
    result = linprog(
        np.append(0 * offsets, 1),
        A_ub=np.block([[rows, slack], [-rows, slack], [basis(between), 0 * bump[:, None]]]),
        b_ub=np.concatenate([goal, -goal, bump]),
        A_eq=np.append(basis(passband[:1]), 0)[None],
        b_eq=[1],
        bounds=(None, None),
    )
    if not result.success or result.x[-1] > 0.97:  # the rest is for peaks between grid points
        return None
    half: Array = result.x[:-1]
    return np.asarray(np.concatenate([half[length % 2 :][::-1], half]))


def shortest(mask: Mask, lengths: range) -> Array:
    for length in lengths:
        taps = _symmetric(mask, length)
        if taps is not None:
            return taps
    raise ValueError("no filter meets the specification")


def minimum_phase(taps: Array) -> Array:
    """The same magnitude and length, with the zeros outside the unit circle mirrored into it."""
    zeros = np.roots(taps)
    size = 4096
    delay = np.exp(-2j * np.pi * np.arange(size) / size)
    spectrum = np.fft.fft(taps, size)
    for zero in zeros[abs(zeros) > 1 + 1e-5]:
        spectrum *= (delay - np.conj(zero)) / (1 - zero * delay)
    result = np.fft.ifft(spectrum).real[: len(taps)]
    return np.asarray(result * np.sign(result.sum()))
