"""Formulas that step, repeat, cancel or overflow, against mpmath; and the advice in refusals."""

import re

import numpy as np
import pytest
from exact import mp
from support import ROOT, output_of

from gen.backend import reference
from gen.errors import GeneratorError
from gen.frontend.knob import positions_of
from gen.frontend.shaper import load
from gen.methods import all_methods
from gen.methods.adaa import Adaa
from gen.methods.blamp import Blamp
from gen.verify import design
from gen.verify.design import design_shaper


def shaper(folder, formula, rest=""):
    (folder / "mine.toml").write_text(f'f = "{formula}"\n{rest}')
    return load(folder / "mine.toml")


def clip(x, level=1):
    return max(-level, min(level, x))


def rounded(x):
    return mp.sign(x) * mp.floor(abs(x) + 0.5)


def triangle(x):
    return abs((x - 1) % 4 - 2) - 1


def omega(a):
    return mp.lambertw(mp.exp(a)).real


# The formula, the same in mpmath, and its period.
SHAPES = [
    ("sinh(x) / (cosh(x) + 2)", lambda x: mp.sinh(x) / (mp.cosh(x) + 2), 0),
    ("tan(clip(x, -1, 1))", lambda x: mp.tan(clip(x)), 0),
    ("asin(clip(x, -1, 1)) - acos(clip(x, -1, 1))", lambda x: 2 * mp.asin(clip(x)), 0),
    ("atanh(clip(x, -0.9, 0.9))", lambda x: mp.atanh(clip(x, 0.9)), 0),
    ("acosh(2 + x^2)", lambda x: mp.acosh(2 + x * x), 0),
    ("log2(1 + x^2) * exp2(-abs(x))", lambda x: mp.log(1 + x * x, 2) * 2 ** -abs(x), 0),
    ("log10(2 + tanh(x))", lambda x: mp.log10(2 + mp.tanh(x)), 0),
    ("cbrt(x - 2)", lambda x: mp.sign(x - 2) * mp.cbrt(abs(x - 2)), 0),
    ("lambertw(max(x, -0.3))", lambda x: mp.lambertw(max(x, -0.3)).real, 0),
    ("x - wrightomega(32 * x - 9) / 32", lambda x: x - omega(32 * x - 9) / 32, 0),
    # Intermediates that overflow.
    ("x - lambertw(exp(32 * x - 9)) / 32", lambda x: x - omega(32 * x - 9) / 32, 0),
    ("x / (1 + x^2048)^(1 / 2048)", lambda x: x / mp.root(1 + x**2048, 2048), 0),
    ("x / log(2 + exp(x))", lambda x: x / mp.log(2 + mp.exp(x)), 0),
    ("clip(x, -1, 1)^101", lambda x: clip(x) ** 101, 0),
    ("(1 - exp(-x^8))^0.125", lambda x: mp.root(-mp.expm1(-(x**8)), 8), 0),
    # Removable singularities.
    ("x / (1 - exp(-x))", lambda x: x / -mp.expm1(-x) if x else 1, 0),
    ("tanh(x - 1) / (x - 1)", lambda x: mp.tanh(x - 1) / (x - 1) if x != 1 else 1, 0),
    ("(x - tanh(x)) / x^3", lambda x: (x - mp.tanh(x)) / x**3 if x else mp.mpf(1) / 3, 0),
    ("x / abs(x)", mp.sign, 0),
    # Steps.
    ("round(clip(x, -1, 1) * 6) / 6", lambda x: rounded(clip(x) * 6) / 6, 0),
    ("clip(ceil(x * 4) / 4, -1, 1)", lambda x: clip(mp.ceil(x * 4) / 4), 0),
    ("tanh(trunc(x * 3) / 3)", lambda x: mp.tanh(mp.mpf(int(x * 3)) / 3), 0),
    ("where(abs(x) < 9, fmod(x, 2), 0)", lambda x: (x - 2 * int(x / 2)) * (abs(x) < 9), 0),
    # Periods.
    ("sin(x) + sin(1.5 * x) / 3", lambda x: mp.sin(x) + mp.sin(1.5 * x) / 3, 4 * np.pi),
    ("sin(x + sin(2 * x))", lambda x: mp.sin(x + mp.sin(2 * x)), 2 * np.pi),
    ("asin(sin(pi * x / 2)) * 2 / pi", triangle, 4),
    ("abs(mod(x - 1, 4) - 2) - 1", triangle, 4),
    ("where(abs(x) > 1, abs(abs(fmod(x - 1, 4)) - 2) - 1, x)", triangle, 4),
    ("(-1)^floor((x + 1) / 2) * (x - 2 * floor((x + 1) / 2))", triangle, 4),
    ("x - floor(x)", lambda x: x - mp.floor(x), 1),
    ("round(4 * sin(x))", lambda x: rounded(4 * mp.sin(x)), 2 * np.pi),
]
INPUTS = np.outer([-1, 1], np.float32([1e-6, 0.03, 0.25, 0.47, 0.999, 1, 1.7, 6.1, 40.3, 3e4]))
INPUTS = INPUTS.astype(float).ravel()
CALLER = """#include <stdio.h>
int main(void) {
    for (double x; scanf("%lf", &x) == 1;) printf("%.17g\\n", f(x) - f(0));
}
"""


