"""`deburr osc`: the waves against their formulas, the post-filters against SciPy."""

import numpy as np
import pytest
import soundfile
from cli_support import RATE, contents, fail, listed, read, succeed, write
from scipy import signal

METHODS = ["trivial", "dpw", "dpw2x", "wavetable"]
WAVES = {
    "--wave saw": signal.sawtooth,
    "--wave square": signal.square,
    "--wave square --pulse-width 0.25": lambda angle: signal.square(angle, 0.25),
    "--wave triangle": lambda angle: signal.sawtooth(angle, 0.5),
}


def osc(folder, flags):
    succeed("osc", "out.wav", *flags.split(), cwd=folder)
    return read(folder / "out.wav")[:, 0]


def spectrum(audio):
    return np.abs(np.fft.rfft(audio)) / len(audio)


def alias_figure(second, hertz):
    power = spectrum(second) ** 2
    harmonic = np.arange(len(power)) % hertz == 0
    return 10 * np.log10(power[~harmonic].sum() / power[harmonic][1:].sum())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("wave", WAVES)
def test_the_harmonics_are_those_of_the_wave(tmp_path, wave, method):
    got = osc(tmp_path, f"{wave} --method {method} --frequency 101 --rate 44100 --seconds 1")
    want = spectrum(WAVES[wave](2 * np.pi * (np.arange(65536) + 0.5) / 65536))
    np.testing.assert_allclose(spectrum(got)[101:1111:101], want[1:11], rtol=0, atol=2e-4)


def test_each_method_aliases_less_than_the_one_before(tmp_path):
    figures = [
        alias_figure(osc(tmp_path, f"--method {method} --frequency 1759 --seconds 1"), 1759)
        for method in METHODS
    ]
    assert (np.diff(figures) < -3).all() and figures[-1] < -80


@pytest.mark.parametrize("post", ["dc", "fir-comb"])
@pytest.mark.parametrize("wave", WAVES)
@pytest.mark.parametrize("hertz", [11, 1759])
def test_the_blocker_and_the_fir_comb_match_their_models(tmp_path, wave, post, hertz):
    flags = f"{wave} --method trivial --frequency {hertz} --seconds 1"
    want = osc(tmp_path, flags)
    odd = post == "fir-comb" and wave in ("--wave square", "--wave triangle")
    if post == "fir-comb":
        time = np.arange(RATE)
        delayed = np.interp(time - RATE / hertz / (2 if odd else 1), time, want)
        want = (want - delayed if odd else want + delayed) / 2
    if not odd:
        pole = 1 - 4 * hertz / RATE
        want = (1 + pole) / 2 * signal.lfilter([1, -1], [1, -pole], want)
    got = osc(tmp_path, f"{flags} --post {post}")
    np.testing.assert_allclose(got[RATE // 2 :], want[RATE // 2 :], rtol=0, atol=1e-3)


@pytest.mark.parametrize("wave", WAVES)
def test_the_iir_comb_removes_aliases_and_keeps_the_note(tmp_path, wave):
    plain, combed = (
        osc(tmp_path, f"{wave} --method trivial --frequency 1759 --post {post}")[RATE:]
        for post in ("none", "iir-comb")
    )
    assert alias_figure(combed, 1759) < alias_figure(plain, 1759) - 10
    odd = wave in ("--wave square", "--wave triangle")
    pole = 1 - 4 * 1759 / RATE
    blocker = (1 + pole) / 2 * signal.freqz([1, -1], [1, -pole], [1759], fs=RATE)[1][0]
    kept = spectrum(combed)[1759] / spectrum(plain)[1759]
    assert kept == pytest.approx(1 if odd else abs(blocker), abs=0.03)


def test_a_cycle_plays_at_the_pitch_asked_for(tmp_path):
    def shape(phase):
        return 0.5 * np.sin(2 * np.pi * phase) + 0.25 * np.cos(6 * np.pi * phase)

    write(tmp_path / "cycle.wav", shape(np.arange(600) / 600) + 0.1, "FLOAT", 22050)
    got = osc(tmp_path, "--cycle cycle.wav --frequency 330 --seconds 0.1 --level -20")
    np.testing.assert_allclose(10 * got, shape(330 * np.arange(4800) / RATE), rtol=0, atol=1e-4)


def test_every_instruction_set_plays_the_same(tmp_path):
    want = osc(tmp_path, "--seconds 0.1")
    for isa in listed("instruction sets"):
        np.testing.assert_allclose(osc(tmp_path, f"--seconds 0.1 --isa {isa}"), want, atol=1e-5)


@pytest.mark.parametrize(
    "name, flags, subtype, frames",
    [
        ("out.wav", "", "FLOAT", 96000),
        ("out.aiff", "--seconds 0", "FLOAT", 0),
        ("out.flac", "--seconds 0.5 --rate 8000 --level -6", "PCM_24", 4000),
        ("out.wav", "--seconds 0.1 --format pcm16 --level -6", "PCM_16", 4800),
        ("out.wav", "--seconds 0.1 --frequency 24000 --post iir-comb", "FLOAT", 4800),
        ("out.wav", "--seconds 0.1 --frequency 0.046 --post fir-comb", "FLOAT", 4800),
    ],
)
def test_format_and_length(tmp_path, name, flags, subtype, frames):
    assert "clipped" not in succeed("osc", tmp_path / name, *flags.split()).stderr
    info = soundfile.info(tmp_path / name)
    assert (info.subtype, info.frames, info.channels) == (subtype, frames, 1)
    assert np.isfinite(read(tmp_path / name)).all()


@pytest.mark.parametrize(
    "flags, status, cause",
    [
        *((f"--frequency {x}", 2, "up to 24000") for x in ["0", "-440", "24001", "1e999", "1e-60"]),
        ("--frequency nan", 2, "--frequency needs a number"),
        ("--rate 800", 2, "up to 400"),
        ("--frequency 0.01 --post iir-comb", 2, "too low for a comb"),
        ("--seconds -1", 2, "--seconds"),
        ("--method blep", 2, ", ".join(METHODS)),
        ("--pulse-width 0.3", 2, "needs --wave square"),
        ("--cycle out.wav --method dpw", 2, "needs --method wavetable"),
        ("--cycle out.wav --wave saw", 2, "give one of them"),
        ("--cycle out.wav", 1, "same file"),
        ("--cycle short.wav", 1, "too short"),
        ("--cycle stereo.wav", 1, "2 channels"),
    ],
)
def test_a_failure_names_its_cause_and_changes_no_file(tmp_path, flags, status, cause):
    for name, shape in (("out", 10), ("short", 2), ("stereo", (10, 2))):
        write(tmp_path / f"{name}.wav", np.full(shape, 0.5))
    before = contents(tmp_path)
    assert cause in fail("osc", "out.wav", *flags.split(), status=status, cwd=tmp_path)
    assert contents(tmp_path) == before
