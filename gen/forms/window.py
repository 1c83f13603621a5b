"""A window of samples in order, and the B-spline that has them as knots.

The identity. The mean is the integral of f against that B-spline (see __init__.py). Between two
neighbouring knots it is a polynomial of degree p - 1, and `masses` gives its area there, divided
among the Bernstein polynomials. `beyond` gives its area past a point b, by inserting b as a knot:
for t_0 < b < t_p, the B-spline is a blend of the one with t_0 moved to b, at the weight
(t_p - b) / (t_p - t_0), and the one with t_p moved to b. Repeated, that leaves only B-splines that
lie wholly on one side.

Why nothing cancels. Once the samples are sorted, every weight is made of ratios of a length to a
length that contains it, so it lies in [0, 1]. The difference of two close floats is exact. Where a
divisor is 0 its numerator is too, and TINY in its place makes the ratio 0.

A worked case. The knots (0, 1, 4) make a triangle of height 1/2. It has 1/4 of its area over the
first gap, rising, and 3/4 over the second, falling: the masses are (0, 1/4) and (3/4, 0). Past 2,
the boxes on (0, 1) and (1, 4) have the areas 0 and 2/3. Blended at (4 - 2) / (4 - 0) they give 1/3,
which is the area of the triangle's corner, 2 long and 1/3 high.

Source: de Boor, "A Practical Guide to Splines", on the recurrence and on knot insertion."""

from collections.abc import Callable
from functools import reduce
from math import inf

from ..ir.program import TINY, Value

# Sorting networks: for each length, the pairs to put in order. They need no branch.
NETWORKS: dict[int, list[tuple[int, int]]] = {
    1: [],
    2: [(0, 1)],
    3: [(0, 1), (1, 2), (0, 1)],
    4: [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)],
    5: [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2), (3, 4), (2, 3), (1, 2), (0, 1)],
}
_Exchange = Callable[[Value, Value], tuple[Value, Value]]


def _sort(values: list[Value], exchange: _Exchange) -> list[Value]:
    values = list(values)
    for i, j in NETWORKS[len(values)]:
        values[i], values[j] = exchange(values[i], values[j])
    return values


class Sorted(list[Value]):
    """Values known to ascend, so that nothing sorts them again."""


def ascending(values: list[Value]) -> Sorted:
    if isinstance(values, Sorted):
        return values
    with values[0].graph.step("sort the window", "sorted"):
        return Sorted(_sort(values, lambda a, b: (a.min(b), a.max(b))))


def by_magnitude(values: list[Value]) -> list[Value]:
    with values[0].graph.step("sort the window by magnitude", "sorted"):
        return _sort(values, lambda a, b: (abs(a).below(abs(b), a, b), abs(a).below(abs(b), b, a)))


def total(values: list[Value]) -> Value:
    """The sum, from the left."""
    return reduce(Value.__add__, values)


def inverse_gap(low: Value, high: Value) -> Value:
    """1 / (high - low), and finite when they are equal."""
    return 1 / (high - low).max(TINY)


def masses(t: Sorted) -> list[list[Value]]:
    """For each gap between knots, the B-spline's mass on each Bernstein polynomial there.

    None is negative, and they sum to 1 unless all the knots are equal."""
    zero = t[0].graph.value(0)
    if len(t) == 2:
        return [[zero + 1]]
    with zero.graph.step("the B-spline's mass on each gap between samples", "mass"):
        gaps = [high - low for low, high in zip(t, t[1:])]
        shares = [gap * inverse_gap(t[0], t[-1]) for gap in gaps]
        if len(t) == 3:
            return [[zero, shares[0]], [shares[1], zero]]
        first, last = inverse_gap(t[0], t[2]), inverse_gap(t[1], t[3])
        return [
            [zero, zero, shares[0] * (gaps[0] * first)],
            [shares[0] * (gaps[1] * first), shares[1], shares[2] * (gaps[1] * last)],
            [shares[2] * (gaps[2] * last), zero, zero],
        ]


def beyond(
    t: Sorted, breakpoint: float, side: int, exact: bool = False
) -> tuple[list[Value], list[Value]]:
    """Distances past `breakpoint` in the direction `side`, ascending and 0 for samples short of it;
    and for each j, the mass past it of the B-spline on the first j + 1 of those samples.

    Unless `exact`, masses are off for samples within about 1e-30 of the breakpoint."""
    knots = t if side > 0 else t[::-1]
    with t[0].graph.step(f"distances to the breakpoint at {breakpoint:g}", "dist"):
        past = [((x - breakpoint) if side > 0 else (breakpoint - x)).max(0) for x in knots]
        short = [
            ((breakpoint - x) if side > 0 else (x - breakpoint)).max(0 if exact else TINY)
            for x in knots
        ]

    def shares(k: int) -> list[Value]:
        return [u / (u + gap).max(TINY if exact else -inf) for u, gap in zip(past[k:], short)]

    # Each level blends neighbours of the level below, which has one knot fewer. The first level is
    # the share of each gap that lies past the breakpoint.
    with t[0].graph.step("the B-spline's mass past the breakpoint", "mass"):
        level = shares(1)
        result = [t[0].graph.value(0).below(past[0], 1, 0), *level[:1]]
        for k in range(2, len(t)):
            level = [a + share * (b - a) for a, b, share in zip(level, level[1:], shares(k))]
            result.append(level[0])
    return past, result
