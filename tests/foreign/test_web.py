"""The npm package, installed from its tarball, and the page, in headless Chromium."""

import json
import shutil
import subprocess
import sys
import time
import wave
from pathlib import Path

import numpy as np
import pytest
from browsing import LENGTH, PERIODS, RATE, alias_figure, chromium, packed, run, serving, sine
from browsing import unpacked
from hosting import HOST, bundle
from support import BUILD, ROOT, output_of, tool

from tools.curves import Curve
from tools.library import Library, Setting, Shaper

SUPPORT = Path(__file__).parent / "web"
CLIP = [-1, 1]
BENT = [-0.7, -0.6, 0.1, 0.4, 0.9, 0.2]  # an even count, and 0.25 at 0
SETTLED = 512  # frames, after which the start of a signal has passed the filters


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    if not Path("/usr/include/wasm32-wasi").is_dir():
        pytest.skip("wasi-libc is not installed")
    tool("clang"), tool("npm")
    out = tmp_path_factory.mktemp("web")
    output_of(sys.executable, "-B", ROOT / "apps/web/build.py", out)
    return out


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
def library(tmp_path_factory):
    """The native one, which the C suite holds to the oracle. ./dev hosts builds it static."""
    path = tmp_path_factory.mktemp("native") / "libdeburr.so"
    whole = ["-Wl,--whole-archive", BUILD / "libdeburr.a", "-Wl,--no-whole-archive"]
    output_of("cc", "-shared", *whole, "-o", path)
    return Library(path)


@pytest.fixture(scope="module")
def browser():
    with chromium() as driver:
        yield driver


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
TONES = [sine(periods, LENGTH + SETTLED) for periods in PERIODS]


def shaped(curve, x):
    return np.interp(x, np.linspace(-1, 1, len(curve)), curve)


def delayed(signals, frames):
    return np.pad(np.atleast_2d(signals), [(0, 0), (frames, 0)])[:, :-frames]


def test_the_package_has_the_library_in_simd(project):
    package = project / "node_modules/deburr"
    assert json.loads((package / "package.json").read_text())["version"] == "0.2.0"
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
def test_every_setting_plays_what_the_native_library_does(
    render, library, order, oversample, factor
):
    """A curve of many cells, with steps small and large, takes every way through the table."""
    random = np.random.default_rng(order)
    curve = np.tanh(np.linspace(-3, 3, 301)) + np.cumsum(random.normal(0, 0.01, 301))
    curve = (curve - curve[150]).astype(np.float32)
    signal = np.r_[1.2 * sine(50, 700), 1.2 * sine(1487, 700), random.uniform(-1, 1, 700)]
    setting = Setting(order=order, oversample=factor, max_oversample=8, curve=Curve(library, curve))
    options = {"curve": curve.tolist(), "order": order, "oversample": oversample}
    (output,) = render(OURS, signal, options=options)
    np.testing.assert_allclose(output, Shaper(library, setting)(signal), rtol=0, atol=1e-5)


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


# The page


@pytest.fixture(scope="module")
def site_address(built):
    with serving(built / "site") as address:
        yield address


@pytest.fixture
def page(browser, site_address):
    """Afterwards, it must have logged no error and asked for nothing from elsewhere."""
    browser.get("about:blank")
    browser.get_log("browser"), browser.get_log("performance")
    spy = {"source": (SUPPORT / "spy.js").read_text()}
    added = browser.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", spy)
    resize(browser, 1200, 900)
    browser.get(site_address)
    browser.execute_cdp_cmd("Page.removeScriptToEvaluateOnNewDocument", added)
    figures(browser)
    yield browser
    assert not text(browser, "#trouble") and not browser.get_log("browser")
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    sent = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
    urls = [request["request"]["url"] for request in sent]
    assert f"{site_address}deburr/deburr.wasm" in urls
    assert not [url for url in urls if not url.startswith((site_address, "data:"))]


def resize(page, width, height):
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)


def find(page, selector):
    return page.find_element("css selector", selector)


def text(page, selector):
    return find(page, selector).text


