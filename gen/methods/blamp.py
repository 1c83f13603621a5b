"""polyBLAMP: round the corners that a hard clip makes, then apply the shaper's polynomial.

Where a signal of slope s crosses a clip level, clipping adds a ramp of slope -s that starts between
two samples. That corner is what aliases. A band-limited ramp (BLAMP) differs from the sharp one by
a residual r(t), with t the time from the crossing in samples. So clip, and then pull each nearby
sample inwards by |s| r(t). With a B-spline as the low-pass filter, r is a short polynomial:

    order 1, two samples:   r = (1 - |t|)^3 / 6
    order 3, four samples:  r = ((2 - |t|)^5 - 4 max(1 - |t|, 0)^5) / 120

The crossing and its slope come from the line, or the cubic, through those samples. A step may cross
both levels, and a sample on a level counts as outside. The polynomial follows without another clip.
A small signal is only delayed, by `order` samples.

Worked case: hard clip, order 1, on 0, 0, 2, oldest first. The slope is 2 and the crossing is half a
sample after the middle one, which becomes 0 - 2 (1/2)^3 / 6 = -1/24.

Source: Esqueda, Välimäki and Bilbao, "Aliasing Reduction in Soft-Clipping Algorithms", EUSIPCO
2015. Order 3 is the four-point form that it leaves as further work."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from math import factorial, inf

import numpy as np

from ..forms import Form
from ..forms.differences import horner
from ..forms.polynomial import ClippedPolynomial, fit_clipped
from ..forms.window import total
from ..frontend.model import Model
from ..ir.program import TINY, Value
from ..limits import LARGEST_VALUE, REACH, TOLERANCE
from ..numerics import Array, single
from .interface import Exact, ExactMean, Method, Need

# Then a chord across what is left misses the cubic by less than its rounding.
_BISECTIONS = 11
_GRAZING = 100  # a crossing that magnifies rounding by more than this counts as excused


@dataclass(frozen=True)
class Clipper:
    low: float
    high: float
    polynomial: ClippedPolynomial  # it clips only where the value would overflow

    @staticmethod
    def of(model: Model) -> "Clipper | None":
        """If the shaper is a hard clip on both sides of 0, followed by a polynomial."""
        if model.period or model.jumps or len(model.breakpoints) < 2:
            return None
        low, high = single(model.breakpoints[0]), single(model.breakpoints[-1])
        polynomial = fit_clipped(model, low, high, 1e-10) if low < 0 < high else None
        if not polynomial or not model.agrees(lambda x: model(np.clip(x, low, high))):
            return None
        # A curve that is no polynomial needs more terms the more closely it is fitted.
        rough = fit_clipped(model, low, high, 1e-7)
        if not rough or len(rough.quotient) != len(polynomial.quotient):
            return None
        sizes = np.geomspace(1, 4 * REACH, 500)
        overflows = np.polyval(np.abs(polynomial.powers())[::-1], sizes) > LARGEST_VALUE
        limit = single(sizes[overflows][0]) if overflows.any() else inf
        return Clipper(low, high, replace(polynomial, low=-limit, high=limit))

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

    def _careful(self, plain: Form, x: list[Value]) -> Value:
        y = self._pulled(x)
        beyond = abs(y - y.clip(self.low, self.high))
        return y.graph.value(0).below(beyond, self.polynomial.at(y), plain.mean([y]))

    def _in_stretches(self, model: Model, count: int) -> Form:
        """The shaper as `count` short polynomials a side, of which one is selected. They are
        shorter towards the levels, where a polynomial can swing fastest."""
        shares = np.sin(np.linspace(0, np.pi / 2, count + 1))
        cuts = sorted(
            {single(level * share) for level in (self.low, self.high) for share in shares}
        )
        fits = (fit_clipped(model, low, high, TOLERANCE / 10) for low, high in zip(cuts, cuts[1:]))
        pieces = [piece for piece in fits if piece]

        def value(x: list[Value]) -> Value:
            result, *others = (p.at(x[0]) + float(model(np.array(p.anchor))) for p in pieces)
            for piece, other in zip(pieces[1:], others):
                result = x[0].below(piece.low, result, other)
            return result

        return Form(f"{len(pieces)} stretches", value)

    def forms(self, model: Model, plain: Form | None) -> Iterator[Form]:
        """`plain` is the shaper at order 0, which rounds less where the polynomial cancels."""
        yield Form("a clip, then a polynomial", lambda x: self.polynomial.at(self._pulled(x)))
        stretches = (self._in_stretches(model, count) for count in (4, 8, 16, 32))
        for form in chain([plain] if plain else [], stretches):
            yield Form(f"a clip, then {form.name}", partial(self._careful, form))


def _root(cubic: list[Value]) -> Value:
    """In [0, 1]. Bisection, unlike Newton's method, cannot leave that or fail to converge."""
    t, width = cubic[0].graph.value(0), 1.0
    for _ in range(_BISECTIONS):
        width /= 2
        t = horner(cubic, [t + width])[0].below(0, t + width, t)
    start, end = (horner(cubic, [at])[0] for at in (t, t + width))
    return t - (start / (end - start).max(TINY)).clip(-1, 0) * width


