"""The quadrature rule with which auto gain finds the variance of f over a Gaussian input.

Gauss-Hermite nodes suit only a smooth f, and ours has corners, steps and folds. So the rule is a
plain sum over equal strata of t from -1 to 1, with x = sigma (2.5 t + 3.5 t^5). That reaches six
sigma, which a steep polynomial or a wide dead zone needs, and is densest where the weight is.

Each node lies at a random place in its stratum. Evenly spaced ones would all meet the same phase
of a folder at some drives; these give an error like noise, of about 0.1 dB, at any."""

import random
from dataclasses import dataclass

import numpy as np

SIGMA = 10 ** (-18 / 20)
_COUNT = 1024


@dataclass(frozen=True)
class Rule:
    sigma: float
    nodes: list[float]
    weights: list[float]


def gaussian_rule() -> Rule:
    jitter = random.Random(1)
    t = np.array([2 * (stratum + jitter.random()) / _COUNT - 1 for stratum in range(_COUNT)])
    deviations, spacing = 2.5 * t + 3.5 * t**5, 2.5 + 17.5 * t**4
    weights = np.exp(-(deviations**2) / 2) * spacing
    return Rule(SIGMA, (SIGMA * deviations).tolist(), (weights / weights.sum()).tolist())
