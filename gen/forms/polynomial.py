"""Polynomial pieces. A ramp is g(clip(x, low, high)): a polynomial between two flat stretches."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb, factorial, inf

import numpy as np

from ..frontend.model import Model
from ..ir.program import Value
from ..numerics import chebyshev_basis, chebyshev_nodes, single
from .differences import compose, dot, horner, plus, row_times, square_plus, unit_row
from .fit import derivative, powers, shortest_fit
from .window import Sorted, ascending, inverse_gap, masses

MAX_DEGREE = 17


def evaluate(coefficients: Sequence[float], x: Value) -> Value:
    """Horner's rule, in x^2 if every other coefficient is 0."""
    if len(coefficients) > 2 and not any(coefficients[1::2]):
        return horner(coefficients[::2], [x * x])[0]
    if len(coefficients) > 2 and not any(coefficients[::2]):
        return x * evaluate(coefficients[1:], x)
    return horner(coefficients, [x])[0]


@dataclass(frozen=True)
class Ramp:
    """g(x) = (x - anchor) Q(x - centre), which keeps its digits near the anchor, where it is 0."""

    low: float
    high: float
    anchor: float
    centre: float
    quotient: tuple[float, ...]

    def at(self, x: Value) -> Value:
        x = x.clip(self.low, self.high)
        return (x - self.anchor) * evaluate(self.quotient, x - self.centre)

    def powers(self) -> list[float]:
        """g in ascending powers of x - centre."""
        return [float(c) for c in np.convolve(self.quotient, [self.centre - self.anchor, 1])]


def fit_ramp(model: Model, low: float, high: float, limit: float) -> Ramp | None:
    """The ramp of least degree for f(x) - f(anchor) between low and high, where the anchor is the
    point nearest to 0. Past the model's own ends it is not clipped."""
    anchor = float(np.clip(0, low, high))
    x = np.union1d(model.grid(low, high, 4), low + (high - low) * (chebyshev_nodes(120) + 1) / 2)
    x = x[x != anchor]
    scale = model.scale(x, model(x))
    y = model(x) - model.limit(anchor, "left" if anchor == high else "right")
    ends = (-inf if low == model.edges[0] else low, inf if high == model.edges[-1] else high)
    if np.all(abs(y) <= limit * scale):
        return Ramp(*ends, anchor, anchor, (0.0,))
    endless = high - low > 1e5
    centre = anchor if endless or low < anchor < high else single((low + high) / 2)
    if endless:
        basis = (x[:, None] - anchor) ** np.arange(5)
    else:
        basis = chebyshev_basis((2 * x - low - high) / (high - low), MAX_DEGREE - 1)
    basis = basis * ((x - anchor) / scale)[:, None]
    columns = np.arange(basis.shape[1])
    for parity, sign in ((0, -1), (1, 1)) if low == -high else ():
        if np.all(abs(model(-x) - sign * model(x)) <= 1e-8 * scale):
            columns = columns[parity::2]
            break
    found = shortest_fit(basis[:, columns], y / scale, limit)
    if found is None:
        return None
    series = np.zeros(columns[len(found) - 1] + 1)
    series[columns[: len(found)]] = found
    quotient = series if endless else np.array(powers(series, low, high, centre))
    # What is left of a term that should be 0 would cost an operation.
    effect = abs(quotient * (x[:, None] - centre) ** np.arange(len(quotient)))
    quotient[(effect * (abs(x - anchor) / scale)[:, None]).max(axis=0) < 1e-9] = 0
    return Ramp(*ends, anchor, centre, tuple(quotient.tolist()))


def _moment(coefficients: Sequence[float], k: int, middle: Value, half: Value) -> Value:
    """The mean of P(middle + half s) s^k over s in [-1, 1], from P's Taylor series.

    For an odd k it has a factor of `half`, which is left to the caller."""
    terms = [
        evaluate([c * comb(n, j) / (j + k + 1) for n, c in enumerate(coefficients)][j:], middle)
        for j in range(k % 2, len(coefficients), 2)
    ]
    return horner(terms, [half * half])[0]


