"""The npm package, installed from its tarball, in headless Chromium."""

import json
import shutil

import numpy as np
import pytest
from browsing import LENGTH, RATE, alias_figure, packed, run, serving, sine
from browsing import SETTLED, SUPPORT, TONES, shaped, unpacked
from support import ROOT, output_of, tool

from gen import __version__
from tools.curves import Curve
from tools.library import Library, Setting, Shaper


CLIP = [-1, 1]
BENT = [-0.7, -0.6, 0.1, 0.4, 0.9, 0.2]  # an even count, and 0.25 at 0


@pytest.fixture(scope="module")
def project(built, tmp_path_factory):
    """A user's fresh project, with the tarball installed."""
    folder = shutil.copytree(SUPPORT, tmp_path_factory.mktemp("user") / "project")
    (folder / "package.json").write_text('{"type": "module"}')
    imports = json.dumps({"imports": {"deburr": "./node_modules/deburr/index.js"}})
    (folder / "index.html").write_text(f'<script type="importmap">{imports}</script><p>A project')
    (tarball,) = built.glob("*.tgz")
    options = ["--offline", "--no-audit", "--cache", folder.parent / "empty-cache"]
    output_of("npm", "install", *options, tarball, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def project_address(project):
    with serving(project) as address:
        yield address


@pytest.fixture
def script(browser, project_address):
    """Runs JavaScript in the user's project, with what rig.js exports."""
    browser.get(project_address)
    browser.find_element("tag name", "p").click()  # which allows sound
    rig = "const {DeburrNode, at, live, pack, render, unpack} = await import('./rig.js');"
    return lambda body, **values: run(browser, rig + body, **values)


@pytest.fixture
def render(script):
    """`make` is the body of a function from `context` to a node or a chain of them."""

    def through(make, signals, rate=RATE, **values):
        channels = [packed(signal) for signal in np.atleast_2d(signals)]
        body = f"return render(channels, rate, (context) => {{ {make} }})"
        return np.array([*map(unpacked, script(body, channels=channels, rate=rate, **values))])

    return through


@pytest.fixture
def latency(script):
    """In frames, as the node reports it."""
    seconds = script(
        """const context = new OfflineAudioContext(1, 128, rate);
        await DeburrNode.load(context);
        return new DeburrNode(context).latency""",
        rate=RATE,
    )
    return round(seconds * RATE)


OURS = "return new DeburrNode(context, options)"
THEIRS = """return [new GainNode(context, {gain: options.drive ?? 1}),
    new WaveShaperNode(context, options)]"""


def delayed(signals, frames):
    return np.pad(np.atleast_2d(signals), [(0, 0), (frames, 0)])[:, :-frames]


def test_the_package_has_the_library_in_simd(project):
    package = project / "node_modules/deburr"
    assert json.loads((package / "package.json").read_text())["version"] == __version__
    assert (package / "LICENSE").read_text() == (ROOT / "LICENSE").read_text()
    assert "f32x4.mul" in output_of(tool("llvm-objdump"), "-d", package / "deburr.wasm")


def test_a_consumer_type_checks_and_runs(project, script):
    tsc = ROOT / "build/web-tools/node_modules/.bin/tsc"
    if not tsc.exists():
        pytest.skip("TypeScript is not installed; ./dev hosts installs it")
    options = "--strict --target es2022 --module nodenext --lib es2022,dom"
    output_of(tsc, *options.split(), "consumer.ts", cwd=project)
    outputs = script(
        "const {clip} = await import('./consumer.js'); return [await clip(0.04), await clip(-0.3)]"
    )
    assert outputs == pytest.approx([0.2, -0.5], rel=0.006)  # the filters are flat to 0.05 dB


def test_it_can_be_imported_without_web_audio(project):
    code = "import('deburr').then((m) => m.DeburrNode.load({})).catch((e) => console.log(e.name))"
    assert output_of("node", "-e", code, cwd=project).strip() == "NotSupportedError"


def test_aliases_are_under_100_db_where_the_browsers_own_are_at_27(render):
    options = {"curve": CLIP, "drive": 10}
    ours = render(OURS, TONES, options=options)
    theirs = render(THEIRS, TONES, options={**options, "oversample": "4x"})
    print(f"deburr {alias_figure(ours):.1f} dB, WaveShaperNode {alias_figure(theirs):.1f} dB")
    assert alias_figure(ours) <= -100
    assert -30 < alias_figure(theirs) < -24
    # It is the same distortion: the first odd harmonics of the lowest tone agree.
    harmonics = np.abs(np.fft.rfft([ours[0, -LENGTH:], theirs[0, -LENGTH:]]))[:, 373:4000:746]
    np.testing.assert_allclose(*harmonics, rtol=0.02)


@pytest.mark.parametrize(
    "order, oversample, figure", [(0, "none", -7.45), (1, "2x", -30.2), (2, "8x", -105.3)]
)
def test_order_and_factor_give_the_native_figures(render, order, oversample, figure):
    make = "return Object.assign(new DeburrNode(context, {curve, drive: 10}), settings)"
    output = render(make, TONES, curve=CLIP, settings={"order": order, "oversample": oversample})
    assert alias_figure(output) == pytest.approx(figure, abs=0.5)


@pytest.mark.parametrize("order", range(4))
@pytest.mark.parametrize("oversample, factor", [("none", 1), ("2x", 2), ("4x", 4), ("8x", 8)])
def test_every_setting_plays_what_the_native_library_does(render, order, oversample, factor):
    """A curve of many cells, with steps small and large, takes every way through the table."""
    random = np.random.default_rng(order)
    curve = np.tanh(np.linspace(-3, 3, 301)) + np.cumsum(random.normal(0, 0.01, 301))
    curve = (curve - curve[150]).astype(np.float32)
    signal = np.r_[1.2 * sine(50, 700), 1.2 * sine(1487, 700), random.uniform(-1, 1, 700)]
    setting = Setting(
        order=order, oversample=factor, max_oversample=8, curve=Curve(Library(), curve)
    )
    options = {"curve": curve.tolist(), "order": order, "oversample": oversample}
    (output,) = render(OURS, signal, options=options)
    np.testing.assert_allclose(output, Shaper(Library(), setting)(signal), rtol=0, atol=1e-5)


@pytest.mark.parametrize("count", [2, 3, 6, 257, 44100, 65536, 96000])
def test_a_curve_means_what_it_does_to_the_browser(render, latency, count):
    x = np.linspace(-1, 1, count)
    options = {"order": 0, "oversample": "none"}
    signal = np.random.default_rng(count).uniform(-1.5, 1.5, 2048)
    curve = packed(0.3 + np.sin(3 * x) * np.exp(x) / 3)
    ours, theirs = (
        render(f"options.curve = unpack(curve); {make}", given, options=options, curve=curve)
        for make, given in [(OURS, signal), (THEIRS, delayed(signal, latency))]
    )
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=2e-6)


