"""The papers' experiments, run on the built library, and held to the models in paper_models.py."""

from argparse import Namespace

import numpy as np
import paper_models as models
import pytest

from tools.lab.commands import papers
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


@pytest.mark.parametrize(("order", "method"), [(0, "plain"), (1, "adaa")])
def test_vicanek_alias_figures_up_to_4x(order, method):
    def modelled(periods, factor):
        x = 10 * models.sine(periods, factor * models.SIZE)
        return models.alias_ratio(models.first_order_methods("hardclip", x)[method], periods)

    tones = (373, 743, 1487, 1861, 2971, 3719)
    want = [max(modelled(periods, factor) for periods in tones) for factor in (1, 2, 4)]
    assert vicanek.by_factor(LIBRARY, order, 20)[:3] == pytest.approx(want, abs=0.05)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_bilbao_moving_averages_and_delays(order):
    assert tap_error(LIBRARY, bare("tanh", "adaa", order), [1 / (order + 1)] * (order + 1)) < 1e-6
    for method in ("flat-simple", "flat-lagrange"):
        assert tap_error(LIBRARY, bare("tanh", method, order, order), [0] * order + [1]) < 1e-6


@pytest.mark.parametrize(("shaper", "amplitude"), [("hardclip", 0.5), ("tanh", 0.1)])
def test_bilbao_ten_harmonics(shaper, amplitude):
    partials, periods = np.arange(1, 11), 661
    x = amplitude * sum(models.sine(periods * number) for number in partials)
    one_period = amplitude * sum(models.sine(number) for number in partials)  # too slow to alias
    exact = models.power(models.SHAPERS[shaper][0](one_period))[partials]
    found, outputs = bilbao.ten_harmonics(LIBRARY, shaper), models.first_order_methods(shaper, x)
    assert found.keys() == outputs.keys()
    for name, y in outputs.items():
        power = models.power(y)
        alias = np.log10(np.delete(power, np.s_[::periods]).sum() / exact.sum())
        worst = abs(np.log10(power[periods * partials] / exact)).max()
        assert found[name] == pytest.approx((10 * alias, 10 * worst), abs=0.05), name


@pytest.mark.parametrize("periods", esqueda.TONES)
def test_esqueda_one_tone(periods):
    x = models.sine(periods) / 0.6
    clipped = [np.clip(x, -1, 1), models.polyblamp_clip(x, 2), models.polyblamp_clip(x, 4)]
    for shaper, polynomial in models.AFTER_THE_CLIP.items():
        want = [models.alias_ratio(polynomial(y), periods) for y in clipped]
        assert esqueda.one_tone(LIBRARY, shaper, periods) == pytest.approx(want, abs=0.05), shaper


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


# For each paper: how many claims hold, and how those begin that docs/papers.md says do not.
VERDICTS = {
    "vicanek": (5, ["The centred form suppresses", "With ADAA and 4x", "With ADAA and 4x"]),
    "bilbao": (7, ["The same of the simple form"]),
    "esqueda": (5, ["They lower the cubic's"]),
    "pekonen": (5, ["With the IIR comb, the trivial", "With the IIR comb, DPW", "Above 1750 Hz"]),
    "earlevel": (3, ["With it, each doubling gains 20 dB"]),
}


@pytest.mark.parametrize("name", PAPERS)
def test_each_claims_verdict(name):
    result = papers.run(LIBRARY, Namespace(names=[name]))
    claims, (held, beginnings) = result.tables[0], VERDICTS[name]
    assert name in result.prefaces[claims.title].lower()
    refuted = [row["claim"] for row in claims.rows if row["holds"] != "yes"]
    assert len(claims.rows) - len(refuted) == held
    assert all(claim.startswith(start) for claim, start in zip(refuted, beginnings, strict=True))


def test_a_sine_tables_snr_is_what_theory_gives():
    """With a spacing of h radians, the errors are h^2 / sqrt(120) and h / sqrt(3) of the signal."""
    for length in (256, 512):
        h = 2 * np.pi / length
        for interpolate, error in ((True, h * h / np.sqrt(120)), (False, h / np.sqrt(3))):
            got = earlevel.snr(LIBRARY, length, interpolate)
            assert got == pytest.approx(-20 * np.log10(error), abs=0.1)
