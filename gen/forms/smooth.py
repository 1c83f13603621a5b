"""Shapers that are smooth over the whole line, such as tanh.

The identity. Let s = sqrt(x^2 + c^2), which is |x| with its corner rounded, and r = 1 / s. If f is
odd and levels off, F_p grows as x^(p-1) |x|. So with P a polynomial and w = r or a root of it,

    p! F_p = x^(p-1) s P(w),   or at order 0,   f = x r P(w),

has the right symmetry and growth whatever P is; mapped.py fits P. The mean is the divided
difference of that product, carried through it by differences.py. A straight asymptote is taken out
first, since the mean of a line is the line at the mean of the samples. An even part that levels off
adds x^(p+2) r^2 Q(w).

Why nothing cancels. The only divisors are values of s and sums of them, none less than c. So close
or equal samples are no special case. For a quiet signal every term of the result has a sample as a
factor, so the error shrinks with the signal. Windows that mix tiny and huge samples can still
cancel from order 2 up, which sorting by magnitude cures.

A worked case. f = x / sqrt(x^2 + 16) has F_1 = s, with c = 4 and P = 1. The mean at order 1 is
s[x_0, x_1] = (x_0 + x_1) / (s_0 + s_1). The window (0, 3) gives 3 / (4 + 5) = 1/3, as does the
quotient (5 - 4) / 3. The window (3, 3) gives 6/10 = f(3), where the quotient is 0 / 0.

Sources: the mean is that of Parker et al. 2016 and Bilbao et al. 2017. The worked case is in
Vicanek, "Note on Alias Suppression in Digital Distortion"; Opitz's formula extends it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..frontend.model import Model
from ..ir.program import Value
from ..limits import REACH
from ..numerics import Array
from . import Form, Mean, mapped
from .differences import (
    Table,
    dot,
    horner,
    inverse,
    labelled,
    plus,
    root,
    row_times,
    square_plus,
    unit_row,
)
from .window import by_magnitude, total


def _through_s(x: list[Value], s: Table, r: Table, slope: float, newton: list[Value]) -> Value:
    """The mean from x^(p-1) H, where H = slope s + R(r) and `newton` holds R's differences.

    The chain rule goes through s. Over k + 1 samples, R's difference in s is that of r^(k-1) R in
    r, times the product of their r and (-1)^k. That spares the rest of r's table."""
    last = len(x) - 1
    pair = r(last - 1, last - 1) * r(last, last)
    chord = slope - pair * newton[1]  # H[s_(p-1), s_p]
    if last == 1:
        return s(0, 1) * chord
    third = r(last - 2, last - 2)
    triple, raised = third * pair, third * newton[2] + newton[1]
    bend = triple * raised  # H[s_(p-2), s_(p-1), s_p]
    if last == 2:
        across = (x[0] + x[2]) / (s(0, 0) + s(2, 2))  # s[x_0, x_2]
        return (x[0] * s(0, 1) * across) * bend + (x[0] * s(0, 2) + s(1, 2)) * chord
    twist = -(r(0, 0) * triple) * (r(0, 0) * (r(0, 0) * newton[3] + newton[2]) + raised)
    # In Newton's form of H, `bend` multiplies (s - s_2) (s - s_3), which is x^2 - both s and a
    # constant, and `twist` multiplies that times s - s_1.
    both = s(2, 2) + s(3, 3)
    square = [-both * s(0, 3), 1 - both * s(1, 3)]
    cube = s(0, 1) * square[1] + (s(0, 0) - s(1, 1)) * square[0]
    of_s = chord - both * bend
    column = [of_s * s(0, 3) + twist * cube, of_s * s(1, 3) + bend, chord * s(2, 3)]
    return dot(_power_row(x, 2)[2::-1], column[::-1])


def _tables(x: list[Value], knee: float) -> tuple[Table, Table]:
    """Those of s and r."""
    s = labelled(root(square_plus(x, knee**2)), x, f"sqrt(x^2 + {knee:g}^2)", "s")
    return s, labelled(inverse(s), x, "1 / s", "r")


def _power_row(x: list[Value], exponent: int) -> list[Value]:
    row = unit_row(x)
    with x[0].graph.step(f"divided differences of x^{exponent}", "power"):
        for _ in range(exponent):
            row = row_times(row, plus(x, 0))
    return row