def until(condition):
    """The deadline only ends a test that would hang."""
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.03)
    return result


def figures(page):
    """The browser's and deburr's, once they are measured."""
    until(lambda: find(page, "#spectra").get_attribute("aria-busy") == "false")
    shown = [text(page, f"#{side}-figure") for side in ("browser", "deburr")]
    return [float(figure.replace("−", "-").removesuffix(" dB")) for figure in shown]


def press(page, *keys):
    """Each is a name in Selenium's Keys, or several joined by +."""
    from selenium.webdriver import ActionChains, Keys

    actions = ActionChains(page)
    for chord in keys:
        codes = [getattr(Keys, name) for name in chord.split("+")]
        for code in codes:
            actions.key_down(code)
        for code in reversed(codes):
            actions.key_up(code)
    actions.perform()


def focused(page):
    element = page.switch_to.active_element
    return element.get_attribute("id") or element.get_attribute("name")


def heard(page):
    """The peak and the strongest frequency of what goes to the loudspeakers."""
    samples = np.array(page.execute_script("return spy.output()"))
    power = np.abs(np.fft.rfft(samples * np.hanning(len(samples))))
    return np.abs(samples).max(), power.argmax() * RATE / len(samples)


def painted(page, side, colour):
    """How many pixels of a spectrum have one of the style sheet's colours."""
    body = """await new Promise(requestAnimationFrame);
        const canvas = document.getElementById(`${side}-spectrum`);
        const hex = getComputedStyle(canvas).getPropertyValue(colour).slice(1);
        const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const pixels = new DataView(data.buffer);
        let count = 0;
        for (let i = 0; i < data.length; i += 4) count += pixels.getUint32(i) == `0x${hex}ff`;
        return count"""
    return run(page, body, side=side, colour=colour)


def test_the_page_opens_in_silence_with_both_spectra_and_figures(page):
    assert figures(page) == pytest.approx([-27.2, -105.3], abs=0.5)
    assert painted(page, "browser", "--alias") > 10 * painted(page, "deburr", "--alias")
    assert painted(page, "deburr", "--accent") > 500
    assert page.execute_script("return spy.contexts") == 0


def test_every_control_is_reached_and_turned_by_keyboard(page):
    turns = {
        "shaper": ["DOWN", "UP"],
        "editor": [],
        "drive": ["HOME", "PAGE_UP", "PAGE_UP", *["RIGHT"] * 14],
        "order": ["LEFT", "LEFT"],
        "oversample": ["LEFT"],
        "tone": ["END"],
        "source": ["RIGHT"],
        "file": [],
        "side": ["LEFT"],
        "volume": ["LEFT"],
        "play": ["SPACE"],
    }
    for name, keys in turns.items():
        press(page, "TAB")
        assert focused(page) == name
        press(page, *keys)
    shown = [text(page, f"#{name}") for name in ("drive-text", "tone-text", "setting", "play")]
    assert shown == ["+20 dB", "10 kHz", "DeburrNode, order 1, 2x", "Stop"]
    assert figures(page) == pytest.approx([-27.2, -30.2], abs=0.5)
    # The sweep is shown as it plays, in one colour.
    until(lambda: not painted(page, "browser", "--alias") and painted(page, "browser", "--accent"))


def test_the_figures_are_those_of_the_chosen_shaper_and_drive(page, library):
    find(page, "#shaper").send_keys("Tanh")
    page.execute_script("arguments[0].focus()", find(page, "#drive"))
    press(page, "END")  # +30 dB
    native = [Shaper(library, Setting("tanh", 3, 4), drive=10**1.5)(tone) for tone in TONES]
    assert figures(page)[1] == pytest.approx(alias_figure(native), abs=0.5)


def test_it_plays_when_asked_at_a_modest_level_and_stops(page):
    find(page, "#play").click()
    until(lambda: heard(page)[0] > 0.02)
    peak, frequency = heard(page)
    assert peak < 0.05 and frequency == pytest.approx(2000, abs=30)
    find(page, "#play").click()
    until(lambda: heard(page)[0] < 1e-6)


