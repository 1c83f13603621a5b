"""Curves as spreadsheets, simulators, browsers and audio editors save them."""

import json

import numpy as np
import pytest
import soundfile

from gen.bundle.contents import _standalone
from gen.errors import GeneratorError
from gen.frontend.shaper import load
from gen.methods.adaa import Adaa
from gen.verify.design import design_shaper

X, Y = (-1, 0, 1), (-0.5, 0, 0.25)


@pytest.fixture
def read(tmp_path):
    def run(content, keys=""):
        if content is not None:
            (tmp_path / "curve").write_text(content)
        (tmp_path / "mine.toml").write_text(f'points = "curve"\n{keys}')
        return load(tmp_path / "mine.toml").source

    return run


@pytest.mark.parametrize(
    "content",
    [
        "-0.5\n0\n0.25\n",
        "gain\n-0,5\n0\n0,25\n",
        "y,remark\n-0.5,checked\n0,\n0.25,checked\n",
        "-0.5, 0, 0.25",
        "[-0.5, 0, 0.25,]",
        '// saved\n["-0.5", "0", "0.25"]',
        "```json\n[[-1, -0.5],\u00a0[0, 0], [1, 0.25]]\n```",
        '{"0": -0.5, "1": 0, "2": 0.25}',
        '{"name": "mine", "y": [-0.5, 0, 0.25], "x": [-1, 0, 1]}',
        '[{"x": -1, "y": -0.5}, {"y": 0, "x": 0}, {"x": 1, "y": 0.25}]',
        "[V],[V]\n-1,-0.5\n0,0\n1,0.25",
        "1 0.25\n0 0\n-1 -0.5",
        "-1 -0.5\n0 0\n0 0\n1 0.25",
        "output,input\n-0.5,-1\n0,0\n0.25,1",
        "V(out),V(in)\n0.25,1\n0,0\n-0.5,-1",
        ",x,y\n0,-1,-0.5\n1,0,0\n2,1,0.25",
        "# t vout vin\n0 -0.5 -1\n1 0 0\n2 0.25 1",
        "time\tV(out)\tI(Vin)\tV(in)\n0\t-5e-1\t7\t-1\n1\t0\t7\t0\n2\t.25\t7\t1",
        "Index   v-sweep   v(out)\n------------\n0\t-1\t-0.5\t\n1\t0\t0\t\n2\t1\t0.25\t\n",
        "| n | in | out |\n|---|---|---|\n| 1 | -1 | -0.5 |\n| 2 | 0 | 0 |\n| 3 | 1 | 0.25 |",
        "```\n-1\u00a0-0.5\n0\u00a00\n1\u202f0.25\n```",
    ],
)
def test_the_same_three_points(read, content):
    curve = read(content)
    assert (curve.x, curve.y) == (X, Y)


@pytest.mark.parametrize("columns", ["[3, 1]", '["C", "a (v)"]', "[1]", '"a (V)"'])
def test_columns_by_number_or_header(read, columns):
    curve = read("a (V);b;c\n-0,5;;-1\n0;7;0\n0,25;7;1", f"columns = {columns}")
    assert (curve.x, curve.y) == (X, Y)


def test_two_columns_that_the_first_release_took_keep_their_order(read, capsys):
    assert read("V(out),V(in)\n-1,-0.5\n0,0\n1,0.25").y == Y
    assert "columns = [2, 1]" in capsys.readouterr().err
    assert read("-1,5\n-0,7\n1,25").y == (5, 7, 25)


def test_a_blank_line_among_outputs_is_told(read, capsys):
    assert read("-0.5\n\n0\n0.25").y == Y
    assert "line 2 of the curve is blank" in capsys.readouterr().err


def test_a_range_spreads_outputs_and_cuts_points(read):
    assert read("1\n2\n4", "range = [0, 8]").x == (0, 4, 8)
    curve = read("-4 -2\n0 0\n4 1", "range = [-1, 1]")
    assert (curve.x, curve.y) == (X, Y)


