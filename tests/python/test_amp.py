"""`deburr amp`: each stage against a model, the presets, and the files."""

from pathlib import Path

import numpy as np
import pytest
import soundfile
from amp_support import FLAT, amp, block_dc, low_pass, preamp, tone
from cli_support import RATE, contents, fail, noise, process, read, sine, succeed, write

PRESETS = ["clean", "crunch", "lead"]
GUITARS = sorted(Path("/usr/share/sonic-pi/samples").glob("guit_*.flac"))


def decibels(ratio):
    return 20 * np.log10(ratio)


@pytest.mark.parametrize("rate", [1, 100, 8000, 11025, 44100, 48000, 192000])
@pytest.mark.parametrize(
    "emphasis, gain, bias, bass, mid, treble, level",
    [(0, 0, 0, 0, 0, 0, 0), (24, 30, -0.5, 15, -15, 7, -20), (5, 12, 1, -15, 15, -15, 12)],
)
def test_the_chain_matches_its_model(
    tmp_path, rate, emphasis, gain, bias, bass, mid, treble, level
):
    audio = noise()
    knobs = dict(emphasis=emphasis, gain=gain, bias=bias, bass=bass, mid=mid, treble=treble)
    got = amp(tmp_path, audio, rate=rate, **{**FLAT, **knobs, "shaper": "tanh", "level": level})
    shaped = np.tanh(10 ** (gain / 20) * preamp(audio, rate, emphasis) + bias) - np.tanh(bias)
    want = 10 ** (level / 20) * low_pass(tone(shaped, rate, bass, mid, treble), rate)
    np.testing.assert_allclose(got, want, rtol=0, atol=1e-5 * np.abs(want).max())


def test_the_gain_reaches_90_decibels(tmp_path):
    got = amp(tmp_path, noise(peak=1e-5), **{**FLAT, "gain": 90})
    want = low_pass(block_dc(block_dc(10**4.5 * noise(peak=1e-5))))
    np.testing.assert_allclose(got, want, rtol=0, atol=1e-6)


@pytest.mark.parametrize("name", ["linear-phase", "low-latency"])
def test_the_shaper_runs_at_8x_and_its_latency_is_removed(tmp_path, name):
    audio = np.vstack([noise(), np.zeros((200, 2))])
    controls = {key: FLAT[key] for key in FLAT if key not in ("order", "oversample")}
    got = amp(tmp_path, audio, filter=name, **{**controls, "shaper": "tube", "gain": 20})
    setting = f"--shaper tube --order 3 --oversample 8 --drive 20 --filter {name}".split()
    late = process(tmp_path, block_dc(audio), *setting, "--keep-latency")
    latency = {"linear-phase": 73, "low-latency": 5}[name]
    want = low_pass(block_dc(late))[latency:]
    np.testing.assert_allclose(got[:-latency], want, rtol=0, atol=1e-5)


def test_lead_aliases_little_on_the_highest_fret(tmp_path):
    def alias_figure(**controls):
        periods, frames = 263, 9600  # 1315 Hz
        played = amp(tmp_path, sine(5 * periods, 0.5, 3 * frames), preset="lead", **controls)
        power = np.abs(np.fft.rfft(played[-frames - 500 : -500, 0])) ** 2
        harmonic = np.arange(len(power)) % periods == 0
        return 10 * np.log10(power[~harmonic].sum() / power[harmonic].sum())

    assert alias_figure() < -80
    assert alias_figure(order=0, oversample=1) > -40


def test_the_gate_opens_holds_and_closes(tmp_path):
    """Around a threshold of 0.01, with a tenth of a second for each level."""
    peaks = [0.008, 0.012, 0.006, 0.006, 0.004, 0.004, 0.008]
    audio = np.vstack([sine(1000, peak, 4800) for peak in peaks])
    got = amp(tmp_path, audio, **{**FLAT, "gate": -40})
    ungated = low_pass(block_dc(block_dc(audio)))

    def passed(milliseconds):
        period = slice(48 * milliseconds, 48 * milliseconds + 48)
        return got[period].std() / ungated[period].std()

    assert not got[:4800].any()
    assert passed(100) < 0.5
    for time in (103, 250, 395, 445):
        assert passed(time) == pytest.approx(1, abs=0.01)
    assert passed(500) == pytest.approx(0.5, abs=0.03)
    assert passed(555) < 1e-3 and passed(690) < 1e-6


