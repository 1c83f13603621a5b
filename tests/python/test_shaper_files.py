"""Reading shaper files and curves, as people write them and as they get them wrong."""

import pytest
from support import output_of

from gen import text
from gen.errors import GeneratorError
from gen.frontend.evaluate import exact
from gen.frontend.formula import parse
from gen.frontend.shaper import load, load_all
from gen.methods.adaa import Adaa
from gen.verify.design import design_shaper

TUBE = 'name = "warm"\nf = "where(x < 0, k * tanh(x / k), x / (1 + x))"\n[constants]\nk = 1.4\n'


def saved(folder, content, name="mine.toml"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-x^2", -9),
        ("2^x**2", 512),
        ("2^-x", 0.125),
        ("1 - x - 2 / 4 / 2", -2.25),
        ("clip(x, -1, 2) * sign(-x) + min(x, 5, 1) + max(x, 0)", 2),
        ("where(1 < x <= 3 and x != 2 or x > 9, pi, e)", 3.141592653589793),
        ("log(exp(x)) + log1p(expm1(x)) + sqrt(abs(-x * 3))", 9),
        ("SIN(X)^2 + cos(x)^2 + .5e1", 6),
        ("tanh(x) + atan(x) + asinh(x) + erf(x)", 5.0625248948),
    ],
)
def test_formulas_at_3(formula, value):
    assert float(exact(parse(formula, {}), 3)) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize(
    "content",
    [
        TUBE.encode("utf-8-sig"),
        TUBE.encode("utf-16"),
        TUBE.encode("utf-16-be"),
        TUBE.replace("\n", "\r\n").encode("utf-16"),
        TUBE.replace("\n", "\r"),
        TUBE.upper(),
        "version = 1\n" + TUBE,
    ],
)
def test_encodings_and_case(tmp_path, content):
    want = load(saved(tmp_path, TUBE))
    got = load(saved(tmp_path, content))
    assert (got.name, got.source) == (want.name, want.source) and got.name == "warm"


@pytest.mark.parametrize(
    "content",
    [
        "-1.5 -1\n0 0\n2 0.25\n",
        "x,y\r\n-1.5,-1\r\n0,0\r\n2,0.25",
        "My curve\n\nin;out\n-1,5;-1\n0;0\n;\n2;0,25\n",
        "# µV\nin\tout\n-1,5\t-1\n0\t0\n2\t2,5E-1\n".encode("cp1252"),
        '"x","y"\n"-1,5","-1"\n"0","0"\n"2","0,25"\n'.encode("utf-16"),
        "\ufeff\u22121.5, \u22121\n0, 0\n+2, .25  # end\n",
    ],
)
def test_curve_files(tmp_path, content):
    saved(tmp_path, content, "curve.csv")
    curve = load(saved(tmp_path, 'points = "curve.csv"')).source
    assert (curve.x, curve.y) == ((-1.5, 0, 2), (-1, 0, 0.25))


