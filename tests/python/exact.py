"""ADAA in high precision, from a Python function. It uses nothing of the generator."""

import mpmath

mp = mpmath.mp.clone()
mp.dps = 60
_NODES = mpmath.calculus.quadrature.GaussLegendre(mp).calc_nodes(3, mp.prec)


def _spline(knots, x):
    """The B-spline of unit area, by the recurrence of Curry and Schoenberg."""
    if not knots[0] < x < knots[-1]:
        return 0
    order, width = len(knots) - 1, knots[-1] - knots[0]
    if order == 1:
        return 1 / width
    both = (x - knots[0]) * _spline(knots[:-1], x) + (knots[-1] - x) * _spline(knots[1:], x)
    return both * order / ((order - 1) * width)


def mean_and_peak(f, samples, cuts=()):
    """The mean of f - f(0) under the samples' B-spline, and the largest |f - f(0)| met.

    Quadrature stops at `cuts`, and at every second octave."""
    knots = sorted(x if isinstance(x, mp.mpf) else mp.mpf(float(x)) for x in samples)
    origin = f(mp.mpf(0))
    peak = max(abs(f(x) - origin) for x in knots)
    if knots[0] == knots[-1]:
        return float(f(knots[0]) - origin), float(peak)
    octaves = [sign * 4.0**k for k in range(-3, 12) for sign in (-1, 1)]
    stops = sorted({*knots, *(mp.mpf(x) for x in (0, *octaves, *cuts) if knots[0] < x < knots[-1])})
    mean = 0
    for low, high in zip(stops, stops[1:]):
        for node, weight in _NODES:
            x = (low + high + (high - low) * node) / 2
            y = f(x) - origin
            mean += y * _spline(knots, x) * weight * (high - low) / 2
            peak = max(peak, abs(y))
    return float(mean), float(peak)


def error(f, samples, got, cuts=(), periodic=False, height=1):
    """Relative to the scale of the error bound, for a curve of that height."""
    mean, peak = mean_and_peak(f, samples, cuts)
    largest = max(abs(float(x)) for x in samples)
    scale = max(peak, min(1, largest) * min(1, height))
    scale *= max(1, largest / 8) if periodic else 1
    return abs(float(got) - mean) / (scale + 1e-45)


def windows(rng, length, count, kinks=(), loudest=4):
    """Held, creeping, scattered and kink-hugging rows of samples, from 1e-6 to 10^loudest."""

    def any_scale():
        return rng.choice([-1, 1]) * 10 ** rng.uniform(rng.choice([-6, -1]), loudest)

    for _ in range(count):
        base = rng.choice([any_scale(), rng.uniform(-2, 2), *kinks[:1], *kinks[-1:]])
        spread = rng.choice([0, 1e-7, 1e-3, 1, 1]) * max(abs(base), 1e-3)
        near = [base + spread * rng.uniform(-1, 1) for _ in range(length)]
        near = [x if abs(x) >= 1e-10 else 0.0 for x in near]  # the bound holds from -200 dB up
        yield [x if rng.random() < 0.8 else any_scale() for x in near]
