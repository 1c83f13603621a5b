"""A polynomial piece: g(clip(x, low, high)), which is flat on either side.

The identity. Sort the window into t_0 <= ... <= t_p, and integrate g against the B-spline by parts,
outwards from t_1. With L(x) and R(x) the B-spline's mass to the left and to the right of x,

    mean = g(t_1) - (integral of g' L from t_0 to t_1) + (integral of g' R from t_1 to t_p).

g' is 0 outside [low, high], so each gap between knots adds the integral of a polynomial over the
part of the gap that is inside. That is its length times a mean, taken from Taylor series about its
middle. Order 1 has a shorter way that needs no sorting, and a polynomial that is never clipped has
its divided difference taken directly.

Why nothing cancels. The result is a value of g plus corrections, each with a length as a factor.
They shrink as the samples close up, and are 0 when they coincide. Gaps divide only lengths that lie
within them. Samples are clipped before a polynomial sees them, so loud ones make no large terms.

A worked case. Hard clip has g' = 1 on [-1, 1]. For the window (0, 2, 4), g(t_1) = 1. On the first
gap L = x^2 / 8, whose integral from 0 to 1 is 1/24, and the second gap lies outside: the mean is
23/24. The quotient agrees: F_2 is 0, 7/6 and 37/6 there, and 2 (5/2 - 7/12) / 4 = 23/24.

Sources: Parker et al. 2016 and Bilbao et al. 2017 give hard clip's antiderivatives; the masses are
from de Boor, "A Practical Guide to Splines"."""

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
class ClippedPolynomial:
    """g(x) = (x - anchor) Q(x - centre), with x clipped to [low, high].

    The first factor keeps g's digits near the anchor, where it is 0. `quotient` is Q, ascending."""

    low: float
    high: float
    anchor: float
    centre: float
    quotient: tuple[float, ...]

    def at(self, x: Value) -> Value:
        with x.graph.step("the piece's value at a sample", "value"):
            x = x.clip(self.low, self.high)
            return (x - self.anchor) * evaluate(self.quotient, x - self.centre)

    def powers(self) -> list[float]:
        """g in ascending powers of x - centre."""
        return [float(c) for c in np.convolve(self.quotient, [self.centre - self.anchor, 1])]


def fit_clipped(model: Model, low: float, high: float, limit: float) -> ClippedPolynomial | None:
    """The polynomial of least degree for f(x) - f(anchor) between low and high, if one fits.

    The anchor is the point nearest to 0. At the model's own ends it is not clipped."""
    anchor = float(np.clip(0, low, high))
    x = np.union1d(model.grid(low, high, 4), low + (high - low) * (chebyshev_nodes(120) + 1) / 2)
    x = x[x != anchor]
    scale = model.scale(x, model(x))
    y = model(x) - model.limit(anchor, "left" if anchor == high else "right")
    ends = (-inf if low == model.edges[0] else low, inf if high == model.edges[-1] else high)
    if np.all(abs(y) <= limit * scale):
        return ClippedPolynomial(*ends, anchor, anchor, (0.0,))
    unbounded = high - low > 1e5
    centre = anchor if unbounded or low < anchor < high else single((low + high) / 2)
    if unbounded:
        basis = (x[:, None] - anchor) ** np.arange(5)
    else:
        basis = chebyshev_basis((2 * x - low - high) / (high - low), MAX_DEGREE - 1)
    basis = basis * ((x - anchor) / scale)[:, None]
    columns = np.arange(basis.shape[1])
    # An odd or even piece needs only every other term.
    for parity, sign in ((0, -1), (1, 1)) if low == -high else ():
        if np.all(abs(model(-x) - sign * model(x)) <= 1e-8 * scale):
            columns = columns[parity::2]
            break
    found = shortest_fit(basis[:, columns], y / scale, limit)
    if found is None:
        return None
    series = np.zeros(columns[len(found) - 1] + 1)
    series[columns[: len(found)]] = found
    quotient = series if unbounded else np.array(powers(series, low, high, centre))
    # What is left of a term that should be 0 would cost an operation.
    effect = abs(quotient * (x[:, None] - centre) ** np.arange(len(quotient)))
    quotient[(effect * (abs(x - anchor) / scale)[:, None]).max(axis=0) < 1e-9] = 0
    return ClippedPolynomial(*ends, anchor, centre, tuple(quotient.tolist()))


def _moment(coefficients: Sequence[float], k: int, middle: Value, half: Value) -> Value:
    """The mean of P(middle + half s) s^k over s in [-1, 1], from P's Taylor series.

    For an odd k it has a factor of `half`, which is left to the caller."""
    terms = [
        evaluate([c * comb(n, j) / (j + k + 1) for n, c in enumerate(coefficients)][j:], middle)
        for j in range(k % 2, len(coefficients), 2)
    ]
    return horner(terms, [half * half])[0]