@pytest.mark.parametrize(("formula", "f", "period"), SHAPES, ids=[row[0] for row in SHAPES])
def test_the_model_and_the_c_reference(tmp_path, formula, f, period):
    mine = shaper(tmp_path, formula)
    found = design.ShaperDesign(mine, positions_of(mine), [], [], [], {})
    want = np.array([float(f(mp.mpf(x)) - f(mp.mpf(0))) for x in INPUTS])
    allowed = 1e-8 * np.maximum(abs(want), np.minimum(1, abs(INPUTS)))
    assert found.model.period == pytest.approx(period)
    assert np.all(abs(found.model(INPUTS) - want) <= allowed)

    (source,) = reference.shaper_files(found).values()
    flags = ["-Wall", "-Werror", f"-I{ROOT}/include", f"-I{ROOT}/tests/checks"]
    output_of("cc", *flags, "-xc", "-", "-o", tmp_path / "f", "-lm", input=source + CALLER)
    got = output_of(tmp_path / "f", input=" ".join(map(repr, INPUTS.tolist()))).split()
    assert np.all(abs(np.array(got, float) - want) <= allowed)


CELLS = [(0.7, -10), (1.9, 14), (3.1, -17), (4.2, 19), (5.4, -16)]
FOLDER = "4 * x" + "".join(f" + {k} * sign(x) * max(abs(x) - {a}, 0)" for a, k in CELLS)


def folder(x):
    return 4 * x + sum(k * mp.sign(x) * max(abs(x) - a, 0) for a, k in CELLS)


def test_large_terms_that_cancel(tmp_path):
    found = design_shaper(shaper(tmp_path, FOLDER), all_methods())
    assert found.unsuited == [Blamp]
    x = np.float32(np.linspace(-8, 8, 321)).astype(float)
    want = [float(folder(mp.mpf(v))) for v in x]
    assert np.allclose(found.model(x), want, rtol=1e-7, atol=1e-9)  # kinks lie at the nearest float


def test_a_crusher_of_16_bits_has_every_step_at_the_nearest_float(tmp_path):
    mine = shaper(tmp_path, "floor(x * 32767.5) / 32767.5", "range = [-1, 1]")
    (table,) = design_shaper(mine, [Adaa(0)]).tables
    jumps = np.float32(np.arange(1, 32768) / 32767.5)
    x = np.float32(np.outer([-1, 1], jumps).ravel())
    x = np.concatenate([x, np.nextafter(x, 0 * x), np.nextafter(x, 2 * x)]).astype(float)
    cells = table.cells[np.searchsorted(table.edges, x, "right") - 1]
    assert len(table.cells) < 65600 and not cells[:, 4:7].any()
    assert np.allclose(cells[:, 3], np.floor(x * 32767.5) / 32767.5, rtol=1e-9, atol=0)


def test_a_knob_has_its_period_found(tmp_path):
    models = positions_of(shaper(tmp_path, "sin(x) + k * sin(3 * x)", "[knob]\nk = [0, 1]")).models
    assert [model.period for model in models] == [2 * np.pi] * 2


def test_an_overflow_on_the_way_costs_a_knob_no_positions(tmp_path):
    mine = shaper(tmp_path, "k * sinh(x) / cosh(x)", "[knob]\nk = [1, 2]")
    assert positions_of(mine).shapes == [0, 1]


def test_a_method_that_rounds_too_much_does_not_stop_the_others(tmp_path):
    steep = shaper(tmp_path, "1e4 * x * (0.3 - x)", "range = [-1, 0.7]")
    found = design_shaper(steep, [Adaa(0), Blamp(3)])
    assert [kernel.method for kernel in found.kernels] == [Adaa(0)] and found.unsuited == [Blamp]
    assert re.search("left out: blamp .* set tolerance = ", found.report())


@pytest.mark.parametrize(
    ("formula", "rest", "method"),
    [
        ("exp(x)", "", Adaa(0)),
        ("sinh(300 * x)", "", Adaa(0)),
        ("x - x^7 / 7", "", Adaa(0)),
        ("tan(2 * x)", "", Adaa(0)),
        ("atanh(x)", "", Adaa(0)),
        ("sqrt(x)", "", Adaa(0)),
        ("x + sin(x)", "", Adaa(0)),
        ("sin(x) + sin(sqrt(2) * x)", "", Adaa(0)),
        ("fmod(x, 1)", "", Adaa(0)),
        ("exp(k * x)", "[knob]\nk = [1, 1.5]", Adaa(0)),
        ("1e4 * x * (0.3 - x)", "range = [-1, 0.7]", Blamp(3)),
    ],
)
def test_advice_works(tmp_path, formula, rest, method):
    with pytest.raises(GeneratorError) as refusal:
        design_shaper(shaper(tmp_path, formula, rest), [method])
    advice = re.search(r"set (range = \[.*\]|tolerance = [-.\de]+)", str(refusal.value))[1]
    assert design_shaper(shaper(tmp_path, formula, f"{advice}\n{rest}"), [method]).kernels


@pytest.mark.parametrize("formula", ["1 / x", "log(abs(x))", "sqrt(-1 - x^2)"])
def test_no_range_is_proposed_where_none_helps(tmp_path, formula):
    with pytest.raises(GeneratorError, match="at x = 0$"):
        positions_of(shaper(tmp_path, formula))