# The definition, in double precision. It shares no code with the program above.


def _crossing(points: Array, level: Array) -> tuple[Array, Array]:
    """The time after the earlier of the middle two points, and the steepness there."""
    count = points.shape[1]
    times = np.arange(count) - (count // 2 - 1.0)
    curve = np.linalg.solve(times[:, None] ** np.arange(count), (points - level[:, None]).T)
    way = np.sign(points[:, count // 2] - points[:, count // 2 - 1])
    t = np.zeros(len(points))
    for width in 0.5 ** np.arange(1, 50):
        t += width * (way * sum(c * (t + width) ** n for n, c in enumerate(curve)) < 0)
    return t, abs(sum(n * c * t ** (n - 1) for n, c in enumerate(curve) if n))


def _corrected(x: Array, low: float, high: float, nudge: Array) -> tuple[Array, Array]:
    """The middle sample, oldest first, and whether a crossing is in reach of it."""
    order = x.shape[1] // 2
    y, touched = np.clip(x[:, order], low, high), np.zeros(len(x), bool)
    for level, side in ((low, -1), (high, 1)):
        outside = side * (x - level) >= 0
        for first in range(order + 1):
            early = first + order // 2
            crosses = outside[:, early] != outside[:, early + 1]
            t, slope = _crossing(x[:, first : first + order + 1], level + nudge)
            away = abs(early + t - order)
            residual = np.maximum(1 - away, 0) ** (order + 2)
            residual = residual if order == 1 else (2 - away) ** 5 - 4 * residual
            y -= side * crosses * slope * residual / factorial(order + 2)
            touched |= crosses
    return y, touched


def _exact(model: Model, x: Array) -> Exact:
    """For rows of samples, oldest first."""
    low, high = model.breakpoints[0], model.breakpoints[-1]
    inside = np.linspace(low, high, 200)[1:-1]
    for degree in range(1, 18):
        basis = inside[:, None] ** np.arange(1, degree + 1)
        terms = np.linalg.lstsq(basis, model(inside), rcond=None)[0]
        if abs(basis @ terms - model(inside)).max() < 1e-10 * abs(model(inside)).max():
            break
    terms = np.append(terms[::-1], 0)
    size = abs(x).max(axis=1)
    y, touched = _corrected(x, low, high, 0 * size)
    # Where the cubic only grazes a level, rounding moves the crossing a long way.
    nudged = [_corrected(x, low, high, way * TOLERANCE * size)[0] for way in (-1, 1)]
    doubt = touched * (size + np.maximum(*(abs(other - y) for other in nudged)) / TOLERANCE)
    steepness = np.polyval(np.polyder(abs(terms)), abs(y) + TOLERANCE * doubt)
    exact = np.polyval(terms, y)
    # A kernel stops short of overflow.
    held = np.polyval(abs(terms), abs(y) + TOLERANCE * doubt) > LARGEST_VALUE / 2
    scale = np.where(held, np.inf, model.scale(size, exact) + steepness * doubt)
    return Exact(exact, scale, held | (doubt > _GRAZING * size))


class Blamp(Method):
    name = "blamp"
    orders = (1, 3)
    formula = "f's polynomial of the clipped sample, pulled inwards near each crossing of a level"
    need = Need(
        "DEBURR_ERROR_NOT_A_CLIPPER",
        "needs a hard clip followed by a polynomial",
        lambda model: Clipper.of(model) is not None,
    )

    @property
    def history(self) -> int:
        return 2 * self.order

    @property
    def smoothing(self) -> int:
        return self.order + 1

    def forms(self, model: Model, mean: Callable[[int], Form | None]) -> Iterator[Form]:
        clipper = Clipper.of(model)
        assert clipper
        return clipper.forms(model, mean(0))

    def definition(self, model: Model, x: Array, delayed: Array, mean: ExactMean) -> Exact:
        return _exact(model, x[:, ::-1])


METHOD = Blamp
