"""`deburr amp --cabinet`: convolution, resampling and bad files."""

import re
import subprocess

import numpy as np
import pytest
from amp_support import FLAT, amp, block_dc, flags
from cli_support import contents, fail, noise, read, succeed, write
from scipy import signal
from support import BUILD, output_of


def decaying(frames, channels=1):
    taps = np.random.default_rng(2).standard_normal((frames, channels))
    return taps * np.exp(-3 * np.arange(frames) / frames)[:, None] / np.sqrt(frames)


def convolved(audio, response):
    return signal.fftconvolve(block_dc(block_dc(audio)), response, axes=0)[: len(audio)]


@pytest.mark.parametrize(
    "frames, response_channels, channels",
    [(1, 1, 1), (64, 1, 3), (65, 2, 2), (1024, 1, 2), (1025, 3, 3), (150001, 2, 2)],
)
def test_the_response_replaces_the_low_pass(tmp_path, frames, response_channels, channels):
    audio, response = noise(frames + 5000, channels), decaying(frames, response_channels)
    path = write(tmp_path / "ir.wav", response, "FLOAT")
    got = amp(tmp_path, audio, cabinet=path, **{**FLAT, "level": -20})
    np.testing.assert_allclose(10 * got, convolved(audio, response), rtol=0, atol=2e-6)


def test_mono_input_takes_the_first_channel_with_a_warning(tmp_path):
    audio, response = noise(channels=1), decaying(300, 2)
    write(tmp_path / "in.wav", audio, "FLOAT")
    write(tmp_path / "ir.wav", response, "FLOAT")
    result = succeed("amp", "in.wav", "out.wav", "--cabinet=ir.wav", *flags(FLAT), cwd=tmp_path)
    assert "first of the 2 channels" in result.stderr
    want = convolved(audio, response[:, :1])
    np.testing.assert_allclose(read(tmp_path / "out.wav"), want, rtol=0, atol=2e-6)


@pytest.mark.parametrize(
    "response_rate, rate",
    [(44100, 48000), (96000, 44100), (48000, 192000), (192000, 8000), (44101, 48000)],
)
def test_resampling_keeps_gain_and_phase(tmp_path, response_rate, rate):
    """The response starts on its peak, where cutting off the resampler's ringing would show."""
    response = decaying(400, 2)
    response[0] = 1
    path = write(tmp_path / "ir.wav", response, "FLOAT", response_rate)
    click = np.zeros((rate // 2, 2))
    click[2000] = 0.5
    got = amp(tmp_path, click, rate=rate, cabinet=path, **FLAT)
    dry = block_dc(block_dc(click, rate), rate)
    hertz = np.linspace(50, 0.44 * min(rate, response_rate), 12)

    def at(audio, rate):
        return np.exp(-2j * np.pi * np.outer(hertz / rate, np.arange(len(audio)))) @ audio

    want = at(response, response_rate)
    np.testing.assert_allclose(at(got, rate) / at(dry, rate), want, rtol=0, atol=1e-3)


def truncated(path):
    path.write_bytes(write(path, decaying(500)).read_bytes()[:-100])


@pytest.mark.parametrize(
    "make, cause",
    [
        (lambda path: None, "No such file"),
        (lambda path: path.write_text("a 4x12 cabinet, miked off axis"), "not an audio file"),
        (truncated, "truncated"),
        (lambda path: write(path, np.zeros(0)), "too short"),
        (lambda path: write(path, np.full(2**21 + 1, 0.1), "PCM_U8"), "too long"),
        (lambda path: write(path, np.zeros(10)), "silent"),
        (lambda path: write(path, np.array([1, np.nan]), "FLOAT"), "NaN"),
        (lambda path: write(path, np.array([1, 1e30]), "FLOAT"), "over full scale"),
        (lambda path: write(path, decaying(10, 3)), "3 channels, and the input needs 1 or 2"),
        (lambda path: write(path, decaying(10), rate=1), "too far apart"),
        (lambda path: write(path, decaying(50000), rate=1000), "too long at that rate"),
    ],
)
def test_a_bad_response_names_its_fault_and_changes_no_file(tmp_path, make, cause):
    write(tmp_path / "in.wav", noise(100))
    write(tmp_path / "out.wav", noise(10))
    make(tmp_path / "ir.wav")
    before = contents(tmp_path)
    message = fail("amp", "in.wav", "out.wav", "--cabinet", "ir.wav", cwd=tmp_path)
    assert cause in message and "'ir.wav'" in message
    assert contents(tmp_path) == before


def test_the_response_is_not_overwritten(tmp_path):
    write(tmp_path / "in.wav", noise(100))
    write(tmp_path / "ir.wav", decaying(10))
    before = contents(tmp_path)
    assert "same file" in fail("amp", "in.wav", "./ir.wav", "--cabinet", "ir.wav", cwd=tmp_path)
    assert contents(tmp_path) == before


def test_a_build_without_the_libraries_says_what_is_missing(tmp_path):
    program = BUILD / "testing/deburr-without-cabinet"
    assert not re.search("kissfft|soxr", output_of("objdump", "-p", program))
    full = amp(tmp_path, noise())
    command = [program, "amp", tmp_path / "in.wav", tmp_path / "bare.wav"]
    output_of(*command)
    np.testing.assert_array_equal(read(tmp_path / "bare.wav"), full)
    result = subprocess.run([*command, "--cabinet=ir.wav"], capture_output=True, text=True)
    assert result.returncode == 1 and "libkissfft-dev and libsoxr-dev" in result.stderr
