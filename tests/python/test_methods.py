"""The other methods against their papers' own formulas, in mpmath, and what they refuse."""

import random
import re
import shutil
import sys

import exact
import numpy as np
import pytest
from cli_support import fail, noise, write
from exact import mp
from hosting import bundle, compile_all, generate
from support import ROOT, output_of

from gen.errors import GeneratorError
from gen.frontend.shaper import load
from gen.ir.simulate import simulate
from gen.methods import known_methods
from gen.methods.blamp import Blamp
from gen.verify.design import design_shaper
from tools.library import Library, LibraryError, Setting, Shaper


def last_output(setting, row, library=None):
    return float(Shaper(library or Library(), setting)(row)[-1])


def test_centered_with_exact_midpoints():
    for row in np.float32(list(exact.windows(random.Random(1), 3, 12))):
        x = [mp.mpf(float(v)) for v in row]
        halves = [exact.mean_and_peak(mp.tanh, [x[1], (x[1] + end) / 2])[0] for end in x[::2]]
        got = last_output(Setting("tanh", 1, 1, "centered", equalize=False), row)
        assert abs(got - sum(halves) / 2) <= 1e-6 * min(1, max(abs(row)))


@pytest.mark.parametrize("order", [1, 2, 3])
def test_flat_lagrange_is_the_vandermonde_solution(order):
    """The antiderivatives of sin are sines, so the paper's linear system can be solved as it is."""
    rng = random.Random(order)
    for delay in range(order + 2):
        row = np.float32([rng.uniform(-3, 3) for _ in range(order + 2)])
        x = [mp.mpf(float(v)) for v in row]
        powers = mp.matrix([[(v - x[-1 - delay]) ** n for n in range(order + 2)] for v in x])
        taylor = mp.lu_solve(powers, mp.matrix([mp.sin(v - order * mp.pi / 2) for v in x]))
        got = last_output(Setting("sine", order, 1, "flat-lagrange", delay), row)
        assert abs(got - taylor[order] * mp.factorial(order)) <= 1e-6 * (2 * order + 1)
        held = last_output(Setting("sine", order, 1, "flat-lagrange", delay), [0.5] * 5)
        assert abs(held - mp.sin(0.5)) <= 1e-6


@pytest.mark.parametrize("method", ["flat-simple", "flat-lagrange"])
def test_generation_holds_the_flat_methods_to_the_oracle(tmp_path, monkeypatch, method):
    (tmp_path / "mine.toml").write_text('f = "3e-12 * clip(x, -0.5, 2)"')
    shaper, kind = load(tmp_path / "mine.toml"), known_methods()[method]
    design_shaper(shaper, [kind(1)])
    right = kind.after_mean
    monkeypatch.setattr(kind, "after_mean", lambda *arguments: right(*arguments) * 1.00002)
    with pytest.raises(GeneratorError, match=f"{method} of order 1 errs by"):
        design_shaper(shaper, [kind(1)])


def test_a_new_method_is_one_file_and_its_enum_value(tmp_path):
    for folder in ("gen", "templates", "kernels", "include"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "LICENSE", tmp_path)
    shutil.copy(ROOT / "tests/python/toy_method.txt", tmp_path / "gen/methods/toy.py")
    header = tmp_path / "include/deburr.h"
    last = r"(    DEBURR_METHOD_\w+)([^\n]*\n)(\} deburr_method;)"
    header.write_text(re.sub(last, r"\1,\2    DEBURR_METHOD_TOY\n\3", header.read_text()))
    choice = "--shaper fullrect --methods toy --factors 1 --isas scalar --out out".split()
    output_of(sys.executable, "-B", "-m", "gen", "bundle", *choice, cwd=tmp_path)
    objects = compile_all("cc -fPIC -Wall -Wextra -Werror", tmp_path / "out", tmp_path)
    output_of("cc", "-shared", "-Wl,-Bsymbolic", *objects, "-o", tmp_path / "toy.so")
    library = Library(tmp_path / "toy.so")
    # The mean of |x| is 1 from -2 to 2, and 3 from 2 to 4.
    assert last_output(Setting("fullrect", 1, 1, "toy"), [-2, 2, 4], library) == pytest.approx(2)
    assert Shaper(library, Setting("fullrect", 1, 1, "toy")).latency == 1
    with pytest.raises(LibraryError, match="order must be .*toy: 1"):
        Shaper(library, Setting("fullrect", 2, 1, "toy"))


