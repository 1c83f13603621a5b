"""The cascades of filters that upsample and downsample around a shaper.

Each stage doubles or halves the rate. The one next to the shaper is short, so it also carries the
equaliser, and the half sample that an odd order needs. At factor 2 that stage is the long first
one, so a short filter at the oversampled rate does both jobs instead.

A stage's design depends only on its edge, which is the band over its rate. So where the band is
under a quarter of the base rate, the first stage is as short as a later one, and factor 1 has room
for the equalisers that factor 2 has otherwise."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..methods import plain_mean
from ..methods.interface import Method
from ..numerics import Array
from . import taps as fir_design
from .response import Response
from .taps import Mask, Shape

FILTERS = ("linear-phase", "low-latency")
FACTORS = (1, 2, 4, 8, 16, 32)
# What a chain keeps flat and clean, over the base rate. The first is the default.
BANDS = tuple(20000 / rate for rate in (44100, 48000, 88200, 176400))
# Above this rate a narrower band would save few taps, and its stages would take the most code.
_HIGHEST_NARROW_RATE = 8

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
    factor: int
    symmetric: bool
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


def _edge(band: float, rate: int) -> float:
    return (band if rate <= _HIGHEST_NARROW_RATE else BANDS[0]) / rate


def _is_steep(edge: float) -> bool:
    """Whether a stage with this edge is a long one."""
    return edge > 1 / 8


def _rejection_db(edge: float) -> float:
    return _FIRST_REJECTION_DB if _is_steep(edge) else _REJECTION_DB


def _lowpass(edge: float, shape: Shape, ripple_db: float, lengths: range) -> Array:
    mask = Mask(edge, shape, ripple_db, _constant(10 ** (-_rejection_db(edge) / 20)))
    return fir_design.shortest(mask, lengths)


@cache
def _plain(kind: str, edge: float) -> Array:
    if kind == "linear-phase":
        return fir_design.halfband(edge, _rejection_db(edge))
    if _is_steep(edge):
        too_short = 2 * int(2.33 / (0.5 - 2 * edge))  # lengths go inversely with the transition
        return _lowpass(edge, fir_design.flat, _FIRST_RIPPLE_DB, range(too_short, 160, 2))
    return _lowpass(edge, fir_design.flat, _MIDDLE_RIPPLE_DB, range(3, 60))


@cache
def _top(
    kind: str, edge: float, alone: bool, response: Response, upsampling: bool, parity: int | None
) -> Array:
    """The filter next to the shaper, with a length of the given parity or of either. If `alone`,
    it only equalises, and leaves the rate as it is."""
    shape = response.before if upsampling else response.after
    lengths = range(1, 64) if parity is None else range(2 - parity, 64, 2)
    if not alone:
        if not response.equalized and parity != 0 and kind == "linear-phase":
            return _plain(kind, edge)
        return _lowpass(edge, shape, _TOP_RIPPLE_DB[kind], lengths)

    def ceiling(frequency: Array) -> Array:
        # An image may rise with the tone that it mirrors; what will fold down may not.
        return _EQUALISER_STOP_GAIN * (shape if upsampling else fir_design.flat)(0.5 - frequency)

    return fir_design.shortest(Mask(edge, shape, _TOP_RIPPLE_DB[kind], ceiling), lengths)


@cache
def design(kind: str, factor: int, response: Response, band: float = BANDS[0]) -> Chain:
    symmetric = kind == "linear-phase"

    def stage(inputs: int, outputs: int, taps: Array) -> Stage:
        taps = taps if symmetric else fir_design.minimum_phase(taps)
        return Stage(inputs, outputs, tuple((taps * max(1, outputs // inputs)).tolist()))

    edge = _edge(band, factor)
    alone = factor == 1 or _is_steep(edge)
    below = factor if alone else factor // 2
    plain = {rate: _plain(kind, _edge(band, rate)) for rate in FACTORS[1:] if rate <= below}
    up = [stage(rate // 2, rate, taps) for rate, taps in plain.items()]
    down = [stage(rate, rate // 2, taps) for rate, taps in plain.items()]
    before = _top(kind, edge, alone, response, True, None)
    # Symmetric filters and the method together must delay by a whole oversampled sample.
    parity = (len(before) + response.half_sample) % 2 if symmetric else None
    after = _top(kind, edge, alone, response, False, parity)
    # At factor 1, each side needs a stage: the first reads the input, the last writes the output.
    up += [stage(below, factor, before)] if len(before) > 1 or not up else []
    down += [stage(factor, below, after)] if len(after) > 1 or not down else []
    return Chain(factor, symmetric, tuple(up), tuple(reversed(down)))


@dataclass(frozen=True)
class ChainEntry:
    """The chain that the library picks for a config."""

    band: float
    filter: str
    method: Method
    equalize: bool
    chain: Chain


def _chain(band: float, kind: str, factor: int, method: Method, equalize: bool) -> Chain | None:
    response = Response.of(method, equalize)
    if factor > 1 or (response.equalized and band < 1 / 4):
        return design(kind, factor, response, band)
    stages = tuple(Stage(1, 1, taps) for taps in method.equaliser_at_factor_1)
    return Chain(1, False, stages, stages) if equalize and stages else None


def design_chains(
    methods: list[Method],
    factors: list[int],
    filters: list[str],
    oversampler: bool = False,
    narrow: bool = True,
) -> list[ChainEntry]:
    """Widest band first. The oversampler takes the entry of the plain shaper. Factor 1 accepts
    either filter in any build."""
    methods = list(dict.fromkeys([plain_mean(0)] * oversampler + methods))
    return [
        ChainEntry(band, kind, method, equalize, chain)
        for band in (BANDS if narrow else BANDS[:1])
        for factor in factors
        for kind in (filters if factor > 1 else FILTERS)
        for method in methods
        for equalize in (False, True)
        if (chain := _chain(band, kind, factor, method, equalize))
    ]
