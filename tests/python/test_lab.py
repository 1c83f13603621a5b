"""The lab's commands, against figures that are known in closed form."""

import json
import sys
from dataclasses import replace

import numpy as np
import pytest
from support import ROOT, output_of

from tools.lab.__main__ import COMMANDS, main
from tools.lab.commands.sweep import spectrogram
from tools.lab.fidelity import model_of
from tools.lab.settings import every_setting, parse_setting
from tools.lab.signals import chirp_phase
from tools.library import Library, Setting
from tools.measure import errors


@pytest.fixture
def lab(tmp_path, capsys):
    """Runs a command, and gives its JSON with the first table's rows as "rows"."""

    def run(line):
        plot, data = tmp_path / "plot.svg", tmp_path / "data.json"
        assert main([*line.split(), "--plot", str(plot), "--json", str(data)]) == 0
        result = json.loads(data.read_text())
        assert result["tables"][0]["title"] in capsys.readouterr().out
        return {**result, "rows": result["tables"][0]["rows"], "svg": plot.read_text()}

    return run


def db(amplitude):
    return 20 * np.log10(amplitude)


def test_without_arguments_it_lists_the_commands():
    text = output_of(sys.executable, "-B", "-m", "tools.lab", cwd=ROOT)
    assert all(f"  {name} " in text for name in COMMANDS)


def test_spectrum_finds_the_one_alias_of_a_cubic(lab):
    """3x/2 - x^3/2 turns a sine into 9/8 of itself and 1/8 of its third harmonic."""
    result = lab("spectrum plain plain,2x --shaper cubic --drive 0 --tones 10000")
    plain, doubled = result["rows"]
    assert plain["aliases over the rest, dB"] == pytest.approx(db(1 / 9), abs=0.01)
    assert plain["strongest alias, dB"] == pytest.approx(db(1 / 8), abs=0.01)
    assert plain["at Hz"] == pytest.approx(44100 - 3 * result["tones"][0])
    assert doubled["aliases over the rest, dB"] < -100
    assert "frequency, kHz" in result["svg"] and "level, dB" in result["svg"]


def test_spectrum_tells_intermodulation_from_aliases(lab):
    result = lab("spectrum plain --shaper cubic --drive 0 --tones 1000,9100 --floor -100")
    (a, b), found = result["tones"], result["components"]["plain 1x"]
    assert (a, b) == pytest.approx((1000, 9100), abs=1)
    expected = {
        "harmonics": [a, 3 * a, b],
        "intermodulation": [b - 2 * a, b + 2 * a, 2 * b - a, 2 * b + a],
        "aliases": [44100 - 3 * b],
    }
    for kind, frequencies in expected.items():
        assert [f for f, _ in found[kind]] == pytest.approx(frequencies)
    assert [level for _, level in found["intermodulation"]] == pytest.approx([db(3 / 64)] * 4, 1e-4)


def test_sweep_measures_tones_on_the_way(lab):
    result = lab("sweep plain --shaper cubic --drive 0 --seconds 1")
    _, *clean, folded = result["rows"][0].values()
    assert max(clean) < -120 and folded == pytest.approx(db(1 / 9), abs=0.01)
    assert "time, s" in result["svg"]


def test_the_spectrogram_follows_a_sweep():
    levels = spectrogram(0.1 * np.sin(chirp_phase(1000, 3000, 2, 44100)), 1024)
    assert levels.argmax(axis=0)[[0, 250, -1]] * 44100 / 1024 == pytest.approx(
        [1000, 2000, 3000], abs=35
    )
    assert levels.max() == pytest.approx(-20, abs=0.05)


