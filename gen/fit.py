"""Linear fits that minimise the largest error."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from .common import Array


def minimax(basis: Array, target: Array, rounds: int = 25) -> tuple[Array, float]:
    """Coefficients and largest error, by Lawson's reweighting. One round is least squares."""
    norms = np.linalg.norm(basis, axis=0) + 1e-300
    weights = np.ones(len(target))
    best: tuple[Array, float] = (np.zeros(basis.shape[1]), np.inf)
    for _ in range(rounds):
        root = np.sqrt(weights)
        solution = np.linalg.lstsq(basis / norms * root[:, None], target * root, rcond=None)[0]
        errors = abs(basis @ (solution / norms) - target)
        if errors.max() < best[1]:
            best = (solution / norms, float(errors.max()))
        if best[1] < 1e-12:
            break
        weights *= errors + 1e-3 * errors.max()
        weights /= weights.max()
    return best


def shortest_fit(basis: Array, target: Array, limit: float, least: int = 1) -> Array | None:
    """The fewest leading columns, from `least` up, that come within `limit`."""
    q = np.linalg.qr(basis)[0]
    residuals = target[:, None] - np.cumsum(q * (target @ q), axis=1)
    for count in range(least, q.shape[1] + 1):
        residual = residuals[:, count - 1]
        # No fit has a largest error below the least root-mean-square error.
        if np.sqrt(np.mean(residual**2)) <= limit and abs(residual).max() <= 12 * limit:
            coefficients, error = minimax(basis[:, :count], target)
            if error <= limit:
                return coefficients
    return None


def powers(series: Array, low: float, high: float, centre: float) -> list[float]:
    """A Chebyshev series over [low, high] as ascending powers of (x - centre)."""
    shifted = Chebyshev(series, domain=[low - centre, high - centre])
    converted = shifted.convert(kind=Polynomial)  # type: ignore[no-untyped-call]
    return [float(c) for c in converted.coef]


def derivative(coefficients: Sequence[float]) -> list[float]:
    return [k * c for k, c in enumerate(coefficients)][1:] or [0.0]