@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"])
@pytest.mark.parametrize("container", ["WAV", "WAVEX"])
def test_wav(read, tmp_path, subtype, container):
    soundfile.write(tmp_path / "curve", np.column_stack([Y, Y]), 8000, subtype, format=container)
    curve = read(None)
    assert (curve.x, curve.y) == (X, Y)


def test_a_wav_with_two_channels_or_cut_short(read, tmp_path):
    path = tmp_path / "curve"
    soundfile.write(path, np.column_stack([X, Y]), 8000, "FLOAT", format="WAV")
    with pytest.raises(GeneratorError, match="ambiguous.*'channel 2'"):
        read(None)
    assert read(None, "columns = 2").y == Y
    path.write_bytes(path.read_bytes()[:-8])
    with pytest.raises(GeneratorError, match="not a whole WAV file"):
        read(None, "columns = 2")


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        ("1 2 3\n4 5 6", "", "ambiguous which of its 3 columns"),
        ("in,out,vout\n1,2,3\n4,5,6", "", "ambiguous.*'in', 'out', 'vout'"),
        ("a,b\n1,2\n3,4", 'columns = ["a", "c"]', "columns: 'c' does not name one of its 2"),
        ("1,2\n3,4", "columns = [0, 1]", "columns: 0 does not name"),
        ("1,2\n3,4", "columns = [1, 1]", "the same column"),
        ("1,2\n3,4", "columns = [1.5]", "columns: must be the input and the output"),
        ("1,2\n3,4", "range = [5, 6]", "range: misses the points"),
        ("0,0\n1\n2,1", "", "line 2: expected 2 columns"),
        ("x,y\n0,nan\n1,nan", "", "line 2: expected a number in column 2"),
        ("x,y\n-1,\n1,", "", "seems to hold inputs"),
        ("nan\n0\n1", "", "line 1: expected a number"),
        ('0\n""\n1', "", "line 2: expected a number"),
        ("0 0\n1 1\n1 2\n1 3", "", "line 4: x = 1 has a third value"),
        ("1 0\n1 1", "", "every point has x = 1"),
        ("[\n0,\n1,\n2,\n", "", "not valid JSON"),
        ("[0, null, 1]", "", "point 2: expected a number"),
    ],
)
def test_refusals(read, content, keys, message):
    with pytest.raises(GeneratorError, match=message):
        read(content, keys)


@pytest.mark.parametrize("joining", ["linear", "cubic"])
@pytest.mark.parametrize("way", [1, -1])
def test_jumps_inside_and_at_the_ends(read, joining, way):
    rows = ["-1 -3", "-1 -1", "0 -0.5", "0 0", "0.5 1", "0.5 2", "1 3", "1 5"][::way]
    model = read("\n".join(rows), f'interpolation = "{joining}"').model()
    x = np.array([-9, -1, -0.5, -1e-12, 0, 0.25, 0.5, 0.75, 1, 9])
    assert model(x) == pytest.approx([-3, -1, -0.75, -0.5, 0, 0.5, 2, 2.5, 5, 5], abs=1e-9)


def test_the_longest_curve_is_designed_and_fits_a_bundle(tmp_path):
    x = np.linspace(-1, 1, 65536)
    (tmp_path / "Web Audio.json").write_text(json.dumps(np.tanh(3 * x).tolist()))
    shaper = load(tmp_path / "Web Audio.json")
    design = design_shaper(shaper, [Adaa(2)])
    assert shaper.name == "web_audio" and len(design.tables[0].cells) < 200
    assert design.model(x[1:] - 1e-5) == pytest.approx(np.tanh(3 * (x[1:] - 1e-5)), abs=1e-8)
    (tmp_path / "copy.toml").write_text(_standalone(shaper))
    copy = load(tmp_path / "copy.toml").source
    assert (copy.x, copy.y) == (shaper.source.x, shaper.source.y)