def test_response_of_an_average_and_of_a_delay(lab):
    result = lab("response adaa1 flat-simple2,d=2 adaa2,4x,low-latency --shaper cubic --rate 48000")
    average, delay, minimum_phase = result["responses"].values()
    turns = np.array(result["frequency"][:-1]) / 48000
    assert average["gain"][:-1] == pytest.approx(db(np.cos(np.pi * turns)), abs=0.01)
    assert average["delay"][:400] == pytest.approx([0.5] * 400, abs=1e-3)
    assert np.allclose([delay["gain"], delay["phase"], np.add(delay["delay"], -2)], 0, atol=1e-3)
    assert minimum_phase["phase"][400] < -90
    row = result["rows"][2]
    assert row["group delay at 1 kHz"] == pytest.approx(row["reported latency, frames"], abs=0.01)


def test_curve_of_every_method(lab):
    methods = "plain adaa3 centered flat-simple2,d=0 flat-lagrange2,d=3 blamp1 blamp3"
    result = lab(f"curve {methods} --shaper hardclip")
    assert len(result["curves"]) == 7
    for curve in result["curves"].values():
        assert curve["output"] == pytest.approx(np.clip(result["input"], -1, 1), abs=1e-6)
        assert max(curve["errors"]) <= 1e-6


def test_errors_sees_a_wrong_sample():
    x, y = np.array([0, 0.5, 0.25, 2]), np.array([0, 0.25, 0.385, 47 / 56])
    assert errors(y, x, model_of("hardclip"), 1) == pytest.approx([0, 0.02, 0], abs=1e-9)


def test_nmr_of_the_one_alias_of_a_cubic(lab):
    """The third harmonic of 13570 Hz folds to 3390, at 96 - 18.06 dB SPL where the threshold is
    -4.98, in one band of 25. Nothing masks it."""
    clean, folded = lab("nmr plain --shaper cubic --drive 0 --tones 1000,13570")["rows"]
    assert clean["plain 1x"] < -40
    assert folded["plain 1x"] == pytest.approx(96 - 18.06 + 4.98 - 13.98, abs=0.1)


def test_every_setting_is_listed_and_can_be_typed_back():
    """4 of ADAA, 1 centered, 9 simple, 12 Lagrange and 2 blamp; 1x, and five factors twice."""
    library, base = Library(), Setting("hardclip", 0, 1)
    settings = every_setting(library, base)
    assert len(set(settings)) == 28 * 11
    assert len(every_setting(library, replace(base, shaper="fullrect"))) < len(settings)
    assert [parse_setting(library, base, setting.label) for setting in settings] == settings


@pytest.mark.parametrize(
    "line, cause",
    [
        ("spectra", "no command 'spectra'"),
        ("spectrum --shaper tan", "unknown shaper 'tan'"),
        ("spectrum --isa mmx", "unknown isa 'mmx'"),
        ("spectrum ada2", "must start with"),
        ("spectrum adaa2,fast", "'fast' is not"),
        ("spectrum adaa2,2x,4x", "twice"),
        ("spectrum adaa2,d=1", "only the flat methods"),
        ("spectrum adaa2,3x", "setting 'adaa2,3x'"),
        ("spectrum blamp", "clip"),
        ("spectrum --drive nan", "'nan' is not a number"),
        ("spectrum --tones 440,", "'' is not a number"),
        ("spectrum --tones 9000 --rate 16000", "above the band"),
        ("sweep --seconds 0", "--seconds"),
        ("response --shaper fullrect plain", "no slope"),
        ("curve adaa2,4x", "1x only"),
        ("choose", "--alias"),
        ("choose --alias 80", "from -400 to 0"),
        ("papers parker", "no paper 'parker'"),
        ("response plain --plot plot.jpg", ".png or .svg"),
        ("response plain --plot {folder}/old.json/plot.png", "cannot write"),
    ],
)
def test_bad_input_is_one_line_and_changes_no_file(line, cause, tmp_path, capsys):
    old = tmp_path / "old.json"
    old.write_text("earlier")
    assert main([*line.format(folder=tmp_path).split(), "--json", str(old)]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err and printed.err.count("\n") == 1 and not printed.out
    assert old.read_text() == "earlier" and list(tmp_path.iterdir()) == [old]
