"""Rounding, quadrature and Chebyshev points, for every pass."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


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
