"""Every method by its definition, in double precision, with the scale of its error bound."""

from math import factorial

import numpy as np

from ..frontend.model import Model
from ..limits import LARGEST_VALUE, TOLERANCE
from ..methods.variants import Variant
from ..numerics import Array
from .oracle import mean_and_scale

_GRAZING = 100  # a crossing that magnifies rounding by more than this counts as excused


def window_length(variant: Variant) -> int:
    extra = {"centered": 1, "flat-lagrange": 1, "blamp": variant.order}
    return variant.order + 1 + extra.get(variant.method, 0)


def _crossing(points: Array, level: Array) -> tuple[Array, Array]:
    """The time after the earlier of the middle two points, and the steepness there."""
    count = points.shape[1]
    times = np.arange(count) - (count // 2 - 1.0)
    curve = np.linalg.solve(times[:, None] ** np.arange(count), (points - level[:, None]).T)
    way = np.sign(points[:, count // 2] - points[:, count // 2 - 1])
    t = np.zeros(len(points))
    for width in 0.5 ** np.arange(1, 50):
        t += width * (way * sum(c * (t + width) ** n for n, c in enumerate(curve)) < 0)
    return t, abs(sum(n * c * t ** (n - 1) for n, c in enumerate(curve) if n))


def _corrected(x: Array, low: float, high: float, nudge: Array) -> tuple[Array, Array]:
    """The middle sample, oldest first, and whether a crossing is in reach of it."""
    order = x.shape[1] // 2
    y, touched = np.clip(x[:, order], low, high), np.zeros(len(x), bool)
    for level, side in ((low, -1), (high, 1)):
        outside = side * (x - level) >= 0
        for first in range(order + 1):
            early = first + order // 2
            crosses = outside[:, early] != outside[:, early + 1]
            t, slope = _crossing(x[:, first : first + order + 1], level + nudge)
            away = abs(early + t - order)
            residual = np.maximum(1 - away, 0) ** (order + 2)
            residual = residual if order == 1 else (2 - away) ** 5 - 4 * residual
            y -= side * crosses * slope * residual / factorial(order + 2)
            touched |= crosses
    return y, touched


def _blamp(model: Model, x: Array) -> tuple[Array, Array, Array]:
    low, high = model.breakpoints[0], model.breakpoints[-1]
    inside = np.linspace(low, high, 200)[1:-1]
    for degree in range(1, 18):
        basis = inside[:, None] ** np.arange(1, degree + 1)
        terms = np.linalg.lstsq(basis, model(inside), rcond=None)[0]
        if abs(basis @ terms - model(inside)).max() < 1e-10 * abs(model(inside)).max():
            break
    terms = np.append(terms[::-1], 0)
    size = abs(x).max(axis=1)
    y, touched = _corrected(x, low, high, 0 * size)
    # Where the cubic only grazes a level, rounding moves the crossing a long way.
    nudged = [_corrected(x, low, high, way * TOLERANCE * size)[0] for way in (-1, 1)]
    doubt = touched * (size + np.maximum(*(abs(other - y) for other in nudged)) / TOLERANCE)
    steepness = np.polyval(np.polyder(abs(terms)), abs(y) + TOLERANCE * doubt)
    exact = np.polyval(terms, y)
    # A kernel stops short of overflow.
    held = np.polyval(abs(terms), abs(y) + TOLERANCE * doubt) > LARGEST_VALUE / 2
    scale = np.where(held, np.inf, model.scale(size, exact) + steepness * doubt)
    return exact, scale, held | (doubt > _GRAZING * size)


def exact_and_scale(
    model: Model, variant: Variant, delay: int | Array, rows: Array
) -> tuple[Array, Array]:
    """For rows of samples, newest first, without any equaliser. Each may have its own delay."""
    x, order = rows.astype(float), variant.order
    delayed = x[np.arange(len(x)), delay][:, None]
    if variant.method == "blamp":
        return _blamp(model, x[:, ::-1])[:2]
    if variant.method == "centered":
        middles = ((x[:, [0, 2]] + x[:, [1]]) / 2).astype(np.float32)
        a, b = (mean_and_scale(model, np.column_stack([x[:, 1], m])) for m in middles.T)
        return (a[0] + b[0]) / 2, np.maximum(a[1], b[1])
    if variant.method == "flat-lagrange":
        t = np.sort(x, axis=1)
        low, high = mean_and_scale(model, t[:, :-1]), mean_and_scale(model, t[:, 1:])
        weight = (delayed - t[:, :-1]).sum(axis=1) / (np.ptp(t, axis=1) + 1e-300)
        return low[0] + weight * (high[0] - low[0]), (2 * order + 1) * np.maximum(low[1], high[1])
    mean, scale = mean_and_scale(model, x)
    if variant.method == "adaa":
        return mean, scale
    slope = model.slope() or 0.0
    return mean + slope * (delayed - x).mean(axis=1), scale + abs(slope) * np.ptp(x, axis=1)


def excused(model: Model, variant: Variant, rows: Array) -> float:
    """The share of the rows whose scale is too wide to test much more than a finite output."""
    if variant.method != "blamp":
        return 0.0
    return float(_blamp(model, rows[:, ::-1].astype(float))[2].mean())