def _first_order(piece: ClippedPolynomial, x: list[Value]) -> Value:
    """Order 1 without sorting. With u = clip(x), the mean is

        (g(u_0) + g(u_1)) / 2 + inside (g[u_0, u_1] overshoot + bulge).

    `inside` is the share of the step that is not clipped, the overshoot is the mean of x - u at the
    two samples, and the bulge is what the trapezoid rule misses of g's mean from u_0 to u_1. For
    hard clip and the window (0, 2) that is 1/2 + (1/2) (1 * 1/2 + 0) = 3/4."""
    with x[0].graph.step("clip the samples to the piece", "clipped"):
        u = [sample.clip(piece.low, piece.high) for sample in x]
    with x[0].graph.step("the share of the step that is inside, and the overshoot", "share"):
        inside = (u[0] - u[1]) / (x[0] - x[1]).nonzero()
        overshoot = (x[0] + x[1]) - (u[0] + u[1])  # twice the mean
    g = piece.powers()
    if len(g) == 2:
        with x[0].graph.step("the trapezoid rule, corrected for the clipping", "mean"):
            middle = (u[0] - piece.anchor) + (u[1] - piece.anchor)
            return (inside * overshoot + middle) * (g[1] / 2)
    with x[0].graph.step("the chord's slope, and the curve's bulge over the chord", "chord"):
        z = [sample - piece.centre for sample in u]
        middle, half = (z[0] + z[1]) * 0.5, (u[0] - u[1]) * 0.5
        chord = horner([c / 2 for c in g], z)[1]
        bulge = -(half * half) * _moment(derivative(g), 1, middle, half)
    # Between equal samples the share is 0 for want of a step, and the trapezoid rule is exact.
    with x[0].graph.step("the trapezoid rule, corrected for clipping and bulge", "mean"):
        return (piece.at(x[0]) + piece.at(x[1])) * 0.5 + inside * (chord * overshoot + bulge)


def _add_gap(
    piece: ClippedPolynomial, t: Sorted, mass: list[list[Value]], gap: int, result: Value
) -> Value:
    """Adds the integral over one gap of g' times -L (the first gap) or R (the others).

    `weight` is that mass as a polynomial in the fraction of the gap, counted from the end further
    from t_1. `inner` holds the distances of the unclipped part's ends from the nearer end."""
    order, a, b, graph = len(t) - 1, t[gap], t[gap + 1], t[0].graph
    slope = derivative(piece.powers())
    zero = graph.value(0)
    with graph.step(f"gap {gap}: the part that lies inside the piece", "span"):
        start = a.max(piece.low).min(b) if piece.low > -inf else a
        end = b.min(piece.high).max(a) if piece.high < inf else b
        if gap == 0:
            weight, inner = [*[zero] * order, -mass[0][-1]], (b - start, b - end)
        elif gap == order - 1:
            weight, inner = [*[zero] * order, mass[gap][0]], (end - a, start - a)
        else:  # the middle gap of order 3: the last gap's mass, plus the integral of its own
            m2, m1, m0 = mass[1]
            weight = [mass[2][0], 3 * m0, 3 * (m1 - m0), m0 + m2 - 2 * m1]
            inner = (end - a, start - a)
        length = end - start
    with graph.step(f"gap {gap}: the inverse of its width", "inverse"):
        per_gap = inverse_gap(a, b)
    with graph.step(f"gap {gap}: add the integral of the slope times the mass beyond", "integral"):
        # Fractions are taken from 1, so they are most exact where the mass is greatest.
        if len(slope) == 1 and gap in (0, order - 1):
            # A constant slope against one power, whose mean is a divided difference of the next.
            fractions = [1 - distance * per_gap for distance in inner]
            mean_power = horner([0.0] * (order + 1) + [1.0], fractions)[1]
            return result + (length * mean_power) * (weight[-1] * (slope[0] / (order + 1)))
        half = length * 0.5
        middle = start.clip(piece.low, piece.high) - piece.centre + half
        taylor = horner(weight, [1 - (inner[1] + half) * per_gap] * (order + 1))
        moments = [_moment(slope, k, middle, half) for k in range(len(taylor))]
        moments[1::2] = [moment * half for moment in moments[1::2]]
        terms = [value * moment for value, moment in zip(taylor, moments)]
        return result + length * horner(terms, [half * per_gap * (1 if gap == 0 else -1)])[0]


def _by_parts(piece: ClippedPolynomial, t: Sorted) -> Value:
    """The identity at the head of this file."""
    mass = masses(t)
    result = piece.at(t[1])
    for gap in range(len(t) - 1):
        result = _add_gap(piece, t, mass, gap, result)
    return result


def _unclipped(piece: ClippedPolynomial, x: list[Value]) -> Value:
    """p! F_p[x_0 .. x_p] directly, in x^2 where F_p is odd or even."""
    order = len(x) - 1
    terms = [
        c * factorial(order) * factorial(n) / factorial(n + order)
        for n, c in enumerate(piece.powers())
    ]
    antiderivative = [0.0] * order + terms
    for parity in (0, 1) if len(terms) > 5 else ():
        if not any(antiderivative[1 - parity :: 2]):
            row = row_times(unit_row(x), plus(x, 0)) if parity else unit_row(x)
            return dot(row, compose(antiderivative[parity::2], square_plus(x, 0), 0, order))
    return horner(antiderivative, x)[-1]


def clipped_mean(piece: ClippedPolynomial, x: list[Value], sort: bool = False) -> Value:
    """The mean of the piece. At order 1, `sort` is slower, but rounds less if it swings widely."""
    if len(x) == 1 or not any(piece.quotient):
        return piece.at(x[0])
    if piece.low == -inf and piece.high == inf:
        with x[0].graph.step("the divided difference of the antiderivative, by Horner", "poly"):
            return _unclipped(piece, x)
    return _first_order(piece, x) if len(x) == 2 and not sort else _by_parts(piece, ascending(x))