@pytest.mark.parametrize("rate", [8000, 48000, 96000])
def test_a_null_curve_only_delays_and_by_the_reported_latency(script, render, rate):
    signal = np.random.default_rng(1).uniform(-2, 2, 1024).astype(np.float32)
    make = """const node = new DeburrNode(context, {curve: [0, 1], drive: 9, level: 2});
        node.curve = null;
        window.latency = node.latency;
        return node"""
    output = render(make, signal, rate)
    frames = round(script("return window.latency") * rate)
    np.testing.assert_array_equal(output, delayed(signal, frames))


@pytest.mark.parametrize("channels", [1, 2, 5, 32])
def test_each_channel_is_shaped_alone_and_on_time(render, latency, channels):
    signals = [0.4 * sine(100 + 31 * channel, 1024) for channel in range(channels)]
    output = render(OURS, signals, options={"curve": [2, -2]})
    want = -2 * delayed(signals, latency)
    np.testing.assert_allclose(output[:, SETTLED:], want[:, SETTLED:], rtol=0, atol=0.005)


def test_a_channel_that_appears_later_is_shaped(render):
    make = """const node = new DeburrNode(context,
            {curve: [-1, 1], channelCount: 1, channelCountMode: "explicit"});
        at(context, 1024, () => { node.curve = [1, -1]; node.channelCount = 2; });
        return node"""
    output = render(make, np.outer([0.2, 0.6], np.ones(4096)))
    np.testing.assert_allclose(output[:, [1000, -1]], [[0.4, -0.2], [0.4, -0.6]], rtol=0.006)


