"""The papers' equations in float64, as they are written there. They share nothing with the library.

Every signal is periodic, so the sample before the first is the last. On these signals the textbook
quotients are well enough conditioned in float64."""

import numpy as np
from numpy.polynomial import Polynomial

SIZE, RATE = 16384, 44100

SHAPERS = {  # f, and its antiderivative
    "hardclip": (
        lambda x: np.clip(x, -1, 1),
        lambda x: np.where(abs(x) < 1, x * x, 2 * abs(x) - 1) / 2,
    ),
    "tanh": (np.tanh, lambda x: np.log(np.cosh(x))),
}
AFTER_THE_CLIP = {"hardclip": lambda x: x, "cubic": lambda x: 3 * x / 2 - x**3 / 2}


def sine(periods, size=SIZE):
    return np.sin(2 * np.pi * periods * np.arange(size) / size)


def power(signal):
    return abs(np.fft.rfft(signal) / len(signal)) ** 2


def alias_ratio(signal, periods):
    """In dB, from 20 Hz to 20 kHz. A signal longer than SIZE is oversampled, and reading only
    these bins is an ideal downsampler."""
    bins = np.arange(int(np.ceil(20 * SIZE / RATE)), 20000 * SIZE // RATE + 1)
    band, harmonic = power(signal)[bins], bins % periods == 0
    return 10 * np.log10(band[~harmonic].sum() / band[harmonic].sum())


def first_order_methods(shaper, x):
    """The output of each method, by its name in the lab. Both shapers have a slope of 1 at 0."""
    f, antiderivative = SHAPERS[shaper]
    x0, x1, x2 = x, np.roll(x, 1), np.roll(x, 2)

    def mean(a, b):
        return (antiderivative(a) - antiderivative(b)) / (a - b)

    outputs = {
        "plain": f(x0),
        "adaa": mean(x0, x1),
        "centered": (mean((x0 + x1) / 2, x1) + mean(x1, (x1 + x2) / 2)) / 2,
    }
    for d, delayed in enumerate((x0, x1)):
        outputs[f"flat-simple d={d}"] = mean(x0, x1) + delayed - (x0 + x1) / 2
        # The slope of the parabola through three values of the antiderivative, in Newton's form.
        curvature = (mean(x0, x1) - mean(x1, x2)) / (x0 - x2)
        outputs[f"flat-lagrange d={d}"] = mean(x0, x1) + curvature * (2 * delayed - x0 - x1)
    return outputs


def _residuals(points, d):
    """Of a corner with unit slope that lies d after a sample, at the points around it."""
    if points == 2:
        return np.array([(1 - d) ** 3, d**3]) / 6
    return np.array(
        [
            -(d**5) / 120 + d**4 / 24 - d**3 / 12 + d**2 / 12 - d / 24 + 1 / 120,
            d**5 / 40 - d**4 / 12 + d**2 / 3 - d / 2 + 7 / 30,
            -(d**5) / 40 + d**4 / 24 + d**3 / 12 + d**2 / 12 + d / 24 + 1 / 120,
            d**5 / 120,
        ]
    )


def polyblamp_clip(x, points):
    """Clips at +-1. Each corner is found on the polynomial through that many points around it."""
    y = np.clip(x, -1, 1)
    offsets = np.arange(points) - (points // 2 - 1)
    to_coefficients = np.linalg.inv(np.vander(offsets, increasing=True))
    for side in (-1, 1):
        outside = side * x >= 1
        for before in np.flatnonzero(outside != np.roll(outside, -1)):
            around = (before + offsets) % len(x)
            curve = Polynomial(to_coefficients @ x[around] - side * np.eye(points)[0])
            d = min(curve.roots(), key=lambda root: abs(root - 0.5)).real
            y[around] -= side * abs(curve.deriv()(d)) * _residuals(points, d)
    return y
