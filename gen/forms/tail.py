"""A smooth piece from a breakpoint to infinity, which is 0 on the other side.

The identity. Let u be the distance past the breakpoint, or 0 short of it, and r = 1 / (u + c). Then

    p! F_p = u^p (u r) P(w),

with P and w from mapped.py, grows as u^p and is 0 up to the breakpoint. Only the truncated power
u^p has a kink, and the mean of a step is a B-spline's mass, which window.beyond gives. Leibniz's
rule (differences.py) multiplies the rest in. The smooth factors may be taken at the clamped
distances u: with the samples sorted, every term in which the clamp matters is multiplied by 0.

Why nothing cancels. Distances and masses are never negative, and each divisor u + c is at least c.
A window that barely passes the breakpoint gets a product of small numbers, and not the difference
of large ones.

A worked case. f = 1 - 1 / (1 + x)^2 past 0 has F_1 = u (u r), with c = 1 and P = 1. The window
(-1, 3) has 3/4 of its length past 0, and u r is 3/4 at its far end, so the mean is 9/16. The
quotient agrees: (F_1(3) - 0) / 4 = (9/4) / 4.

Sources: Bilbao et al. 2017 for the mean; de Boor, "A Practical Guide to Splines", for B-splines as
divided differences of truncated powers."""

from collections.abc import Iterator
from functools import partial

from ..frontend.model import Model
from ..ir.program import Value
from ..limits import REACH
from . import Form, mapped
from .differences import inverse, labelled, plus, row_times
from .window import ascending, beyond


def _mean(
    fit: mapped.Fit, breakpoint: float, side: int, slope: float, from_origin: bool, x: list[Value]
) -> Value:
    u, mass = beyond(ascending(x), breakpoint, side)
    mass[0] = u[0].graph.value(1)  # it is always multiplied by u[0]
    # Differences of the truncated powers u^m: mass[j] for m = j, then one more u at a time.
    row: list[Value] = []
    with x[0].graph.step("divided differences of the powers of the distance", "power"):
        for value in mass:
            row = [*row_times(row, plus(u, 0)), value]
    with x[0].graph.step("the mean of the straight asymptote", "line"):
        linear = row_times(row, plus(u, 0))[-1] * (slope / len(x))
    r = labelled(inverse(plus(u, fit.knee)), x, f"1 / (distance + {fit.knee:g})", "r")
    # u r is 1 - c r: the first keeps its digits near the breakpoint, the second in its differences.
    with x[0].graph.step("the polynomial's factor, by the product rule", "factor"):
        row = row_times(row, lambda i, j: u[i] * r(i, i) if i == j else r(i, j) * -fit.knee)
    with x[0].graph.step("r less its value at the breakpoint", "offset"):
        r_offset = [v * r(i, i) * (-1 / fit.knee) for i, v in enumerate(u)]
    with x[0].graph.step("add the asymptote", "mean"):
        return linear + fit.apply(row, r, r_offset if from_origin else None)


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
            for from_origin in (False, True) if fit.roots else (False,):
                name = f"tail of degree {len(fit.powers) - 1}"
                yield Form(name, partial(_mean, fit, breakpoint, side, slope, from_origin))
