"""The LV2 bundle: what it declares, and its audio against the command line's."""

import re
import subprocess

import numpy as np
import pytest
from amp_support import amp, flags, low_pass, preamp, tone
from cli_support import noise, process, read, succeed, write
from plugin_support import AMP, BUNDLE, CHANNELS, SHAPER, SHAPERS
from plugin_support import finding, host, latency_of, lv2apply, ports_of, setting, takes
from support import output_of, tool

from tools.library import Library, Setting, Shaper

RATES = [8000, 44100, 48000, 96000, 192000]
BLOCKS = [1, 7, 64, 257, 4096]
FRAMES = 5000

# Sessions hold these: the first release's ports in order, and its controls' defaults and ranges.
RELEASED = {
    AMP: """in out latency gate:-70:-100:0 emphasis:6:0:24 gain:30:0:90 bias:0.125:-1:1
        bass:3:-15:15 mid:0:-15:15 treble:2:-15:15 level:-14:-60:12 shaper:1:0:13 order:3:0:3
        oversample:8:1:16""".split(),
    SHAPER: """in_left in_right out_left out_right latency shaper:0:0:13 order:2:0:3
        oversample:4:1:16 drive:0:-24:48 level:0:-48:12 mix:1:0:1 ceiling:12:-24:12""".split(),
}


def in_every_block_size(uri, audio, controls, rate):
    scripts = [[*setting(controls), f"block:{block}", f"run:{len(audio)}"] for block in BLOCKS]
    scripts.append(["in-place", "block:300", "run:0", f"run:{len(audio)}"])
    return takes(uri, audio, scripts, rate=rate)


def processed(folder, audio, controls, rate=48000):
    source = write(folder / "in.wav", audio, "FLOAT", rate)
    succeed("process", source, folder / "out.wav", *flags(controls))
    return read(folder / "out.wav")


def amplified(folder, audio, rate=48000, **controls):
    """The command line's amp, delayed to the plug-in's latency."""
    lead_in = np.vstack([np.zeros((latency_of(AMP, rate), 1)), audio])
    return amp(folder, lead_in, "--filter=low-latency", rate=rate, **controls)[: len(audio)]


def validator_errors(*paths):
    result = subprocess.run([tool("lv2_validate"), *paths], capture_output=True, text=True)
    (count,) = re.findall(r"Found (\d+) errors", result.stdout + result.stderr)
    return int(count)


def test_the_turtle_is_valid(tmp_path):
    tool("sord_validate")
    manifest, plugins = BUNDLE / "manifest.ttl", BUNDLE / "deburr.ttl"
    assert validator_errors(manifest, plugins, BUNDLE / "presets.ttl") == 0
    (tmp_path / "bad.ttl").write_text(plugins.read_text().replace("lv2:minimum", "lv2:least"))
    assert validator_errors(manifest, tmp_path / "bad.ttl") > 0


@pytest.mark.parametrize("uri", [AMP, SHAPER])
def test_what_a_host_is_told(uri):
    info = output_of(tool("lv2info"), uri, env=finding())
    assert re.search(r"Has latency: +yes", info)
    assert re.search(r"Optional Features: \S+#hardRTCapable", info)
    assert "Required Features" not in info
    for number, name in enumerate(SHAPERS):
        assert f'{number} = "{name}"' in info


@pytest.mark.parametrize("uri", [AMP, SHAPER])
def test_released_ports_stay_and_later_ones_are_optional(uri):
    ports = ports_of(uri)
    for index, released in enumerate(RELEASED[uri]):
        symbol, *numbers = released.split(":")
        port = ports.pop(symbol)
        assert f"lv2:index {index} ;" in port and "connectionOptional" not in port
        now = re.findall(r"lv2:(?:default|minimum|maximum) (\S+)", port)
        assert now[:2] == numbers[:2]
        assert not numbers or float(now[2]) >= float(numbers[2])
    assert all("lv2:connectionOptional" in port for port in ports.values())
    assert "lv2:designation lv2:enabled" in ports["enabled"] and "lv2:toggled" in ports["enabled"]
    audio = noise(1000, CHANNELS[uri])
    unconnected = host(uri, audio, *(f"{symbol}=none" for symbol in ports), "run:1000").audio
    assert unconnected.any()
    np.testing.assert_array_equal(unconnected, host(uri, audio, "run:1000").audio)


