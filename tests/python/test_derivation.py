"""The generator's mathematics against mpmath: its oracle, its programs and its filters."""

import random

import exact
import numpy as np
import pytest
from exact import mp
from scipy.signal import freqz

from gen.filters import chains
from gen.filters.response import Response
from gen.frontend.analysis import analyse
from gen.frontend.formula import parse
from gen.ir.program import Graph, Program
from gen.ir.simulate import simulate
from gen.methods.adaa import Adaa
from gen.verify.oracle import mean_and_scale
from tools.library import Library, Setting, Shaper


def clip(x):
    return max(-1, min(1, x))


BUILT_IN = {
    "hardclip": clip,
    "cubic": lambda x: (3 * clip(x) - clip(x) ** 3) / 2,
    "quadratic": lambda x: clip(x) * (2 - abs(clip(x))),
    "halfrect": lambda x: max(x, 0),
    "fullrect": abs,
    "tanh": mp.tanh,
    "algebraic": lambda x: x / mp.sqrt(1 + x * x),
    "atan": mp.atan,
    "asinh": mp.asinh,
    "sine": mp.sin,
    "tube": lambda x: 1.4 * mp.tanh(x / 1.4) if x < 0 else x / (1 + x),
    "diode": lambda x: mp.expm1(x) if x < 0 else -mp.expm1(-x),
    "softknee": lambda x: 1.5 * clip(x / 1.5) - mp.sign(x) * clip(max(abs(x) - 0.5, 0)) ** 2 / 2,
    "fold": lambda x: mp.asin(mp.sin(mp.pi * x / 2)) * 2 / mp.pi,
}


def test_the_exact_mean_is_the_divided_difference():
    """For exp, which is its own antiderivative."""
    a, b, c = map(mp.mpf, (-0.5, 0.25, 2))
    slopes = (mp.exp(b) - mp.exp(a)) / (b - a), (mp.exp(c) - mp.exp(b)) / (c - b)
    want = 2 * (slopes[1] - slopes[0]) / (c - a) - 1
    assert exact.mean_and_peak(mp.exp, (b, c, a))[0] == pytest.approx(float(want), rel=1e-14)


@pytest.mark.parametrize("order", range(4))
def test_the_generators_oracle(order):
    model = analyse(parse("where(x < 0.5, tanh(x), 1 + sqrt(x))", {}))
    rows = np.array(list(exact.windows(random.Random(order), order + 1, 12, [0.5])), np.float32)
    for row, mean in zip(rows, mean_and_scale(model, rows)[0]):
        error = exact.error(lambda x: mp.tanh(x) if x < 0.5 else 1 + mp.sqrt(x), row, mean, [0.5])
        assert error < 1e-8, row


@pytest.mark.parametrize("name", BUILT_IN)
def test_built_in_kernels(name):
    periodic = name in ("sine", "fold")
    cuts = np.arange(-64, 64) / 2 if periodic else (-1, -0.5, 0.5, 1, 1.5, -1.5)
    for order in range(4):
        kernel = Shaper(Library(), Setting(name, order, 1))
        rng = random.Random(f"{name}{order}")
        for row in exact.windows(rng, order + 1, 6, (-1, 1), 1.2 if periodic else 5):
            row = np.float32(row)
            assert exact.error(BUILT_IN[name], row, kernel(row)[-1], cuts, periodic) <= 1e-6, row


def test_a_program_shares_work_between_samples():
    new, old = Graph().window(2)
    program = Program((new * new + 1).sqrt() - (old * old + 1).sqrt())
    assert (program.operations, program.history) == (3, 1)
    assert simulate(program, np.array([[0.75, 0]]), fused=True) == 0.25


def test_simulation_rounds_as_the_target_does():
    (x,) = Graph().window(1)
    windows = np.array([[1 + 2.0**-12]])
    assert simulate(Program(x * x - 1), windows, fused=True) == 2.0**-11 + 2.0**-24
    assert simulate(Program(x * x - 1), windows, fused=False) == 2.0**-11


@pytest.mark.parametrize("kind", chains.FILTERS)
@pytest.mark.parametrize("factor", [2, 4, 32])
@pytest.mark.parametrize("rate", [44100, 48000, 88200, 176400])
def test_filters_reject_100_db(kind, factor, rate):
    band = np.linspace(0, 20000 / rate, 400)
    chain = chains.design(kind, factor, Response.of(Adaa(2), True), 20000 / rate)
    for stages in (chain.up, chain.down):

        def gain(frequency, stages=stages):
            responses = [freqz(s.taps, worN=frequency, fs=s.rate)[1] for s in stages]
            return abs(np.prod(responses, axis=0))

        for k in range(1, factor):
            assert (gain(k - band) / gain(band)).max() < 1e-5
