"""Windows of samples that are hard on a kernel, and the check of a program against them."""

from dataclasses import dataclass

import numpy as np

from .common import REACH, Array
from .definitions import exact_and_scale, window_length
from .methods import Variant
from .model import Model
from .program import Program
from .simulate import simulate


def hard_windows(model: Model, length: int, count: int) -> Array:
    """Seeded rows of `length` floats: held, creeping, alternating, on kinks, of mixed scales."""
    rng = np.random.default_rng(length)
    shape = (count, length)

    def magnitudes(low: float, high: float) -> Array:
        return np.asarray(10 ** rng.uniform(low, high, shape) * rng.choice([-1, 1], shape))

    def one_of(*options: Array) -> Array:
        return np.asarray(np.choose(rng.integers(len(options), size=(count, 1)), options))

    detail = rng.choice(model.grid(model.edges[0], model.edges[-1]), shape)
    kinks = rng.choice([0.0, *model.joints], shape)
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
    windows[abs(windows) < 1e-30] = 0
    windows[0] = 0
    return np.asarray(np.clip(windows, -REACH, REACH).astype(np.float32))


@dataclass(frozen=True)
class Verdict:
    error: float  # the worst, relative to the scale
    window: Array


class Probes:
    """Hard windows and the oracle's answers, for one shaper, method and order."""

    def __init__(self, model: Model, variant: Variant) -> None:
        count = int(
            np.clip(1e7 / len(model.series), 3000, 40000 if variant.method == "adaa" else 8000)
        )
        self.windows = hard_windows(model, window_length(variant), count)
        self.exact, self.scale = exact_and_scale(model, variant, 0, self.windows)

    def judge(self, program: Program, count: int | None = None) -> Verdict:
        """Over the first `count` windows, both with and without FMA."""
        windows, exact, scale = self.windows[:count], self.exact[:count], self.scale[:count]
        misses = [abs(simulate(program, windows, fused) - exact) for fused in (True, False)]
        errors = np.nan_to_num(np.maximum(misses[0], misses[1]) / (scale + 1e-45), nan=np.inf)
        return Verdict(float(errors.max()), windows[errors.argmax()])
