"""The page, in headless Chromium."""

import json
import subprocess
import time
import wave

import numpy as np
import pytest
from browsing import LENGTH, RATE, alias_figure, run, serving, sine
from browsing import SUPPORT, TONES, shaped
from hosting import HOST, bundle
from support import output_of

from tools.library import Library, Setting, Shaper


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


def test_the_figures_are_those_of_the_chosen_shaper_and_drive(page):
    find(page, "#shaper").send_keys("Tanh")
    page.execute_script("arguments[0].focus()", find(page, "#drive"))
    press(page, "END")  # +30 dB
    native = [Shaper(Library(), Setting("tanh", 3, 4), drive=10**1.5)(tone) for tone in TONES]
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
