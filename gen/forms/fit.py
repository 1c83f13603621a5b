"""Linear fits that minimise the largest error."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from ..numerics import Array


def minimax(basis: Array, target: Array, rounds: int = 25) -> tuple[Array, float]:
    """The c that minimises max |basis c - target|, and that error. A row is a point.

    Lawson's algorithm: solve weighted least squares, multiply each point's weight by its error, and
    repeat. One round is plain least squares."""
    norms = np.linalg.norm(basis, axis=0) + 1e-300
    # In an orthonormal basis the normal equations are safe, and much the quickest.
    u, sizes, v = np.linalg.svd(basis / norms, full_matrices=False)
    kept = sizes > 1e-14 * sizes[0]
    u, back = u[:, kept], v[kept].T / sizes[kept] / norms[:, None]
    weights = np.ones(len(target))
    solution, residual = np.zeros(u.shape[1]), target
    best: tuple[Array, float] = (solution, np.inf)
    for _ in range(rounds):
        weighted = u.T * (weights + 1e-12)
        solution = solution + np.linalg.solve(weighted @ u, weighted @ residual)
        residual = target - u @ solution
        errors = abs(residual)
        if errors.max() < best[1]:
            best = (solution, float(errors.max()))
        if best[1] < 1e-12:
            break
        weights *= errors + 1e-3 * errors.max()
        weights /= weights.max()
    coefficients = back @ best[0]
    return coefficients, float(abs(basis @ coefficients - target).max())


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
    """Of a polynomial in ascending powers."""
    return [k * c for k, c in enumerate(coefficients)][1:] or [0.0]