def test_the_presets_have_their_own_file():
    assert "enabled" not in (BUNDLE / "presets.ttl").read_text()
    assert "pset:Preset" not in (BUNDLE / "deburr.ttl").read_text()
    assert (BUNDLE / "manifest.ttl").read_text().count("rdfs:seeAlso <presets.ttl>") == 3
    info = output_of(tool("lv2info"), AMP, env=finding())
    assert sorted(re.search(r"Presets:(.*?)Port 0", info, re.S)[1].split()) == [
        "clean",
        "crunch",
        "lead",
    ]


def test_the_module_exports_only_its_descriptor():
    symbols = output_of("nm", "-D", "--defined-only", "-j", BUNDLE / "deburr.so")
    assert symbols.split() == ["lv2_descriptor"]


@pytest.mark.parametrize("rate", RATES)
def test_the_amp_matches_the_command_line(tmp_path, rate):
    audio = noise(FRAMES, 1)
    controls = dict(gate=-30, emphasis=9, gain=42, bias=-0.25, bass=4, mid=-6, treble=5.5)
    controls.update(level=-18, shaper="knee", order=2, oversample=4, shape=0.5, auto_gain=0.25)
    want = amplified(tmp_path, audio, rate, **controls)
    assert want.std() > 0.01
    np.testing.assert_array_equal(lv2apply(tmp_path, AMP, audio, controls, rate), want)
    for got in in_every_block_size(AMP, audio, controls, rate):
        np.testing.assert_array_equal(got, want)


@pytest.mark.parametrize("rate", RATES)
def test_the_shaper_matches_the_command_line(tmp_path, rate):
    audio = np.vstack([np.zeros((100, 2)), noise(FRAMES)])
    controls = dict(shaper="hardclip", order=3, oversample=8, drive=15, level=-2, mix=0.75)
    controls.update(ceiling=-3)
    late = latency_of(SHAPER, rate)
    bandwidth = 20000 if rate >= 88200 else 0
    want = processed(tmp_path, audio, dict(controls, bandwidth=bandwidth), rate)[:-late]
    assert 0.7 < np.abs(want).max() <= 10 ** (-3 / 20)
    applied = lv2apply(tmp_path, SHAPER, audio, controls, rate)
    for got in (applied, *in_every_block_size(SHAPER, audio, controls, rate)):
        np.testing.assert_array_equal(got[late:], want)


@pytest.mark.parametrize(
    "controls",
    [
        dict(oversample=32),
        dict(bias=0.5),
        dict(bias=-1.5, dc_cutoff=20),
        dict(shaper="knee", shape=0.75),
        dict(auto_gain=0.5),
        dict(ceiling=-3, true_peak=1),
    ],
    ids=str,
)
def test_each_optional_control_is_the_command_lines(tmp_path, controls):
    audio, late = np.vstack([np.zeros((300, 2)), noise(3000)]), latency_of(SHAPER)
    controls = dict(controls, drive=12)
    got = host(SHAPER, audio, *setting(controls), f"run:{len(audio)}").audio
    more = ["--true-peak"] if controls.pop("true_peak", 0) else []
    # The DC blocker rounds on a grid fixed to the stream, and the plug-in's wet signal comes later.
    slowest, usual = (Shaper(Library(), Setting(max_oversample=n)).latency for n in (32, 0))
    wait = int(slowest - usual)
    want = process(tmp_path, np.vstack([np.zeros((wait, 2)), audio]), *flags(controls), *more)
    np.testing.assert_array_equal(got[late:], want[wait:-late])


@pytest.mark.parametrize("rate", [88200, 96000, 192000])
@pytest.mark.parametrize("factor", [1, 2, 4])
def test_a_high_rate_leaves_the_audible_band_as_the_full_band_has_it(tmp_path, rate, factor):
    """Two tones and their products, to within 1%, which is under 0.1 dB."""
    frames, late = rate // 10, latency_of(SHAPER, rate)
    time = np.arange(3 * frames) / rate
    audio = 0.4 * np.sin(2 * np.pi * np.outer(time, [1010, 17000])) @ np.ones((2, 2))
    controls = dict(oversample=factor, drive=6)
    got = host(SHAPER, audio, *setting(controls), f"run:{len(audio)}", rate=rate).audio[late:]
    want = processed(tmp_path, audio, controls, rate)
    got, want = (np.fft.rfft(x[frames : 2 * frames, 0])[:2001] for x in (got, want))
    np.testing.assert_allclose(got, want, rtol=0.01, atol=1e-3 * np.abs(want).max())


