"""Smooth shapers over the whole line: F_p = x^(p-1) s P(w), s = sqrt(x^2 + c^2), r = 1 / s. An even
part that levels off adds x^(p+2) r^2 Q(w)."""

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
    compose,
    dot,
    horner,
    inverse,
    plus,
    root,
    row_times,
    square_plus,
    unit_row,
)
from .window import by_magnitude, total


def _through_s(x: list[Value], s: Table, r: Table, slope: float, newton: list[Value]) -> Value:
    """Orders 1 and 2 of x^(p-1) H, where H = slope s + R(1 / s) and `newton` holds R's differences.

    H's differences in s are products of the r, which spares the table of r."""
    last = len(x) - 1
    pair = r(last - 1, last - 1) * r(last, last)
    chord = slope - pair * newton[1]
    if last == 1:
        return s(0, 1) * chord
    bend = (r(0, 0) * pair) * (r(0, 0) * newton[2] + newton[1])
    across = (x[0] + x[2]) / (s(0, 0) + s(2, 2))  # s[x_0, x_2]
    return (x[0] * s(0, 1) * across) * bend + (x[0] * s(0, 2) + s(1, 2)) * chord


def _mean(fit: mapped.Fit, slope: float, careful: bool, sort: bool, x: list[Value]) -> Value:
    order = len(x) - 1
    linear = total(x) * (slope / len(x))
    # Smallest first, a high power of x meets only the differences that are small enough for it.
    x = by_magnitude(x) if sort else x
    s = root(square_plus(x, fit.knee**2))
    r = inverse(s)
    row = unit_row(x)
    for _ in range(abs(order - 1)):
        row = row_times(row, plus(x, 0))
    if order and not fit.roots:
        # s P(1 / s) is P(0) s + a shorter polynomial, which saves a product of tables.
        at_zero, rest = fit.split(0)
        if order < 3:
            nodes = [r(i, i) - fit.centre for i in range(order, -1, -1)]
            return linear + _through_s(x, s, r, at_zero, horner(rest, nodes))
        column = compose(rest, r, fit.centre, order)
        return linear + dot(row, [value + at_zero * s(i, order) for i, value in enumerate(column)])
    drop = [v * v * r(i, i) / ((s(i, i) + fit.knee) * -fit.knee) for i, v in enumerate(x)]
    return linear + fit.apply(row_times(row, s if order else r), r, drop if careful else None)


def _with_even(odd: Mean, fit: mapped.Fit, sort: bool, x: list[Value]) -> Value:
    ordered = by_magnitude(x) if sort else x
    r = inverse(root(square_plus(ordered, fit.knee**2)))

    def bend(i: int, j: int) -> Value:
        """(x r)^2, which keeps its digits near 0, is 1 - (c r)^2, which keeps them elsewhere."""
        if i == j:
            return (ordered[i] * r(i, i)) * (ordered[i] * r(i, i))
        return total([r(i, k) * r(k, j) for k in range(i, j + 1)]) * -(fit.knee**2)

    row = unit_row(ordered)
    for _ in ordered[1:]:
        row = row_times(row, plus(ordered, 0))
    return odd(x) + fit.apply(row_times(row, bend), r, None)


def _even_fit(
    knee: float, xs: Array, r: Array, y: Array, scale: Array, limit: float
) -> mapped.Fit | None:
    factor = mapped.product(mapped.power(xs, len(xs) + 1), mapped.product(r, r))
    return next(mapped.fits(knee, r, factor, y, scale, limit), None)


def forms(model: Model, order: int, limit: float) -> Iterator[Form]:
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
                for careful in (False, True) if fit.roots else (False,):
                    mean = partial(_mean, fit, slope, careful, sort)
                    yield Form(name, partial(_with_even, mean, rest, sort) if rest else mean)