def test_the_tail_outlasts_the_input(render, latency):
    make = """const input = new GainNode(context), node = new DeburrNode(context, {curve: [1, -1]});
        input.connect(node).connect(context.destination);
        at(context, 1024, () => input.disconnect());
        const source = new ConstantSourceNode(context, {offset: 0.5});
        source.connect(input);
        source.start();
        return []"""
    (output,) = render(make, np.zeros(2048))
    assert output[1024 + latency - 20] == pytest.approx(-0.5, abs=0.02)
    assert not output[1024 + 3 * latency :].any()


def test_the_parameters(render, latency):
    options = {"curve": BENT, "order": 0, "oversample": "none"}
    options |= {"drive": 3, "bias": 0.3, "level": 0.5, "mix": 0.75}
    signal = 0.5 * sine(373, 1024)
    x = delayed(signal, latency)
    wet = shaped(BENT, 3 * x + 0.3) - shaped(BENT, 0.3) + shaped(BENT, 0)
    want = 0.75 * 0.5 * wet + 0.25 * x
    np.testing.assert_allclose(render(OURS, signal, options=options), want, rtol=0, atol=2e-6)


@pytest.mark.parametrize("rate", ["k-rate", "a-rate"])
def test_drive_follows_automation(render, rate):
    make = """const node = new DeburrNode(context, {curve: [-1, 1]});
        node.drive.automationRate = node.mix.automationRate = automation;
        node.mix.setValueAtTime(1, 0).linearRampToValueAtTime(0.99999, 1);
        node.drive.setValueAtTime(1, 0).setValueAtTime(1, 0.05).linearRampToValueAtTime(8, 0.1);
        return node"""
    (output,) = render(make, np.full(6400, 0.1), automation=rate)
    assert output[[2000, -1]] == pytest.approx([0.1, 0.8], rel=0.006)
    assert 0.2 < output[3500] < 0.6
    assert np.abs(np.diff(output[SETTLED:])).max() < 0.001


def test_what_is_set_before_rendering_holds_from_the_first_frame(render):
    """Many times over, as a message that raced the rendering would sometimes win."""
    signal = sine(743, 256)
    want = render(OURS, signal, options={"curve": BENT, "order": 1, "drive": 2})
    assert want[0, 0] == pytest.approx(0.25, abs=1e-4)
    make = """const node = new DeburrNode(context);
        const points = Float32Array.from(curve);
        node.curve = [1, -1];
        node.curve = points;
        points.fill(0);
        node.order = 1;
        node.drive.value = 2;
        return node"""
    for _ in range(20):
        np.testing.assert_array_equal(render(make, signal, curve=BENT), want)


@pytest.mark.parametrize(
    "before, change",
    [
        (CLIP, {"curve": [1, -1]}),
        (CLIP, {"curve": [0, 1.5]}),
        ([1, 0], {"curve": None}),
        (None, {"curve": [1, 0]}),
        (CLIP, {"order": 1, "oversample": "8x"}),
    ],
    ids=["inverted", "raised", "to-null", "from-null", "order-and-factor"],
)
def test_a_change_makes_no_click(render, latency, before, change):
    signal = 0.5 * sine(20, 4096)  # near its crest at the change
    make = """const node = new DeburrNode(context, {curve: before});
        at(context, 1024, () => Object.assign(node, change));
        return node"""
    (output,) = render(make, signal, before=before, change=change)
    (x,) = delayed(signal, latency)
    for curve, part in (before, slice(SETTLED, 1024)), (
        change.get("curve", before),
        slice(3000, None),
    ):
        np.testing.assert_allclose(output[part], shaped(curve or CLIP, x[part]), rtol=0, atol=0.004)
    # The tone itself moves by 0.004 a frame, and a cut from one curve to the other by 0.2 or more.
    assert np.abs(np.diff(output[SETTLED:])).max() < 0.01


