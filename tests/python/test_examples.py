"""Builds and runs the recipes in examples/. test_library.py has the README's."""

import sys

import numpy as np
import pytest
from support import BUILD, ROOT, WARNINGS, output_of

from tools.measure import alias_ratio


@pytest.fixture
def printed(request, tmp_path):
    """The numbers that the example prints. The test's name says which example."""
    name = request.node.name.removeprefix("test_")
    sources = (ROOT / f"examples/{name}.c", BUILD / "libdeburr.so", f"-Wl,-rpath,{BUILD}")
    flags = (*WARNINGS, "-std=c11", "-pedantic", f"-I{ROOT / 'include'}", "-pthread", "-lm")
    output_of("cc", *sources, *flags, "-o", tmp_path / name)
    return np.array(output_of(tmp_path / name).split(), float)


def flat(value):
    """To the 0.05 dB by which the filters may ripple."""
    return pytest.approx(value, rel=10 ** (0.05 / 20) - 1)


def test_plugin(printed):
    assert printed == flat(np.tanh([1, -0.5, 1, -0.5]))


def test_window_thread(printed):
    assert printed == flat(np.tanh([0.1, 0.8]))


def test_latency(printed):
    (whole, rounded), tails, centres, ends = printed.reshape(2, 4).T
    assert whole == centres[0] == 71
    assert rounded == round(centres[1]) == 4
    assert all(centres < ends) and all(ends <= tails)


def test_switching(printed):
    latencies, outputs = printed.reshape(3, 2).T
    assert len(set(latencies)) == 1 and outputs == flat([np.tanh(0.5)] * 3)


def test_voices(printed):
    settled = np.tanh(0.1 * np.arange(1, 17))
    assert printed == flat([*settled, *settled[:-1], 0])


def test_firmware(printed):
    assert printed == flat([32767 * 0.5 / np.sqrt(2)])


def test_oscillator(printed):
    harmonics = abs(np.fft.rfft(printed))[2:22:2] / 240
    assert harmonics == pytest.approx(2 / np.pi / np.arange(1, 11), rel=1e-3)


def test_oversampler(printed):
    assert printed == flat([4 * 0.001])


def test_stages(printed):
    """All that shapes the response is the tone filter, and all that delays it is reported."""
    latency, response = printed[0], np.fft.rfft(printed[1:])[10:201]
    cycles = np.arange(10, 201) / 480  # 1 to 20 kHz
    delay = np.exp(-2j * np.pi * cycles / 4)
    rest = response / ((1 - delay) / (1 - 0.99 * delay)) * np.exp(2j * np.pi * cycles * latency)
    assert abs(20 * np.log10(abs(rest))).max() < 0.1
    assert abs(np.angle(rest)).max() < 0.001


def test_curve(printed):
    assert printed == flat([-0.5, np.tanh(2.2 * 0.25)])


def test_feedback(tmp_path):
    """It takes a generated header and no library. The manual quotes its aliasing."""
    header = ("inline", "--shaper", "tanh", "--orders", "1", "--out", tmp_path / "deburr_tanh.h")
    output_of(sys.executable, "-B", "-m", "gen", *header, cwd=ROOT)
    flags = (*WARNINGS, "-std=c99", "-pedantic", f"-I{tmp_path}", "-lm")
    output_of("cc", ROOT / "examples/feedback.c", *flags, "-o", tmp_path / "feedback")
    outputs = np.array(output_of(tmp_path / "feedback").split(), float).reshape(-1, 2).T
    before, after = (alias_ratio(abs(np.fft.rfft(y)) ** 2, 743, 44100) for y in outputs)
    manual = " ".join((ROOT / "docs/inline.md").read_text().split())
    assert f"from −{-before:.0f} dB with `tanhf` to −{-after:.0f} dB" in manual


def test_every_example_has_a_test():
    names = {path.stem for path in (ROOT / "examples").glob("*.c")}
    assert {name for name in names if f"test_{name}" not in globals()} == {"hello"}
