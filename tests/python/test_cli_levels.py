"""--shape, --auto-gain, --true-peak and --bandwidth, by what they do to the audio."""

import numpy as np
import pytest
from amp_support import FLAT, amp
from cli_support import PLAIN_CLIP, fail, noise, process, read, sine, succeed, write
from scipy import signal

SIGMA = 10 ** (-18 / 20)


def decibels(ratio):
    return 20 * np.log10(ratio)


def test_shape_turns_the_knob(tmp_path):
    x = np.linspace(-2, 2, 401)[:, None]
    got = process(tmp_path, x, "--shaper=knee", "--order=0", "--oversample=1", "--shape", 1)
    bent = np.sign(x) * (1 - (2 - np.abs(x)) ** 2 / 4)
    np.testing.assert_allclose(got, bent, rtol=0, atol=1e-5)


def test_auto_gain_undoes_all_of_the_change_or_a_share(tmp_path):
    audio = np.random.default_rng(2).normal(0, SIGMA, (20000, 1))

    def change(*flags):
        return decibels(process(tmp_path, audio, *flags, *PLAIN_CLIP, "--drive=24").std() / SIGMA)

    assert change() > 15
    assert change("--auto-gain") == pytest.approx(0, abs=0.5)
    assert change("--auto-gain=0.5") == pytest.approx(change() / 2, abs=0.5)


def test_a_bare_auto_gain_leaves_the_next_argument_alone(tmp_path):
    want = process(tmp_path, noise(), "--drive=12", "--auto-gain=1")
    succeed("process", "--drive=12", "--auto-gain", tmp_path / "in.wav", tmp_path / "bare.wav")
    np.testing.assert_array_equal(read(tmp_path / "bare.wav"), want)


def test_auto_gain_undoes_the_amps_gain(tmp_path):
    quiet = noise(peak=0.01)
    got = amp(tmp_path, quiet, "--auto-gain", **{**FLAT, "gain": 6})
    assert decibels(got.std() / amp(tmp_path, quiet, **FLAT).std()) == pytest.approx(0, abs=0.5)


def test_true_peak_holds_the_peaks_between_samples(tmp_path):
    audio = sine(1234, 1) * signal.windows.tukey(9600, 0.2)[:, None]

    def true_peak(*flags):
        got = process(tmp_path, audio, "--shaper=hardclip", "--drive=18", "--ceiling=-1", *flags)
        assert np.abs(got).max() <= 10 ** (-1 / 20)
        return decibels(np.abs(signal.resample(got, 16 * len(got))).max())

    assert -1.5 < true_peak("--true-peak") < -0.8 < true_peak()


def test_the_look_ahead_is_removed_unless_latency_is_kept(tmp_path):
    audio, limit = noise(peak=0.1), ("--ceiling=-1", "--true-peak")
    np.testing.assert_array_equal(process(tmp_path, audio, *limit), process(tmp_path, audio))
    kept = process(tmp_path, audio, *PLAIN_CLIP, *limit, "--keep-latency")
    assert 0 < np.flatnonzero(kept[:, 0])[0] <= 120


def test_true_peak_needs_a_ceiling(tmp_path):
    source = write(tmp_path / "in.wav", noise(100))
    message = fail("process", source, tmp_path / "out.wav", "--true-peak", status=2)
    assert "--true-peak" in message and "--ceiling" in message
    assert not (tmp_path / "out.wav").exists()


@pytest.mark.parametrize("command", ["process", "amp"])
def test_bandwidth_shortens_the_latency_and_keeps_the_band(tmp_path, command):
    click = np.zeros((2048, 1))
    click[500] = 1e-3
    source = write(tmp_path / "in.wav", click, "FLOAT", 96000)

    def response(*flags):
        succeed(
            command, source, tmp_path / "out.wav", *flags, *(["--gate=-100"] * (command == "amp"))
        )
        return read(tmp_path / "out.wav")[:, 0]

    narrow, wide = (np.fft.rfft(response(f"--bandwidth={hertz}"))[1:427] for hertz in (20000, 0))
    np.testing.assert_allclose(narrow, wide, rtol=0.01, atol=1e-4 * np.abs(wide).max())
    early, late = (response(f"--bandwidth={hertz}", "--keep-latency") for hertz in (20000, 0))
    assert early.argmax() < late.argmax()
