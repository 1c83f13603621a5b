"""Places the positions of a shaper's knob. Between two of them the kernel blends their curves.

From the two ends, the stretch whose blend strays most from the formula is halved, until all are
close enough. So positions crowd where the curve changes most unevenly, and a formula that is linear
in its knob needs only two."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ..errors import Endless, GeneratorError
from ..limits import SMALLEST_SIZE
from ..numerics import Array
from . import staircase
from .analysis import analyse
from .curve import Curve
from .evaluate import exact, quick
from .model import Model
from .period import find_period
from .points import Span
from .shaper import Shaper, located
from .tree import Node

MAX_POSITIONS = 65
# For the error between positions, relative to the larger of |f| and the curve's size.
AIM, TOO_FAR = 0.005, 0.02
_WIDE = (-10, 10)
_RANGES: list[Span] = [
    (-1, 1),
    (-0.99, 0.99),
    (-0.5, 0.5),
    (-0.1, 0.1),
    (-0.01, 0.01),
    (0, 1),
    _WIDE,
]
_TRIED = np.arange(1, 8) / 8  # shares of the way from one position to the next
_SCAN = np.outer([-1, 1], np.geomspace(1e-4, 1e3, 1500)).ravel()


@dataclass(frozen=True)
class Positions:
    """A shaper without a knob has one."""

    shapes: list[float]  # ascending, from 0 to 1
    models: list[Model]
    error: float
    ramped: Node | None = None  # the formula that was read instead, if any (staircase.py)

    @property
    def summary(self) -> str:
        text = f"{len(self.shapes)} positions, within {self.error:.2%} of the formula between them"
        if self.error > TOO_FAR:
            text += f"; warning: over {TOO_FAR:.0%}, so it crossfades where the formula would move"
        return text


def _model(shaper: Shaper) -> Model:
    source = shaper.source
    return source.model() if isinstance(source, Curve) else analyse(source, shaper.period)


def _values(formula: Node, x: Array) -> Array:
    """Of f - f(0). Where long double fails, a few are worked out exactly and the rest are NaN."""
    origin = exact(formula, 0)
    y = quick(formula, x.astype(np.longdouble), strict=True) - float(origin)
    failed = np.flatnonzero(np.isnan(y))
    for i in failed[:: len(failed) // 8 + 1]:
        y[i] = float(exact(formula, x[i]) - origin)
    return y


def _blend_error(shaper: Shaper, low: float, high: float, models: tuple[Model, Model]) -> float:
    details = [model.grid(model.edges[0], model.edges[-1], 4) for model in models]
    x = np.concatenate([_SCAN, *details])
    first, second = (model(x) for model in models)
    size = max(SMALLEST_SIZE, *(model.size for model in models))
    worst = 0.0
    for share in _TRIED:
        turned = shaper.at(low + (high - low) * share)
        assert not isinstance(turned.source, Curve)
        period = turned.period or find_period(turned.source)
        try:
            y = _values(turned.source, replace(models[0], period=period).wrap(x))
        except GeneratorError:
            return np.inf  # so a position gets placed, and its analysis says why
        with np.errstate(all="ignore"):
            misses = abs(first + (second - first) * share - y) / np.maximum(abs(y), size)
        worst = max(worst, float(np.nanmax(misses)))
    return worst


def _placed(shaper: Shaper) -> Positions:
    @cache
    def model(shape: float) -> Model:
        assert shaper.knob
        with located(f"with {shaper.knob.name} = {shaper.knob.value(shape):g}"):
            return _model(shaper.at(shape))

    @cache
    def error(stretch: tuple[float, float]) -> float:
        return _blend_error(shaper, *stretch, (model(stretch[0]), model(stretch[1])))

    shapes = [0.0, 1.0]
    while True:
        stretches = list(zip(shapes, shapes[1:]))
        worst = max(map(error, stretches))
        # A stretch that halving has not mended by 2^-10 holds a jump; the others need the rest.
        poor = [(a, b) for a, b in stretches if error((a, b)) > AIM and b - a > 2.0**-10]
        if not poor or len(shapes) == MAX_POSITIONS:
            return Positions(shapes, list(map(model, shapes)), worst)
        # All that are far off count alike, and then the widest goes first.
        low, high = max(poor, key=lambda ends: (min(error(ends), 10 * TOO_FAR), ends[1] - ends[0]))
        shapes = sorted([*shapes, (low + high) / 2])


def _only(shaper: Shaper) -> Positions:
    try:
        return Positions([0.0], [_model(shaper)], 0.0)
    except Endless:
        assert isinstance(shaper.source, Node)
        ramped = None if shaper.period else staircase.with_ramps(shaper.source)
        if not ramped:
            raise
    return Positions([0.0], [analyse(ramped)], 0.0, ramped)


def _positions(shaper: Shaper) -> Positions:
    found = _placed(shaper) if shaper.knob else _only(shaper)
    size = max(model.size for model in found.models)
    if size < SMALLEST_SIZE:
        raise GeneratorError(
            f"is constant, or within {SMALLEST_SIZE:.0e} of it, so the output would be silence"
        )
    # A knob may fade the curve out, and silence has no size of its own.
    models = [m if m.size >= SMALLEST_SIZE else replace(m, size=size) for m in found.models]
    return replace(found, models=models)


def _working_range(shaper: Shaper, fault: GeneratorError) -> Span | None:
    """A folder or a crusher is of more use over a wide one, which is then tried first."""
    if shaper.period or isinstance(shaper.source, Curve):
        return None
    for span in sorted(_RANGES, key=lambda span: isinstance(fault, Endless) and span != _WIDE):
        with suppress(GeneratorError):
            _positions(shaper.within(*span))
            return span
    return None


def positions_of(shaper: Shaper) -> Positions:
    """A refusal proposes a range only if the formula was analysed within it."""
    try:
        return _positions(shaper)
    except GeneratorError as fault:
        if not (span := _working_range(shaper, fault)):
            raise
        raise GeneratorError(
            f"{fault}; to hold f outside a stretch, set range = {list(span)} in its shaper file"
        ) from None