def test_channels_are_separate_amps(tmp_path):
    audio = noise(3000, 6) * [1, 0, 1e-4, 0.5, 0.1, 0.01]
    together = amp(tmp_path, audio, preset="lead")
    for channel in range(6):
        alone = amp(tmp_path, audio[:, channel], preset="lead")
        np.testing.assert_array_equal(together[:, [channel]], alone)
    assert not together[:, 1:3].any() and together[:, 5].any()


@pytest.mark.parametrize("shaper", ["tube", "fullrect"])
def test_hostile_samples_leave_no_trace(tmp_path, shaper):
    audio = np.vstack([noise(400, 1), np.zeros((RATE * 2, 1))])
    audio[100:105, 0] = np.nan, np.inf, -np.inf, 3e38, 1e-42
    got = amp(tmp_path, audio, shaper=shaper, gain=90, level=0, gate=-100)
    assert 0.1 < np.abs(got).max() < 64
    assert np.abs(got[-1000:]).max() < 1e-20


def test_a_flag_overrides_the_preset_wherever_it_stands(tmp_path):
    lead = amp(tmp_path, noise(), "--preset=lead")
    before = amp(tmp_path, noise(), "--level=-36", "--preset=lead")
    np.testing.assert_array_equal(before, amp(tmp_path, noise(), "--preset=lead", "--level=-36"))
    np.testing.assert_allclose(before, lead / 10, rtol=1e-6)
    np.testing.assert_array_equal(amp(tmp_path, noise()), amp(tmp_path, noise(), preset="crunch"))


def test_the_presets_rise_in_distortion(tmp_path):
    def distortion(preset):
        played = amp(tmp_path, sine(200, 0.1, 19200), preset=preset)
        spectrum = np.abs(np.fft.rfft(played[-5000:-200, 0]))
        return decibels(np.linalg.norm(spectrum[40::20]) / spectrum[20])

    clean, crunch, lead = map(distortion, PRESETS)
    assert clean < -40 and -30 < crunch < lead


@pytest.mark.parametrize("preset", PRESETS)
def test_no_preset_clips_on_guitars_at_full_scale(tmp_path, preset):
    if not GUITARS:
        pytest.skip("sonic-pi-samples is not installed")
    for path in GUITARS:
        audio, rate = soundfile.read(path, frames=100000)
        played = amp(tmp_path, audio / np.abs(audio).max(), rate=rate, preset=preset)
        assert -12 < decibels(np.abs(played).max()) < -1


@pytest.mark.parametrize("frames", [0, 1, 5000])
def test_the_output_is_a_file_like_the_input(tmp_path, frames):
    source = write(tmp_path / "in.wav", noise(frames, 3), "PCM_24", 22050)
    succeed("amp", source, tmp_path / "out.aiff")
    info = soundfile.info(tmp_path / "out.aiff")
    assert (info.format, info.subtype, info.samplerate) == ("AIFF", "PCM_24", 22050)
    assert read(tmp_path / "out.aiff").shape == (frames, 3)


@pytest.mark.parametrize(
    "arguments, status, cause",
    [
        ("in.wav out.wav --preset metal", 2, "clean, crunch, lead"),
        ("in.wav out.wav --gain 91", 2, "--gain 91 is out of range: 0 to 90"),
        ("in.wav out.wav --bass nan", 2, "--bass needs a number"),
        ("in.wav out.wav --oversample 6", 2, "1, 2, 4, 8, 16, 32"),
        ("in.wav out.wav --cabinet", 2, "--cabinet needs a value"),
        ("in.wav in.wav", 1, "same file"),
        ("missing.wav out.wav", 1, "No such file"),
        ("wide.wav out.wav", 1, "65 channels"),
    ],
)
def test_a_failure_names_its_cause_and_changes_no_file(tmp_path, arguments, status, cause):
    for name, channels in (("in", 1), ("out", 1), ("wide", 65)):
        write(tmp_path / f"{name}.wav", noise(100, channels))
    before = contents(tmp_path)
    assert cause in fail("amp", *arguments.split(), status=status, cwd=tmp_path)
    assert contents(tmp_path) == before
