"""The noise-to-mask ratio, on signals whose answer can be worked out on paper."""

import numpy as np
import pytest

from tools.lab.harmonics import periodic_part
from tools.lab.nmr import band_ratios, nmr, spreading, threshold_in_quiet

RATE = 44100
ONE_BAND_OF_25 = -10 * np.log10(25)


def sine(frequency, spl, rate=RATE):
    return 10 ** ((spl - 96) / 20) * np.sin(2 * np.pi * frequency * np.arange(rate // 2) / rate + 1)


def saw(pitch, size):
    """Additive, so free of aliases."""
    turn = np.exp(2j * np.pi * pitch * np.arange(size))
    return np.polyval([*(1 / np.arange(int(0.5 / pitch), 0, -1)), 0], turn).imag / 2


def test_the_curves_have_their_published_shapes():
    assert spreading(np.array(0.0)) == pytest.approx(0, abs=0.01)
    assert np.diff(spreading(np.array([-21.0, -20, 20, 21])))[::2] == pytest.approx([25, -10], 0.01)
    quiet = threshold_in_quiet(np.array([100, 1000, 3300, 10000]))
    assert quiet == pytest.approx([23.0, 3.4, -5.0, 10.6], abs=0.05)


@pytest.mark.parametrize("frequency", [27.5, 261.6256, 4186.009, 2205, 2204.99])
def test_a_wave_without_aliases_has_no_noise(frequency):
    """At 2205 Hz, a harmonic lies on Nyquist."""
    signal = 0.3 + saw(frequency / RATE, RATE // 2)
    assert abs(periodic_part(signal, frequency / RATE) - signal).max() < 1e-5
    assert nmr(signal, frequency, RATE) < -80


def test_the_fit_leaves_what_lies_between_800_harmonics():
    wave, stray = saw(27.5 / RATE, RATE // 2), sine(100.5 * 27.5, 56)
    found = wave + stray - periodic_part(wave + stray, 27.5 / RATE)
    assert abs(found - stray).max() < 0.01 * abs(stray).max()


@pytest.mark.parametrize("rate", [44100, 48000, 96000])
def test_a_lone_tone_counts_from_the_threshold_in_quiet(rate):
    """Hearing is keenest at 3.3 kHz, where it reaches -5 dB SPL."""
    assert nmr(sine(3400, 15, rate), 1000, rate) == pytest.approx(20 + ONE_BAND_OF_25, abs=0.1)


def test_the_listening_level_moves_only_unmasked_noise():
    alone, masked = sine(3400, 15), sine(4700, 90) + sine(4900, 60)
    assert nmr(alone, 1000, RATE, 76) == pytest.approx(nmr(alone, 1000, RATE) - 20, abs=0.01)
    assert nmr(masked, 4700, RATE, 76) == pytest.approx(nmr(masked, 4700, RATE), abs=0.01)


def test_a_tone_masks_its_own_band():
    """4400 to 5300 Hz is centred on 18.5 Bark, so the mask is 11.1 dB under the tone."""
    ratio = nmr(sine(4700, 90) + sine(4900, 60), 4700, RATE)
    assert ratio == pytest.approx(-30 + 11.11 + ONE_BAND_OF_25, abs=0.05)


@pytest.mark.parametrize(
    "frequency, band, spread, bins", [(7000, 20, -12.32, 30), (3400, 16, -27.56, 12)]
)
def test_masking_reaches_further_up_than_down(frequency, band, spread, bins):
    """Two bands either way from one of 21 bins. Each band's power is shared among its bins."""
    ratios = band_ratios(sine(4700, 90) + sine(frequency, 60), 4700, RATE)
    assert ratios.argmax() == band
    expected = -30 + 11.11 - spread + 10 * np.log10(21 / bins)
    assert 10 * np.log10(ratios[band]) == pytest.approx(expected, abs=0.05)


def test_an_offset_masks_nothing():
    signal = sine(3000, 80) + sine(150, 40)
    assert nmr(signal + 0.5, 3000, RATE) == pytest.approx(nmr(signal, 3000, RATE), abs=0.01)


@pytest.mark.parametrize(
    "signal, frequency, cause",
    [
        (np.zeros(4000), 27.5, "needs 6415"),
        (np.zeros(9000), 0, "fundamental"),
        (np.zeros(9000), 30000, "fundamental"),
        (np.full(9000, np.nan), 440, "finite"),
        (np.zeros((9000, 2)), 440, "one channel"),
    ],
)
def test_refuses_what_it_cannot_judge(signal, frequency, cause):
    with pytest.raises(ValueError, match=cause):
        nmr(signal, frequency, RATE)
