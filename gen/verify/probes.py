"""Windows of samples that are hard on a kernel, and the check of a program against them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..frontend.model import Model
from ..ir.program import Program
from ..ir.simulate import simulate
from ..ir.underflow import guarded, underflows
from ..limits import GRID, QUIETEST, REACH
from ..methods.interface import Exact, Method
from ..numerics import Array
from .oracle import mean_and_scale

_QUIET_COUNT = 4000


def hard_windows(model: Model, length: int, count: int) -> Array:
    """Seeded rows of `length` floats: held, creeping, alternating, on kinks, of mixed scales."""
    rng = np.random.default_rng(length)
    shape = (count, length)

    def magnitudes(low: float, high: float) -> Array:
        return np.asarray(10 ** rng.uniform(low, high, shape) * rng.choice([-1, 1], shape))

    def one_of(*options: Array) -> Array:
        return np.asarray(np.choose(rng.integers(len(options), size=(count, 1)), options))

    detail = rng.choice(model.grid(model.edges[0], model.edges[-1]), shape)
    kinks = rng.choice([0.0, *model.breakpoints], shape)
    if model.period:
        kinks += model.period * rng.integers(-1, 2, shape)
    places = [magnitudes(-30, 7), magnitudes(-4, 7), magnitudes(-2, 2), magnitudes(-1, 1)]
    places += [rng.uniform(-3, 3, shape), detail, kinks, kinks * (1 + magnitudes(-7, 0))]
    scattered = np.choose(rng.integers(len(places), size=shape), places)
    base = one_of(*places)[:, :1]
    noise = rng.uniform(-1, 1, shape)
    windows = one_of(
        scattered,
        one_of(*places),
        base * noise,
        base + 0 * noise,
        base * (1 + 2.0**-23 * rng.integers(-3, 4, shape)),
        base * (1 + noise * magnitudes(-6, 0)[:, :1]),
        base + noise * magnitudes(-2, 1)[:, :1],
        base * rng.choice([-1, 1], shape) * (1 + noise * magnitudes(-9, 0)[:, :1]),
        np.where(rng.random(shape) < 0.6, base * (1 + magnitudes(-9, -2)), scattered),
    )
    return _as_samples(windows)


def _as_samples(windows: Array) -> Array:
    """As a shaper can meet them, with silence first."""
    windows = np.round(np.clip(windows, -REACH, REACH) / GRID) * GRID
    windows[0] = 0
    return np.asarray(windows.astype(np.float32))


def quiet_windows(length: int, count: int) -> Array:
    """Seeded rows that make small products: of quiet samples, of their ratios to louder ones, of
    the inverses of huge ones, and of what FMA leaves of 1 - d (1 / d) for d near a power of 2."""
    rng = np.random.default_rng(length)
    shape, column = (count, length), (count, 1)
    octaves = np.array([[-57, -50], [-57, -30], [-36, -10], [-34, 22], [17, 23]])
    exponent = rng.uniform(*octaves[rng.integers(len(octaves), size=count)].T)[:, None]
    level = 2**exponent * rng.choice([-1, 1], column)
    noise, few = rng.uniform(-1, 1, shape), rng.integers(-2, 3, shape)
    creep = level * (1 + noise * 2 ** rng.uniform(-24, 0, column))
    smaller = level * np.sign(noise) * 2 ** rng.uniform(-40, 0, shape)
    options = [
        level * noise,
        creep,
        smaller,
        level * noise * rng.integers(2, size=shape),
        np.where(rng.random(shape) < 0.5, level * noise, GRID * few),
        np.where(rng.random(shape) < 0.5, creep, smaller),
        2 ** np.floor(exponent) * few * (1 + 2.0**-23 * rng.integers(-2, 3, shape)),
    ]
    return _as_samples(np.choose(rng.integers(len(options), size=column), options))


def exact_output(model: Model, method: Method, delay: int | Array, rows: Array) -> Exact:
    """For rows of samples, newest first, without any equaliser. Each may have its own delay."""
    x = rows.astype(float)
    delayed = x[np.arange(len(x)), delay * method.has_delay]
    return method.definition(model, x, delayed, partial(mean_and_scale, model))


@dataclass(frozen=True)
class Verdict:
    error: float  # the worst, relative to the scale
    window: Array


class Probes:
    """Hard windows and the oracle's answers, for one shaper, method and order."""

    def __init__(self, model: Model, method: Method) -> None:
        count = int(np.clip(1e7 / len(model.series), 3000, method.probe_count))
        length = method.window_length
        hard, quiet = hard_windows(model, length, count), quiet_windows(length, _QUIET_COUNT)
        self.windows = np.concatenate([hard, quiet])
        self.hard_count = count
        self.delays = np.arange(len(self.windows)) % length  # for the methods that have one
        exact = exact_output(model, method, self.delays, self.windows)
        self.exact = exact.value
        # Under QUIETEST the bound stops shrinking, but silence stays exact.
        self.scale = np.maximum(exact.scale, QUIETEST * model.size * self.windows.any(axis=1))
        self.excused = float(np.broadcast_to(exact.excused, len(self.windows))[:count].mean())

    def compare(self, kernel: Callable[[Array, bool], Array], count: int | None = None) -> Verdict:
        """Over the first `count` windows, both with and without FMA."""
        windows, exact, scale = self.windows[:count], self.exact[:count], self.scale[:count]
        with np.errstate(all="ignore"):
            misses = np.maximum(*(abs(kernel(windows, fused) - exact) for fused in (True, False)))
            errors = np.nan_to_num(misses / (scale + 1e-300), nan=np.inf)
        return Verdict(float(errors.max()), windows[errors.argmax()])

    def judge(self, program: Program, count: int | None = None) -> Verdict:
        return self.compare(partial(simulate, program), count)

    def guard(self, program: Program, limit: float) -> Program:
        """Against underflow, with an error up to `limit`."""
        some = slice(-_QUIET_COUNT - 500, None)  # with some that are loud
        return guarded(
            program, self.windows[some], self.scale[some], lambda p: self.judge(p).error <= limit
        )

    def underflows(self, program: Program) -> bool:
        return underflows(program, self.windows[-_QUIET_COUNT:])
