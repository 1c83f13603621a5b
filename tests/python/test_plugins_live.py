"""The plug-ins while their controls move: no click, no allocation, no trace of the block size."""

import shutil

import numpy as np
import pytest
from cli_support import RATE, noise, sine
from plugin_support import AMP, BUNDLE, CHANNELS, SHAPER, host, latency_of, ports_of, setting, takes
from scipy import signal
from support import BUILD, output_of

# For each control, its value at rest and another. At rest the shaper is driven gently, so that
# there is little treble for a click to hide in.
MOVES = {
    AMP: dict(
        gate=(-100, 0),
        emphasis=(0, 24),
        gain=(6, 24),
        bias=(0, 1),
        bass=(-15, 15),
        mid=(-15, 15),
        treble=(-15, 15),
        level=(-60, 12),
        shaper=("tanh", "quadratic"),
        order=(3, 0),
        oversample=(8, 1),
        enabled=(1, 0),
        shape=(0, 1),
        auto_gain=(0, 1),
    ),
    SHAPER: dict(
        shaper=("tanh", "quadratic"),
        order=(2, 3),
        oversample=(4, 1),
        drive=(6, -24),
        level=(0, -48),
        mix=(1, 0),
        ceiling=(12, -24),
        enabled=(1, 0),
        bias=(0, 1),
        dc_cutoff=(0, 100),
        shape=(0, 1),
        auto_gain=(0, 1),
        true_peak=(0, 1),
    ),
}
# What a control needs of the others to be heard.
NEEDS = dict(shape=dict(shaper="knee"), true_peak=dict(ceiling=-12))
SETTLE = 9600
CLICK = 0.005  # of the signal's peak


def at_rest(uri):
    return setting({name: values[0] for name, values in MOVES[uri].items()})


