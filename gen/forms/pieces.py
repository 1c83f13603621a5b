"""Shapers of a few pieces, as a sum: each piece adds what f gains across it, counted outwards
from 0, and each jump adds a step. The mean is linear in f, so each term takes its own form."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from ..frontend.model import Model
from ..ir.program import TINY, Graph, Program, Value
from ..numerics import single
from . import Form, Mean, tail
from .polynomial import fit_ramp, ramp_mean
from .window import Sorted, ascending, beyond, total

MAX_PIECES = 12


def on_jumps(model: Model, mean: Mean, x: list[Value]) -> Value:
    """Samples held exactly on a jump give the formula's own value there."""
    result = mean(x)
    for place, value in model.jumps.items():
        distance = total([abs(sample - place) for sample in x])
        result = x[0].graph.value(0).below(distance, result, value)
    return result


def _step(height: float, breakpoint: float, side: int, x: list[Value]) -> Value:
    return beyond(ascending(x), breakpoint, side, exact=True)[1][-1] * height


def _steps(model: Model) -> list[Form]:
    steps = []
    for breakpoint, value in model.jumps.items():
        left, right = model.limit(breakpoint, "left"), model.limit(breakpoint, "right")
        rises = {
            1: right - (left if breakpoint else value),
            -1: left - (right if breakpoint else value),
        }
        for side, height in rises.items():
            if side * breakpoint >= 0 and abs(height) > 1e-9 * model.size:
                steps.append(Form("step", partial(_step, height, breakpoint, side)))
    return steps


def _ramps(
    model: Model, low: float, high: float, limit: float, splits: int, sort: bool
) -> list[Form] | None:
    """One polynomial, or after `splits` halvings several, which round less."""
    ramp = fit_ramp(model, low, high, limit)
    if ramp and (len(ramp.quotient) < 3 or splits <= 0):
        name = f"degree {len(ramp.quotient)}" if any(ramp.quotient) else "flat"
        return [Form(name, partial(ramp_mean, ramp, sort=sort))]
    if high - low > 1e5 or splits < -1:
        return None
    middle = 0.0 if low < 0 < high else single((low + high) / 2)
    halves = [
        _ramps(model, a, b, limit, splits - 1, sort) for a, b in ((low, middle), (middle, high))
    ]
    return halves[0] + halves[1] if halves[0] and halves[1] else None


def _tails(
    model: Model, breakpoint: float, side: int, order: int, limit: float
) -> list[list[Form]]:
    """The cheapest few, and some of each other kind in case those round badly."""
    forms = list(tail.forms(model, breakpoint, side, order, limit))
    forms.sort(
        key=lambda form: Program(form.mean(Graph().window(order + 1))).cost_with(frozenset(), 0)
    )
    return [[form] for form in forms[:4] + forms[4 :: max(4, len(forms) // 12)]]


def _sum(model: Model, parts: list[Form], x: list[Value]) -> Value:
    origin = x[0].graph.value(float(model(0 * model.edges[:1])[0]))
    return on_jumps(model, lambda x: total([origin, *(part.mean(x) for part in parts)]), x)


def _mirrored(parts: list[Form], x: list[Value]) -> Value:
    """Order 2 of g(x) - g(-x), where the parts make g, which is 0 below 0.

    With signs flipped so that the middle sample is not negative, only the lowest can be. Its share
    is the mean under the knots 0, 0 and itself, most of which is worked out here and now."""
    low, middle, high = ascending(x)
    sign = middle.apply("xor", abs(middle))
    ends = low.apply("xor", sign), high.apply("xor", sign)
    t = Sorted([ends[0].min(ends[1]), abs(middle), ends[0].max(ends[1])])
    zero = middle.graph.value(0)
    depth = (-t[0]).max(0)
    share = (depth / (depth + t[1]).max(TINY)) * (depth / (depth + t[2]).max(TINY))
    near, far = (total([p.mean(w) for p in parts]) for w in (t, Sorted([zero, zero, depth])))
    return (near - share * far).unsigned().apply("xor", sign)


Choices = dict[tuple[float, float], list[list[Form]]]  # the ways to take each piece, best first


def _choices(model: Model, order: int, limit: float) -> Choices:
    bounds = [float(model.edges[0]), *map(single, model.breakpoints), float(model.edges[-1])]
    spans = list(zip(bounds, bounds[1:]))
    choices: Choices = {}
    while spans:
        low, high = spans.pop(0)
        ways = product((False, True) if order == 1 else (False,), range(3))
        options = [o for sort, n in ways if (o := _ramps(model, low, high, limit, n, sort))]
        if not options and high - low > 1e5:
            if low < 0 < high:
                spans[:0] = [(low, 0.0), (0.0, high)]
                continue
            options = _tails(model, *((low, 1) if low >= 0 else (high, -1)), order, limit)
        if not options:
            return {}
        choices[low, high] = options
    return choices


def forms(model: Model, order: int, limit: float) -> Iterator[Form]:
    if model.period or len(model.breakpoints) >= MAX_PIECES:
        return
    choices, steps = _choices(model, order, limit), _steps(model)
    mirrors = order == 2 and model.is_odd()
    for rank in range(max(map(len, choices.values()), default=0)):
        chosen = {span: options[min(rank, len(options) - 1)] for span, options in choices.items()}
        parts = sum(chosen.values(), []) + steps
        name = "pieces: " + ", ".join(part.name for part in parts)
        yield Form(name, partial(_sum, model, parts))
        right = [part for (low, _), piece in chosen.items() if low >= 0 for part in piece]
        if mirrors and right:
            parts = [part for (a, b), piece in chosen.items() if a < 0 < b for part in piece]
            parts += [Form("mirrored", partial(_mirrored, right)), *steps]
            yield Form("mirrored " + name, partial(_sum, model, parts))
