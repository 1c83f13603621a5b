"""What `deburr process` does to the samples."""

import numpy as np
import pytest
import soundfile
from cli_support import PLAIN_CLIP, RATE, noise, process, read, sine, succeed, write


def test_gains_bias_and_mix_follow_the_formula(tmp_path):
    x = noise()
    flags = "--order 0 --oversample 1 --drive 12 --bias 0.3 --level -6 --mix 0.75".split()
    wet = 10 ** (-6 / 20) * (np.tanh(10 ** (12 / 20) * x + 0.3) - np.tanh(0.3))
    np.testing.assert_allclose(process(tmp_path, x, *flags), 0.75 * wet + 0.25 * x, atol=2e-6)


def test_dc_cutoff_removes_a_rectifiers_offset(tmp_path):
    x, flags = sine(1000, 0.5), ["--shaper", "fullrect"]
    assert process(tmp_path, x, *flags)[4800:7200].mean() == pytest.approx(1 / np.pi, abs=1e-3)
    assert abs(process(tmp_path, x, *flags, "--dc-cutoff", 50)[4800:7200].mean()) < 1e-3


def test_no_equalize_leaves_the_moving_average(tmp_path):
    x = sine(15000, 0.01)
    y = process(tmp_path, x, "--shaper", "hardclip", "--oversample", 2, "--no-equalize")
    three_point_average = (1 + 2 * np.cos(2 * np.pi * 15000 / (2 * RATE))) / 3
    np.testing.assert_allclose(y[500:-500], three_point_average * x[500:-500], atol=1e-4)


@pytest.mark.parametrize("order, factor", [(2, 1), (0, 2), (1, 2), (2, 4), (3, 8), (1, 32)])
def test_output_is_aligned_to_its_ends(tmp_path, order, factor):
    x = sine(300, 0.5) * np.hanning(9600)[:, None] ** 0.5
    y = process(tmp_path, x, "--shaper", "hardclip", "--order", order, "--oversample", factor)
    np.testing.assert_allclose(y, x, atol=4e-3)  # one frame off would be 2e-2


@pytest.mark.parametrize("order", [1, 3])
def test_half_a_frame_remains_at_factor_1(tmp_path, order):
    flags = ["--shaper", "hardclip", "--order", order, "--oversample", 1]
    y = process(tmp_path, sine(300, 0.5), *flags)
    np.testing.assert_allclose(y[5:-5], sine(300, 0.5, delay=0.5)[5:-5], atol=2e-3)


def test_keep_latency_delays_and_keeps_the_length(tmp_path):
    x = noise().astype(np.float32)
    y = process(tmp_path, x, "--mix", 0, "--keep-latency")
    latency = np.flatnonzero(y[:, 0])[0]
    assert latency > 0
    np.testing.assert_array_equal(y[latency:], x[:-latency])


@pytest.mark.parametrize("frames", [0, 1, 7, 4095, 4096, 4097, 8192])
def test_every_frame_comes_out(tmp_path, frames):
    x = noise(frames).astype(np.float32)
    np.testing.assert_array_equal(process(tmp_path, x, "--mix", 0), x)


@pytest.mark.parametrize("channels, rate", [(1, 8000), (3, 44101), (64, 768000)])
def test_channels_stay_apart_at_any_rate(tmp_path, channels, rate):
    source = write(tmp_path / "in.wav", noise(5000, channels), "PCM_16", rate)
    succeed("process", source, tmp_path / "out.wav", *PLAIN_CLIP)
    np.testing.assert_array_equal(read(tmp_path / "out.wav"), read(source))
    assert soundfile.info(tmp_path / "out.wav").samplerate == rate


@pytest.mark.parametrize("name", ["wav", "aiff", "flac"])
@pytest.mark.parametrize("bits", [16, 24])
def test_mix_0_returns_every_integer(tmp_path, name, bits):
    codes = np.linspace(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1, 65536).astype(np.int32)
    source = write(tmp_path / f"in.{name}", codes << (32 - bits), f"PCM_{bits}")
    result = succeed("process", source, tmp_path / f"out.{name}", "--mix", 0, "--drive", 30)
    np.testing.assert_array_equal(read(tmp_path / f"out.{name}")[:, 0] * 2 ** (bits - 1), codes)
    assert result.stderr == ""


def test_integers_round_to_nearest(tmp_path):
    steps = np.array([0.4, 0.6, -0.4, -0.6, 1000.49, 1000.51, -1000.49, -1000.51])
    y = process(tmp_path, steps / 32768, *PLAIN_CLIP, "--format", "pcm16")
    assert list(y[:, 0] * 32768) == [0, 1, 0, -1, 1000, 1001, -1000, -1001]


@pytest.mark.parametrize("bits", [8, 16, 24, 32])
def test_integers_saturate_with_a_count(tmp_path, bits):
    x = np.array([0.5, -0.5, 0, 0.75, -0.25, 0])
    source = write(tmp_path / "in.aiff", x, "PCM_S8" if bits == 8 else f"PCM_{bits}")
    result = succeed("process", source, tmp_path / "out.aiff", *PLAIN_CLIP, "--level", 20)
    top = 1 - 2.0 ** (1 - bits)
    assert list(read(tmp_path / "out.aiff")[:, 0]) == [top, -1, 0, top, -1, 0]
    assert "warning: 4 samples clipped" in result.stderr


def test_reaching_full_scale_is_no_overload(tmp_path):
    source = write(tmp_path / "in.wav", noise())
    result = succeed("process", source, tmp_path / "out.wav", "--drive", 30, "--ceiling", 0)
    assert read(tmp_path / "out.wav").max() == 32767 / 32768
    assert result.stderr == ""


def test_float_output_passes_full_scale(tmp_path):
    y = process(tmp_path, np.array([0.5, -0.25]), *PLAIN_CLIP, "--level", 20)
    np.testing.assert_allclose(y[:, 0], [5, -2.5], rtol=1e-6)


@pytest.mark.parametrize(
    "name, step", [("pcm16", 2**-15), ("pcm24", 2**-23), ("float", 2**-24)]
)
@pytest.mark.parametrize("decibels", [-0.1, -0.3, -1, -6, -20])
def test_rounding_stays_under_the_ceiling(tmp_path, name, step, decibels):
    y = process(tmp_path, noise(500), "--drive", 30, "--ceiling", decibels, "--format", name)
    ceiling = 10 ** (decibels / 20)
    assert ceiling - step < y.max() <= ceiling
    assert ceiling - step < -y.min() <= ceiling


def test_nan_and_infinity_give_finite_output(tmp_path):
    x = noise(500)
    x[[10, 20, 30], 0] = np.nan, np.inf, -np.inf
    assert np.isfinite(process(tmp_path, x, "--mix", 0.5)).all()
