"""Periodic shapers. Their antiderivatives can be periodic too, so they stay small, and a
difference quotient is safe wherever the samples are a fair part of a period apart. Closer ones are
moved by whole periods to the origin, where a form for a bounded stretch takes them."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from ..model import Model
from ..program import Value
from . import Form
from .window import Sorted, ascending, inverse_gap

Bounded = Callable[[Model, int, float], Iterable[Form]]


def _near_origin(form: Form, step: float, flips: bool, reach: float, t: list[Value]) -> Value:
    """Shifts by a multiple of `step`; if it `flips`, each one changes the sign of the result."""
    count = (t[0] * (1 / step) if len(t) == 1 else (t[0] + t[-1]) * (0.5 / step)).rounded()
    # The head has so few bits that its product with the count is exact even without FMA.
    unit = 2.0 ** (math.floor(math.log2(step)) - 3)
    head = round(step / unit) * unit
    moved = [(x - count * head - count * (step - head)).clip(-reach, reach) for x in t]
    result = form.mean(Sorted(moved))
    if flips:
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
    if not model.period:
        return
    ladder = [model]
    for _ in range(order):
        ladder.insert(0, ladder[0].antiderivative())
    flips = model.agrees(lambda x: -model(x + model.period / 2))
    step = model.period / 2 if flips else model.period
    offset = 0.0 if flips else model.mean()
    for wide in (model.period / n for n in ((6, 4, 3, 2) if order else (1,))):
        levels = []
        for k, function in enumerate(ladder):
            # Rounding the count can miss the nearest multiple by a little.
            reach = 0.52 * step + (wide / 2 if k else 0)
            # A quotient magnifies the error of the level below it.
            share = limit * min(1.0, wide / 3) ** (order - k)
            options = list(bounded(function.unrolled(reach), k, share))
            levels.append([partial(_near_origin, form, step, flips, reach) for form in options])
        for rank in range(max(map(len, levels)) if all(levels) else 0):
            chosen = [options[min(rank, len(options) - 1)] for options in levels]
            yield Form("periodic", partial(_mean, list(chosen), offset, wide))
