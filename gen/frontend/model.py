"""A shaper as piecewise Chebyshev series in double precision: what every form is fitted to.

Formulas (analysis.py) and drawn curves (curve.py) both become a Model, so no later pass needs to
know which it was. The line is cut at `edges` into cells, each short enough for one series to follow
f far more closely than a float can. Most edges are only for accuracy; those at which f has a kink
or a jump are also `breakpoints`. A user of a model mostly needs three things: model(x) for values,
grid() for where to look, and scale() for how much an error there matters."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..numerics import Array, chebyshev_basis, chebyshev_nodes, gauss

Function = Callable[[Array], Array]


def cell_nodes(low: Array, high: Array, count: int) -> Array:
    """A row of Chebyshev points for each cell."""
    return np.asarray(low[:, None] + (high - low)[:, None] * (chebyshev_nodes(count) + 1) / 2)


def series_through(values: Array) -> Array:
    """The Chebyshev series through each row of values at cell_nodes."""
    count = values.shape[1]
    series = values @ chebyshev_basis(chebyshev_nodes(count), count - 1) * (2 / count)
    series[:, 0] /= 2
    return np.asarray(series)


def size_of(x: Array, y: Array) -> float:
    """The height of the curve through these points, or 1 if that is less.

    Far out, heights count in proportion to 1 / |x|, or any curve that grows would have size 1."""
    height = float((abs(y) / np.maximum(1, abs(x) / 16)).max(initial=0))
    return height if height < 0.9999 else 1.0  # a curve may only tend to 1


@dataclass(frozen=True)
class Model:
    """Zero is always an edge. A point on an edge belongs to the cell on its right, unless `jumps`
    has its value.

    Where f tends to 0 at 0, the cell there holds the series of f(x) / x. Its error then shrinks
    with x, so that quiet signals keep their relative accuracy."""

    edges: Array  # ascending; cell i lies between edges i and i + 1
    series: Array  # [cell, term]
    over_x: Array  # for each cell, whether its series is of f(x) / x
    breakpoints: tuple[float, ...] = ()  # the edges at which f is not smooth
    jumps: dict[float, float] = field(default_factory=dict)  # f exactly on each discontinuity
    period: float = 0.0  # if set, the edges span one period
    quiet: bool = True  # errors are judged against size * min(1, |x|) rather than against size
    size: float = 1.0  # see size_of

    @staticmethod
    def sample(f: Function, edges: Array, degree: int, vanishes: tuple[bool, bool]) -> "Model":
        """Interpolates f. `vanishes` says whether it tends to 0 from the left and the right."""
        low, high = edges[:-1], edges[1:]
        over_x = ((high == 0) & vanishes[0]) | ((low == 0) & vanishes[1])
        x = cell_nodes(low, high, degree + 1)
        return Model(edges, series_through(f(x) / np.where(over_x[:, None], x, 1)), over_x)

    @property
    def degree(self) -> int:
        return int(self.series.shape[1]) - 1

    def cell(self, x: Array, side: str = "right") -> Array:
        """The index of the cell of each x. On an edge, `side` says which of the two."""
        index = np.searchsorted(self.edges, x, "left" if side == "left" else "right") - 1
        return np.asarray(np.clip(index, 0, len(self.series) - 1))

    def within(self, cell: Array, x: Array) -> Array:
        """The series of `cell` at x, by Clenshaw's rule."""
        low, high = self.edges[cell], self.edges[cell + 1]
        t = (2 * x - low - high) / (high - low)
        last: Array = np.zeros_like(t)
        before = last
        for k in range(self.degree, 0, -1):
            last, before = self.series[cell, k] + 2 * t * last - before, last
        value = self.series[cell, 0] + t * last - before
        return np.asarray(np.where(self.over_x[cell], value * x, value))

    def wrap(self, x: Array) -> Array:
        """x moved by whole periods to within the edges."""
        return np.asarray(x - self.period * np.floor(x / self.period + 0.5)) if self.period else x

    def __call__(self, x: Array) -> Array:
        x = self.wrap(x)
        y = self.within(self.cell(x), x)
        if not self.jumps:
            return y
        places, values = self._on_jumps
        nearest = np.minimum(np.searchsorted(places, x), len(places) - 1)
        return np.asarray(np.where(x == places[nearest], values[nearest], y))

    @cached_property
    def _on_jumps(self) -> Array:
        """A row of ascending places, and a row of values."""
        return np.array(sorted(self.jumps.items())).T.copy()

    def limit(self, x: float, side: str) -> float:
        """The value approached from the "left" or the "right"."""
        point = np.array([x])
        return float(self.within(self.cell(point, side), point)[0])

    def slope(self) -> float | None:
        """f'(0), if it has one."""
        cells = self.cell(np.array([-1e-300, 0]))
        left, right = self.within(cells, np.array([-1e-200, 1e-200])) * [-1e200, 1e200]
        smooth = self.over_x[cells].all() and abs(left - right) <= 1e-7 * max(self.size, abs(right))
        # An infinite slope, as of a cube root, shows as one far steeper than the curve near it.
        steepest = 1e6 * max(1, abs(self(np.array([-1.0, 1.0]))).max())
        digits = 11 - round(np.log10(self.size))
        return round(float(right), digits) if smooth and abs(right) < steepest else None

    def scale(self, x: Array, y: Array) -> Array:
        """What an error at x, where the model is y, is measured against: |y|, but no less than the
        curve's size, or for a quiet signal its size times |x|. The floor allows for zeros of f."""
        return np.asarray(
            np.maximum(abs(y), self.size * np.minimum(1, abs(x) if self.quiet else 1))
        )

    def grid(self, low: float, high: float, count: int = 8) -> Array:
        """Points strictly between low and high, as dense as the function has detail."""
        inner = self.edges[(self.edges > low) & (self.edges < high)]
        edges = np.concatenate([[low], inner, [high]])
        return cell_nodes(edges[:-1], edges[1:], count).ravel()

    def measured(self) -> "Model":
        """With its size set."""
        x = np.union1d(self.grid(self.edges[0], self.edges[-1]), self.edges)
        return replace(self, size=size_of(x, self(x)))

    def agrees(self, other: Function) -> bool:
        """Whether `other` is the same function, to well within single precision."""
        x = self.grid(self.edges[0], self.edges[-1])
        y = self(x)
        return bool(np.all(abs(y - other(x)) <= 1e-8 * self.scale(x, y)))

    def is_odd(self) -> bool:
        return not self.period and self.agrees(lambda x: -self(-x))

    def cell_means(self) -> Array:
        nodes, weights = gauss(self.degree // 2 + 2)
        x = self.edges[:-1, None] + np.diff(self.edges)[:, None] * nodes
        return np.asarray(self(x) @ weights)

    def mean(self) -> float:
        """Of f between the first edge and the last: for a periodic model, its DC."""
        return float(np.average(self.cell_means(), weights=np.diff(self.edges)))

    def antiderivative(self) -> "Model":
        """Of a periodic model less its mean: periodic too, and itself of zero mean."""
        mean = self.mean()
        starts = np.append(0, np.cumsum((self.cell_means() - mean) * np.diff(self.edges)))
        nodes, weights = gauss(self.degree // 2 + 2)

        def integral(x: Array) -> Array:
            low = self.edges[:-1, None]
            inside = self(low[..., None] + (x - low)[..., None] * nodes) @ weights
            return np.asarray(starts[:-1, None] + (inside - mean) * (x - low))

        result = Model.sample(integral, self.edges, self.degree + 2, (False, False))
        result.series[:, 0] -= result.mean()
        return replace(
            result, breakpoints=self.breakpoints, period=self.period, quiet=False, size=self.size
        )

    def unrolled(self, reach: float) -> "Model":
        """A periodic model as a plain one over [-reach, reach], for reach up to 1.5 periods."""
        shifts = (-self.period, 0.0, self.period)
        edges = np.concatenate([self.edges[:-1] + shift for shift in shifts])
        edges = np.concatenate([[-reach], edges[abs(edges) < reach * (1 - 1e-9)], [reach]])
        left, right = self.over_x[self.cell(np.array([-1e-300, 0]))]
        return replace(
            Model.sample(self, edges, self.degree + 1, (left, right)),
            breakpoints=tuple(
                j + s for s in shifts for j in self.breakpoints if abs(j + s) < reach
            ),
            jumps={j + s: v for s in shifts for j, v in self.jumps.items() if abs(j + s) < reach},
            quiet=self.quiet,
            size=self.size,
        )

    def with_single_breakpoints(self) -> "Model":
        """Rounds each breakpoint to single precision, where samples can fall, and extends the cells
        on either side to meet there. Singular breakpoints, which have tiny cells, stay."""
        rounded = self.edges.astype(np.float32).astype(float)
        widths = np.diff(self.edges)
        room = np.minimum(np.append(0, widths), np.append(widths, 0))
        moves = np.isin(self.edges, self.breakpoints) & (abs(rounded - self.edges) < room / 100)
        edges = np.where(moves, rounded, self.edges)
        x = cell_nodes(edges[:-1], edges[1:], self.degree + 1)
        values = self.within(np.arange(len(x))[:, None], x)
        moved = dict(zip(self.edges.tolist(), edges.tolist()))
        return replace(
            self,
            edges=edges,
            series=series_through(values / np.where(self.over_x[:, None], x, 1)),
            breakpoints=tuple(moved[breakpoint] for breakpoint in self.breakpoints),
        )
