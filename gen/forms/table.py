"""The general form: any curve as a table of cubic cells, which one shared kernel reads.

cells.py fits the cells, and table_programs.py has the kernel's mathematics. This file adds the
antiderivatives, the buckets and the limits of the quotient. It does for constant data what
kernels/curve/curve_table.c does at run time; kernels/curve/table.h explains each member."""

import math
from dataclasses import dataclass

import numpy as np

from ..frontend.model import Model
from ..limits import QUIETEST, REACH
from ..numerics import Array, single
from .cells import Cells, cubic_at, fit_cells

_END = 1e30  # the first and the last edge
_ROUNDING = 2.0**-53  # of a double
# Of the tolerance, the fit may take this share, and the quotient's four roundings this much.
_FIT_SHARE, _QUOTIENT_ERROR = 0.4, 2.5e-7


@dataclass(frozen=True)
class Bucketing:
    offset: float
    reach: float
    shift: int
    first: int
    half: int

    @staticmethod
    def finest(offset: float, reach: float, room: int) -> "Bucketing":
        """With no more than `room` buckets."""
        first, last = map(int, _bits(np.array([offset, reach + offset])))
        shift = next(n for n in range(32) if 2 * ((last >> n) - (first >> n) + 1) <= room)
        half = (last >> shift) - (first >> shift) + 1
        return Bucketing(offset, reach, shift, first >> shift, half)

    def bucket_of(self, x: Array) -> Array:
        x = x.astype(np.float32)
        moved = np.minimum(abs(x), np.float32(self.reach)) + np.float32(self.offset)
        outwards = (_bits(moved) >> self.shift) - self.first
        return np.asarray(self.half + np.where(x < 0, ~outwards, outwards))


@dataclass(frozen=True)
class Table:
    cells: Array  # [cell]: the seven terms of 3! F3, and the anchor
    edges: Array
    buckets: Array  # [bucket]: the cell and the split
    bucketing: Bucketing
    magnification: float
    snap: float
    period: float
    drift: tuple[float, ...]
    seam_weights: tuple[float, ...]
    slope: float | None
    error: float  # of the fit, relative to the scale of the error bound


def _bits(x: Array) -> Array:
    return np.asarray(x.astype(np.float32).view(np.uint32).astype(np.int64))


def _tallness(cubics: Array, anchors: Array, ends: Array, size: float, period: float) -> float:
    """For the cells on one side, from 0 outwards. F_p(x) is rounded as a number of size |x|^p H
    would be, with H the largest sum of the sizes of f's terms from 0 to x. This is by how much H
    exceeds the error bound's scale at worst."""
    height, worst = 0.0, 1.0
    for a, anchor, end in zip(cubics.tolist(), anchors.tolist(), ends.tolist()):
        x, before = abs(anchor), a[0]
        while True:
            x = min(max(2 * x, QUIETEST), abs(end))
            z = math.copysign(x, end) - anchor
            terms = [factor * z**k for k, factor in enumerate(a)]
            y, least = sum(terms), size * min(1, max(x, QUIETEST))
            height = max(height, sum(map(abs, terms)))
            worst = max(worst, height / (least if y * before < 0 else max(least, abs(y))))
            before = y
            if x >= abs(end):
                break
    # A window over several periods meets the whole height, wherever its samples are.
    return max(worst, height / (size * min(1, period / 2))) if period else worst


def _running_sums(gains: Array) -> Array:
    """From 0, with what the roundings lose put back (Knuth's two-sum). Without that, the error of
    F3 would grow from cell to cell, and a quotient over many small cells would magnify it."""
    sums = np.append(0, np.cumsum(gains))
    taken = np.diff(sums)
    lost = (sums[:-1] - (sums[1:] - taken)) + (gains - taken)
    return np.asarray(sums + np.append(0, np.cumsum(lost)))


