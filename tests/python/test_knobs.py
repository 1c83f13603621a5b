"""Shapers with a knob against mpmath, and the numbers of shapers, which saved settings hold."""

import random

import exact
import numpy as np
import pytest
from exact import mp
from support import ROOT, output_of

from gen.frontend.knob import positions_of
from gen.frontend.shaper import load, load_all
from tools.library import Library, Setting, Shaper

FIRST = """algebraic asinh atan cubic diode fold fullrect halfrect hardclip quadratic sine softknee
    tanh tube""".split()


def rounded_corner(distance, reach):
    """|distance|, with a parabola in place of its corner."""
    return abs(distance) if abs(distance) >= reach else (distance**2 / reach + reach) / 2


def knee(x, shape):
    return (rounded_corner(x + 1, shape) - rounded_corner(x - 1, shape)) / 2


def crease(x, shape):
    x -= 4 * mp.floor(x / 4 + 0.5)
    return mp.sign(x) * (1 - rounded_corner(abs(x) - 1, 1 - shape)) / ((1 + shape) / 2)


KNOBS = {
    "knee": knee,
    "lopsided": lambda x, shape: mp.tanh(x) * (1 - shape * mp.tanh(x) / 2),
    "crease": crease,
}


def saved(folder, content, name="mine"):
    (folder / f"{name}.toml").write_text(content)
    return folder / f"{name}.toml"


def at_shape(name, order, shape):
    return Shaper(Library(), Setting(name, order, 1), shape=shape)


@pytest.mark.parametrize("name", KNOBS)
def test_the_bound_holds_at_positions(name):
    for order, shape in enumerate([0.5, 0, 1, 0.5]):
        kernel, rng = at_shape(name, order, shape), random.Random(name + str(order))
        for row in np.float32(list(exact.windows(rng, order + 1, 5, (-1, 1), 1))):
            got, cuts = kernel(row)[-1], np.arange(-48, 48) / 2
            error = exact.error(lambda x: KNOBS[name](x, shape), row, got, cuts, name == "crease")
            assert error <= 1e-6, (shape, row)


@pytest.mark.parametrize("name", KNOBS)
def test_half_a_percent_between_positions(name):
    x = np.arange(-40, 41) / 16
    for shape in np.arange(1, 50, 2) / 50:
        want = np.array([KNOBS[name](mp.mpf(point), shape) for point in x], float)
        misses = abs(at_shape(name, 0, shape)(x) - want)
        assert (misses / np.maximum(1, abs(want))).max() <= 0.005, shape


def test_positions_crowd_where_the_curve_changes_most(tmp_path):
    content = 'f = "clip(g * x, -1, 1)^3"\n[knob]\nk = [0, 1]\n[constants]\ng = "1 + k^4 / 8"'
    positions = positions_of(load(saved(tmp_path, content)))
    steps = np.diff(positions.shapes)
    assert steps[0] >= 4 * steps[-1] and 0.001 < positions.error <= 0.005
    assert "warning" not in positions.summary


@pytest.mark.parametrize(
    "content", ['f = "where(x > k, 1, 0)"', 'f = "sin(2 * pi * x / k)"\nperiod = "k"']
)
def test_a_moving_jump_or_period_gets_a_warning(tmp_path, monkeypatch, content):
    monkeypatch.setattr("gen.frontend.knob.MAX_POSITIONS", 4)
    positions = positions_of(load(saved(tmp_path, content + "\n[knob]\nk = [1, 2]")))
    assert len(positions.shapes) == 4 and "warning: over 2%" in positions.summary


def test_a_constant_may_be_called_knob_or_range(tmp_path):
    shaper = load(saved(tmp_path, 'f = "knob * x / range"\n[constants]\nknob = 2\nrange = 3'))
    assert not shaper.knob and shaper.source == load(saved(tmp_path, 'f = "2 * x / 3"')).source


def test_users_shapers_keep_their_numbers_and_names(tmp_path, monkeypatch):
    mine = [saved(tmp_path, 'f = "x"', name) for name in ("zebra", "lopsided", "ant")]
    shapers = load_all([str(mine[0]), "all", *map(str, mine[1:])])
    assert [s.name for s in shapers] == [*FIRST, "zebra", "lopsided", "ant", "knee", "crease"]
    assert [shaper.path for shaper in shapers[14:17]] == mine
    assert [shaper.path for shaper in load_all(["lopsided", str(mine[1])])] == [mine[1]]
    monkeypatch.chdir(tmp_path)
    (tmp_path / "knee").write_text('f = "x"')
    assert not load_all(["knee"])[0].knob and load_all(["all"])[14].knob


def test_the_plug_ins_menu_has_users_shapers_after_the_first_14(tmp_path):
    names = [s.name for s in load_all(["all", str(saved(tmp_path, 'f = "x"'))])]
    source = f"""#include "menu.c"
        #include <stdio.h>
        static const char *names[] = {{"{'", "'.join(names)}", 0}};
        const char *deburr_shaper_name(size_t i) {{ return names[i]; }}
        int main(void) {{ for (int i = 14; i < menu_length(); i++) puts(menu_shaper(i)); }}"""
    folders = (f"-I{ROOT / folder}" for folder in ("include", "apps/amp"))
    output_of("cc", *folders, "-xc", "-", "-o", tmp_path / "menu", input=source)
    assert output_of(tmp_path / "menu").split() == ["mine", *KNOBS]
