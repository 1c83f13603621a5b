"""First-order ADAA over an interval that is centred on a sample, which keeps more treble.

Join the samples by straight lines as ADAA does, but average f from half a step before x1 to half a
step after it. With A(a, b) the mean of f from a to b,

    y = (A(x1, (x1 + x2) / 2) + A(x1, (x1 + x0) / 2)) / 2.

The delay is a whole sample. Where f is linear, A(a, b) = (a + b) / 2, so y = (x0 + 6 x1 + x2) / 8.
Unlike a moving average, that has no zero on the unit circle, so it can be undone even at factor 1:
1 + 6/z + 1/z^2 has the magnitude of (1 + a/z)^2 / a with a = 1 / (3 + sqrt 8), and the one-pole
filter y = (1 + a) x - a y1, once before the shaper and once after, makes the magnitude flat.

Worked case: hard clip on 0, 0, 4, oldest first. A(0, 0) = 0 and A(0, 2) = 3/4, so y = 3/8.

Source: Vicanek, "Note on Alias Suppression in Digital Distortion", equation 4."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ..forms import Form
from ..frontend.model import Model
from ..ir.program import Value
from ..numerics import Array
from .around_mean import AroundMean
from .interface import Exact, ExactMean, Method

_POLE = 1 / (3 + math.sqrt(8))


class Centered(Method):
    name = "centered"
    orders = (1,)
    formula = "the mean of f from half a step before x1 to half a step after it"
    # The one-pole's impulse response is far under the rounding of a float after 12 taps, so it
    # needs no recursion. Those taps factor into a filter of 4 and a sparse one of 3.
    equaliser_at_factor_1 = (
        tuple((1 + _POLE) * (-_POLE) ** n for n in range(4)),
        tuple(0.0 if n % 4 else _POLE**n for n in range(9)),
    )
    history = 2
    small_signal = (1, 6, 1)
    smoothing = 1

    def forms(self, model: Model, mean: Callable[[int], Form | None]) -> Iterator[Form]:
        first_order = mean(1)
        assert first_order, "without one, this method reads the table"
        half_step = first_order.mean

        def program(x: list[Value]) -> Value:
            halves = [half_step([x[1], (x[1] + end) * 0.5]) for end in (x[2], x[0])]
            return (halves[0] + halves[1]) * 0.5

        yield Form("two means of order 1", program)

    def around_mean(self) -> AroundMean:
        return _CenteredAroundMean(self.order)

    def definition(self, model: Model, x: Array, delayed: Array, mean: ExactMean) -> Exact:
        # The midpoints are rounded as a kernel's are: on a steep curve that alone would show.
        middles = ((x[:, [0, 2]] + x[:, [1]]) / 2).astype(np.float32)
        newer, older = (mean(np.column_stack([x[:, 1], middle])) for middle in middles.T)
        return Exact((newer[0] + older[0]) / 2, np.maximum(newer[1], older[1]))


class _CenteredAroundMean(AroundMean, Centered):
    def before_mean(self, x: list[Value], delayed: Value) -> tuple[list[Value], list[Value]]:
        return [(x[1] + x[2]) * 0.5, x[1], (x[1] + x[0]) * 0.5], []

    def after_mean(
        self, x: list[Value], means: list[Value], weights: list[Value], taps: list[Value]
    ) -> Value:
        return (means[0] + means[1]) * 0.5


METHOD = Centered