def treble(audio):
    """The peak above 3 kHz, once the start has died away."""
    sections = signal.butter(8, 3000, "high", fs=RATE, output="sos")
    return np.abs(signal.sosfilt(sections, audio, axis=0)[SETTLE // 2 :]).max()


def storm(uri, frames, block):
    """Every control, many times, and mostly in the middle of a fade."""
    random = np.random.default_rng(3)
    steps, names = [f"block:{block}"], list(MOVES[uri])
    for turn, length in enumerate(np.diff(np.r_[0, np.sort(random.choice(frames, 90)), frames])):
        name = names[turn % len(names)]
        steps += [f"run:{length}", *setting({name: MOVES[uri][name][1 - turn // len(names) % 2]})]
    return steps


@pytest.mark.parametrize("uri", [AMP, SHAPER])
def test_every_control_is_tested(uri):
    controls = [symbol for symbol, port in ports_of(uri).items() if "lv2:default" in port]
    assert controls == list(MOVES[uri])


@pytest.mark.parametrize("uri, name", [(uri, name) for uri in MOVES for name in MOVES[uri]])
def test_a_control_moves_without_a_click(uri, name):
    """To and fro, slowly and then in the middle of fades, under a 110 Hz tone."""
    lengths = [SETTLE, 8011, 2903, 701, 53, 1109, 307, 3 * SETTLE]
    frames = sum(lengths)
    audio = np.tile(sine(110, 0.25, frames), CHANNELS[uri])
    values = [setting({name: value}) for value in MOVES[uri][name]]
    moving = [step for i, n in enumerate(lengths) for step in (*values[i % 2], f"run:{n}")]
    rest = [*at_rest(uri), *setting(NEEDS.get(name, {}))]
    scripts = [[*rest, *value, f"run:{frames}"] for value in values]
    first, second, moved = takes(uri, audio, [*scripts, moving])

    peak = max(np.abs(first).max(), np.abs(second).max())
    bound = max(treble(first), treble(second)) + CLICK * peak
    assert treble(moved) < bound
    np.testing.assert_allclose(moved[-1000:], second[-1000:], rtol=0, atol=1e-5 * peak)
    assert (first != second).any()

    # The bound catches a plain switch; or, where the two sound alike, one to an empty instance.
    turns = np.repeat(np.arange(len(lengths)) % 2, lengths)[:, None]
    if name in ("order", "oversample"):
        second = np.where(np.arange(frames)[:, None] < SETTLE + 8000, second, 0)
    assert treble(np.where(turns, second, first)) > bound


@pytest.mark.parametrize("uri", [AMP, SHAPER])
def test_moving_controls_do_not_depend_on_the_block_size(uri):
    audio = noise(12000, CHANNELS[uri])
    scripts = [[*at_rest(uri), *storm(uri, len(audio), block)] for block in (1, 37, 8192)]
    scripts.append([*at_rest(uri), "in-place", *storm(uri, len(audio), 64)])
    want, *others = takes(uri, audio, scripts)
    assert np.isfinite(want).all() and want.any()
    for got in others:
        np.testing.assert_array_equal(got, want)


def test_the_ceiling_holds_through_changes_of_shaper():
    steps = ["drive=24", "ceiling=-6"]
    for turn in range(14):
        steps += [f"shaper={turn}", f"order={turn % 4}", f"oversample={2 ** (turn % 5)}", "run:900"]
    peak = float(np.abs(host(SHAPER, noise(14 * 900), *steps).audio).max())
    assert 0.5 < peak <= 10 ** (-6 / 20)


def test_the_ceiling_holds_while_it_changes_kind():
    lengths = [2000, 2000, 100, 300, 700, 30, 2000, 2000]
    steps = [step for i, n in enumerate(lengths) for step in (f"true_peak={i % 2}", f"run:{n}")]
    played = host(SHAPER, noise(sum(lengths)), "drive=24", "ceiling=-6", *steps)
    assert 0.5 < float(np.abs(played.audio).max()) <= 10 ** (-6 / 20)


@pytest.mark.parametrize("uri", [AMP, SHAPER])
def test_no_control_moves_the_latency(uri):
    played = host(uri, noise(12000, CHANNELS[uri]), "run:0", *storm(uri, 12000, 64))
    assert len(set(played.latencies)) == 1


@pytest.mark.parametrize("rate", [44100, 192000])
@pytest.mark.parametrize("uri", [AMP, SHAPER])
def test_the_bypass_passes_the_delayed_input_bit_for_bit(uri, rate):
    audio, late = noise(15000, CHANNELS[uri]).astype(np.float32), latency_of(uri, rate)
    audio[9000:9005, 0] = np.nan, -np.inf, -0.0, 1e-42, 3e38
    want = np.vstack([np.zeros((late, CHANNELS[uri]), np.float32), audio[:-late]])
    scripts = [
        ["enabled=1", "run:15000"],
        ["enabled=0", "in-place", "run:15000"],
        ["enabled=1", "run:1000", "enabled=0", "run:9000", "enabled=1", "run:5000"],
    ]
    wet, bypassed, both = takes(uri, audio, scripts, rate=rate)
    assert bypassed.tobytes() == want.tobytes()
    assert both[5000:10000].tobytes() == want[5000:10000].tobytes()
    assert both[14000:].tobytes() == wet[14000:].tobytes() != want[14000:].tobytes()


@pytest.mark.parametrize("uri", [AMP, SHAPER])
def test_the_audio_path_never_allocates(uri):
    steps = ["run:0", *storm(uri, 30000, 128), "reactivate", "order=nan", "run:100"]
    calls = host(uri, noise(30100, CHANNELS[uri]), *steps).heap_calls
    assert len(calls) > 90 and not any(calls)


@pytest.mark.parametrize("uri", [AMP, SHAPER])
def test_an_allocation_on_a_control_change_would_be_seen(tmp_path, uri):
    bundle = shutil.copytree(BUNDLE, tmp_path / "deburr.lv2")
    shutil.copy(BUILD / "testing/allocating.so", bundle / "deburr.so")
    steps = ["run:100", "run:100", "shaper=5", "run:100"]
    assert host(uri, noise(300, CHANNELS[uri]), *steps, bundle=bundle).heap_calls[1:] == [0, 2]


def test_the_module_imports_nothing_that_locks_prints_or_is_libm():
    lines = output_of("nm", "-D", "--undefined-only", BUNDLE / "deburr.so").splitlines()
    imports = {line.split()[1].split("@")[0] for line in lines if line.split()[0] == "U"}
    harmless = "memcpy memmove memset strcmp strlen __stack_chk_fail".split()
    assert imports - set(harmless) == {"malloc", "calloc", "free"}