@pytest.mark.parametrize(
    ("setting", "samples", "want"),
    [
        (Setting("hardclip", 1, 1, "adaa"), [0, 2], 3 / 4),
        (Setting("hardclip", 1, 1, "centered", equalize=False), [0, 0, 4], 3 / 8),
        (Setting("hardclip", 1, 1, "flat-simple", 0), [0, 2], 7 / 4),
        (Setting("hardclip", 1, 1, "blamp"), [0, 0, 2], -1 / 24),
    ],
)
def test_the_worked_cases_in_the_methods_files(setting, samples, want):
    assert last_output(setting, samples) == pytest.approx(want, abs=1e-6)


def test_blamp_on_a_users_asymmetric_clipper(tmp_path):
    (tmp_path / "mine.toml").write_text('f = "clip(x, -0.5, 2) + clip(x, -0.5, 2)^2"')
    choice = "--methods blamp,flat-lagrange --orders 1 --factors 1 --isas scalar".split()
    report = bundle(tmp_path / "out", "--shaper", tmp_path / "mine.toml", "fullrect", *choice)
    assert "fullrect: left out blamp, which needs a hard clip" in report
    objects = compile_all("cc -O1 -fPIC -Wall -Werror", tmp_path / "out", tmp_path)
    output_of("cc", "-shared", "-Wl,-Bsymbolic", *objects, "-o", tmp_path / "mine.so")
    library = Library(tmp_path / "mine.so")
    # From -1 to 3 the slope is 4: it enters at 1/8 of the step and leaves at 3/4.
    pulled = -0.5 + 4 * ((7 / 8) ** 3 - (1 / 4) ** 3) / 6
    got = last_output(Setting("mine", 1, 1, "blamp"), [-1, -1, 3], library)
    assert got == pytest.approx(pulled + pulled**2, abs=1e-6)
    # Without the highest, the mean is 1; without the lowest, 3; and the weight is 1/2.
    got = last_output(Setting("fullrect", 1, 1, "flat-lagrange"), [0, 2, 4], library)
    assert got == pytest.approx(2)
    assert not library.offers(Setting("mine", 1, 1))


def test_blamp_takes_polynomials_that_cancel_and_no_other_curve(tmp_path):
    def design(formula):
        (tmp_path / "mine.toml").write_text(f'f = "{formula.replace("u", "clip(x, -1, 1)")}"')
        return design_shaper(load(tmp_path / "mine.toml"), [Blamp(1)])

    (kernel,) = design("64 * u^7 - 112 * u^5 + 56 * u^3 - 7 * u").kernels
    assert "of the probes excused" in kernel.summary
    inside = np.float32(np.linspace(-0.999, 0.999, 999))
    got = simulate(kernel.program, np.repeat(inside[:, None], 3, axis=1), fused=False)
    np.testing.assert_allclose(got, np.cos(7 * np.arccos(inside.astype(float))), atol=1e-6)
    assert np.isfinite(simulate(kernel.program, np.array([[1e6, 0, 1e6]]), fused=True)).all()
    (kernel,) = design("256 * u^9 - 576 * u^7 + 432 * u^5 - 120 * u^3 + 9 * u").kernels
    got = simulate(kernel.program, np.repeat(inside[:, None], 3, axis=1), fused=False)
    np.testing.assert_allclose(got, np.cos(9 * np.arccos(inside.astype(float))), atol=1e-6)
    with pytest.raises(GeneratorError, match="needs a hard clip followed by a polynomial"):
        design("sin(u)")


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--method blamp --shaper tanh", "needs a hard clip followed by a polynomial"),
        ("--method flat-simple --shaper halfrect", "needs a shaper with a slope at 0"),
        ("--method centered --order 2", "available for centered: 1"),
        ("--method flat-simple --order 1 --delay 2", "delay must be 0 to the order"),
    ],
)
def test_the_command_line_gives_the_reason(tmp_path, flags, reason):
    source = write(tmp_path / "in.wav", noise())
    assert reason in fail("process", source, tmp_path / "out.wav", *flags.split(), status=2)


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--shaper halfrect --methods blamp", "blamp needs a hard clip"),
        ("--shaper halfrect --methods centered --orders 2", "centered needs one of 1"),
    ],
)
def test_the_generator_gives_the_reason(tmp_path, flags, reason):
    result = generate("--out", tmp_path / "out", "--factors", "1", *flags.split())
    assert result.returncode and reason in result.stderr and not list(tmp_path.iterdir())
