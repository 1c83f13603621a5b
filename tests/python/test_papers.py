"""The papers' experiments, run on the built library.

The tables of decibels come from separate float64 models of the papers' equations."""

import numpy as np
import pytest
from support import ROOT

from tools.lab.papers import PAPERS, bilbao, earlevel, esqueda, vicanek
from tools.lab.papers.claims import bare, tap_error
from tools.library import Library, Setting

LIBRARY = Library()


def test_vicanek_small_signal_responses():
    assert tap_error(LIBRARY, vicanek.ADAA, [1 / 2, 1 / 2]) < 1e-6
    assert tap_error(LIBRARY, vicanek.CENTERED, [1 / 8, 6 / 8, 1 / 8]) < 1e-6
    assert tap_error(LIBRARY, vicanek.CENTERED, [1 / 2, 1 / 2]) == pytest.approx(3 / 8)


@pytest.mark.parametrize("shaper", ["algebraic", "tanh", "hardclip"])
def test_vicanek_compensation_is_flat_up_to_nyquist(shaper):
    assert abs(vicanek.gain(LIBRARY, Setting(shaper, 1, 1, "centered"))).max() < 0.01


def test_vicanek_each_doubling_gains_6_db():
    assert np.diff(vicanek.by_factor(LIBRARY, 0, 60)) == pytest.approx([-6] * 5, abs=1)


def test_vicanek_adaa_with_4x():
    plain, adaa = (vicanek.by_factor(LIBRARY, order, 20) for order in (0, 1))
    assert [plain[0], plain[2], adaa[0], adaa[2]] == pytest.approx(
        [-7.5, -27.2, -17.9, -52.4], abs=0.3
    )


@pytest.mark.parametrize("order", [1, 2, 3])
def test_bilbao_moving_averages_and_delays(order):
    assert tap_error(LIBRARY, bare("tanh", "adaa", order), [1 / (order + 1)] * (order + 1)) < 1e-6
    for method in ("flat-simple", "flat-lagrange"):
        assert tap_error(LIBRARY, bare("tanh", method, order, order), [0] * order + [1]) < 1e-6


def test_bilbao_ten_harmonics_into_hard_clip():
    expected = {
        "plain": (-12.2, 0.0),
        "adaa": (-23.0, 11.3),
        "centered": (-19.3, 5.1),
        "flat-simple d=1": (-23.0, 10.3),
        "flat-lagrange d=0": (-14.2, 2.9),
        "flat-lagrange d=1": (-18.8, 2.6),
    }
    found = bilbao.ten_harmonics(LIBRARY, "hardclip")
    for name, figures in expected.items():
        assert found[name] == pytest.approx(figures, abs=0.3), name
    gain = found["flat-lagrange d=0"].alias - found["flat-lagrange d=1"].alias
    assert gain == pytest.approx(5, abs=1)


def test_bilbao_ten_harmonics_into_tanh():
    """Against the paper's equations 7a and 16, which are well enough conditioned in float64."""
    partials = np.arange(1, 11)
    x = 0.1 * np.sin(2 * np.pi * np.outer(np.arange(16384), 661 * partials) / 16384).sum(axis=1)
    before = np.roll(x, 1)
    adaa = np.log(np.cosh(x) / np.cosh(before)) / (x - before)
    exact = abs(np.fft.rfft(np.tanh(x)))[661 * partials]  # no strong alias lands on these
    found = bilbao.ten_harmonics(LIBRARY, "tanh")
    outputs = {"plain": np.tanh(x), "adaa": adaa, "flat-simple d=1": adaa + (before - x) / 2}
    for name, y in outputs.items():
        spectrum = abs(np.fft.rfft(y))
        alias = np.linalg.norm(np.delete(spectrum, np.s_[::661])) / np.linalg.norm(exact)
        worst = abs(np.log10(spectrum[661 * partials] / exact)).max()
        assert found[name] == pytest.approx((20 * np.log10(alias), 20 * worst), abs=0.05), name


@pytest.mark.parametrize(
    "periods, hardclip, cubic",
    [
        (463, [-46.6, -60.1, -74.1], [-63.9, -66.1, -71.0]),
        (1117, [-35.9, -42.3, -53.2], [-42.0, -44.9, -54.2]),
        (2971, [-29.6, -23.4, -30.2], [-23.2, -22.6, -27.6]),
    ],
)
def test_esqueda_one_tone(periods, hardclip, cubic):
    assert esqueda.one_tone(LIBRARY, "hardclip", periods) == pytest.approx(hardclip, abs=0.5)
    assert esqueda.one_tone(LIBRARY, "cubic", periods) == pytest.approx(cubic, abs=0.5)


def test_esqueda_two_points_stop_helping_the_chirp_near_3_khz():
    spans = list(esqueda.chirp(LIBRARY, "cubic").values())
    assert all(span.floor[1] > span.floor[0] + 6 for span in spans[2:])
    plain, two, four = np.transpose([span.aliases for span in spans])
    assert min((plain - two)[:2]) > 1 > max((plain - two)[2:])
    assert min(two - four) > 1


def test_the_chirps_figure_agrees_with_steady_tones():
    for khz, span in esqueda.chirp(LIBRARY, "hardclip").items():
        tones = [
            round(f * 16384 / 44100) | 1 for f in range(1000 * khz + 20, 1000 * khz + 1000, 40)
        ]
        powers = 10 ** (np.array([esqueda.one_tone(LIBRARY, "hardclip", k) for k in tones]) / 10)
        assert span.aliases == pytest.approx(10 * np.log10(powers.mean(axis=0)), abs=1)


@pytest.mark.parametrize("name", PAPERS)
def test_the_page_gives_each_claim_its_measured_verdict(name):
    lines = (ROOT / "docs/papers.md").read_text().splitlines()
    rows = [line.strip("| ").split(" | ") for line in lines]
    published = {row[0]: row[-1] for row in rows}
    measured = {row["claim"]: row["holds"] for row in PAPERS[name](LIBRARY)[0].rows}
    assert measured and measured == {claim: published.get(claim) for claim in measured}


def test_a_sine_tables_snr_is_what_theory_gives():
    """With a spacing of h radians, the errors are h^2 / sqrt(120) and h / sqrt(3) of the signal."""
    for length in (256, 512):
        h = 2 * np.pi / length
        for interpolate, error in ((True, h * h / np.sqrt(120)), (False, h / np.sqrt(3))):
            got = earlevel.snr(LIBRARY, length, interpolate)
            assert got == pytest.approx(-20 * np.log10(error), abs=0.1)
