"""ADAA of the nonlinear part of f alone, so that small signals pass with a flat response.

Split f(x) into f'(0) x and a rest. The linear part cannot alias, so it needs only a delay of d
samples; ADAA would replace it by the samples' average m. With A the ADAA mean of all of f,

    y = A + f'(0) (xd - m).

On a large, slow signal xd - m would cancel, so it is summed from the steps sk = xk - x(k+1).
At order p, (p + 1) (xd - m) takes sk with the weight -(k + 1) for k < d, and p - k otherwise.
The added term is not bounded by f: it grows with the drive.

Worked case: hard clip, order 1, delay 0, from 0 to 2. A = 3/4 and x0 - m = 1, so y = 7/4.

Source: Bilbao, Esqueda and Välimäki, "Antiderivative Antialiasing, Lagrange Interpolation and
Spectral Flatness", WASPAA 2017, equation 16."""

import numpy as np

from ..forms.window import total
from ..frontend.model import Model
from ..ir.program import Value
from ..numerics import Array
from .around_mean import AroundMean
from .interface import Exact, ExactMean, Need


class FlatSimple(AroundMean):
    name = "flat-simple"
    orders = (1, 2, 3)
    formula = "the ADAA mean + f'(0) (the delayed sample - the average of x0, ..., xp)"
    need = Need(
        "DEBURR_ERROR_NO_SLOPE",
        "needs a shaper with a slope at 0",
        lambda model: model.slope() is not None,
    )
    has_delay = True

    @property
    def smoothing(self) -> int:
        return self.order

    def taps(self, delay: int) -> list[float]:
        return [-(k + 1) if k < delay else self.order - k for k in range(self.order)]

    @property
    def slope_divisor(self) -> int:
        return self.order + 1

    def after_mean(
        self, x: list[Value], means: list[Value], weights: list[Value], taps: list[Value]
    ) -> Value:
        return total([means[0], *((x[k] - x[k + 1]) * tap for k, tap in enumerate(taps))])

    def definition(self, model: Model, x: Array, delayed: Array, mean: ExactMean) -> Exact:
        value, scale = mean(x)
        slope = model.slope() or 0.0
        linear = slope * (delayed[:, None] - x).mean(axis=1)
        return Exact(value + linear, scale + abs(slope) * np.ptp(x, axis=1))


METHOD = FlatSimple
