"""What the oscillators and post-filters promise, measured on the built library."""

from fractions import Fraction

import numpy as np
import pytest
from hosting import bundle, compile_all
from scipy.signal import lfilter
from support import output_of

from tools.library import Library, LibraryError
from tools.measure import SIZE, alias_of_tone
from tools.oscillators import Oscillator, Post, Wavetable

RATE = 44100
library = Library()


def test_the_wavetable_saw_keeps_80_db_from_440_hz_up():
    table = Wavetable(library)
    for periods in np.geomspace(163, 7400, 60).astype(int) | 1:
        # In these units the frequency is exact as a float, so it lies on a bin.
        voice = Oscillator(library, "wavetable", table, sample_rate=SIZE, frequency=periods)
        assert alias_of_tone(lambda signal: voice(len(signal)), periods) <= -80, periods


@pytest.mark.parametrize("length", [16, 256, 4096, 8192, 65536])
def test_a_table_holds_a_quarter_as_many_harmonics_as_points(length):
    """At a point a sample nothing is interpolated, so the output is the saw's Fourier series."""
    table = Wavetable(library, length=length)
    out = Oscillator(library, "wavetable", table, sample_rate=length, frequency=1)(length)
    want = np.zeros(length // 2 + 1, complex)
    want[1 : length // 4 + 1] = 2j / (np.pi * np.arange(1, length // 4 + 1))
    np.testing.assert_allclose(np.fft.rfft(out.astype(float)) * 2 / length, want, atol=2e-7)


def test_every_level_is_full_to_two_thirds_of_nyquist_and_empty_above_it():
    """One harmonic at a time, read at its peak, gives its gain at each pitch."""
    pitches = np.float32(np.geomspace(5, RATE / 2, 400))
    for number in (1, 2, 3, 7, 100, 819, 820, 1024):
        table = Wavetable(library, np.cos(2 * np.pi * number * np.arange(4096) / 4096))
        gains = np.array([Oscillator(library, "wavetable", table, frequency=f)(1) for f in pitches])
        np.testing.assert_allclose(gains[number * pitches <= RATE / 3], 1, atol=2e-6)
        np.testing.assert_allclose(gains[number * pitches >= RATE / 2], 0, atol=2e-6)


@pytest.mark.parametrize("method", ["dpw", "dpw2x"])
def test_dpw_is_clean_at_20_hz(method):
    """The textbook's difference of parabolas errs by 3e-5 here in floats."""
    out = Oscillator(library, method, frequency=20)(2000)[1:]
    lead = {"dpw": 0.5, "dpw2x": 0.25}[method]
    assert abs(out - (2 * (np.arange(1, 2000) + lead) * 20 / RATE - 1)).max() < 4e-7


@pytest.mark.parametrize("each_frame", [False, True])
def test_the_phase_does_not_drift(each_frame):
    hertz, block = np.float32(440.123), 2**18
    blocks = 100 if each_frame else 2100  # ten minutes, or three and a half hours
    oscillator = Oscillator(library, "trivial", frequency=hertz)
    request = np.full(block, hertz) if each_frame else block
    for _ in range(blocks):
        oscillator(request)
    phase = Fraction(float(hertz)) * blocks * block / RATE % 1
    assert oscillator(1)[0] == pytest.approx(float(2 * phase - 1), abs=3e-7)


@pytest.mark.parametrize("length", [600, 7])
def test_a_users_cycle(length):
    def wave(phase):
        return np.sin(2 * np.pi * phase + 1) + 0.5 * np.cos(6 * np.pi * phase)

    table = Wavetable(library, 0.25 + wave(np.arange(length) / length))
    low, high = (Oscillator(library, "wavetable", table, frequency=f) for f in (1000, 9000))
    time = np.arange(300) / RATE
    np.testing.assert_allclose(low(300), wave(1000 * time), atol=5e-6)
    np.testing.assert_allclose(high(300), np.sin(2 * np.pi * 9000 * time + 1), atol=5e-6)


def test_frequencies_out_of_range():
    oscillator = Oscillator(library, "dpw", start_phase=0.75)
    for wrong in (-1, np.nan, np.inf):
        with pytest.raises(LibraryError, match="NaN or out of range"):
            oscillator.set(frequency=wrong)
    assert oscillator(np.array([0, -440, np.nan, -np.inf, 1e-40])).tolist() == [0.5] * 5
    nyquist = Oscillator(library, "dpw", frequency=RATE / 2)(4)
    assert Oscillator(library, "dpw", frequency=1e9)(4).tolist() == nyquist.tolist()
    assert nyquist.tolist() == [-0.5, 0.5] * 2


def test_a_new_frequency_glides():
    oscillator = Oscillator(library, "trivial", frequency=10)
    oscillator(1)
    oscillator.set(frequency=50)
    hertz = np.diff(oscillator(600).astype(float)) * RATE / 2
    np.testing.assert_allclose(hertz, np.minimum(10 + 40 * np.arange(1, 600) / 441, 50), atol=0.01)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Wavetable(library, length=1000), "length must be"),
        (lambda: Wavetable(library, np.array([0, np.nan, 1])), "cycle must"),
        (lambda: Oscillator(library, "dpw", sample_rate=0), "sample_rate"),
        (lambda: Post(library, "iir", 440, feedback=1), "feedback"),
        (lambda: Post(library, "iir", 440, lowest_frequency=0), "lowest_frequency"),
        (lambda: Post(library, "fir", 440, comb_from=np.nan), "comb_from"),
        (lambda: Post(library, "fir", 440, size=8), "config size"),
    ],
)
def test_bad_configs_name_the_field(make, message):
    with pytest.raises(LibraryError, match=message):
        make()


