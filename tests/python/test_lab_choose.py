"""Choosing a setting. The clock is real, so no test depends on which setting is the faster."""

import json

import numpy as np
import pytest
import soundfile
from support import BUILD, ROOT, WARNINGS, output_of, tool

from tools.lab import survey
from tools.lab.__main__ import main
from tools.lab.commands.choose import c_code, flags, verdict
from tools.library import Library, Setting, Shaper

FEW = [Setting("hardclip", p, n) for p, n in ((0, 1), (2, 1), (2, 4), (3, 4), (2, 8))]
ODD = Setting("cubic", 2, 2, "flat-lagrange", 3, "low-latency", isa="scalar", sample_rate=96000)


@pytest.fixture
def choose(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(survey, "every_setting", lambda *_: FEW)

    def run(limits):
        files = ["--json", str(tmp_path / "c.json"), "--plot", str(tmp_path / "c.png")]
        status = main(["choose", "--shaper", "hardclip", *limits.split(), *files])
        assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")
        return status, capsys.readouterr().out, json.loads((tmp_path / "c.json").read_text())

    return run


def test_picks_the_cheapest_that_qualifies(choose):
    """With ideal filters, the five settings give -7.5, -24.5, -73.9, -105.6 and -105.5 dB."""
    status, text, data = choose("--alias -70")
    rows = data["settings"]
    assert [row["alias figure, dB"] for row in rows[:3]] == pytest.approx(
        [-7.5, -24.5, -73.9], abs=0.3
    )
    assert status == 0 and "3 of 5 settings qualify" in text
    assert data["cheapest"]["setting"] == min(rows[2:], key=lambda r: r["ns a frame"])["setting"]
    assert data["cheapest"]["flags"] in text and data["cheapest"]["c"] in text
    assert "colours" not in text


def test_warns_of_a_winner_that_dulls_the_treble(choose):
    status, text, data = choose("--alias -20 --latency 1")
    assert status == 0 and "The cheapest is adaa 2 1x, but it colours the sound" in text
    assert data["cheapest_faithful"] is None and "None that qualifies" in text


def test_says_when_nothing_qualifies(choose):
    status, text, data = choose("--alias -30 --latency 1")
    assert status == 1 and data["cheapest"] is None
    assert "Nothing qualifies. The nearest is adaa 2 1x, which misses by 5.5" in text


def test_offers_a_faithful_setting_beside_a_colouring_winner():
    dull, true = survey.Candidate(FEW[1], -25, 1, 40, 9), survey.Candidate(FEW[2], -74, 71, 0, 0.1)
    assert "within 1 dB is adaa 2 4x" in verdict(dull, true, 20)
    limits = survey.Limits(-20, colouring=1)
    assert limits.admit(true) and not limits.admit(dull)


def test_colouring_of_a_two_sample_average():
    """Below the clip level there is only the fundamental. The highest tone is at 3719 periods."""
    item = survey.measure(Library(), Setting("hardclip", 1, 1), 0.5)
    loss = -20 * np.log10(np.cos(np.pi * np.array([3719 / 16384, 20000 / 44100])))
    assert (item.harmonics, item.treble) == pytest.approx(loss, abs=0.05)


def test_a_rectifier_is_judged_by_the_tones_that_leave_a_harmonic():
    item = survey.measure(Library(), Setting("fullrect", 2, 8), 1)
    assert item.treble is None and item.alias < -60 and item.harmonics < 0.1


def test_the_c_builds_and_makes_that_setting(tmp_path):
    report = 'printf("%s %g %d", deburr_kernel_name(d), deburr_get(d, DEBURR_DRIVE), config.delay);'
    source = "#include <deburr.h>\n#include <stdio.h>\nint main(void) {\n%s\n%s\n}\n"
    (tmp_path / "a.c").write_text(source % (c_code(ODD, 20), report))
    linking = (f"-I{ROOT}/include", f"-L{BUILD}", "-ldeburr", f"-Wl,-rpath,{BUILD}")
    output_of(tool("cc"), *WARNINGS, "a.c", *linking, "-o", "a", cwd=tmp_path)
    assert output_of(tmp_path / "a") == "deburr_cubic_flat_lagrange2_x2_scalar 10 3"


def test_the_flags_make_that_setting(tmp_path):
    signal = np.sin(np.arange(500.0)).astype(np.float32)
    soundfile.write(tmp_path / "in.wav", signal, 96000, "FLOAT")
    words = ("process", "in.wav", "out.wav", "--keep-latency", *flags(ODD, 20).split())
    output_of(BUILD / "deburr", *words, cwd=tmp_path)
    expected = Shaper(Library(), ODD, drive=10)(signal)
    assert np.array_equal(soundfile.read(tmp_path / "out.wav")[0], expected)
