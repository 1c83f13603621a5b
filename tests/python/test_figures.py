"""Figures that the manual states, measured on the built library."""

import re

import numpy as np
import pytest
from support import BUILD, ROOT, WARNINGS, output_of

from tools.lab.survey import measure
from tools.library import Library, Setting, Shaper
from tools.measure import alias_figure

LIBRARY = Library()
KB = 1024


def gain(decibels):
    return 10 ** (decibels / 20)


@pytest.fixture(scope="module")
def stack_use(tmp_path_factory):
    program = tmp_path_factory.mktemp("stack") / "stack_use"
    sources = (ROOT / "tests/hosts/stack_use.c", BUILD / "libdeburr.a")
    # Binding a symbol at its first call would put the dynamic linker on the painted stack.
    flags = (*WARNINGS, f"-I{ROOT / 'include'}", "-O1", "-Wl,-z,now")
    output_of("cc", *flags, *sources, "-o", program)
    rows = map(str.split, output_of(program).splitlines())
    return {isa: list(map(int, sizes)) for isa, *sizes in rows}


@pytest.mark.parametrize("isa", [isa for isa in LIBRARY.isas if LIBRARY.runs(isa)][1:])
def test_stack_use(stack_use, isa):
    usual, most, with_knob = stack_use[isa]
    assert 0 < usual < 5 * KB
    assert usual < most < 16 * KB
    assert usual < with_knob < 21 * KB


def overshoot(filter, signals, settling):
    """The most by which hard clip with ADAA, driven into a square, passes the clip level, in dB."""
    peak = 0
    for order in (1, 2, 3):
        for factor in (2, 4, 8):
            clipper = Shaper(LIBRARY, Setting("hardclip", order, factor, filter=filter), drive=1000)
            for signal in signals:
                clipper.call("reset", None)
                peak = max(peak, abs(clipper(signal)[settling:]).max())
    return 20 * np.log10(peak)


@pytest.mark.parametrize(
    ("filter", "steady", "sudden"), [("linear-phase", 2.9, 4.9), ("low-latency", 4.7, 8.2)]
)
def test_overshoot(filter, steady, sudden):
    tones = np.sin(2 * np.pi * np.outer(np.arange(100, 20000, 200), np.arange(700)) / 44100)
    noise = np.random.default_rng(1).uniform(-1, 1, 20000)
    assert steady - 0.3 < overshoot(filter, tones, 250) <= steady
    assert sudden - 0.3 < overshoot(filter, [*tones, noise], 0) <= sudden


@pytest.mark.parametrize(
    ("shaper", "floor"), [("hardclip", -112), ("tanh", -113), ("sine", -79), ("fold", -82)]
)
def test_the_floor_that_the_filters_set_at_20_db(shaper, floor):
    figure = alias_figure(Shaper(LIBRARY, Setting(shaper, 3, 32), drive=10))
    assert figure == pytest.approx(floor, abs=1)


def test_the_table_of_settings_to_start_from():
    page = (ROOT / "docs/choosing.md").read_text().replace("−", "-")
    row = r"`(\w+)`, \+(\d+) dB \| ADAA (\d), (\d+)x,? ?([\w-]*) \| (\S+) \| (\S+) \| (.+) \|"
    rows = re.findall(row, page)
    assert len(rows) == page.count("| ADAA") > 0
    for shaper, drive, order, factor, filter, alias, latency, colouring in rows:
        filter = filter or "linear-phase"
        setting = Setting(shaper, int(order), int(factor), filter=filter, sample_rate=48000)
        found = measure(LIBRARY, setting, gain(int(drive)))
        assert found.alias == pytest.approx(float(alias), abs=0.3), setting
        assert found.latency == pytest.approx(float(latency), abs=0.06), setting
        if colouring.startswith("under"):
            assert found.colouring < float(colouring.split()[1]), setting
        else:
            assert found.colouring == pytest.approx(float(colouring), abs=0.06), setting
