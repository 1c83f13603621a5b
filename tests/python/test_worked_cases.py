"""The worked cases with which the forms open, and the labels that the forms give their steps."""

import numpy as np
import pytest

from gen.backend import emit
from gen.forms import differences, pieces, smooth, tail, window
from gen.forms.mapped import Fit
from gen.forms.polynomial import ClippedPolynomial, clipped_mean
from gen.frontend.analysis import analyse
from gen.frontend.formula import parse
from gen.ir.program import Graph, Program
from gen.ir.simulate import simulate

HARD_CLIP = ClippedPolynomial(-1, 1, 0, 0, (1.0,))


def root_table(x):
    return differences.root(differences.square_plus(x, 16))


def clip_and_step(x):
    model = analyse(parse("where(x < 1, max(x, 0), 3)", {}))
    return next(pieces.forms(model, 1, 1e-7)).mean(x)


@pytest.mark.parametrize(
    "mean, samples, expected",
    [
        (lambda x: root_table(x)(0, 1), (0, 3), 1 / 3),
        (lambda x: differences.inverse(root_table(x))(0, 1), (0, 3), -1 / 60),
        (lambda x: smooth._mean(Fit(4, 0, 0, [1.0, 0.0]), 0, False, False, x), (0, 3), 1 / 3),
        (lambda x: smooth._mean(Fit(4, 0, 0, [1.0, 0.0]), 0, False, False, x), (3, 3), 6 / 10),
        (lambda x: tail._mean(Fit(1, 0, 0, [1.0]), 0, 1, 0, False, x), (-1, 3), 9 / 16),
        (lambda x: window.masses(window.ascending(x))[1][0], (0, 1, 4), 3 / 4),
        (lambda x: window.beyond(window.ascending(x), 2, 1)[1][-1], (0, 1, 4), 1 / 3),
        (lambda x: clipped_mean(HARD_CLIP, x), (0, 2), 3 / 4),
        (lambda x: clipped_mean(HARD_CLIP, x), (0, 2, 4), 23 / 24),
        (clip_and_step, (0, 2), 7 / 4),
    ],
)
def test_worked_case(mean, samples, expected):
    program = Program(mean(Graph().window(len(samples))))
    assert simulate(program, np.array([samples], float), True)[0] == pytest.approx(expected, 1e-6)


def test_a_label_survives_replay_and_the_first_one_stays():
    (x,) = Graph().window(1)
    with x.graph.step("the size", "size"):
        size = abs(x)
    with x.graph.step("the root */", "root"):
        assert abs(x) == size
        program = Program(size.sqrt())
    source = emit.Source(Program(program.replay(Graph())), [])
    assert emit.along_time(source, 4, 1).body == [
        "/* the size */",
        "const vf size0 = v_abs(x0);",
        "/* the root * / */",
        "const vf root1 = v_sqrt(size0);",
        "const vf y0 = root1;",
    ]
