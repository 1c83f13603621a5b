"""Antiderivative antialiasing (ADAA): the mean of f between the latest samples.

Join two samples by a straight line, apply f in continuous time, and average over the step before
sampling again. With F1 the antiderivative of f, that is

    y = (F1(x0) - F1(x1)) / (x0 - x1).

Order p repeats the idea: y = p! Fp[x0, ..., xp], the divided difference of the p-th antiderivative.
By the Hermite-Genocchi formula this is the mean of f under the B-spline whose knots are the
samples. So it is defined when samples coincide, and only the quotient above is ill-conditioned.
forms/ has the ways to compute it without that quotient, and verify/derive.py picks among them.

Where f is linear the mean is that of the samples: a moving average of p + 1, with a delay of p / 2.
Each order also averages the harmonics over one more sample, which weights them by sinc.

Worked case: hard clip, order 1, from 0 to 2. Half of the step has the mean 1/2 and the rest is
clipped to 1, so y = 3/4. The plain shaper, which is order 0, gives 1.

Sources: Parker, Zavalishin and Le Bivic, "Reducing the Aliasing of Nonlinear Waveshaping Using
Continuous-Time Convolution", DAFx 2016; Bilbao, Esqueda, Parker and Välimäki, "Antiderivative
Antialiasing for Memoryless Nonlinearities", IEEE Signal Processing Letters, 2017."""

from ..frontend.model import Model
from ..numerics import Array
from .interface import Exact, ExactMean, Method


class Adaa(Method):
    name = "adaa"
    orders = (0, 1, 2, 3)
    formula = "p! Fp[x0, ..., xp], the mean of f under the B-spline whose knots are the samples"
    probe_count = 40000

    @property
    def small_signal(self) -> tuple[int, ...]:
        return (1,) * (self.order + 1)

    @property
    def smoothing(self) -> int:
        return self.order

    def definition(self, model: Model, x: Array, delayed: Array, mean: ExactMean) -> Exact:
        return Exact(*mean(x))


METHOD = Adaa
