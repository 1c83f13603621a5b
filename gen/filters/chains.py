"""The cascades of filters that upsample and downsample around a shaper.

Each stage doubles or halves the rate. The one next to the shaper is short, so it also carries the
equaliser, and the half sample that an odd order needs. At factor 2 that stage is the long first
one, so a short filter at the oversampled rate does both jobs instead."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..methods import plain_mean
from ..methods.interface import Method
from ..numerics import Array
from . import taps as fir_design
from .response import Response
from .taps import PASSBAND, Mask, Shape

FILTERS = ("linear-phase", "low-latency")
FACTORS = (1, 2, 4, 8, 16, 32)

# The promise is 100 dB. The first stage has more in hand, for the equalisers at factor 2 to spend.
_FIRST_REJECTION_DB = 103.0
_REJECTION_DB = 100.5
_EQUALISER_STOP_GAIN = 1.35
# Up and down together stay within 0.05 dB. Half-band stages have next to no ripple.
_TOP_RIPPLE_DB = {"linear-phase": 0.022, "low-latency": 0.013}
_FIRST_RIPPLE_DB = 0.008
_MIDDLE_RIPPLE_DB = 0.001


@dataclass(frozen=True)
class Stage:
    """From `inputs` to `outputs` samples a frame. The taps include the gain."""

    inputs: int
    outputs: int
    taps: tuple[float, ...]

    @property
    def rate(self) -> int:
        return max(self.inputs, self.outputs)


@dataclass(frozen=True)
class Chain:
    filter: str
    factor: int
    response: Response
    up: tuple[Stage, ...]
    down: tuple[Stage, ...]

    @property
    def stages(self) -> tuple[Stage, ...]:
        return self.up + self.down

    @property
    def span(self) -> int:
        """The length of all the filters together, less one, in oversampled samples."""
        return sum((len(stage.taps) - 1) * self.factor // stage.rate for stage in self.stages)


def _constant(gain: float) -> Shape:
    return lambda frequency: np.full_like(frequency, gain)


def _lowpass(rate: int, shape: Shape, ripple_db: float, lengths: range) -> Array:
    rejection = _FIRST_REJECTION_DB if rate == 2 else _REJECTION_DB
    mask = Mask(PASSBAND / rate, shape, ripple_db, _constant(10 ** (-rejection / 20)))
    return fir_design.shortest(mask, lengths)


@cache
def _plain(kind: str, rate: int) -> Array:
    if kind == "linear-phase":
        return fir_design.halfband(
            PASSBAND / rate, _FIRST_REJECTION_DB if rate == 2 else _REJECTION_DB
        )
    if rate == 2:
        return _lowpass(rate, fir_design.flat, _FIRST_RIPPLE_DB, range(100, 160, 2))
    return _lowpass(rate, fir_design.flat, _MIDDLE_RIPPLE_DB, range(3, 60))


@cache
def _top(kind: str, factor: int, response: Response, upsampling: bool, parity: int | None) -> Array:
    """The filter next to the shaper, with a length of the given parity or of either."""
    shape = response.before if upsampling else response.after
    lengths = range(1, 64) if parity is None else range(2 - parity, 64, 2)
    if factor > 2:
        if not response.equalized and parity != 0 and kind == "linear-phase":
            return _plain(kind, factor)
        return _lowpass(factor, shape, _TOP_RIPPLE_DB[kind], lengths)

    def ceiling(frequency: Array) -> Array:
        # An image may rise with the tone that it mirrors; what will fold down may not.
        return _EQUALISER_STOP_GAIN * (shape if upsampling else fir_design.flat)(0.5 - frequency)

    return fir_design.shortest(Mask(PASSBAND / 2, shape, _TOP_RIPPLE_DB[kind], ceiling), lengths)


def design(kind: str, factor: int, response: Response) -> Chain:
    def stage(inputs: int, outputs: int, taps: Array) -> Stage:
        taps = taps if kind == "linear-phase" else fir_design.minimum_phase(taps)
        return Stage(inputs, outputs, tuple((taps * max(1, outputs // inputs)).tolist()))

    rates = [rate for rate in FACTORS[1:] if rate < factor or rate == 2]
    up = [stage(rate // 2, rate, _plain(kind, rate)) for rate in rates]
    down = [stage(rate, rate // 2, _plain(kind, rate)) for rate in rates]
    before = _top(kind, factor, response, True, None)
    # Symmetric filters and the method together must delay by a whole oversampled sample.
    parity = (len(before) + response.half_sample) % 2 if kind == "linear-phase" else None
    after = _top(kind, factor, response, False, parity)
    below = max(2, factor // 2)
    up += [stage(below, factor, before)] if len(before) > 1 else []
    down += [stage(factor, below, after)] if len(after) > 1 else []
    return Chain(kind, factor, response, tuple(up), tuple(reversed(down)))


@dataclass(frozen=True)
class ChainEntry:
    """The chain that the library picks for a method, with or without `equalize`."""

    method: Method
    equalize: bool
    chain: Chain


def _equaliser_at_factor_1(method: Method) -> Chain:
    stages = tuple(Stage(1, 1, taps) for taps in method.equaliser_at_factor_1)
    return Chain(FILTERS[0], 1, Response(), stages, stages)


def design_chains(
    methods: list[Method], factors: list[int], filters: list[str], oversampler: bool = False
) -> list[ChainEntry]:
    """The oversampler takes the entry of the plain shaper."""
    methods = list(dict.fromkeys([plain_mean(0)] * oversampler + methods))
    at_factor_1 = [
        ChainEntry(method, True, _equaliser_at_factor_1(method))
        for method in methods
        if method.equaliser_at_factor_1 and 1 in factors
    ]
    return at_factor_1 + [
        ChainEntry(method, equalize, design(kind, factor, Response.of(method, equalize)))
        for kind in filters
        for factor in factors
        if factor > 1
        for method in methods
        for equalize in (False, True)
    ]