def test_curves_can_be_drawn_while_it_plays(script):
    """Their sizes vary, so that memory grows and is used again, as other nodes come and go."""
    heard = script(
        """const {context, recorder, heard, until} = await live();
        const source = new ConstantSourceNode(context, {offset: 0.5});
        const node = new DeburrNode(context, {curve: [-1, 1]});
        source.connect(node).connect(recorder);
        source.start();
        await until(() => heard.at(-1) > 0.49);
        const start = heard.length + 512;
        await until(() => heard.length > start);
        for (let i = 0; i < 60; i++) {
          const length = 2 + ((i * 977) % 3000), top = 1 + Math.sin(i) / 2;
          const ripple = (j) => (j % 2) * 1e-3;
          node.curve = Array.from({length}, (_, j) => top * (2 * j / (length - 1) - 1) + ripple(j));
          const other = new DeburrNode(context, {curve: [9, 9]});
          source.connect(other);
          const next = heard.length + 128;
          await until(() => heard.length > next);
          other.dispose();
        }
        node.curve = [1, -1];
        await until(() => heard.at(-1) < -0.497);
        await context.close();
        return pack(heard.slice(start))"""
    )
    output = unpacked(heard)
    assert output.max() > 0.6 and np.abs(output).max() < 0.76
    assert np.abs(np.diff(output)).max() < 0.01


def test_disposing_or_closing_gives_the_memory_back(script):
    """Each node takes 2 MB, and no more than five are alive at once."""
    grown = script(
        """const {loadLibrary} = await import("./node_modules/deburr/heap.js");
        const {memory} = (await loadLibrary()).instance.exports;
        const next = (target, type) => new Promise((done) => target.addEventListener(type, done));
        const before = memory.buffer.byteLength;
        for (let round = 0; round < 5; round++) {
          const {context} = await live();
          for (let i = 0; i < 20; i++) {
            const node = new DeburrNode(context, {curve: [-1, 1]});
            node.dispose();
            await next(node.port, "message");
          }
          for (let i = 0; i < 5; i++) new DeburrNode(context);
          await Promise.all([next(context, "statechange"), context.close()]);
        }
        return memory.buffer.byteLength - before"""
    )
    assert 0 < grown < 12e6


def test_a_disposed_node_is_silent(render):
    make = """const node = new DeburrNode(context, {curve: [0.5, 1]});
        at(context, 512, () => { node.dispose(); node.dispose(); });
        return node"""
    (output,) = render(make, np.zeros(1024))
    assert (output[:512] == 0.75).all() and not output[512:].any()


@pytest.mark.parametrize(
    "mistake, name, words",
    [
        ("node.curve = new Float32Array(1)", "InvalidStateError", "at least 2"),
        ("new DeburrNode(context, {curve: []})", "InvalidStateError", "at least 2"),
        ("node.curve = [0, NaN]", "TypeError", "curve[1]"),
        ("node.curve = [1e13, 0]", "RangeError", "curve[0]"),
        ("node.curve = '12'", "TypeError", "Float32Array"),
        ("node.order = 4", "RangeError", "order"),
        ("node.oversample = 4", "TypeError", '"4x"'),
        ("new DeburrNode(context, {drive: NaN})", "TypeError", "non-finite"),
        ("new DeburrNode(context, {channelCount: 0})", "NotSupportedError", "channel count"),
        ("new DeburrNode(new OfflineAudioContext(1, 1, 8000))", "InvalidStateError", "load"),
        ("node.dispose(); node.curve = null", "InvalidStateError", "disposed"),
    ],
)
def test_a_mistake_throws_and_changes_nothing(script, mistake, name, words):
    error, message, state = script(
        f"""const context = new OfflineAudioContext(1, 128, 44100);
        await DeburrNode.load(context);
        const node = new DeburrNode(context, {{curve: [-1, 1]}});
        try {{ {mistake} }} catch (error) {{
          return [error.name, error.message, [[...node.curve], node.order, node.oversample]];
        }}"""
    )
    assert error == name and words in message
    assert state == [CLIP, 3, "4x"]


def test_process_allocates_nothing(project):
    """In the interpreter, where no optimiser can take an allocation away."""
    flags = "--expose-gc --no-opt --no-sparkplug --min-semi-space-size=32"
    taken = json.loads(output_of("node", *flags.split(), "allocation.mjs", cwd=project))
    assert taken["control"] > 16 and 0.1 < taken["peak"] < 0.99
    assert taken["process"] < 1
