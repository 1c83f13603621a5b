"""Fits a model with cubic cells, as few as will do, for the table (table.py).

A cell's cubic passes through f at both ends and at two points between, which are the zeros of the
Chebyshev polynomial T4, stretched to reach the ends. So the cells join wherever f is continuous, a
cubic piece is met exactly, and the error is within 1.4 times the least that a cubic can have.

1. Cut the line at 0 and at each jump.
2. Split each cell that errs too much: at a breakpoint if it holds any, and else in the middle. So
   the points of a finely sampled smooth curve need not all become edges.
3. The error grows as the fourth power of a cell's width, so its fourth root, the load, adds up
   along the line. Space the edges between breakpoints evenly by load, and split once more."""

from dataclasses import dataclass

import numpy as np

from ..errors import GeneratorError
from ..frontend.model import Model
from ..limits import QUIETEST
from ..numerics import Array, chebyshev_nodes

MAX_CELLS = 2**18
_NODES = (chebyshev_nodes(4)[1:] / chebyshev_nodes(4)[-1] + 1) / 2  # as fractions of a cell
_LOAD = 0.96  # of a cell that is spaced evenly; at 1 it would be on the limit
# Narrower cells, as at the foot of a root, weigh nothing in a window of two different samples.
_NARROWEST, _NARROWEST_SHARE = 2.0**-80, 2.0**-46


@dataclass(frozen=True)
class Cells:
    """Cell i holds edges[i] <= x < edges[i + 1]. Its anchor is the end nearer to 0."""

    edges: Array
    cubics: Array  # [cell, k]: the factor of (x - anchor)^k
    error: float  # the worst, relative to the scale of the error bound

    @property
    def anchors(self) -> Array:
        return _ends(self.edges[:-1], self.edges[1:])[0]


def _ends(low: Array, high: Array) -> tuple[Array, Array]:
    """The one nearer to 0, and the other."""
    return np.where(low >= 0, low, high), np.where(low >= 0, high, low)


def _narrow(low: Array, high: Array) -> Array:
    return np.asarray(high - low <= np.maximum(_NARROWEST, _NARROWEST_SHARE * abs(low)))


def cubic_at(cubics: Array, z: Array) -> Array:
    """Each cubic at its own distances from the anchor."""
    a = np.moveaxis(cubics, -1, 0)
    return np.asarray(a[0] + z * (a[1] + z * (a[2] + z * a[3])))


class _Fitter:
    """Errors are looked for at `count` points of each cell, and at the model's own details."""

    def __init__(self, model: Model, count: int) -> None:
        self.model = model
        self.fractions = np.concatenate([[1e-9, 1e-6, 1e-3], (chebyshev_nodes(count) + 1) / 2])
        details = model.grid(model.edges[0], model.edges[-1], model.degree + 1)
        self.details = np.union1d(details, model.edges)
        self.at_details = model.within(model.cell(self.details), self.details)

    def _scale(self, x: Array, y: Array) -> Array:
        return np.asarray(np.maximum(self.model.scale(x, y), QUIETEST * self.model.size))

    def _values(self, low: Array, high: Array, x: Array) -> Array:
        """For a row of x in each cell. At the cell's ends, f's limits from inside."""
        first, last = self.model.cell(low)[:, None], self.model.cell(high, "left")[:, None]
        return self.model.within(np.clip(self.model.cell(x), first, last), x)

    def cubics(self, low: Array, high: Array) -> Array:
        anchor, far = _ends(low, high)
        width = (far - anchor)[:, None]
        x = np.column_stack([anchor, anchor[:, None] + width * _NODES[:-1], far])
        y = self._values(low, high, x)
        powers = np.arange(1, 4)
        rises = np.linalg.solve(_NODES[:, None] ** powers, (y[:, 1:] - y[:, :1]).T).T
        # What is only the model's rounding is dropped, so that a flat piece is exactly flat.
        noise = 1e-11 * self._scale(x, y)
        rises[abs(rises) < noise[:, 1:].min(axis=1, keepdims=True)] = 0
        start = np.where(abs(y[:, 0]) < noise[:, 0], 0, y[:, 0])
        return np.column_stack([start, rises / width**powers])

    def errors(self, low: Array, high: Array) -> Array:
        """The worst of each cell."""
        cubics, (anchor, far) = self.cubics(low, high), _ends(low, high)
        x = anchor[:, None] + (far - anchor)[:, None] * self.fractions
        y = self._values(low, high, x)
        misses: Array = abs(cubic_at(cubics[:, None], x - anchor[:, None]) - y)
        worst = (misses / self._scale(x, y)).max(axis=1)
        first = np.searchsorted(self.details, low, "right")
        counts = np.searchsorted(self.details, high, "left") - first
        owner = np.repeat(np.arange(len(low)), counts)
        index = (first - np.cumsum(counts) + counts)[owner] + np.arange(len(owner))
        x, y = self.details[index], self.at_details[index]
        misses = abs(cubic_at(cubics[owner], x - anchor[owner]) - y) / self._scale(x, y)
        starts = (np.cumsum(counts) - counts)[counts > 0]
        worst[counts > 0] = np.maximum(worst[counts > 0], np.maximum.reduceat(misses, starts))
        return np.where(_narrow(low, high), 0, worst)