def impulse_response(post, frames=3000):
    post(np.zeros(40000))  # until the comb has taken hold
    return post(np.eye(1, frames)[0])


@pytest.mark.parametrize("exact_pole", [False, True])
@pytest.mark.parametrize("normalize", [False, True])
@pytest.mark.parametrize("hertz", [27.5, 4186, 15000])
def test_the_dc_blocker(exact_pole, normalize, hertz):
    angle = 2 * np.pi * hertz / RATE
    pole = (1 - np.sin(angle)) / np.cos(angle) if exact_pole else 1 - 4 * hertz / RATE
    gain = (1 + pole) / 2 if normalize else 1
    got = impulse_response(Post(library, "none", hertz, exact_pole=exact_pole, normalize=normalize))
    want = lfilter([gain, -gain], [1, -pole], np.eye(1, 3000)[0])
    np.testing.assert_allclose(got, want, atol=2e-7)


@pytest.mark.parametrize("comb", ["fir", "iir"])
@pytest.mark.parametrize("odd", [False, True])
def test_the_combs(comb, odd):
    delay, sign, c = RATE / 1234 / (1 + odd), -1 if odd else 1, 0.995
    whole = int(delay if comb == "fir" else delay - 0.5)
    rest, line = delay - whole, np.zeros(whole)
    if comb == "fir":
        top, bottom = np.r_[1, line[1:], sign * (1 - rest), sign * rest] / 2, [1]
    else:
        a = (1 - rest) / (1 + rest)
        top, bottom = [1 - c, (1 - c) * a], np.r_[1, a, line] - sign * c * np.r_[line, a, 1]
    got = impulse_response(Post(library, comb, 1234, odd_harmonics=odd, block_dc=False))
    np.testing.assert_allclose(got, lfilter(top, bottom, np.eye(1, 3000)[0]), atol=1e-7)


@pytest.mark.parametrize("fields", [{"comb_from": 500}, {"lowest_frequency": 500}])
def test_a_comb_is_off_below_its_pitch(fields):
    noise = np.float32(np.random.default_rng(1).uniform(-1, 1, 4000))
    post = Post(library, "iir", 499, block_dc=False, **fields)
    np.testing.assert_array_equal(post(noise), noise)
    post.set(frequency=1000)
    assert post(noise)[3000:].std() < 0.2 * noise.std()


@pytest.mark.parametrize("comb", ["fir", "iir"])
def test_glides_and_jumps_neither_click_nor_ring(comb):
    """A sine has no step of its own to hide one behind, and a comb should leave it alone."""
    vibrato = 300 * (1 + 0.05 * np.sin(np.arange(20000) / 1000))
    pitches = [np.full(9000, hertz) for hertz in (220, 880, 233, 240)]
    hertz = np.concatenate([*pitches, np.geomspace(240, 2000, 9000), vibrato])
    sine = np.sin(2 * np.pi * (np.cumsum(hertz) - hertz) / RATE)
    out = Post(library, comb, 440, block_dc=False)(sine, hertz)
    assert abs(out - sine).max() < 0.1
    assert abs(np.diff(out - sine)).max() < 0.02


def test_post_filters_recover_from_any_input():
    post = Post(library, "iir", 3000, feedback=0.9)
    assert np.isfinite(post(np.tile([np.nan, np.inf, -1e38, 1e-44], 500))).all()
    assert not post(np.zeros(20000))[-100:].any()


def test_a_bundle_of_oscillators_alone(tmp_path):
    bundle(tmp_path / "out", "--oscillators", "dpw", "--isas", "scalar")
    flags = "-O2 -fPIC -ffast-math -Wall -Wextra -Werror -pedantic"
    objects = compile_all(f"cc {flags}", tmp_path / "out", tmp_path)
    output_of("cc", "-shared", "-Wl,-Bsymbolic,--no-undefined", *objects, "-o", tmp_path / "osc.so")
    small = Library(tmp_path / "osc.so")
    ours, theirs = (Oscillator(source, "dpw", "square")(500) for source in (library, small))
    np.testing.assert_allclose(theirs, ours, atol=1e-6)
    with pytest.raises(LibraryError, match="method is not in this build"):
        Oscillator(small, "trivial")
