"""The true-peak ceiling, by an outside BS.1770 meter and by the alias figure."""

import ctypes
import ctypes.util
from ctypes import byref, c_double, c_size_t, c_ulong, c_void_p
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy.signal import resample_poly

from tools.library import Library, Setting, Shaper
from tools.measure import alias_figure

SAMPLES = Path("/usr/share/sonic-pi/samples")
DRUMS = sorted([*SAMPLES.glob("drum_*.flac"), *SAMPLES.glob("loop_amen.flac")])
CEILING = float(np.float32(10 ** (-1 / 20)))


@cache
def meter():
    name = ctypes.util.find_library("ebur128")
    if not name:
        pytest.skip("libebur128 is not installed")
    library = ctypes.CDLL(name)
    library.ebur128_init.restype = c_void_p
    return library


def over_ceiling(signal, rate):
    """The true peak, in dB."""
    true_peak_mode = 0b110001
    state, peak = c_void_p(meter().ebur128_init(1, c_ulong(rate), true_peak_mode)), c_double()
    frames = c_void_p(signal.ctypes.data), c_size_t(len(signal))
    assert meter().ebur128_add_frames_float(state, *frames) == 0
    assert meter().ebur128_true_peak(state, 0, byref(peak)) == 0
    meter().ebur128_destroy(byref(state))
    return 20 * np.log10(peak.value / CEILING)


@cache
def drums(rate):
    """The first 0.6 s of each at full scale, and silence for the gain to come back in."""
    if not DRUMS:
        pytest.skip("sonic-pi-samples is not installed")
    sounds = {}
    for path in DRUMS:
        sound, recorded_at = soundfile.read(path, frames=26460, always_2d=True)
        sound = resample_poly(sound[:, 0], rate, recorded_at)
        sounds[path.stem] = np.pad(sound / abs(sound).max(), (0, rate // 100))
    return sounds


def clipper(rate=44100, order=3, factor=4, true_peak=True, **parameters):
    setting = Setting("hardclip", order, factor, sample_rate=rate, true_peak=true_peak)
    return Shaper(Library(), setting, **parameters)


@pytest.mark.parametrize("rate", [44100, 48000, 96000])
@pytest.mark.parametrize("drive_db", [3, 18, 36])
@pytest.mark.parametrize("order, factor", [(3, 4), (1, 1)])
def test_drums_read_at_the_ceiling(rate, drive_db, order, factor):
    readings = {}
    for name, sound in drums(rate).items():
        out = clipper(rate, order, factor, drive=10 ** (drive_db / 20), ceiling=CEILING)(sound)
        assert abs(out).max() <= CEILING, name
        readings[name] = over_ceiling(out, rate)
    assert max(readings.values()) <= 0.2, readings
    assert np.median(list(readings.values())) >= -0.3, readings


def test_the_meter_reads_a_plain_clip_as_over():
    out = clipper(true_peak=False, drive=8, ceiling=CEILING)(drums(44100)["loop_amen"])
    assert over_ceiling(out, 44100) > 1


@pytest.mark.parametrize("ceiling", [1, CEILING, 0.5, 0.01])
def test_it_adds_no_aliases(ceiling):
    assert alias_figure(clipper(drive=10, ceiling=ceiling)) <= -95


@pytest.mark.parametrize("hertz", [25, 1000, 11025, 15000, 19900])
def test_a_tone_just_under_passes_and_one_over_comes_down_to_it(hertz):
    time = np.arange(22050) / 44100
    tone = np.sin(2 * np.pi * hertz * time + np.pi / 4) * np.sin(
        np.minimum(time * 20, 1) * np.pi / 2
    )
    under = np.float32(0.499 * tone)
    limiter = clipper(order=0, factor=1, ceiling=0.5)
    lag = int(limiter.latency)
    assert np.array_equal(limiter(under)[lag:], under[:-lag])
    out = clipper(order=0, factor=1, ceiling=0.5)(tone)
    assert abs(out[11025:] - 0.5 * tone[11025 - lag : -lag]).max() < 0.005
