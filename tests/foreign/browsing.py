"""Serves a folder on this machine, drives headless Chromium, and measures what it renders."""

import base64
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, tool

RATE = 44100
LENGTH = 16384
PERIODS = (373, 743, 1487, 1861, 2971, 3719)
SUPPORT = Path(__file__).parent / "web"
SETTLED = 512  # frames, after which the start of a signal has passed the filters

QUIET = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --disable-dev-shm-usage --mute-audio"""


@contextmanager
def serving(folder):
    """As ./dev web does. Gives the address."""
    script = ROOT / "apps/web/serve.py"
    command = [sys.executable, "-B", script, folder, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()


@contextmanager
def chromium():
    webdriver = pytest.importorskip("selenium.webdriver")
    from selenium.webdriver.chrome.service import Service

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which(tool("chromium"))
    for flag in QUIET.split() + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE", "performance": "ALL"})
    service = Service(shutil.which(tool("chromedriver")))
    with webdriver.Chrome(service=service, options=options) as browser:
        browser.set_script_timeout(120)
        yield browser


def run(browser, body, **values):
    """Runs the body of an async function, which sees `values` by their names."""
    script = f"return (async ({{{', '.join(values)}}}) => {{ {body} }})(arguments[0])"
    return browser.execute_script(script, values)


def packed(samples):
    return base64.b64encode(np.asarray(samples, np.float32).tobytes()).decode()


def unpacked(text):
    return np.frombuffer(base64.b64decode(text), np.float32).astype(float)


def sine(periods, frames):
    """With that many periods in LENGTH frames."""
    return np.sin(2 * np.pi * periods * np.arange(frames) / LENGTH)


TONES = [sine(periods, LENGTH + SETTLED) for periods in PERIODS]


def shaped(curve, x):
    return np.interp(x, np.linspace(-1, 1, len(curve)), curve)


def alias_figure(outputs):
    """As docs/performance.md defines it, from the settled output for each of PERIODS."""
    bins = np.arange(LENGTH // 2 + 1)
    audible = (bins * RATE / LENGTH >= 20) & (bins * RATE / LENGTH <= 20000)
    ratios = []
    for periods, output in zip(PERIODS, outputs, strict=True):
        power = np.abs(np.fft.rfft(output[-LENGTH:])) ** 2
        harmonic = bins % periods == 0
        ratios.append(power[audible & ~harmonic].sum() / power[audible & harmonic].sum())
    return 10 * np.log10(max(ratios))
