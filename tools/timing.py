"""Times anything that has deburr_process's signature, in turns, so all meet the same noise."""

import ctypes
from collections.abc import Sequence
from ctypes import c_double, c_size_t, c_void_p
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from gen.numerics import Array

from .library import BUILD, Library, Setting, Shaper, pointer_to
from .measure import three_tones

LENGTH = 2560  # a whole number of every block size that is timed
_TRIAL_NS = 1e6


@cache
def harness() -> ctypes.CDLL:
    library = ctypes.CDLL(str(BUILD / "libtiming.so"))
    library.time_blocks.restype = c_double
    return library


def _aligned(values: Array) -> Array:
    block = np.zeros(len(values) + 16, np.float32)
    result = block[-block.ctypes.data % 64 // 4 :][: len(values)]
    result[:] = values
    return result


@dataclass
class Subject:
    """A C function, and the objects that it is called on in turn: each has a `handle`."""

    function: Any
    instances: Sequence[Any]
    block: int = 256
    signal: Array = field(default_factory=lambda: three_tones(LENGTH))
    gain: float = 1  # applied before the clock starts
    channels: int = 1  # interleaved; each has the signal, from a place of its own

    def __post_init__(self) -> None:
        shifts = np.arange(self.channels) * 37
        # No longer than one channel's, so that it fills no more of the cache.
        frames = len(self.signal) // self.channels
        self.signal = np.stack([np.roll(self.signal, by)[:frames] for by in shifts], 1).ravel()
        self.signal, self.out = _aligned(self.signal * self.gain), _aligned(self.signal)
        self.handles = (c_void_p * len(self.instances))(*(item.handle for item in self.instances))

    def __call__(self, signal: Array) -> Array:
        """The first instance's output, for a whole number of blocks."""
        samples = np.array(signal, np.float32) * np.float32(self.gain)
        out = np.empty_like(samples)
        for at in range(0, len(samples), self.block):
            pointers = pointer_to(samples[at:]), pointer_to(out[at:])
            self.function(self.instances[0].handle, *pointers, c_size_t(self.block))
        return out

    def time(self, repeats: int) -> float:
        return float(
            harness().time_blocks(
                self.function,
                self.handles,
                c_size_t(len(self.handles)),
                c_void_p(self.signal.ctypes.data),
                c_size_t(len(self.signal)),
                c_void_p(self.out.ctypes.data),
                c_size_t(self.block),
                c_size_t(self.channels),
                c_size_t(repeats),
            )
        )


def subject(
    library: Library, setting: Setting, drive: float = 4, count: int = 1, **how: Any
) -> Subject:
    shapers = [Shaper(library, setting, drive=drive) for _ in range(count)]
    return Subject(library.c.deburr_process, shapers, **how)


def race(subjects: Sequence[Subject], rounds: int = 31) -> list[float]:
    """Nanoseconds a frame and channel for each: the median of trials of about a millisecond."""
    frames = [len(item.signal) * len(item.instances) for item in subjects]
    repeats = [max(1, round(_TRIAL_NS / (item.time(2) * n))) for item, n in zip(subjects, frames)]
    trials = [[item.time(n) for item, n in zip(subjects, repeats)] for _ in range(rounds)]
    return [float(value) for value in np.median(trials, axis=0)]
