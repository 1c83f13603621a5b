"""The plain shaper (order 0), if it is odd and levels off.

The identity. With no mean to take, this is only an approximation:

    f(x) = u P(u^2) / Q(u^2),   u = clip(x, -end, end),

where f has settled to within the error bound by `end`. It takes one division and no square root.

Why nothing cancels. The factor u keeps the relative accuracy of quiet signals. Only fits in which
every coefficient of Q is positive are offered, so Q is at least 1. P may have mixed signs; a fit
that rounds badly for that reason fails its probes, and a longer one is tried.

A worked case. P = 1 + z / 15 and Q = 1 + 2 z / 5 give 16/21 = 0.7619 at x = 1, where tanh is
0.7616. A fitted P and Q have the same shape, with the error spread evenly up to `end`.

Source: Sanathanan and Koerner, "Transfer function synthesis as a ratio of two complex polynomials",
IEEE Transactions on Automatic Control, 1963."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..frontend.model import Model
from ..ir.program import Value
from ..limits import REACH
from ..numerics import Array, chebyshev_nodes, single
from . import Form
from .differences import horner
from .fit import minimax

_MAX_TERMS = 7


def _value(top: list[float], bottom: list[float], end: float, x: list[Value]) -> Value:
    with x[0].graph.step("clip where the curve has become flat", "u"):
        u = x[0].clip(-end, end)
    with x[0].graph.step("u P(u^2) / Q(u^2), by Horner", "ratio"):
        return u * horner(top, [u * u])[0] / horner(bottom, [u * u])[0]


def _fit(z: Array, ratio: Array, weight: Array, terms: int, poles: int) -> tuple[Array, Array]:
    """P and Q, with Q(0) = 1, such that P(z) / Q(z) is close to `ratio`.

    P - ratio Q is linear in both. Divided by the Q of the round before, it tends to the true error.
    """
    powers = z[:, None] ** np.arange(max(terms, poles + 1))
    basis = np.hstack([powers[:, :terms], -ratio[:, None] * powers[:, 1 : poles + 1]])
    bottom = np.append(1.0, np.zeros(poles))
    for rounds in (1, 1, 1, 1, 40):
        rows = weight / abs(powers[:, : poles + 1] @ bottom)
        solution = minimax(basis * rows[:, None], ratio * rows, rounds)[0]
        bottom = np.append(1.0, solution[terms:])
    return solution[:terms], bottom


def forms(model: Model, order: int, limit: float) -> Iterator[Form]:
    if order or model.breakpoints or not model.is_odd():
        return
    x = model.grid(0, REACH, 64)
    y = model(x)
    moving = x[abs(y - y[-1]) > 0.5 * limit * model.scale(x, y)]
    # A curve that settles long after it reaches half height would need too many terms.
    if not len(moving) or moving[-1] > 30 * x[np.argmax(abs(y) > abs(y[-1]) / 2)]:
        return
    end = single(moving[-1])
    x = end * (chebyshev_nodes(300) + 1) / 2
    y = model(x)
    weight, z = x / model.scale(x, y), x * x
    for terms in range(2, _MAX_TERMS + 1):
        for poles in (terms - 1, terms):
            top, bottom = _fit(z, y / x, weight, terms, poles)
            error = abs(np.polyval(top[::-1], z) / np.polyval(bottom[::-1], z) - y / x) * weight
            if error.max() <= limit and np.all(bottom > 0):  # so that Q has no zero
                mean = partial(_value, top.tolist(), bottom.tolist(), end)
                yield Form(f"rational, degrees {2 * terms - 1} and {2 * poles}", mean)