def _middles(breakpoints: Array, low: Array, high: Array) -> Array:
    """Where to split each cell."""
    first, end = np.searchsorted(breakpoints, low, "right"), np.searchsorted(breakpoints, high)
    middles = (low + high) / 2
    middles[first < end] = breakpoints[((first + end) // 2)[first < end]]
    return np.asarray(middles)


def _split(fitter: _Fitter, edges: Array, limit: float) -> Array:
    """The edges, and as many more as bring every cell within the limit."""
    breakpoints = np.array(sorted(fitter.model.breakpoints))
    found, low, high = [edges], edges[:-1], edges[1:]
    while (poor := fitter.errors(low, high) > limit).any():
        low, high = low[poor], high[poor]
        middles = _middles(breakpoints, low, high)
        found.append(middles)
        if sum(map(len, found)) > MAX_CELLS:
            place = middles[abs(middles).argmin()]
            raise GeneratorError(f"needs over {MAX_CELLS} table cells, as near x = {place:.7g}")
        low, high = np.append(low, middles), np.append(middles, high)
    return np.asarray(np.unique(np.concatenate(found)))


def _spaced_evenly(fitter: _Fitter, edges: Array, limit: float) -> Array:
    """Other edges between the same breakpoints, with equal loads."""
    low, high = edges[:-1], edges[1:]
    loads = np.where(_narrow(low, high), 1, (fitter.errors(low, high) / limit) ** 0.25)
    sums = np.append(0, np.cumsum(loads + 1e-3))
    fixed = np.flatnonzero(np.isin(edges, [edges[0], 0, edges[-1], *fitter.model.breakpoints]))
    counts = np.minimum(np.ceil(np.diff(sums[fixed]) / _LOAD), np.diff(fixed))
    steps = np.append(0, np.cumsum(counts))
    between = np.setdiff1d(np.arange(steps[-1]), steps)
    moved = np.interp(np.interp(between, steps, sums[fixed]), sums, edges)
    return np.asarray(np.union1d(edges[fixed], moved))


def _own_values(model: Model) -> tuple[dict[float, float], Array]:
    """Of the jumps at which f is not its limit from the right, as a cell's left edge would have it:
    those with a value of their own, and the places of those that take the limit from the left."""
    places, values = np.array(list(model.jumps)), np.array(list(model.jumps.values()))
    left, right = (
        abs(values - model.within(model.cell(places, side), places))
        <= 1e-9 * model.scale(places, values)
        for side in ("left", "right")
    )
    late = left & ~right & (places != 0) & (places != model.edges[0])
    own = ~right & ~late
    return dict(zip(places[own].tolist(), values[own].tolist())), places[late]


def fit_cells(model: Model, limit: float) -> Cells:
    """Between the model's first edge and its last, to about `limit` times the scale."""
    fitter = _Fitter(model, 12)
    edges = _split(fitter, np.unique([model.edges[0], 0, model.edges[-1], *model.jumps]), limit)
    edges = min(edges, _split(fitter, _spaced_evenly(fitter, edges, limit), limit), key=len)
    error = float(_Fitter(model, 31).errors(edges[:-1], edges[1:]).max())
    # A jump's own value gets a cell that holds one double, or at 0 no sample but 0.
    own, late = _own_values(model)
    after = [np.nextafter(place, np.inf) if place else 2.0**-100 for place in own]
    edges = np.union1d(edges, after)
    cubics = fitter.cubics(edges[:-1], edges[1:])
    held = np.searchsorted(edges, list(own))
    cubics[held] = 0
    cubics[held, 0] = list(own.values())
    return Cells(np.where(np.isin(edges, late), np.nextafter(edges, np.inf), edges), cubics, error)
