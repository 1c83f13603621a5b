"""A smooth piece from a breakpoint to infinity: F_p = u^(p+1) r P(w), with u the distance past the
breakpoint and r = 1 / (u + c). F_p has a p-fold zero at the breakpoint, so it continues as 0 short of it."""

from collections.abc import Iterator
from functools import partial

from ..frontend.model import Model
from ..ir.program import Value
from ..limits import REACH
from . import Form, mapped
from .differences import inverse, plus, row_times
from .window import ascending, beyond


def _mean(
    fit: mapped.Fit, breakpoint: float, side: int, slope: float, careful: bool, x: list[Value]
) -> Value:
    u, mass = beyond(ascending(x), breakpoint, side)
    mass[0] = u[0].graph.value(1)  # it is always multiplied by u[0]
    # Differences of the truncated powers u^m: mass[j] for m = j, then one more u at a time.
    row: list[Value] = []
    for value in mass:
        row = [*row_times(row, plus(u, 0)), value]
    linear = row_times(row, plus(u, 0))[-1] * (slope / len(x))
    r = inverse(plus(u, fit.knee))
    # u r is 1 - c r: the first keeps its digits near the breakpoint, the second in its differences.
    row = row_times(row, lambda i, j: u[i] * r(i, i) if i == j else r(i, j) * -fit.knee)
    drop = [v * r(i, i) * (-1 / fit.knee) for i, v in enumerate(u)]
    return linear + fit.apply(row, r, drop if careful else None)


def forms(model: Model, breakpoint: float, side: int, order: int, limit: float) -> Iterator[Form]:
    """For f(x) - f(breakpoint) on the given side of the breakpoint, and 0 on the other."""
    detail = model.grid(min(breakpoint, side * REACH), max(breakpoint, side * REACH), 4)
    u = mapped.samples(side * (detail - breakpoint), REACH - abs(breakpoint))
    x = breakpoint + side * u
    scale = model.scale(x, model(x))
    y = model(x) - model.limit(breakpoint, "right" if side > 0 else "left")
    slope = mapped.slope_at_infinity(u, y)
    y = y - slope * u
    us = mapped.jet(u, order)
    for knee in mapped.knees(u, y):
        r = mapped.power(mapped.shifted(us, knee), -1)
        factor = mapped.product(mapped.power(us, order + 1), r)
        for fit in mapped.fits(knee, r, factor, y, scale, limit):
            for careful in (False, True) if fit.roots else (False,):
                name = f"tail of degree {len(fit.powers) - 1}"
                yield Form(name, partial(_mean, fit, breakpoint, side, slope, careful))
