"""Test signals at any frequency."""

import numpy as np

from gen.numerics import Array

from ..measure import Process


def chirp_phase(low: float, high: float, seconds: float, rate: float) -> Array:
    """In radians, of a sweep whose frequency rises in a straight line."""
    time = np.arange(round(seconds * rate)) / rate
    return np.asarray(2 * np.pi * time * (low + (high - low) * time / (2 * seconds)))


def settled_note(process: Process, frequency: float, rate: float) -> Array:
    """Half a second of the output for a full-scale sine, once the filters have filled."""
    settling = 2048
    time = np.arange(settling + round(rate / 2)) / rate
    return process(np.sin(2 * np.pi * frequency * time))[settling:]


def piano_key(number: int) -> float:
    """In Hz, for keys 1 to 88."""
    return float(440 * 2 ** ((number - 49) / 12))
