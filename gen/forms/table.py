"""The general form, for any number of pieces: short polynomials in a table of cells.

It integrates f against the B-spline as the definition says (de Boor; see window.py). Each gap
between sorted samples is two part cells, taken by Gauss's rule, and a run of whole ones. Running
sums would cancel, so runs come from a disjoint sparse table: any run is two stored ones, which meet
at the edge whose index has the most trailing zeros. The run from edge 3 to edge 7, say, is 3 to 4
and 4 to 7. No weight is ever negative, so nothing cancels that does not in f itself."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from math import comb

import numpy as np

from ..errors import GeneratorError
from ..frontend.model import Model
from ..ir.program import Value
from ..numerics import Array, chebyshev_nodes, gauss
from . import Form
from .differences import horner
from .pieces import on_jumps
from .window import Sorted, ascending, inverse_gap, masses, total

MAX_CELLS = 8000
_FORMULA_DEGREE = 5
_INDEX_BASE = 2.0**14  # added to indices, it gives them one exponent, so that their bits line up


@dataclass(frozen=True)
class Cells:
    """Cell i is the polynomial coefficients[i] in (x - anchors[i]) / widths[i], from 0 to 1."""

    edges: Array
    anchors: Array
    widths: Array
    coefficients: Array

    def at(self, cell: Array, x: Array) -> Array:
        z = (x - self.anchors[cell]) / self.widths[cell]
        return np.asarray(
            sum(column[cell] * z**k for k, column in enumerate(self.coefficients.T))
        )


def _fit(model: Model, edges: Array, degree: int, limit: float) -> tuple[Cells, Array]:
    """Cells anchored at the end nearer to 0, and which of them are not good enough."""
    low, high = edges[:-1], edges[1:]
    anchors, widths = np.where(low >= 0, low, high), np.where(low >= 0, high - low, low - high)
    ends = np.where(low >= 0, model.cell(anchors), model.cell(anchors, "left"))
    start = model.within(ends, anchors)
    z = (chebyshev_nodes(degree) + 1) / 2
    rises = model(anchors[:, None] + widths[:, None] * z) - start[:, None]
    terms = np.linalg.solve(z[:, None] ** np.arange(1, degree + 1), rises.T).T
    coefficients = np.column_stack([start, terms])
    z = np.concatenate([[1e-9, 1e-6], (chebyshev_nodes(24) + 1) / 2, [1 - 1e-9]])
    x = anchors[:, None] + widths[:, None] * z
    y = model(x)
    basis = z ** np.arange(degree + 1)[:, None]
    scale = model.scale(x, y)
    inexact = abs(coefficients @ basis - y) > limit * scale
    cancels = abs(coefficients) @ basis > scale * max(3, limit * 1e7)
    return Cells(edges, anchors, widths, coefficients), (inexact | cancels).any(axis=1)


def tabulate(model: Model, limit: float) -> Cells:
    degree = model.degree if model.degree <= 3 else _FORMULA_DEGREE
    cuts = np.array([model.edges[0], 0, model.edges[-1], *model.breakpoints])
    # A narrow feature shows in the model's own cells; those of a singularity are too many.
    narrow = np.diff(model.edges) / (abs(model.edges[:-1]) + 1e-300)
    cuts = np.append(cuts, model.edges[:-1][(narrow < 0.05) & (narrow > 1e-5)])
    edges = np.unique(cuts.astype(np.float32)).astype(float)
    while True:
        cells, poor = _fit(model, edges, degree, limit)
        middles = (edges[:-1] + np.diff(edges) / 2)[poor].astype(np.float32)
        finer = np.union1d(edges, middles[(middles == 0) | (abs(middles) >= 2.0**-125)])
        if len(finer) == len(edges):
            return cells
        if len(finer) > MAX_CELLS:
            place = min(middles, key=abs)
            raise GeneratorError(f"needs over {MAX_CELLS} table cells, as near x = {place:.7g}")
        edges = finer


def _runs(cells: Cells, order: int) -> Array:
    """[k, level, edge]: the mean of f times Bernstein polynomial k over the run between that edge
    and the middle of its block of 2^(level + 1) edges."""
    edges, count = cells.edges, len(cells.edges)
    nodes, weights = gauss((cells.coefficients.shape[1] + order) // 2 + 1)
    x = edges[:-1, None] + np.diff(edges)[:, None] * nodes
    parts = cells.at(np.arange(count - 1)[:, None], x) * weights * np.diff(edges)[:, None]
    result = np.zeros((order, (count - 1).bit_length(), count))
    for level in range(result.shape[1]):
        for middle in range(1 << level, count, 2 << level):
            below = np.arange(middle - 1, middle - (1 << level) - 1, -1)
            above = np.arange(middle + 1, min(middle + (1 << level), count))
            for ends, run, flip in ((below, below, True), (above, above - 1, False)):
                # Powers of the distance from the middle add up outwards without cancelling.
                distance, length = abs(x[run] - edges[middle]), abs(edges[ends] - edges[middle])
                means = [
                    np.cumsum((parts[run] * distance**n).sum(axis=1)) / length ** (n + 1)
                    for n in range(order)
                ]
                for k in range(order):
                    result[order - 1 - k if flip else k, level, ends] = sum(
                        (-1) ** (n - k) * comb(order - 1, n) * comb(n, k) * means[n]
                        for n in range(k, order)
                    )
    return result


def _find(cells: Cells, x: Value) -> Value:
    """The cell of x, by bisection."""
    starts = cells.edges[:-1]
    steps = (len(starts) - 1).bit_length()
    padded = np.append(starts, np.full(2**steps - len(starts), 3e38))
    index = x.graph.value(0)
    for step in (2**k for k in reversed(range(steps))):
        trial = index + step
        index = x.below(padded[step] if trial.constant else trial.lookup(padded), index, trial)
    return index


def _local(cells: Cells, cell: Value, x: Value) -> Value:
    return (x - cell.lookup(cells.anchors)) * cell.lookup(1 / cells.widths)


def _value(cells: Cells, cell: Value, z: Value) -> Value:
    return horner([cell.lookup(column) for column in cells.coefficients.T], [z])[0]


def _blossom(weights: list[Value], fractions: list[Value]) -> Value:
    """De Casteljau's rule, with a fraction of its own for each step."""
    for fraction in fractions:
        weights = [a * (1 - fraction) + b * fraction for a, b in zip(weights, weights[1:])]
    return weights[0]