def test_the_defaults_and_presets_are_the_command_lines(tmp_path):
    late = latency_of(SHAPER)
    audio = noise(FRAMES, 1) * np.geomspace(1e-4, 1, FRAMES)[:, None]
    np.testing.assert_array_equal(lv2apply(tmp_path, AMP, audio, {}), amplified(tmp_path, audio))
    presets = re.findall(
        r"#(\w+)>\s+a pset:Preset(.*?) \.\n", (BUNDLE / "presets.ttl").read_text(), re.S
    )
    assert [name for name, _ in presets] == ["clean", "crunch", "lead"]
    for name, ports in presets:
        controls = dict(re.findall(r'"(\w+)" ; pset:value (\S+)', ports))
        got = lv2apply(tmp_path, AMP, audio, controls)
        np.testing.assert_array_equal(got, amplified(tmp_path, audio, preset=name))
    got = lv2apply(tmp_path, SHAPER, noise(), {})[late:]
    np.testing.assert_array_equal(got, processed(tmp_path, noise(), {})[:-late])


def test_every_shaper_number_selects_its_shaper(tmp_path):
    late = latency_of(SHAPER)
    scripts = [[f"shaper={number}", "drive=12", "run:500"] for number in range(len(SHAPERS))]
    for name, got in zip(SHAPERS, takes(SHAPER, noise(500), scripts)):
        want = processed(tmp_path, noise(500), dict(shaper=name, drive=12))
        np.testing.assert_array_equal(got[late:], want[:-late])


@pytest.mark.parametrize("uri", [AMP, SHAPER])
def test_the_reported_latency_is_the_measured_one(uri):
    """By the phase at 1 kHz, against a click that is as late as reported."""
    choices = [(order, factor) for factor in (1, 2, 4, 8, 16, 32) for order in range(4)]
    steps = ["shaper=0", *(["gain=0", "gate=-100", "bias=0"] if uri == AMP else [])]
    for order, factor in choices:
        steps += ["reactivate", f"order={order}", f"oversample={factor}", "run:0", "run:2000"]
    click = np.zeros((2000, CHANNELS[uri]))
    click[0] = 1e-3
    played = host(uri, np.tile(click, (len(choices), 1)), *steps)
    assert len(set(played.latencies)) == 1
    responses = played.audio[:, 0].reshape(len(choices), -1)
    want = np.roll(click, int(played.latencies[0]), axis=0)
    if uri == AMP:
        want = low_pass(tone(preamp(want, 48000, 6), 48000, 3, 0, 2))
    bins = (np.fft.rfft(responses, 4800) * np.fft.rfft(want[:, 0], 4800).conj())[:, [90, 110]]
    frames_late = np.angle(bins[:, 0] / bins[:, 1]) * 4800 / (2 * np.pi * 20)
    np.testing.assert_allclose(frames_late, 0, rtol=0, atol=0.51)


@pytest.mark.parametrize(
    "uri, wild, tame",
    [
        (AMP, "gain=1e9 bass=-inf level=inf bias=7", "gain=90 bass=-15 level=12 bias=1"),
        (AMP, "shaper=-3 order=1.6 oversample=5", "shaper=0 order=2 oversample=4"),
        (AMP, "gain=12 shaper=4 run:0 gain=nan shaper=nan gate=nan", "gain=12 shaper=4 gate=-70"),
        (SHAPER, "drive=inf mix=-1 mix=2 ceiling=-inf", "drive=48 mix=1 ceiling=-24"),
        (SHAPER, "order=99 oversample=1e30 level=nan", "order=3 oversample=32 level=0"),
        (SHAPER, "ceiling=-20 true_peak=0.1 enabled=1e-3", "ceiling=-20 true_peak=1 enabled=1"),
        (AMP, "enabled=-1 run:0 enabled=nan", "enabled=0"),
        (SHAPER, "shaper=inf oversample=0", "shaper=1000 oversample=1"),
    ],
)
def test_wild_values_count_as_the_nearest_and_nan_as_none(uri, wild, tame):
    audio = noise(1000, CHANNELS[uri])
    got, want = (host(uri, audio, *steps.split(), "run:1000").audio for steps in (wild, tame))
    assert np.isfinite(got).all() and got.any()
    np.testing.assert_array_equal(got, want)


def test_a_low_sample_rate_limits_the_dc_blocker():
    scripts = [[f"dc_cutoff={hertz}", "run:500"] for hertz in (100, 50, 49)]
    beyond, highest, lower = takes(SHAPER, noise(500), scripts, rate=200)
    np.testing.assert_array_equal(beyond, highest)
    assert (highest != lower).any()


def test_an_impossible_sample_rate_is_refused():
    with pytest.raises(AssertionError, match="cannot instantiate"):
        host(AMP, [], rate=0)
