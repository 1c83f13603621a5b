"""Turns a formula into a model of f(x) - f(0), or says why it is no shaper.

1. Cut the line, or one period (period.py), at 0, at each breakpoint (breakpoints.py) and octave.
2. Interpolate each cell at Chebyshev points, and halve it until the last terms of its series are
   negligible. For a smooth function they fall geometrically, so they estimate the error.
3. Compare with a dense scan. If a narrow feature fell between the points, cut there and repeat.
4. Note where f jumps, and measure its size.

A cell that never converges shows a pole or an endless oscillation; the error names the place."""

from dataclasses import replace

import numpy as np

from ..errors import Endless, GeneratorError
from ..limits import LARGEST_VALUE, REACH, SMALLEST_SIZE
from ..numerics import Array
from .breakpoints import MAX_KINKS, find_breakpoints, scan_grid
from .evaluate import Evaluator, quick
from .model import Model, cell_nodes, series_through, size_of
from .period import find_period
from .tree import Node

_NODES = 17  # points in a cell, and so terms in its series
_ACCURACY = 1e-10  # of the model, relative to Model.scale
_MAX_CELLS = 3000  # besides those that it starts with


def _check_size(x: Array, y: Array) -> None:
    large = abs(y) > LARGEST_VALUE
    if large.any():
        raise GeneratorError(
            f"a pole or overflow: |f| passes {LARGEST_VALUE:g} at x = "
            f"{float(min(x[large], key=abs)):.7g}"
        )


def _refine(f: Evaluator, edges: Array, vanishes: tuple[bool, bool]) -> Model:
    """Halves cells until their series converge. `vanishes` is as for Model.sample."""
    low, high = edges[:-1], edges[1:]
    done: list[tuple[Array, Array, Array]] = []
    while len(low):
        x = cell_nodes(low.astype(np.longdouble), high.astype(np.longdouble), _NODES)
        y = f(x)
        _check_size(x, y)
        over_x = ((high == 0) & vanishes[0]) | ((low == 0) & vanishes[1])
        divisor = np.where(over_x[:, None], x, 1).astype(float)
        series = series_through(y / divisor)
        scale = (np.maximum(abs(y), f.size * np.minimum(1, abs(x))) / abs(divisor)).min(axis=1)
        size = np.maximum(abs(low), abs(high))
        noise = 1e-17 * abs(series[:, 1]) * size / (high - low)  # from rounding x itself
        converged = abs(series[:, -3:]).sum(axis=1) <= _ACCURACY * scale + noise
        smallest = high - low <= np.maximum(1e-13 * size, 2.0**-130)
        # A cusp, as of a root, flattens out in a tiny cell. A pole still swings.
        pole = smallest & ~converged & (np.ptp(y, axis=1) > 1e-2 * np.maximum(scale, f.size))
        pole &= ~over_x
        if pole.any():
            raise GeneratorError(f"a pole near x = {low[pole][0]:.7g}")
        keep = converged | smallest
        done.append((low[keep], series[keep], over_x[keep]))
        low, high = low[~keep], high[~keep]
        if sum(len(part[0]) for part in done) + 2 * len(low) > _MAX_CELLS + len(edges):
            peak = np.unravel_index(abs(y[~keep]).argmax(), y[~keep].shape)
            place = float(x[~keep][peak])
            raise Endless(f"oscillates without end or has a pole, near x = {place:.7g}")
        middle = (low + high) / 2
        low, high = np.append(low, middle), np.append(middle, high)
    starts, series, over_x = (np.concatenate(column) for column in zip(*done))
    order = np.argsort(starts)
    if len(edges) > _MAX_CELLS:  # a staircase is quicker to work with without its empty terms
        needed = abs(series) > 1e-13 * np.maximum(
            abs(series[:, :1]), f.size * abs(starts[:, None]).clip(0, 1)
        )
        series = series[:, : max(1, *np.flatnonzero(needed.any(axis=0))) + 1]
    return Model(np.append(starts[order], edges[-1]), series[order], over_x[order], size=f.size)


def _missed(model: Model, f: Evaluator, grid: Array) -> list[float]:
    """Points of narrow features that fell between a cell's nodes, one for each such cell."""
    y = model(grid)
    limit = 100 * _ACCURACY * model.scale(grid, y)
    excess = np.nan_to_num(abs(quick(f.formula, grid) - float(f.origin) - y) / limit, nan=np.inf)
    suspects = np.flatnonzero(excess > 1)
    suspects = suspects[np.argsort(-excess[suspects], kind="stable")]
    worst = suspects[np.unique(model.cell(grid[suspects]), return_index=True)[1]]
    return [grid[i] for i in worst if abs(f.at(grid[i]) - y[i]) > limit[i]]