def test_a_file_is_played_or_refused_and_its_name_stays_text(page, tmp_path):
    find(page, "[value=file]").click()
    find(page, "#play").click()
    assert "Choose a sound file" in text(page, "#file-error") and text(page, "#play") == "Play"

    good = tmp_path / "<b>take & 1.wav"
    with wave.open(str(good), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes((8000 * sine(200, LENGTH)).astype("<i2").tobytes())
    find(page, "#file").send_keys(str(good))
    until(lambda: text(page, "#file-status") == f"{good.name}, 0.4 s")
    assert not text(page, "#file-error") and page.execute_script("return spy.contexts") == 0

    for name, content, cause in ("<i>notes.wav", b"words", "damaged"), ("none.mp3", b"", "empty"):
        (tmp_path / name).write_bytes(content)
        find(page, "#file").send_keys(str(tmp_path / name))
        until(lambda: f"“{name}” could not be read" in text(page, "#file-error"))
        assert cause in text(page, "#file-error")
    assert not page.find_elements("css selector", "b, i")

    find(page, "#play").click()  # the good file is still there
    until(lambda: heard(page)[0] > 0.02)
    assert heard(page)[1] == pytest.approx(200 * RATE / LENGTH, abs=30)


def test_a_drawing_is_played_and_saved_as_a_shaper_file(page, tmp_path):
    from selenium.webdriver import ActionChains

    # Over the hard clip: by pointer, a level line from -2 to -1; by keys, from 0 to 0.25.
    editor = find(page, "#editor")
    unit = editor.size["width"] / 4.2
    stroke = ActionChains(page, duration=0)
    stroke.move_to_element_with_offset(editor, round(-2 * unit), round(0.5 * unit)).click_and_hold()
    stroke.move_by_offset(round(unit), 0).release().perform()
    press(page, *["RIGHT"] * 8, *["UP"] * 4, "SHIFT+RIGHT", "SHIFT+RIGHT", "END", "DOWN")
    inputs = [-2, -1, -0.875, -0.125, 0, 0.25, 0.375, 1, 1.875, 2]
    outputs = np.array([-0.5, -0.5, -0.875, -0.125, 0.2, 0.2, 0.375, 1, 1, 0.95]) - 0.2
    figures(page)
    curve = page.execute_script("return [...spy.curve]")
    x = np.linspace(-3, 3, 1201)
    played = shaped(curve, x / 32)
    np.testing.assert_allclose(played, np.interp(x, inputs, outputs), rtol=0, atol=0.02)

    downloads = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
    press(page, "TAB", "ENTER")
    until((tmp_path / "drawn.toml").exists)
    folder, host = tmp_path / "bundle", tmp_path / "host"
    choice = "--orders 0 --factors 1 --isas scalar --without all".split()
    bundle(folder, "--shaper", tmp_path / "drawn.toml", *choice)
    output_of("cc", f"-I{folder}", HOST, *folder.glob("*.c"), "-o", host)
    ramp = (x / 4).astype(np.float32).tobytes()  # the host's drive is 4
    result = subprocess.run([host, "drawn", "0", "1", "auto"], input=ramp, capture_output=True)
    np.testing.assert_allclose(np.frombuffer(result.stdout, np.float32), played, rtol=0, atol=3e-6)


def test_it_fits_a_phone_with_the_spectra_in_view(page, tmp_path):
    resize(page, 320, 640)
    long_name = tmp_path / ("w" * 200 + ".wav")
    long_name.write_bytes(b"words")
    find(page, "#file").send_keys(str(long_name))
    until(lambda: text(page, "#file-error"))
    body = """document.getElementById("play").scrollIntoView();
        const boxes = (selector) =>
          [...document.querySelectorAll(selector)].map((each) => each.getBoundingClientRect());
        return [
          document.documentElement.scrollWidth,
          Math.min(...boxes("button, select, input").map((box) => box.height)),
          boxes("canvas").map((box) => box.top >= 0 && box.width > 100),
        ]"""
    width, smallest_control, in_view = run(page, body)
    assert width <= 320 and smallest_control >= 24 and in_view == [True, True]