def _gap(cells: Cells, runs: Array, mass: list[Value], t: list[Value], cell: list[Value]) -> Value:
    """The integral of f times the B-spline from t[0] to t[1], over the order."""
    (low, high), (first, last), degree = t, cell, len(mass) - 1
    per_gap = inverse_gap(low, high)
    after = first + 1
    head = after.lookup(cells.edges).min(high)
    foot = last.lookup(cells.edges).max(head)
    terms = []
    nodes, weights = gauss((cells.coefficients.shape[1] + degree + 1) // 2)
    for index, start, end in ((first, low, head), (last, foot, high)):
        z, fraction = _local(cells, index, start), (start - low) * per_gap
        z_step, share = (end - start) * index.lookup(1 / cells.widths), (end - start) * per_gap
        samples = [
            _value(cells, index, z + z_step * node)
            * (_blossom(mass, [fraction + share * node] * degree) * weight)
            for node, weight in zip(nodes, weights)
        ]
        terms.append(share * total(samples))
    # Where no whole cell lies between, head and foot are equal and both runs get no weight.
    after = after.min(last)
    differing = (after + _INDEX_BASE).apply("xor", last + _INDEX_BASE).apply("xor", _INDEX_BASE)
    levels = np.floor(np.log2(np.maximum(np.arange(2 ** runs.shape[1]), 1)))
    differing -= _INDEX_BASE
    block, row = differing.lookup(2**levels), differing.lookup(levels * runs.shape[2])
    middle = ((last + 0.5) / block - 0.5).rounded() * block
    split = middle.lookup(cells.edges).max(head).min(foot)
    for index, start, end in ((after, head, split), (last, split, foot)):
        near, far = (start - low) * per_gap, (end - low) * per_gap
        means = [
            (row + index).lookup(runs[k]) * _blossom(mass, [near] * (degree - k) + [far] * k)
            for k in range(degree + 1)
        ]
        terms.append((end - start) * per_gap * total(means))
    return total(terms)


def _mean(cells: Cells, runs: Array, x: list[Value]) -> Value:
    t = ascending(x)
    # The cell rises with x, so sorting the cells matches sorting the samples, and each sample is
    # searched for only once in its passage through the window.
    with t[0].graph.step("find each sample's cell, by bisection", "cell"):
        found = [_find(cells, sample) for sample in x]
    cell = ascending(Sorted(found) if isinstance(x, Sorted) else found)
    with t[0].graph.step("the curve's value at a sample", "value"):
        held = _value(cells, cell[0], _local(cells, cell[0], t[0]))
    if len(x) == 1:
        return held
    with t[0].graph.step("integrate each gap: two part cells and a run of whole ones", "gap"):
        gaps = [
            _gap(cells, runs, m, t[i : i + 2], cell[i : i + 2]) for i, m in enumerate(masses(t))
        ]
    with t[0].graph.step("add up the gaps, unless the samples are equal", "mean"):
        return (t[-1] - t[0]).below(2.0**-124, held, total(gaps) * (len(x) - 1))


def forms(model: Model, order: int, limit: float) -> Iterator[Form]:
    if not model.period:
        cells = tabulate(model, limit)
        mean = partial(_mean, cells, _runs(cells, order))
        yield Form(f"table of {len(cells.widths)} cells", partial(on_jumps, model, mean))
