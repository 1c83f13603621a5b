"""The types, limits and error that the whole generator shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# The error bound, relative to the larger of max |f| in the window and min(1, max |x|) times
# the curve's size. It holds from QUIETEST, which is -200 dB, up.
TOLERANCE = 1e-6
QUIETEST = 1e-10
# The last bit of the least input, 2^-34. A shaper sees only multiples of this.
GRID = 2.0**-57
# Under this size, the error bound at QUIETEST would be finer than the normal floats.
SMALLEST_SIZE = 2.0**-70
# The library clamps at 2^20; filter overshoot and bias come on top, so programs reach further.
INPUT_LIMIT = 2.0**20
REACH = 2.0**23
# With the largest level and the filters' gain, a value of this size is still finite.
LARGEST_VALUE = 1e31


class GeneratorError(Exception):
    """A fault in what the user asked for. The message names the place and the cause."""


def single(value: float) -> float:
    """The nearest single-precision number."""
    return float(np.float32(value)) if abs(value) < 3.4e38 else value * np.inf


def gauss(count: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights for the mean over [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(count)  # type: ignore[no-untyped-call]
    return (nodes + 1) / 2, weights / 2


def chebyshev_nodes(count: int) -> Array:
    """Ascending Chebyshev points strictly inside [-1, 1]."""
    return np.asarray(-np.cos(np.pi * (np.arange(count) + 0.5) / count))


def chebyshev_basis(t: Array, degree: int) -> Array:
    """T_0(t) to T_degree(t) along a new last axis."""
    terms = [np.ones_like(t), t]
    while len(terms) <= degree:
        terms.append(2 * t * terms[-1] - terms[-2])
    return np.stack(terms[: degree + 1], axis=-1)
