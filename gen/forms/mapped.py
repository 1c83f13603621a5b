"""Fits the p-th antiderivative as a fixed factor times a polynomial in a variable w that maps
infinity to 0. The fit is of its p-th derivative to f, so the error of any mean is no larger."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import mul

import numpy as np

from ..ir.program import Value
from ..numerics import Array, single
from .differences import Table, compose, dot, root, row_times
from .fit import powers, shortest_fit

MAX_DEGREE = 22
MAX_ROOTS = 3

# A jet is the first terms of a Taylor series at each point: an array of [term, point].


def jet(x: Array, order: int) -> Array:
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
        """P(at), and the Q for which P(w) = P(at) + (w - at) Q(w)."""
        terms = list(self.powers)
        for k in range(len(terms) - 2, -1, -1):
            terms[k] += (at - self.centre) * terms[k + 1]
        return terms[0], terms[1:]

    def apply(self, row: list[Value], r: Table, drop: list[Value] | None) -> Value:
        """The last divided difference of g P(w), from the row of g.

        Each square root magnifies the effect of rounding w. Given `drop`, which is r - 1 / knee
        without cancellation, P's value at the top of its range is taken out first to undo that."""
        ladder = [r]
        for _ in range(self.roots):
            ladder.append(root(ladder[-1]))
        w, order = ladder[-1], len(row) - 1
        if drop is None:
            return dot(row, compose(self.powers, w, self.centre, order))
        tops = [self.knee ** -(0.5**level) for level in range(self.roots + 1)]
        below_top: list[Value] = [
            value / reduce(mul, [a(i, i) + top for a, top in zip(ladder[1:], tops[1:])])
            for i, value in enumerate(drop)
        ]
        at_top, rest = self.split(tops[-1])
        scaled = row_times(row, lambda i, j: below_top[i] if i == j else w(i, j))
        return dot(scaled, compose(rest, w, self.centre, order)) + row[-1] * float(at_top)


def fits(
    knee: float, r: Array, factor: Array, y: Array, scale: Array, limit: float
) -> Iterator[Fit]:
    """For each number of square roots, the shortest P with (factor P(w))^(p) close to y."""
    for roots in range(MAX_ROOTS + 1):
        w = power(r, 0.5**roots)
        low, high = float(w[0].min()), float(w[0].max())
        t = shifted(w * 2 / (high - low), -(high + low) / (high - low))
        terms = [power(t, 0), t]
        while len(terms) <= MAX_DEGREE:
            terms.append(2 * product(t, terms[-1]) - terms[-2])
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