def _at_each(f: Evaluator, x: Array) -> Array:
    """In mpmath, unless they are very many."""
    return f(x.astype(np.longdouble)) if len(x) > MAX_KINKS else np.array(list(map(f.at, x)))


def _clear_of(grid: Array, breakpoints: list[float]) -> Array:
    places = np.array([-np.inf, *breakpoints, np.inf])
    after = np.searchsorted(places, grid)
    distance = np.minimum(places[after] - grid, grid - places[after - 1])
    return np.asarray(grid[distance > 1e-9 * abs(grid)])


def _jumps(model: Model, f: Evaluator) -> dict[float, float]:
    """The breakpoints at which the two limits and the value are not all equal, with the value."""
    places = np.array(model.breakpoints, float)
    floats = places.astype(np.float32).astype(float)
    seam = places == model.edges[0]
    before = np.where(seam, model.edges[-1], places)
    left = model.within(model.cell(before, "left"), before)
    right = model.within(model.cell(places), places)
    own = np.where(seam, right, _at_each(f, floats))
    values = np.array([left, right, own])
    size = np.maximum(model.size * np.clip(abs(places), 1e-6, 1), abs(values).max(axis=0))
    # A breakpoint that no float can hit is a jump only if its limits plainly differ.
    plain = (places == floats) | (abs(left - right) > 1e-3 * size)
    jumps = plain & (np.ptp(values, axis=0) > 1e-7 * size)
    return dict(zip(places[jumps].tolist(), own[jumps].tolist()))


def _seam_is_smooth(model: Model) -> bool:
    """Whether one series fits across the place where the period wraps."""
    width = min(model.edges[1] - model.edges[0], model.edges[-1] - model.edges[-2]) / 4
    seam = model.edges[-1:]
    series = series_through(model(cell_nodes(seam - width, seam + width, _NODES)))
    return bool(abs(series[0, -3:]).sum() < 10 * _ACCURACY * max(model.size, abs(series).max()))


def _rough_size(f: Evaluator, reach: float) -> float:
    """From a scan, to set how closely the model must follow. The scan may be all rounding, so it
    only chooses where to look."""
    x = scan_grid(reach)[1:-1:7]
    y = quick(f.formula, x) - float(f.origin)
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    x = np.append(x[np.argsort(abs(y) / np.maximum(1, abs(x)))[-1:]], x[:: len(x) // 16 + 1])
    try:
        size = size_of(x, np.array([f.at(point) for point in x]))
    except GeneratorError:
        return 1.0  # the fit finds the fault, and names a better place
    return max(size, SMALLEST_SIZE)


def analyse(formula: Node, period: float = 0.0) -> Model:
    """With a period, the formula is read from -period / 2 to period / 2 and repeated."""
    period = period or find_period(formula)
    reach = period / 2 or REACH
    f = Evaluator(formula)
    breakpoints = find_breakpoints(formula, reach)
    for breakpoint in breakpoints[:MAX_KINKS]:
        f.at(breakpoint)  # a division by zero here is the clearest sign of a pole
    f.size = _rough_size(f, reach)
    vanishes = (abs(f.at(-1e-60)) < 1e-13 * f.size, abs(f.at(1e-60)) < 1e-13 * f.size)
    octaves = reach * 2.0 ** -np.arange(1 if period else 25)
    cuts = [0.0, *breakpoints]
    edges = np.concatenate([-octaves, octaves])
    # An octave's edge just beside a breakpoint would leave a sliver of a cell.
    apart = abs(edges[:, None] - np.array(cuts)).min(axis=1) > 0.01 * abs(edges)
    edges = np.union1d(edges[apart | (abs(edges) == reach)], cuts)
    grid = scan_grid(reach)[1:-1]
    grid = _clear_of(grid[abs(grid) > 1e-6], breakpoints)
    for _ in range(8):
        model = _refine(f, edges, vanishes)
        missed = _missed(model, f, grid)
        if not missed:
            break
        around = np.outer(missed, [1 - 1e-2, 1 - 1e-4, 1 + 1e-4, 1 + 1e-2]).ravel()
        edges = np.union1d(edges, around[abs(around) < reach])
    else:
        raise GeneratorError(f"a pole or too narrow a spike near x = {missed[0]:.7g}")
    model = replace(model, breakpoints=tuple(breakpoints), period=period).with_single_breakpoints()
    if period and not _seam_is_smooth(model):
        model = replace(model, breakpoints=(-reach, *model.breakpoints))
    return replace(model, jumps=_jumps(model, f)).measured()