def _mean(fit: mapped.Fit, slope: float, from_origin: bool, sort: bool, x: list[Value]) -> Value:
    """The odd part. `from_origin` costs more and rounds less: see mapped.Fit.apply."""
    order, graph = len(x) - 1, x[0].graph
    with graph.step("sums of samples", "sum"):
        sample_sum = total(x)
    with graph.step("the mean of the straight asymptote", "line"):
        linear = sample_sum * (slope / len(x))
    # Smallest first, a high power of x meets only the differences that are small enough for it.
    x = by_magnitude(x) if sort else x
    s, r = _tables(x, fit.knee)
    row = _power_row(x, abs(order - 1))
    if order and not fit.roots:
        # s P(1 / s) is P(0) s + a shorter polynomial R, which saves a product of tables.
        at_zero, rest = fit.split(0)
        with graph.step("the fitted polynomial in r: its divided differences, by Horner", "poly"):
            newton = horner(rest, [r(i, i) - fit.centre for i in range(order, -1, -1)])
        with graph.step("the mean, by the chain and product rules", "mean"):
            return linear + _through_s(x, s, r, at_zero, newton)
    with graph.step("r less its value at the origin", "offset"):
        r_offset = [v * v * r(i, i) / ((s(i, i) + fit.knee) * -fit.knee) for i, v in enumerate(x)]
    with graph.step("the polynomial's factor, by the product rule", "factor"):
        row = row_times(row, s if order else r)
    curve = fit.apply(row, r, r_offset if from_origin else None)
    with graph.step("add the asymptote", "mean"):
        return linear + curve


def _with_even(odd: Mean, fit: mapped.Fit, sort: bool, x: list[Value]) -> Value:
    """Adds the even part, as x^p (x r)^2 Q(w)."""
    ordered = by_magnitude(x) if sort else x
    _, r = _tables(ordered, fit.knee)

    def xr_squared(i: int, j: int) -> Value:
        """(x r)^2, which keeps its digits near 0, is 1 - (c r)^2, which keeps them elsewhere."""
        if i == j:
            return (ordered[i] * r(i, i)) * (ordered[i] * r(i, i))
        return total([r(i, k) * r(k, j) for k in range(i, j + 1)]) * -(fit.knee**2)

    row = _power_row(ordered, len(x) - 1)
    odd_part = odd(x)
    with x[0].graph.step("the even part: x^p (x r)^2 times its polynomial", "even"):
        return odd_part + fit.apply(row_times(row, xr_squared), r, None)


def _even_fit(
    knee: float, xs: Array, r: Array, y: Array, scale: Array, limit: float
) -> mapped.Fit | None:
    factor = mapped.product(mapped.power(xs, len(xs) + 1), mapped.product(r, r))
    return next(mapped.fits(knee, r, factor, y, scale, limit), None)


def forms(model: Model, order: int, limit: float) -> Iterator[Form]:
    """A candidate for each knee, each count of roots, and each way of trading time for rounding."""
    if model.breakpoints or model.period:
        return
    is_odd = model.is_odd()
    detail = model.grid(0, REACH, 4)
    x = mapped.samples(detail if is_odd else np.append(detail, -model.grid(-REACH, 0, 4)), REACH)
    right, left = model(x), -model(x) if is_odd else model(-x)
    y, even = (right - left) / 2, (right + left) / 2
    scale = np.minimum(model.scale(x, right), model.scale(x, left))
    slope = mapped.slope_at_infinity(x, y)
    y = y - slope * x
    if np.all(abs(y) <= limit * scale) or mapped.slope_at_infinity(x, even):
        return  # a straight line is a piece, and two parts that grow would cancel
    xs = mapped.jet(x, order)
    for knee in mapped.knees(x, y):
        s = mapped.power(mapped.shifted(mapped.product(xs, xs), knee**2), 0.5)
        r = mapped.power(s, -1)
        rest = None if is_odd else _even_fit(knee, xs, r, even, scale, limit / 2)
        factor = mapped.product(mapped.power(xs, abs(order - 1)), s if order else r)
        for fit in mapped.fits(knee, r, factor, y, scale, limit) if is_odd or rest else ():
            name = f"smooth, degree {len(fit.powers) - 1}"
            name += f", and {len(rest.powers) - 1} for the even part" if rest else ""
            for sort in {0: [False], 1: [False], 2: [False, True]}.get(order, [True]):
                for from_origin in (False, True) if fit.roots else (False,):
                    mean = partial(_mean, fit, slope, from_origin, sort)
                    yield Form(name, partial(_with_even, mean, rest, sort) if rest else mean)
