"""Drawn and measured curves: their points, joined."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..errors import GeneratorError
from ..limits import REACH
from ..numerics import Array
from .model import Function, Model, cell_nodes, series_through


@dataclass(frozen=True)
class Curve:
    """Flat outside its points. An x that is given twice is a jump, and has the second y itself."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    cubic: bool
    path: Path | None

    def _runs(self) -> list[Array]:
        """The rows x and y of each stretch between jumps. A jump at an end gets a flat beyond."""
        points = np.array([self.x, self.y], float)
        if self.x[0] == self.x[1]:
            points = np.column_stack([points[:, 0] - [1, 0], points])
        if self.x[-2] == self.x[-1]:
            points = np.column_stack([points, points[:, -1] + [1, 0]])
        return list(np.hsplit(points, 1 + np.flatnonzero(np.diff(points[0]) == 0)))

    def knots(self) -> list[float]:
        """The ends of the segments."""
        return list(np.unique(np.hstack(self._runs())[0]).tolist())

    def cubics(self) -> Array:
        """For each segment, descending powers of the distance from its start."""

        def joined(x: Array, y: Array) -> Array:
            if self.cubic and len(x) > 2:
                from scipy.interpolate import PchipInterpolator  # slow to load

                return np.asarray(PchipInterpolator(x, y).c)
            slopes = np.diff(y) / np.diff(x)
            return np.array([0 * slopes, 0 * slopes, slopes, y[:-1]])

        return np.hstack([joined(*run) for run in self._runs()])

    def _function(self) -> Function:
        from scipy.interpolate import PPoly

        knots = self.knots()
        curve = PPoly(self.cubics(), knots)
        return lambda x: np.asarray(curve(np.clip(x, knots[0], knots[-1])))

    def between(self, low: float, high: float) -> "Curve":
        """Without the points outside, and with one at each cut."""
        if high <= self.x[0] or low >= self.x[-1]:
            raise GeneratorError(f"range: misses the points, from {self.x[0]:g} to {self.x[-1]:g}")
        ends = self._function()(np.array([low, high])).tolist()
        points = [(x, y) for x, y in zip(self.x, self.y) if low < x <= high]
        points[:0] = [(low, ends[0])] * (low >= self.x[0])
        points += [(high, ends[1])] * (points[-1][0] < high < self.x[-1])
        x, y = zip(*points)
        return replace(self, x=x, y=y)

    def model(self) -> Model:
        curve, knots = self._function(), self.knots()
        origin = float(curve(np.zeros(1))[0])

        def f(x: Array) -> Array:
            return curve(x) - origin

        pairs = zip(self.x, self.x[1:], self.y[1:])
        jumps = {x: y - origin for before, x, y in pairs if before == x}
        edges = np.union1d([-REACH, 0, REACH], knots)
        model = Model.sample(f, edges, 3 if self.cubic else 1, (0 not in jumps, True))
        flat = [i for i in (0, -1) if knots[i] != 0]
        nodes = cell_nodes(edges[:-1], edges[1:], 1)
        for i in flat:  # exactly, or the far end would show the rounding of a slope
            model.series[i] = 0
            model.series[i, 0] = series_through(f(nodes[[i]]))[0, 0]
        model = replace(model, breakpoints=tuple(dict.fromkeys(self.x)), jumps=jumps)
        return model.with_single_breakpoints().measured()
