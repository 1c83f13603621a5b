"""ADAA with one more sample, read at a chosen sample, so that small signals pass flat.

Pass a polynomial through the p-th antiderivative at p + 2 samples, and take its p-th derivative at
the sample xd. The paper solves a Vandermonde system for this, which is singular when samples meet.

But that derivative is a straight line in x, and two of its points are known: at the average of any
p + 1 of the samples it equals their ADAA mean. Sort the samples as t0 <= ... <= t(p+1). Let `low`
be the mean without the highest and `high` the mean without the lowest. Their averages are
(t(p+1) - t0) / (p + 1) apart, so

    y = low + w (high - low),  w = ((xd - t0) + ... + (xd - tp)) / (t(p+1) - t0).

No term of that sum exceeds the divisor, so w stays between -p and p + 1, however close the samples.
Where f is linear, y = f(xd). What it does to harmonics depends on d, so it has no equaliser.

Worked case: f = |x|, order 1, on 0, 2, 4 with xd = 2. low = 1, high = 3 and w = 1/2, so y = 2.

Source: Bilbao, Esqueda and Välimäki, "Antiderivative Antialiasing, Lagrange Interpolation and
Spectral Flatness", WASPAA 2017, equations 21 and 22."""

import numpy as np

from ..forms.window import ascending, total
from ..frontend.model import Model
from ..ir.program import TINY, Value
from ..numerics import Array
from .around_mean import AroundMean
from .interface import Exact, ExactMean


class FlatLagrange(AroundMean):
    name = "flat-lagrange"
    orders = (1, 2, 3)
    formula = (
        "the line through the ADAA means of x0, ..., x(p+1) without the highest and without the "
        "lowest, read at the delayed sample"
    )
    has_delay = True

    @property
    def history(self) -> int:
        return self.order + 1

    def before_mean(self, x: list[Value], delayed: Value) -> tuple[list[Value], list[Value]]:
        t = ascending(x)
        return t, [total([delayed - knot for knot in t[:-1]]) / (t[-1] - t[0]).max(TINY)]

    def after_mean(
        self, x: list[Value], means: list[Value], weights: list[Value], taps: list[Value]
    ) -> Value:
        low, high = means
        return low + weights[0] * (high - low)

    def definition(self, model: Model, x: Array, delayed: Array, mean: ExactMean) -> Exact:
        t = np.sort(x, axis=1)
        (low, low_scale), (high, high_scale) = mean(t[:, :-1]), mean(t[:, 1:])
        weight = (delayed[:, None] - t[:, :-1]).sum(axis=1) / (np.ptp(t, axis=1) + 1e-300)
        magnification = 2 * self.order + 1  # the most that |1 - w| + |w| can be
        return Exact(low + weight * (high - low), magnification * np.maximum(low_scale, high_scale))


METHOD = FlatLagrange
