"""ADAA by its definition: the mean of f under the B-spline whose knots are the samples.

Plain quadrature in double precision, which shares no algebra with the forms that it judges. The
range of a window is cut at its knots and at the model's edges. On each part both f and the B-spline
are polynomials, so Gauss's rule with enough points is exact. No weight is negative and no
antiderivative is taken, so close samples lose nothing; equal ones give f itself.

For why this is ADAA, see forms/__init__.py. The recurrence is in de Boor, "A Practical Guide to
Splines"."""

import numpy as np

from ..frontend.model import Model
from ..numerics import Array, gauss

_BATCH = 200_000  # cells integrated at a time, to bound memory


def _density(knots: Array, span: int, offset: Array) -> Array:
    """The B-spline of unit area at knots[span] + offset, by the Cox-de Boor recurrence.

    Each row is a window, and its offsets lie between knots `span` and `span + 1`. Positions count
    from the first of those, to keep the digits of a narrow window far from 0. terms[i] is the
    B-spline on knots i to i + k."""
    order = knots.shape[1] - 1
    t = [(knots[:, i] - knots[:, span])[:, None] for i in range(order + 1)]
    terms = {span: 1 / t[span + 1] + 0 * offset}
    for k in range(2, order + 1):
        terms = {
            i: ((offset - t[i]) * terms.get(i, 0) + (t[i + k] - offset) * terms.get(i + 1, 0))
            * (k / (k - 1) / (t[i + k] - t[i]))
            for i in range(max(0, span - k + 1), min(span, order - k) + 1)
        }
    return np.asarray(terms[0])


def _stretches(model: Model, low: Array, high: Array) -> list[tuple[Array, ...]]:
    """[low, high] as stretches (from, to, shift, weight) within the model's own edges.

    A stretch stands for itself moved by `shift`, `weight` times over. A periodic model needs four:
    the first part period, two for all the whole ones, and the last part period."""
    zero = np.zeros_like(low)
    if not model.period:
        return [(low, high, zero, zero + 1)]
    period = model.period
    first, last = np.floor(low / period + 0.5), np.floor(high / period + 0.5)
    whole = np.maximum(last - first - 1, 0)
    start, end = zero - period / 2, zero + period / 2
    # Two points sum a cubic over evenly spaced periods exactly, as Gauss's rule integrates one.
    spread = np.sqrt(np.maximum(whole**2 - 1, 0) / 12)
    return [
        (low - first * period, np.minimum(high - first * period, end), first * period, zero + 1),
        (start, end, ((first + last) / 2 - spread) * period, whole / 2),
        (start, end, ((first + last) / 2 + spread) * period, whole / 2),
        (start, high - last * period, last * period, 1.0 * (last > first)),
    ]


def mean_and_scale(model: Model, windows: Array) -> tuple[Array, Array]:
    """For each row of samples, the exact output and the scale that its error is judged against.

    That is Model.scale of the largest |x| and the largest |f| in the window. For a periodic shaper
    it grows with |x|, as the spacing of floats makes the phase less certain."""
    knots = np.sort(windows.astype(float), axis=1)
    order = knots.shape[1] - 1
    at_knots = model(knots)
    mean = np.where(knots[:, 0] == knots[:, -1], at_knots[:, 0], 0.0)
    peak = abs(at_knots).max(axis=1)
    nodes, weights = gauss((model.degree + order) // 2 + 1)
    for span in range(order):
        for low, high, shift, weight in _stretches(model, knots[:, span], knots[:, span + 1]):
            # List every pair of a window (its owner) and a cell that its stretch touches.
            first = model.cell(low)
            counts = (model.cell(high, "left") - first + 1) * (high > low) * (weight > 0)
            owners = np.repeat(np.arange(len(knots)), counts)
            cells = (first - np.cumsum(counts) + counts)[owners] + np.arange(len(owners))
            for at in range(0, len(owners), _BATCH):
                row, cell = owners[at : at + _BATCH], cells[at : at + _BATCH]
                start = np.maximum(low[row], model.edges[cell])
                width = np.minimum(high[row], model.edges[cell + 1]) - start
                step = width[:, None] * nodes
                y = model.within(cell[:, None], start[:, None] + step)
                offset = (start + (shift[row] - knots[row, span]))[:, None] + step
                part = (y * _density(knots[row], span, offset)) @ weights * width * weight[row]
                mean += np.bincount(row, part, len(mean))
                np.maximum.at(peak, row, abs(y).max(axis=1))
    size = abs(knots).max(axis=1)
    scale = model.scale(size, peak)
    return mean, scale * np.maximum(1, size / 8) if model.period else scale