@pytest.mark.parametrize(
    "first", ["nan,-1", "#DIV/0!;-1", "about -2,-1", "(2),(1)", "n/a -1", "-２,-１"]
)
def test_a_damaged_first_row_is_no_header(tmp_path, first):
    saved(tmp_path, first + "\n0,0\n1,1\n", "curve.csv")
    with pytest.raises(GeneratorError, match="'curve.csv': line 1: "):
        load(saved(tmp_path, 'points = "curve.csv"'))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('f = "1 / (x - 2)"', r"f: column 3: a pole.*x = 2;"),
        ('f = "x / (x^2 - 2)"', r"f: .*pole.* x = -?1\.41421"),
        ('f = "sqrt(x + 1)"', "f: column 1: outside the domain"),
        ('f = "log(x)"', "f: column 1: outside the domain.*x = 0"),
        ('f = "exp(x)"', "overflow.*set range"),
        ('f = "1 + 0 * x"', "f: is constant"),
        ('f = "x + sin(x)"', "oscillates without end.*set range"),
        ('f = "2 * zeta(x)"', "f: column 5: unknown function 'zeta'"),
        ('f = "k * x"', "f: column 1: unknown name 'k'"),
        ('f = "__import__(1)"', "unknown function '__import__'"),
        ('f = "x.size"', "f: column 3: unknown member"),
        ('f = "x 2"', "f: column 3: expected an operator"),
        ('f = "(x"', "expected '\\)', found the end"),
        ('f = "9^9^9^9 * x"', "overflow"),
        (f'f = "{"(" * 60}x{")" * 60}"', "nested more than 50 deep"),
        (f'f = "{"x+" * 3000}x"', "the limit is 4000"),
        (f'f = "{"x+" * 300}x"', "more than 200 operations"),
        (f"points = {'[' * 9000}", "not valid TOML"),
        ("f = tanh(x)", "not valid TOML.*line 1"),
        ('f = "x"\ngain = 2', "unknown key 'gain'"),
        ('f = "x"\nversion = 2', "version: is 2"),
        ('f = "x"\nF = "x"', "given twice"),
        ('f = "x"\ntolerance = nan', "tolerance: must be finite"),
        ('f = "x"\nrange = [1, -1]', "range: must ascend"),
        ('f = "x"\nrange = 1', "range: must be the least x and the greatest"),
        ('f = "x"\nrange = [0, 1]\nperiod = 1', "range: .*give only one"),
        ('f = "x"\n[constants]\nrange = [0, 1]', "'range': this key belongs above"),
        ('f = "x"\ncolumns = [1, 2]', "columns: only goes with points"),
        ('f = "x"\nperiod = -1', "period: must be from"),
        ('f = "x"\nname = "a(); int b"', "name: .*C identifier"),
        ('f = "x"\n[constants]\npi = 3', "constants: 'pi': .*clashes"),
        ('f = "x"\npoints = [[0, 0], [1, 1]]', "either f .* or points"),
        ("points = [[0, 0], [2, 1], [1, 1]]", "points: point 3: not sorted"),
        ("points = [[0, 0], [nan, 1]]", "point 2: x and y must be within"),
        ("points = [[0, 0]]", "2 to 65536 points"),
        (f"points = {[0] * 65537}", "2 to 65536 points"),
        ('points = "missing.txt"', "'missing.txt': cannot read it"),
        ('points = "ambiguous.csv"', "'ambiguous.csv': line 2: .*decimal commas"),
        ('f = "x" # é'.encode("cp1252"), "line 1: .*save it as UTF-8"),
        ('f = "k * x"\nknob = 1', "knob: must be a table with one name"),
        ('f = "k * x"\n[knob]\nk = [1, 2]\nj = [1, 2]', "knob: must be a table with one name"),
        ('f = "k * x"\n[knob]\nk = 1', "knob: 'k': must be its values at 0 and at 1"),
        ('f = "k * x"\n[knob]\nk = [1, nan]', "knob: 'k': must be finite"),
        ('f = "k * x"\n[knob]\nk = [1, 1]', "knob: 'k': its two ends are the same"),
        ('f = "x"\n[knob]\nk = [1, 2]', "knob: 'k': neither f nor the period uses it"),
        ('f = "x"\n[knob]\nx = [1, 2]', "knob: 'x': .*clashes"),
        ('f = "k * x"\n[constants]\nk = 1\n[knob]\nk = [1, 2]', "'k': .*clashes with the knob"),
        ('f = "x / k"\n[knob]\nk = [-1, 1]', "f: with k = 0: column 3: a pole"),
        ("points = [[0, 0], [1, 1]]\n[knob]\nk = [1, 2]", "knob: only goes with f"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_refusals_name_the_file_the_place_and_the_cause(tmp_path, content, message):
    saved(tmp_path, "0,0\n0,5,0,25\n", "ambiguous.csv")
    with pytest.raises(GeneratorError, match=r"mine\.toml: .*" + message):
        design_shaper(load(saved(tmp_path, content)), [Adaa(1)])


def test_a_range_holds_a_formula(tmp_path):
    shaper = load(saved(tmp_path, 'f = "x^3"\nrange = ["-k", 2]\n[constants]\nk = 0.5'))
    assert [float(exact(shaper.source, x)) for x in (-9, 1.5, 9)] == [-0.125, 3.375, 8]


def test_a_constant_may_be_named_after_a_later_key(tmp_path):
    content = 'f = "range * x + columns"\n[constants]\nrange = 2\ncolumns = 3'
    assert float(exact(load(saved(tmp_path, content)).source, 5)) == 13


@pytest.mark.parametrize(
    "content",
    [
        '```toml\nf\u00a0= "2 * x"\n```\n',
        'f = """\n```c\n2\u00a0*\u200b x\n```\n"""',
        'f = "`2 * x`"',
    ],
)
def test_pasted_from_a_web_page(tmp_path, content):
    assert float(exact(load(saved(tmp_path, content)).source, 3)) == 6


def test_a_named_formula_unless_a_file_has_that_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (shaper,) = load_all(["Half=x/2", "Half=x/2"])
    assert (shaper.name, float(exact(shaper.source, 3)), shaper.files) == ("half", 1.5, [])
    assert load(saved(tmp_path, shaper.text)).source == shaper.source
    saved(tmp_path, 'name = "file"\nf = "x"', "twice=2*x")
    assert [shaper.name for shaper in load_all(["twice=2*x", "long=x" + " " * 300])] == [
        "file",
        "long",
    ]


@pytest.mark.parametrize(
    ("references", "message"),
    [
        (["a=x", "a=2*x"], "a: name: 'a' clashes with an earlier formula"),
        (["all", "tanh=x"], "clashes with .*tanh.toml"),
        (["my-curve=x"], "name: .*C identifier"),
        (["a=tanh(x"], "a: f: .*column 7"),
        (["tanh(0.5 * x)"], "a formula needs a name"),
    ],
)
def test_refused_references(references, message):
    with pytest.raises(GeneratorError, match=message):
        load_all(references)


def test_a_name_clash(tmp_path):
    with pytest.raises(GeneratorError, match=r"mine\.toml: name: 'tanh' clashes with .*tanh\.toml"):
        load_all(["tanh", str(saved(tmp_path, 'name = "Tanh"\nf = "x"'))])


def test_text_stays_text_in_c(tmp_path):
    hostile = '*/ oops /* "); ??/ %s é \\'
    source = (
        f"#include <stdio.h>\n/* {text.comment(hostile)} */\n"
        f"int main(void) {{ fputs({text.string_literal(hostile)}, stdout); }}\n"
    )
    output_of("cc", "-std=c99", "-Wall", "-Werror", "-xc", "-", "-o", tmp_path / "a", input=source)
    assert output_of(tmp_path / "a") == hostile