def _first_order(ramp: Ramp, x: list[Value]) -> Value:
    """Needs no sorting. With u = clip(x), the mean is the trapezoid rule, plus the share of the
    step that lies inside times (the chord's slope times the mean overshoot, plus the bulge)."""
    u = [sample.clip(ramp.low, ramp.high) for sample in x]
    inside = (u[0] - u[1]) / (x[0] - x[1]).nonzero()
    overshoot = (x[0] + x[1]) - (u[0] + u[1])  # twice the mean
    g = ramp.powers()
    if len(g) == 2:
        middle = (u[0] - ramp.anchor) + (u[1] - ramp.anchor)
        return (inside * overshoot + middle) * (g[1] / 2)
    z = [sample - ramp.centre for sample in u]
    middle, half = (z[0] + z[1]) * 0.5, (u[0] - u[1]) * 0.5
    chord = horner([c / 2 for c in g], z)[1]
    bulge = -(half * half) * _moment(derivative(g), 1, middle, half)
    # Between equal samples the share is 0 for want of a step, and the trapezoid rule is exact.
    return (ramp.at(x[0]) + ramp.at(x[1])) * 0.5 + inside * (chord * overshoot + bulge)


def _by_parts(ramp: Ramp, t: Sorted) -> Value:
    """g at the second knot, plus the integral of g' times the B-spline's mass on the far side.

    On each gap that mass is a polynomial in the fraction of the way from its outer end."""
    order = len(t) - 1
    mass = masses(t)
    slope = derivative(ramp.powers())
    zero = t[0].graph.value(0)
    result = ramp.at(t[1])
    for gap, (a, b) in enumerate(zip(t, t[1:])):
        start = a.max(ramp.low).min(b) if ramp.low > -inf else a
        end = b.min(ramp.high).max(a) if ramp.high < inf else b
        if gap == 0:
            weight, inner = [*[zero] * order, -mass[0][-1]], (b - start, b - end)
        elif gap == order - 1:
            weight, inner = [*[zero] * order, mass[gap][0]], (end - a, start - a)
        else:
            m2, m1, m0 = mass[1]
            weight = [mass[2][0], 3 * m0, 3 * (m1 - m0), m0 + m2 - 2 * m1]
            inner = (end - a, start - a)
        # Fractions are taken from 1, so they are most exact where the mass is greatest.
        length, per_gap = end - start, inverse_gap(a, b)
        if len(slope) == 1 and gap in (0, order - 1):
            fractions = [1 - distance * per_gap for distance in inner]
            mean_power = horner([0.0] * (order + 1) + [1.0], fractions)[1]
            result += (length * mean_power) * (weight[-1] * (slope[0] / (order + 1)))
            continue
        half = length * 0.5
        middle = start.clip(ramp.low, ramp.high) - ramp.centre + half
        taylor = horner(weight, [1 - (inner[1] + half) * per_gap] * (order + 1))
        moments = [_moment(slope, k, middle, half) for k in range(len(taylor))]
        moments[1::2] = [moment * half for moment in moments[1::2]]
        terms = [value * moment for value, moment in zip(taylor, moments)]
        result += length * horner(terms, [half * per_gap * (1 if gap == 0 else -1)])[0]
    return result


def _unclipped(ramp: Ramp, x: list[Value]) -> Value:
    """p! F_p[x_0 .. x_p] directly, in x^2 where F_p is odd or even."""
    order = len(x) - 1
    terms = [
        c * factorial(order) * factorial(n) / factorial(n + order)
        for n, c in enumerate(ramp.powers())
    ]
    antiderivative = [0.0] * order + terms
    for parity in (0, 1) if len(terms) > 5 else ():
        if not any(antiderivative[1 - parity :: 2]):
            row = row_times(unit_row(x), plus(x, 0)) if parity else unit_row(x)
            return dot(row, compose(antiderivative[parity::2], square_plus(x, 0), 0, order))
    return horner(antiderivative, x)[-1]


def ramp_mean(ramp: Ramp, x: list[Value], sort: bool = False) -> Value:
    """At order 1, sorting is slower, but rounds less if the polynomial swings widely."""
    if len(x) == 1 or not any(ramp.quotient):
        return ramp.at(x[0])
    if ramp.low == -inf and ramp.high == inf:
        return _unclipped(ramp, x)
    return _first_order(ramp, x) if len(x) == 2 and not sort else _by_parts(ramp, ascending(x))
