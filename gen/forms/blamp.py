"""polyBLAMP: where the signal crosses a clip level, nearby samples are pulled inwards by its slope
times a residual. A sample on a level counts as outside."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from ..frontend.model import Model
from ..ir.program import TINY, Value
from ..limits import LARGEST_VALUE, REACH
from ..numerics import single
from . import Form
from .differences import horner
from .polynomial import Ramp, fit_ramp
from .window import total

# Then a chord across what is left misses the cubic by less than its rounding.
_BISECTIONS = 11


@dataclass(frozen=True)
class Clipper:
    low: float
    high: float
    polynomial: Ramp  # it clips only where the value would overflow

    @staticmethod
    def of(model: Model) -> "Clipper | None":
        """If the shaper is a hard clip on both sides of 0, followed by a polynomial."""
        if model.period or model.jumps or len(model.breakpoints) < 2:
            return None
        low, high = single(model.breakpoints[0]), single(model.breakpoints[-1])
        ramp = fit_ramp(model, low, high, 1e-10) if low < 0 < high else None
        if not ramp or not model.agrees(lambda x: model(np.clip(x, low, high))):
            return None
        # A curve that is no polynomial needs more terms the more closely it is fitted.
        rough = fit_ramp(model, low, high, 1e-7)
        if not rough or len(rough.quotient) != len(ramp.quotient):
            return None
        sizes = np.geomspace(1, 4 * REACH, 500)
        overflows = np.polyval(np.abs(ramp.powers())[::-1], sizes) > LARGEST_VALUE
        limit = single(sizes[overflows][0]) if overflows.any() else inf
        return Clipper(low, high, replace(ramp, low=-limit, high=limit))

    def _if_inside(self, x: Value, then: Value | float, otherwise: Value | float) -> Value:
        if self.low == -self.high:
            return abs(x).below(self.high, then, otherwise)
        return (x - self.high).max(self.low - x).below(0, then, otherwise)

    def _two_points(self, a: Value, b: Value) -> list[Value]:
        """For both ends of a step, with both levels at once: a difference of cubes, factored so
        that it is exactly 0 without a crossing and does not cancel with two."""
        u, v = a.clip(self.low, self.high), b.clip(self.low, self.high)
        weight = (1 / 6) / ((b - a) * (b - a) + 1e-30)

        def pull(near: Value, cut: Value, rise: Value) -> Value:
            first = self._if_inside(near, cut, rise)
            second = first - cut
            # The weight goes in first, or a quiet step would be cubed to a denormal.
            return (first * weight) * (second * (second - cut) + cut * cut)

        return [pull(a, v - b, v - u), pull(b, u - a, u - v)]

    def _four_points(self, before: Value, a: Value, b: Value, after: Value) -> list[Value]:
        """For the samples about a step, from the cubic through them, with time 0 at `a`."""
        step = b - a
        bends = step - (a - before), (after - b) - step
        square, cube = bends[0] * 0.5, (bends[1] - bends[0]) * (1 / 6)
        pulls = []
        for level, side in ((self.low, -1), (self.high, 1)):
            outside = [
                x.below(level, 0, 1) if side > 0 else x.graph.value(level).below(x, 0, 1)
                for x in (a, b)
            ]
            # 0 without a crossing; with one, it makes the cubic rise through 0.
            way = outside[1] - outside[0] if side > 0 else outside[0] - outside[1]
            cubic = [c * way for c in (a - level, step - square - cube, square, cube)]
            t = _root(cubic)
            slope = abs(horner([cubic[1], cubic[2] * 2, cubic[3] * 3], [t])[0]) * (-side / 120)
            fifth = [(d * d) * (d * d) * d for d in (1 - t, 2 - t, 1 + t, t)]
            residuals = fifth[0], fifth[1] - 4 * fifth[0], fifth[2] - 4 * fifth[3], fifth[3]
            pulls.append([slope * residual for residual in residuals])
        return [one + other for one, other in zip(*pulls)]

    def _pulled(self, x: list[Value]) -> Value:
        """For the middle sample of 3 (order 1) or 7 (order 3), newest first."""
        order = len(x) // 2
        pulls: Callable[..., list[Value]] = self._four_points
        if order == 1:
            pulls = self._two_points
        parts = [pulls(*x[k : k + order + 1][::-1])[k] for k in range(order, -1, -1)]
        return total([x[order].clip(self.low, self.high), *parts])

    def forms(self, plain: Form) -> Iterator[Form]:
        """`plain` is the shaper at order 0, which rounds less where the polynomial cancels."""

        def careful(x: list[Value]) -> Value:
            y = self._pulled(x)
            beyond = abs(y - y.clip(self.low, self.high))
            return y.graph.value(0).below(beyond, self.polynomial.at(y), plain.mean([y]))

        yield Form("a clip, then a polynomial", lambda x: self.polynomial.at(self._pulled(x)))
        yield Form(f"a clip, then {plain.name}", careful)


def _root(cubic: list[Value]) -> Value:
    """In [0, 1]. Bisection, unlike Newton's method, cannot leave that or fail to converge."""
    t, width = cubic[0].graph.value(0), 1.0
    for _ in range(_BISECTIONS):
        width /= 2
        t = horner(cubic, [t + width])[0].below(0, t + width, t)
    start, end = (horner(cubic, [at])[0] for at in (t, t + width))
    return t - (start / (end - start).max(TINY)).clip(-1, 0) * width
