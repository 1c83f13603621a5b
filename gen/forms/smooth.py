"""Smooth odd shapers over the whole line: F_p = x^(p-1) s P(w), s = sqrt(x^2 + c^2), r = 1 / s."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..common import REACH
from ..model import Model
from ..program import Value
from . import Form, mapped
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


def forms(model: Model, order: int, limit: float) -> Iterator[Form]:
    if not model.is_smooth_and_odd():
        return
    x = mapped.samples(model.grid(0, REACH, 4), REACH)
    y = model(x)
    scale = model.scale(x, y)
    slope = mapped.slope_at_infinity(x, y)
    y = y - slope * x
    if np.all(abs(y) <= limit * scale):
        return  # a straight line is a piece
    xs = mapped.jet(x, order)
    for knee in mapped.knees(x, y):
        s = mapped.power(mapped.shifted(mapped.product(xs, xs), knee**2), 0.5)
        r = mapped.power(s, -1)
        factor = mapped.product(mapped.power(xs, abs(order - 1)), s if order else r)
        for fit in mapped.fits(knee, r, factor, y, scale, limit):
            name = f"smooth, degree {len(fit.powers) - 1}"
            for sort in {0: [False], 1: [False], 2: [False, True]}.get(order, [True]):
                for careful in (False, True) if fit.roots else (False,):
                    yield Form(name, partial(_mean, fit, slope, careful, sort))