def _integrated(cubics: Array, widths: Array) -> Array:
    """For the cells on one side, from 0 outwards, the terms of 3! F3. One more row has the first
    three of them at the far end."""
    terms = np.zeros((len(cubics) + 1, 7))
    terms[:-1, 3:] = cubics / [math.comb(k + 3, 3) for k in range(4)]
    for k in (2, 1, 0):
        gains: Array = np.zeros(len(cubics))
        for power in range(6, k, -1):
            gains = (gains + math.comb(power, k) * terms[:-1, power]) * widths
        terms[:, k] = _running_sums(gains)
    return terms


def _drift(period: float, left: Array, right: Array) -> tuple[float, ...]:
    """The cubic that gains as much over a period as 3! F3 does, and whose two derivatives do."""
    gain = (right - left) / period
    return float(gain[0] - gain[2] / 3 * (period / 2) ** 2), float(gain[1] / 2), float(gain[2] / 3)


def _bucketing(inner: Array) -> Bucketing:
    """From even buckets to ever more logarithmic ones, the first that fewest edges share."""
    reach, room = single(max(-inner[0], inner[-1], QUIETEST)), 8 * (len(inner) + 1) + 64
    options = (Bucketing.finest(reach / 4**attempt, reach, room) for attempt in range(28))
    return min(options, key=lambda option: int((np.diff(option.bucket_of(inner)) == 0).sum()))


def _buckets(inner: Array, bucketing: Bucketing) -> Array:
    homes, numbers = bucketing.bucket_of(inner), np.arange(2 * bucketing.half)
    first, last = np.searchsorted(homes, numbers), np.searchsorted(homes, numbers, "right")
    edge = inner[last - 1]
    # Silence lies on the edge at 0, and must not need a search. No sample is just under it.
    rank = 2**31 + np.where(edge < 0, -1, 1) * _bits(abs(edge)) - (edge == 0)
    return np.column_stack(
        [np.where(last - first > 1, ~first, first), np.where(last > first, rank, 2**32 - 1)]
    )


def _with_guards(cells: Cells) -> Cells:
    """Taking periods off a sample may leave it on the end of the period, or by rounding just past
    it. A cell beyond each end has the value with which the next period starts there."""
    last, first = cubic_at(cells.cubics[[-1, 0]], (cells.edges[[-1, 0]] - cells.anchors[[-1, 0]]))
    cubics = np.vstack([[last, 0, 0, 0], cells.cubics, [first, 0, 0, 0]])
    return Cells(np.concatenate([[-_END], cells.edges, [_END]]), cubics, cells.error)


def tabulate(model: Model, tolerance: float) -> Table:
    room = (tolerance - 2.0**-24) / 2  # the output is rounded to a float
    cells = fit_cells(model, min(_FIT_SHARE * tolerance, room))
    cells = _with_guards(cells) if model.period else cells
    period, anchors, inner = model.period, cells.anchors, cells.edges[1:-1]
    half = period / 2
    reached = np.clip(cells.edges, -(half or REACH), half or REACH)
    ends = np.where(cells.edges[:-1] >= 0, reached[1:], reached[:-1])
    middle = int(np.searchsorted(cells.edges, 0))
    sides = slice(middle - 1, None, -1), slice(middle, None)
    left, right = (_integrated(cells.cubics[side], (ends - anchors)[side]) for side in sides)
    tallness = max(
        _tallness(cells.cubics[side], anchors[side], ends[side], model.size, period)
        for side in sides
    )
    bucketing = _bucketing(inner)
    return Table(
        cells=np.column_stack([np.vstack([left[-2::-1], right[:-1]]), anchors]),
        edges=np.concatenate([[-_END], inner, [_END]]),
        buckets=_buckets(inner, bucketing),
        bucketing=bucketing,
        magnification=min(_QUOTIENT_ERROR, room) / (4 * _ROUNDING) / tallness,
        snap=model.size / 64,
        period=period,
        drift=_drift(period, left[-1], right[-1]) if period else (0, 0, 0),
        seam_weights=tuple(half ** (p - 1) * (3 * half + 8 * p) * bool(period) for p in (1, 2, 3)),
        slope=model.slope(),
        error=cells.error,
    )
