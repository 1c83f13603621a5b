"""Shapers of a few pieces, as a sum of terms that each have a stable form.

The identity. The mean is linear in f. Counting outwards from 0, write

    f(x) = f(0) + the sum over pieces of (f(clip(x, low, high)) - f(anchor)) + the sum of steps,

where a piece's anchor is its point nearest to 0, and each jump of f is a step. A bounded piece is
fitted by polynomial.py, and one that runs to infinity by that or by tail.py. The mean of a step is
its height times the B-spline's mass beyond it (window.beyond).

Why nothing cancels. Each term is exactly 0 until a sample reaches its piece, so a quiet signal sees
only the pieces at 0. No term is larger than what f gains across its piece.

A worked case. Let f be 0 below 0, x up to 1, and 3 beyond: clip(x, 0, 1) plus a step of 2 at 1. For
the window (0, 2) the first has the mean 3/4, and half of the window is past the step, so the mean
is 3/4 + 2/2 = 7/4. The quotient agrees: F_1(2) / 2 = (1/2 + 3) / 2.

Sources: Parker et al. 2016 and Bilbao et al. 2017 for the mean; de Boor, "A Practical Guide to
Splines", for a piecewise function as a sum of truncated terms."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

from ..frontend.model import Model
from ..ir.program import TINY, Graph, Program, Value
from ..numerics import single
from . import Form, Mean, tail
from .polynomial import clipped_mean, fit_clipped
from .window import Sorted, ascending, beyond, total

MAX_PIECES = 12
# By order, a little under what the simplest tail adds to Program.cost.
_LEAST_TAIL_COSTS = (8, 25, 60, 140)


def _on_jumps(model: Model, mean: Mean, x: list[Value]) -> Value:
    """Samples held exactly on a jump give the formula's own value there."""
    result = mean(x)
    for place, value in model.jumps.items():
        with x[0].graph.step("a window held on a jump takes the value there", "held"):
            distance = total([abs(sample - place) for sample in x])
            result = x[0].graph.value(0).below(distance, result, value)
    return result


def _jump_mean(height: float, breakpoint: float, side: int, x: list[Value]) -> Value:
    with x[0].graph.step("the jump's height times the mass past it", "jump"):
        return beyond(ascending(x), breakpoint, side, exact=True)[1][-1] * height


def _jumps(model: Model) -> list[Form]:
    """A step for each jump, facing away from 0. A jump at 0 is two, one to either side of f(0)."""
    steps = []
    for breakpoint, value in model.jumps.items():
        left, right = model.limit(breakpoint, "left"), model.limit(breakpoint, "right")
        rises = {
            1: right - (left if breakpoint else value),
            -1: left - (right if breakpoint else value),
        }
        for side, height in rises.items():
            if side * breakpoint >= 0 and abs(height) > 1e-9 * model.size:
                steps.append(Form("step", partial(_jump_mean, height, breakpoint, side)))
    return steps


def _polynomials(
    model: Model, low: float, high: float, limit: float, splits: int, sort: bool
) -> list[Form] | None:
    """One polynomial, or after `splits` halvings several, which round less."""
    piece = fit_clipped(model, low, high, limit)
    if piece and (len(piece.quotient) < 3 or splits <= 0):
        name = f"degree {len(piece.quotient)}" if any(piece.quotient) else "flat"
        return [Form(name, partial(clipped_mean, piece, sort=sort))]
    if high - low > 1e5 or splits < -1:
        return None
    middle = 0.0 if low < 0 < high else single((low + high) / 2)
    halves = [
        _polynomials(model, a, b, limit, splits - 1, sort)
        for a, b in ((low, middle), (middle, high))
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
    with x[0].graph.step("add up the pieces", "sum"):
        return _on_jumps(model, lambda x: total([origin, *(part.mean(x) for part in parts)]), x)


def _mirrored(parts: list[Form], x: list[Value]) -> Value:
    """Order 2 of g(x) - g(-x), where the parts make g, which is 0 below 0.

    Flip the signs so that the middle sample is not negative; then only the lowest, -depth, can be.
    Below 0 the triangle is a straight edge, and so is `share` times the triangle on the knots
    (-depth, 0, 0). With two knots constant, most of that second mean folds away while recording."""
    low, middle, high = ascending(x)
    with middle.graph.step("flip the window so that its middle is not negative", "flipped"):
        sign = middle.apply("xor", abs(middle))
        ends = low.apply("xor", sign), high.apply("xor", sign)
        t = Sorted([ends[0].min(ends[1]), abs(middle), ends[0].max(ends[1])])
    zero = middle.graph.value(0)
    with middle.graph.step("the B-spline's mass below 0", "below"):
        depth = (-t[0]).max(0)
        share = (depth / (depth + t[1]).max(TINY)) * (depth / (depth + t[2]).max(TINY))
    with middle.graph.step("the upper side less the lower, with the sign restored", "sum"):
        near, far = (total([p.mean(w) for p in parts]) for w in (t, Sorted([zero, zero, depth])))
        return (near - share * far).unsigned().apply("xor", sign)


Choices = dict[tuple[float, float], list[list[Form]]]  # the ways to take each piece, best first


def _choices(model: Model, order: int, limit: float, budget: float) -> Choices:
    """Empty if some piece has no form, or the tails alone would cost more than the budget."""
    bounds = [float(model.edges[0]), *map(single, model.breakpoints), float(model.edges[-1])]
    spans = list(zip(bounds, bounds[1:]))
    choices: Choices = {}
    tails = []
    while spans:
        low, high = spans.pop(0)
        ways = product((False, True) if order == 1 else (False,), range(3))
        options = [o for sort, n in ways if (o := _polynomials(model, low, high, limit, n, sort))]
        if not options and high - low > 1e5:
            if low < 0 < high:
                spans[:0] = [(low, 0.0), (0.0, high)]
                continue
            tails.append((low, high))
        elif not options:
            return {}
        choices[low, high] = options
    if len(tails) * _LEAST_TAIL_COSTS[order] > budget:
        return {}
    for low, high in tails:
        choices[low, high] = _tails(model, *((low, 1) if low >= 0 else (high, -1)), order, limit)
        if not choices[low, high]:
            return {}
    return choices


def forms(model: Model, order: int, limit: float, budget: float = math.inf) -> Iterator[Form]:
    """The n-th candidate takes the n-th best way for every piece."""
    if model.period or len(model.breakpoints) >= MAX_PIECES:
        return
    choices, steps = _choices(model, order, limit, budget), _jumps(model)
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
