"""Fits that hold out to infinity, for smooth.py and tail.py.

The identity. No polynomial in x follows a curve that levels off, but one in a variable that maps
infinity to 0 can. The caller chooses such an r(x), which is 1 / c at the origin and falls as
1 / |x| beyond the knee c, and a factor g(x) that grows as the antiderivative does. Then

    p! F_p = g P(w),   w = r^(1 / 2^roots),

and the mean is (g P(w))[x_0 .. x_p], by the rules of differences.py. Square roots stretch the far
end, for curves that near their limit slowly or grow as a logarithm.

What is fitted is not F_p but its p-th derivative, to f, which is still linear in P. The kernel then
computes the exact ADAA of a curve that is within the limit of f. A mean of errors is no larger than
the largest, so the fit holds for every window, and no antiderivative of f is ever needed.

Why nothing cancels. P is evaluated about the middle of w's short range. Near the origin w barely
moves, so a form may also supply r - 1 / c in a shape that has no subtraction: see Fit.apply.

A worked case. With c = 4 and r = 1 / sqrt(x^2 + 16), x = 0, 3 and infinity map to r = 1/4, 1/5 and
0. For f = x r at order 1 and g = 1 / r, the derivative of g is f already, so the fit is P = 1.

Sources: the mean as an integral against a B-spline is in de Boor, "Divided differences", 2005; for
such maps see Boyd, "Chebyshev and Fourier Spectral Methods", on unbounded intervals."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import mul

import numpy as np

from ..ir.program import Value
from ..numerics import Array, single
from .differences import Table, compose, dot, labelled, root, row_times
from .fit import powers, shortest_fit

MAX_DEGREE = 22
MAX_ROOTS = 3

# The fit gets its derivatives from jets. A jet is the first terms of a Taylor series at each point:
# an array of [term, point], whose term k is the k-th derivative over k!.


def jet(x: Array, order: int) -> Array:
    """The jet of x itself."""
    result = np.zeros((order + 1, len(x)))
    result[0], result[1:2] = x, 1
    return result


def product(a: Array, b: Array) -> Array:
    return np.array([(a[: k + 1] * b[k::-1]).sum(axis=0) for k in range(len(a))])


def shifted(a: Array, constant: float) -> Array:
    return np.concatenate([a[:1] + constant, a[1:]])


def power(a: Array, exponent: float) -> Array:
    """For a jet that is positive, unless the exponent is a whole number."""
    if exponent == int(exponent) and exponent >= 0:
        return product(a, power(a, exponent - 1)) if exponent else shifted(0 * a, 1)
    terms = [a[0] ** exponent]
    for k in range(1, len(a)):
        parts = [(exponent * j - (k - j)) * a[j] * terms[k - j] for j in range(1, k + 1)]
        terms.append(sum(parts) / (k * a[0]))
    return np.array(terms)


@dataclass(frozen=True)
class Fit:
    """P in powers of w - centre, with w = r^(1 / 2^roots), scaled to give the mean itself."""

    knee: float
    roots: int
    centre: float
    powers: list[float]

    def split(self, at: float) -> tuple[float, list[float]]:
        """P at w = at, and the Q for which P(w) = P(at) + (w - at) Q(w): synthetic division."""
        terms = list(self.powers)
        for k in range(len(terms) - 2, -1, -1):
            terms[k] += (at - self.centre) * terms[k + 1]
        return terms[0], terms[1:]

    def apply(self, row: list[Value], r: Table, r_offset: list[Value] | None) -> Value:
        """The last divided difference of g P(w), from the row of g and the table of r.

        Each square root magnifies the effect of rounding w. `r_offset`, if given, is r - 1 / knee
        at each sample, without cancellation. P is then split at the top of w's range, and w - top
        comes from sqrt(a) - sqrt(b) = (a - b) / (sqrt(a) + sqrt(b)), once for each root."""
        radicals = [r]
        for level in range(1, self.roots + 1):
            radicals.append(labelled(root(radicals[-1]), row, f"r^(1/{2**level})", "w"))
        w, order = radicals[-1], len(row) - 1
        if r_offset is None:
            with row[0].graph.step("the fitted polynomial in w, times its factor", "poly"):
                return dot(row, compose(self.powers, w, self.centre, order))
        tops = [self.knee ** -(0.5**level) for level in range(self.roots + 1)]
        with row[0].graph.step("w less its value at the origin", "dist"):
            w_offset: list[Value] = [
                value / reduce(mul, [a(i, i) + top for a, top in zip(radicals[1:], tops[1:])])
                for i, value in enumerate(r_offset)
            ]
        at_top, rest = self.split(tops[-1])
        with row[0].graph.step("the fitted polynomial in w, times its factor", "poly"):
            scaled = row_times(row, lambda i, j: w_offset[i] if i == j else w(i, j))
            return dot(scaled, compose(rest, w, self.centre, order)) + row[-1] * float(at_top)


def fits(
    knee: float, r: Array, factor: Array, y: Array, scale: Array, limit: float
) -> Iterator[Fit]:
    """For each number of square roots, the shortest P with (factor P(w))^(p) / p! close to y.

    `r` and `factor` are jets at the points of y. The error may be `limit` times `scale`."""
    for roots in range(MAX_ROOTS + 1):
        w = power(r, 0.5**roots)
        low, high = float(w[0].min()), float(w[0].max())
        t = shifted(w * 2 / (high - low), -(high + low) / (high - low))
        terms = [power(t, 0), t]  # Chebyshev polynomials in t, which spans [-1, 1]
        while len(terms) <= MAX_DEGREE:
            terms.append(2 * product(t, terms[-1]) - terms[-2])
        # Term p of the jet of factor times each of them.
        basis = np.einsum("kn,dkn->nd", factor[::-1], np.array(terms)) / scale[:, None]
        series = shortest_fit(basis, y / scale, limit)
        if series is not None:
            centre = single((low + high) / 2)
            yield Fit(knee, roots, centre, powers(series, low, high, centre))
            if len(series) <= 9:
                return  # another root would cost more than it could save


def samples(detail: Array, reach: float) -> Array:
    """Where to fit on (0, reach): over every octave, and wherever the function has detail."""
    spread = np.concatenate([np.geomspace(1e-7, reach, 140), np.geomspace(0.03, 30, 120)])
    return np.asarray(np.union1d(spread[spread <= reach], detail[detail > 1e-7]))


def knees(x: Array, y: Array) -> list[float]:
    """Scales to try for the map: round ones about the place where the curve bends most."""
    apart = np.diff(x, prepend=0) > 1e-3 * x
    bend = np.cumsum(abs(np.diff(np.diff(y[apart]) / np.diff(x[apart]))))
    place = x[apart][1:-1][np.searchsorted(bend, bend[-1] / 2)]
    octave = 2.0 ** np.round(np.log2(place))
    return [float(octave * m * 2.0**e) for e in range(-1, 5) for m in (1, 1.125, 1.25, 1.5, 1.75)]


def slope_at_infinity(x: Array, y: Array) -> float:
    """The slope of a straight asymptote, or 0 if there is none."""
    half = np.searchsorted(x, x[-1] / 2)
    slope = float((y[-1] - y[half]) / (x[-1] - x[half]))
    return single(slope) if abs(slope * x[-1] - y[-1]) < 0.01 * abs(y[-1]) else 0.0
