"""The flat methods, which add a few operations to a shaper's mean, and their check."""

from functools import partial

import numpy as np

from ..forms.window import total
from ..frontend.model import Model
from ..ir.program import TINY, Graph, Program
from ..ir.simulate import simulate
from ..methods.variants import Variant
from ..numerics import Array, single
from .probes import Probes, Verdict


def tilted(mean: Program, order: int) -> Program:
    """flat-simple: the mean, plus the steps between samples times taps that depend on the delay."""
    graph = Graph()
    average = mean.replay(graph)
    x = graph.window(order + 1)
    steps = [(x[k] - x[k + 1]) * graph.make("tap", data=k) for k in range(order)]
    return Program(total([average, *steps]))


def _simple(program: Program, slope: float, delays: Array, x: Array, fused: bool) -> Array:
    """With the taps of `tilt` in stages.h.j2."""
    order = x.shape[1] - 1
    k = np.arange(order)[:, None]
    taps = single(slope / (order + 1)) * np.where(k < delays, -1 - k, order - k)
    return simulate(program, x, fused, taps)


def _lagrange(mean: Program, delays: Array, x: Array, fused: bool) -> Array:
    """Operation for operation as in methods.c.j2."""
    t = np.sort(x, axis=1)
    delayed = x[np.arange(len(x)), delays]
    above = sum(delayed - knot for knot in t.T[:-1])
    weight = above / np.maximum(t[:, -1] - t[:, 0], np.float32(TINY))
    low, high = (simulate(mean, knots[:, ::-1], fused) for knots in (t[:, :-1], t[:, 1:]))
    product = weight.astype(float if fused else np.float32) * (high - low)
    return np.asarray(low + product, np.float32)


def judge(model: Model, variant: Variant, mean: Program) -> Verdict:
    """The whole method around this mean, at every delay, against its definition."""
    probes = Probes(model, variant)
    if variant.method == "flat-lagrange":
        return probes.compare(partial(_lagrange, mean, probes.delays))
    program = tilted(mean, variant.order)
    return probes.compare(partial(_simple, program, model.slope() or 0.0, probes.delays))
