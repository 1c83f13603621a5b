"""Finds the periodic part of a signal, at any pitch."""

import numpy as np
from scipy.linalg import solve_toeplitz

from gen.numerics import Array


def hann(size: int) -> Array:
    return np.asarray(np.sin(np.pi * np.arange(size) / size) ** 2)


def _chirp_z(values: Array, step: float, count: int) -> Array:
    """The sum over n of values[n] exp(-2 pi i step n k), for each k below count (Bluestein)."""
    length = len(values)
    n = np.arange(max(length, count), dtype=np.longdouble)
    chirp = np.exp(-1j * np.pi * (n * n * step % 2).astype(float))
    size = 1 << (length + count).bit_length()
    kernel = np.concatenate([chirp[length - 1 : 0 : -1], chirp[:count]]).conj()
    spread = np.fft.ifft(np.fft.fft(values * chirp[:length], size) * np.fft.fft(kernel, size))
    return np.asarray(spread[length - 1 :][:count] * chirp[:count])


def periodic_part(signal: Array, pitch: float) -> Array:
    """DC and every harmonic up to Nyquist of `pitch`, in cycles a sample, by least squares.

    Hann weights keep other components from leaking in. The normal equations for harmonics -K to K
    are Toeplitz, and their sums are chirp z-transforms, so no matrix is ever formed."""
    top, weights = int(0.5 / pitch), hann(len(signal))
    overlaps = _chirp_z(weights, pitch, 2 * top + 1)
    overlaps[0] *= 1 + 1e-10  # a harmonic at Nyquist is its own mirror image
    sums = _chirp_z(weights * signal, pitch, top + 1)
    both = np.concatenate([sums[:0:-1].conj(), sums])
    amplitudes = solve_toeplitz((overlaps, overlaps.conj()), both)
    positive = (amplitudes[top:] + amplitudes[top::-1].conj()) / np.append(2, np.ones(top))
    return np.asarray(_chirp_z(positive, -pitch, len(signal)).real)
