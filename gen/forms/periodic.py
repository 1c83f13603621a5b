"""Periodic shapers.

With its mean taken out, a periodic f has periodic antiderivatives, which stay small. So the plain
recurrence of divided differences (Bilbao et al. 2017) is safe wherever the sorted samples are a
fair part of a period apart: it divides small errors by a large number. Closer ones are moved by
whole periods to the origin, where a form for a bounded stretch takes them. Both are computed, and
one is selected. For sin at order 1, the window (0, pi) takes the quotient (cos 0 - cos pi) / pi =
2 / pi, and (2 pi, 2 pi + 0.1) is taken as (0, 0.1)."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..frontend.model import Model
from ..ir.program import Value
from ..limits import REACH
from . import Form
from .pieces import MAX_PIECES
from .window import Sorted, ascending, inverse_gap

Bounded = Callable[[Model, int, float], Iterable[Form]]
# By order, a little under the Program.cost of a sine, which is the simplest curve that repeats.
LEAST_COSTS = (0, 70, 190, 380)


@dataclass(frozen=True)
class _Shift:
    """How samples are moved to the origin."""

    step: float
    flips: bool  # each step changes the sign of the result
    reach: float  # moved samples lie within this of 0
    slack: float  # a bias of the count towards 0, so that no sample ends further from 0
    coarse: bool  # first by whole blocks of steps, where one count would not fit a float


def _subtract_steps(step: float, count: Value, t: list[Value]) -> list[Value]:
    # The head has so few bits that its product with the count is exact even without FMA.
    unit = 2.0 ** (math.floor(math.log2(step)) - 3)
    head = round(step / unit) * unit
    return [x - count * head - count * (step - head) for x in t]


def _near_origin(form: Form, shift: _Shift, t: list[Value]) -> Value:
    with t[0].graph.step("move the samples to the period at the origin", "reduced"):
        if shift.coarse:
            # What is left is rounded, so it has to be much smaller than what it is left of.
            block = shift.step * 2**10
            t = _subtract_steps(
                block, abs(t[0]).below(64 * block, 0, (t[0] * (1 / block)).rounded()), t
            )
        ends, weight = (t[0], 1) if len(t) == 1 else (t[0] + t[-1], 2)
        if shift.slack:
            ends -= ends.clip(-weight * shift.slack, weight * shift.slack)
        count = (ends * (1 / weight / shift.step)).rounded()
        moved = [x.clip(-shift.reach, shift.reach) for x in _subtract_steps(shift.step, count, t)]
    result = form.mean(Sorted(moved))
    if shift.flips:
        with count.graph.step("an odd count of half periods changes the sign", "signed"):
            odd = count - 2 * (count * 0.5).rounded()
            result *= 1 - 2 * abs(odd).min(1)
    return result


def _mean(
    levels: list[Callable[[list[Value]], Value]], offset: float, wide: float, x: list[Value]
) -> Value:
    """levels[k] is the mean of antiderivative p - k over k + 1 close samples."""
    t = ascending(x)
    means = [levels[0]([sample]) for sample in t]
    for k in range(1, len(t)):
        rest = offset if k == len(t) - 1 else 0.0
        with t[0].graph.step(f"level {k}: the quotient, unless the samples are close", "level"):
            means = [
                (t[i + k] - t[i]).below(
                    wide,
                    levels[k](t[i : i + k + 1]),
                    (b - a) * inverse_gap(t[i], t[i + k].max(t[i] + wide)) * k + rest,
                )
                for i, (a, b) in enumerate(zip(means, means[1:]))
            ]
    return means[0]


def forms(model: Model, order: int, limit: float, bounded: Bounded) -> Iterator[Form]:
    if not model.period or len(model.breakpoints) > MAX_PIECES:
        return
    antiderivatives = [model]
    for _ in range(order):
        antiderivatives.insert(0, antiderivatives[0].antiderivative())
    flips = not model.jumps and model.agrees(lambda x: -model(x + model.period / 2))
    step = model.period / 2 if flips else model.period
    offset = 0.0 if flips else model.mean()
    # Without FMA a count of over 20 bits rounds, which only a gentle slope can bear.
    x = model.grid(-model.period / 2, model.period / 2)
    steep = bool(np.any(abs(np.diff(model(x))) > 1.2 * model.size * np.diff(x)))
    coarse = step < REACH / (2**20 if steep else 3e6)
    ranked = []
    for wide in (model.period / n for n in ((6, 4, 3, 2) if order else (1,))):
        levels = []
        for k, function in enumerate(antiderivatives):
            # Rounding the count can miss the nearest multiple by a little.
            half = wide / 2 if k else 0.0
            # A jump leaves no room for rounding, and moving towards 0 is exact.
            slack = half if model.jumps else 0.0
            shift = _Shift(step, flips, 0.52 * step + half + slack, slack, coarse)
            # A quotient magnifies the error of the level below it.
            share = limit * min(1.0, wide / 3) ** (order - k)
            options = list(bounded(function.unrolled(shift.reach), k, share))
            levels.append([partial(_near_origin, form, shift) for form in options])
        for rank in range(max(map(len, levels)) if all(levels) else 0):
            chosen = [options[min(rank, len(options) - 1)] for options in levels]
            ranked.append((rank, Form("periodic", partial(_mean, list(chosen), offset, wide))))
    yield from (form for _, form in sorted(ranked, key=lambda pair: pair[0]))
