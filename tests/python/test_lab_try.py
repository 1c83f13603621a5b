"""Formulas and files in the lab, with no rebuild."""

import json
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from tools.lab import survey
from tools.lab.__main__ import main
from tools.lab.unbuilt import resolve
from tools.library import Library, Setting, Shaper


@pytest.fixture
def lab(tmp_path, capsys, monkeypatch):
    def few(library, base):
        return [replace(base, order=p, oversample=n) for p, n in ((0, 1), (2, 1), (2, 4))]

    monkeypatch.setattr(survey, "every_setting", few)

    def run(*words):
        files = ["--json", tmp_path / "t.json", "--plot", tmp_path / "t.svg"]
        status = main(list(map(str, [*words, *files])))
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("reference", "options", "f"),
    [
        ("x / (1 + abs(x))", {}, lambda x: x / (1 + abs(x))),
        ("big=x^3", {}, lambda x: x**3),
        ("exp(x)", {"span": (-1, 2)}, lambda x: np.expm1(np.clip(x, -1, 2))),
        ("gen/shapers/sine.toml", {}, np.sin),
        ("sign(x)", {}, np.sign),
        ("floor(x * 128 + 0.3) / 128", {}, lambda x: np.floor(x * 128 + 0.3) / 128),
    ],
)
def test_the_curve_is_the_formula(reference, options, f):
    library, x = Library(), np.linspace(-40, 40, 1281)
    name, curve = resolve(library, reference, 40, **options)
    assert Shaper(library, Setting(name, 0, 1, curve=curve))(x) == pytest.approx(f(x), 1e-6, 1e-6)


def test_a_clipper_is_plotted_chosen_and_heard(lab, tmp_path):
    """With ideal filters, a hard clip gives -7.5, -24.5 and -73.9 dB at the three settings."""
    audio = np.outer(np.sin(np.arange(4000) / 50), [0.05, 0.5])
    soundfile.write(tmp_path / "in.flac", audio, 44100, "PCM_24")
    files = ["--input", tmp_path / "in.flac", "--output", tmp_path / "out.wav"]
    status, text = lab("try", "-clip(x,-1,1)", "--alias", -70, *files)
    assert status == 0 and "under -70 dB is adaa 2 4x" in text
    (row,) = json.loads((tmp_path / "t.json").read_text())["tables"][0]["rows"]
    assert row["alias figure, dB"] == pytest.approx(-73.9, abs=0.3)
    plot = (tmp_path / "t.svg").read_text()
    assert "f(x) - f(0)" in plot and "frequency, kHz" in plot
    heard, rate = soundfile.read(tmp_path / "out.wav")
    assert rate == 44100 and heard.shape == audio.shape
    assert heard[99:-99] == pytest.approx(-np.clip(10 * audio, -1, 1)[99:-99], abs=0.02)
    assert heard[99:-99, 0] == pytest.approx(-10 * audio[99:-99, 0], abs=0.002)


def test_a_curve_file_that_nothing_satisfies(lab, tmp_path):
    (tmp_path / "clip.json").write_text("[-1, 1]")
    status, text = lab("try", tmp_path / "clip.json", "--alias", -100)
    assert status == 1 and "The nearest is adaa 2 4x, which misses by 26" in text


def test_other_commands_take_a_formula(lab, tmp_path):
    """3x/2 - x^3/2 turns a sine into 9/8 of itself and 1/8 of its third harmonic."""
    lab("spectrum", "plain", "--shaper", "c=1.5*x - x^3/2", "--drive", 0, "--tones", 10000)
    (row,) = json.loads((tmp_path / "t.json").read_text())["tables"][0]["rows"]
    assert row["aliases over the rest, dB"] == pytest.approx(20 * np.log10(1 / 9), abs=0.01)


def test_refusals_write_nothing(lab, tmp_path):
    recording = tmp_path / "in.wav"
    soundfile.write(recording, [0.5], 48000)
    before = recording.read_bytes()
    for words, message in (
        (["tanh(x"], "column 7"),
        (["missing.csv"], "no such file"),
        (["x", "--range", 1, -1], "range: must ascend"),
        (["x", "--shape", 1], "has no knob"),
        (["x", "--input", __file__], "cannot read"),
        (["x", "--input", recording, "--output", recording], "is the input"),
        (["x", "--input", recording, "--rate", 44100], "the recording's is 48000"),
    ):
        status, text = lab("try", *words)
        assert status == 2 and message in text
    assert list(tmp_path.iterdir()) == [recording] and recording.read_bytes() == before
