"""Users' formulas and curves against mpmath: a gallery as compiled kernels, and random ones."""

import bisect
import random
import re

import exact
import numpy as np
import pytest
from exact import mp
from hosting import bundle, compile_all
from scipy.interpolate import PchipInterpolator
from support import output_of

from gen.frontend.analysis import analyse
from gen.frontend.formula import parse
from gen.frontend.knob import positions_of
from gen.frontend.shaper import load
from gen.ir.program import Graph, Program
from gen.ir.simulate import simulate
from gen.verify.derive import derive
from tools.library import Library, Setting, Shaper

XS = np.linspace(-2, 2, 4097)
YS = np.tanh(2 * XS) + np.random.default_rng(1).uniform(-1e-3, 1e-3, len(XS)) * XS
DRAWN = [[-2, -1], [-0.5, -0.75], [0.25, 0.5], [1, 0.625], [3, 1]]


def measured(x):
    x = max(-2, min(2, x))
    i = min(bisect.bisect(XS, x), len(XS) - 1)
    return YS[i - 1] + (YS[i] - YS[i - 1]) * (x - XS[i - 1]) * 1024


def drawn(x, curve=PchipInterpolator(*zip(*DRAWN))):
    x = max(-2, min(3, x))
    i = min(bisect.bisect(curve.x, x), 4) - 1
    return mp.polyval(curve.c[:, i].tolist(), x - curve.x[i])


# The file, the same in Python, and where quadrature must stop.
GALLERY = {
    "dead": (
        'f = "x - clip(x, -0.25, 0.25)"',
        lambda x: max(x - 0.25, 0) + min(x + 0.25, 0),
        [-0.25, 0.25],
    ),
    "falls": ('f = "-2 * x"', lambda x: -2 * x, []),
    "uneven": ('f = "tanh(x + 0.25)"', lambda x: mp.tanh(x + 0.25), [-2, 2]),
    "steep": ('f = "tanh(40 * x)"', lambda x: mp.tanh(40 * x), [-0.125, 0.125]),
    "grows": ('f = "1 + x + x^3 / 8"', lambda x: 1 + x + x**3 / 8, []),
    "chebyshev": (
        'f = "16 * clip(x, -1, 1)^5 - 20 * clip(x, -1, 1)^3 + 5 * clip(x, -1, 1)"',
        lambda x: mp.cos(5 * mp.acos(max(-1, min(1, x)))),
        [-1, 1],
    ),
    "jump": ('f = "sign(x)"\ndescription = "*/ \\" ??/"', mp.sign, [0]),
    "wrap": ('f = "x"\nperiod = 2', lambda x: x - 2 * mp.floor((x + 1) / 2), range(-41, 42, 2)),
    "fast": ('f = "sin(5 * x)"\nperiod = "2 * pi / 5"', lambda x: mp.sin(5 * x), range(-40, 40)),
    "measured": ('points = "measured.txt"', measured, XS),
    "pade": (
        'f = "clip(x, -3, 3) * (27 + clip(x, -3, 3)^2) / (27 + 9 * clip(x, -3, 3)^2)"',
        lambda x: x * (27 + x * x) / (27 + 9 * x * x) if abs(x) < 3 else mp.sign(x),
        [-3, -2, 2, 3],
    ),
    "drawn": (f'points = {DRAWN}\ninterpolation = "cubic"', drawn, [x for x, _ in DRAWN]),
}


def as_table(content):
    """A knob that is left at 0 changes nothing, but only the table can serve it."""
    if content.startswith("points"):
        return content
    return re.sub('^f = "(.*)"', r'f = "turned * (\1)"', content) + "\n[knob]\nturned = [1, 2]"


@pytest.fixture(scope="module")
def gallery(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gallery")
    np.savetxt(folder / "measured.txt", np.transpose([XS, YS]))
    for name, (content, _, _) in GALLERY.items():
        (folder / f"{name}.toml").write_text(content)
    for number, (name, gain, _) in enumerate(HEIGHTS):
        (folder / f"height{number}.toml").write_text(as_table(scaled(name, gain)))
    for seed in SEEDS:
        formula = random_formula(random.Random(seed))[0]
        (folder / f"random{seed}.toml").write_text(as_table(f'f = "{formula}"'))
    for name, (content, _, _) in HARD.items():
        (folder / f"{name}.toml").write_text(as_table(content))
    library = Library()
    widest = Shaper(library, Setting()).kernel.split("_")[-1]
    choice = ["--factors", "1", "--isas", widest, "--without", "all"]
    bundle(folder / "out", "--shaper", *sorted(folder.glob("*.toml")), *choice)
    objects = compile_all("cc -O1 -fPIC -Wall -Wextra -Werror", folder / "out", folder)
    output_of("cc", "-shared", "-Wl,-Bsymbolic", *objects, "-o", folder / "gallery.so")
    return Library(folder / "gallery.so")


@pytest.mark.parametrize("name", GALLERY)
def test_gallery(gallery, name):
    content, f, cuts = GALLERY[name]
    periodic, long = "period" in content, len(cuts) > 1000
    kinks = [float(x) for x in cuts if abs(x) <= 1]
    for order in range(4):
        kernel = Shaper(gallery, Setting(name, order, 1))
        rng = random.Random(f"{name}{order}")
        for row in exact.windows(rng, order + 1, 8, kinks, 1.2 if periodic else 4):
            row = np.float32(row)
            if long:  # or mpmath would integrate over thousands of cells
                row = row[0] + np.clip(row - row[0], -0.07, 0.07)
            assert exact.error(f, row, kernel(row)[-1], cuts, periodic) <= 1e-6, row


STEP = [1 + k * 1e-5 for k in range(-16, 17)]
# The file, the same in Python, and the places to probe, at which quadrature also stops.
HARD = {
    "cliff": ('f = "tanh(1e5 * (x - 1))"', lambda x: mp.tanh(100000 * (x - 1)), [1, *STEP, 1]),
    "root": (
        'f = "sign(x) * sqrt(abs(x))"',
        lambda x: mp.sign(x) * mp.sqrt(abs(x)),
        [0, *np.outer([-1, 1], 4.0 ** np.arange(-32, -3)).ravel()],
    ),
    "huge": ('f = "x + 1e3 * x^4"', lambda x: x + 1000 * x**4, [-0.1]),
    "returns": ('f = "x * exp(-x^2)"', lambda x: x * mp.exp(-x * x), [-3, -2, 2, 3]),
    "own": (
        'f = "sign(x + 0.5) + where(x > 1, x, 0)"',
        lambda x: mp.sign(x + 0.5) + (x if x > 1 else 0),
        [-0.5, 1],
    ),
    "saw": (
        'f = "x"\nperiod = 2.2',
        lambda x: x - 2.2 * mp.floor(x / 2.2 + 0.5),
        [mp.mpf(1.1) * k for k in (-1, *range(-41, 42, 2), 1)],
    ),
}


@pytest.mark.parametrize("name", HARD)
def test_what_is_beyond_single_precision(gallery, name):
    content, f, cuts = HARD[name]
    periodic, kinks = "period" in content, [float(cuts[0]), float(cuts[-1])]
    for order in range(4):
        kernel = Shaper(gallery, Setting(name, order, 1))
        rng = random.Random(f"{name}{order}")
        held = [[kink] * (order + 1) for kink in kinks if abs(kink) >= 1e-10]
        for row in np.float32(
            [*held, *exact.windows(rng, order + 1, 5, kinks, 4 - 2.8 * periodic)]
        ):
            assert exact.error(f, row, kernel(row)[-1], cuts, periodic) <= 1e-6, row


def outputs(gallery, name, model, order, rows):
    """Of the compiled table, and of the single-precision program if there is one."""
    kernel = Shaper(gallery, Setting(name, order, 1))
    yield from ((row, kernel(row)[-1]) for row in rows)
    if found := derive(model, order, 1e-6):
        yield from zip(rows, simulate(found.program, rows[:, ::-1], fused=True))


def test_a_jump_is_exact_down_to_the_least_input(gallery):
    for order in range(4):
        assert Shaper(gallery, Setting("jump", order, 1))([2.0**-34] * 4)[-1] == 1


def test_zeros_keep_their_sign_for_any_block_size(gallery):
    """A falling curve makes -0 of silence, and a bias or a DC blocker makes 0 of that."""
    takes = []
    for block in (1, 600):
        kernel = Shaper(gallery, Setting("falls", 0, 1), bias=1, dc_cutoff=10)
        kernel([0])
        for parameter in ("bias", "dc_cutoff"):
            kernel.set(parameter, 0)
        takes.append(b"".join(kernel([0] * block).tobytes() for _ in range(600 // block)))
    assert takes[0] == takes[1] and takes[0].endswith(np.float32(-0.0).tobytes())


def test_a_looser_tolerance_buys_speed():
    model = analyse(parse("erf(x)", {}))
    tight, loose = (derive(model, 1, tolerance) for tolerance in (1e-6, 1e-3))
    assert loose.program.operations < 0.8 * tight.program.operations
    assert tight.error < 1e-6 < loose.error < 1e-3


SCALED = {
    "smooth": ('f = "{k} * tanh(x)"', mp.tanh, []),
    "offset": ('f = "1 + {k} * clip(x, -1, 1)"', lambda x: max(-1, min(1, x)), [-1, 1]),
    "jump": ('f = "{k} * sign(x)"', mp.sign, []),
    "periodic": ('f = "{k} * sin(x)"\nperiod = "2 * pi"', mp.sin, range(-16, 16)),
    "points": ('points = {points}\ninterpolation = "cubic"', drawn, [x for x, _ in DRAWN]),
}


HEIGHTS = [
    ("smooth", 3e-6, 1),
    ("smooth", 1e-20, 0),
    ("smooth", 1e20, 1),
    ("offset", 1e-12, 2),
    ("jump", 1e-12, 1),
    ("periodic", 1e-9, 1),
    ("points", 1e-15, 1),
    ("points", 1e5, 1),
]


def scaled(name, gain):
    return SCALED[name][0].format(k=gain, points=[[x, gain * y] for x, y in DRAWN])


@pytest.mark.parametrize("number", range(len(HEIGHTS)))
def test_the_height_of_a_curve_costs_no_accuracy(gallery, tmp_path, number):
    name, gain, order = HEIGHTS[number]
    _, f, cuts = SCALED[name]
    (tmp_path / "mine.toml").write_text(scaled(name, gain))
    (model,) = positions_of(load(tmp_path / "mine.toml")).models
    rows = np.float32(list(exact.windows(random.Random(name), order + 1, 8, loudest=1.2)))
    for row, got in outputs(gallery, f"height{number}", model, order, rows):
        error = exact.error(lambda x: gain * f(x), row, got, cuts, name == "periodic", gain)
        assert error <= 1e-6, row


def test_a_users_shaper_makes_no_denormals():
    """NumPy raises an error on the CPU's own underflow flag."""

    def run(program):
        for level in 2.0 ** np.arange(-57, -10, 2):
            rows = np.float32(level * np.random.default_rng(1).integers(-9, 10, (50, 3)))
            with np.errstate(under="raise"):
                simulate(program, rows, fused=False)

    found = derive(analyse(parse("clip(x, -1, 1) - clip(x, -1, 1)^5 / 5", {})), 2, 1e-6)
    run(found.program)
    with pytest.raises(FloatingPointError):
        run(Program(found.form.mean(Graph().window(3))))


def random_term(rng):
    """A formula, the same in Python, and its kinks. Numbers are exact in binary."""
    a, b = rng.randint(2, 12) / 4, rng.randint(-8, 8) / 8
    return rng.choice(
        [
            (f"tanh({a} * x + {b})", lambda x: mp.tanh(a * x + b), []),
            (f"erf(x - {b}) / {a}", lambda x: mp.erf(x - b) / a, []),
            (f"atan({a} * x)", lambda x: mp.atan(a * x), []),
            (f"clip(x, {b}, {a + b})^2", lambda x: max(b, min(a + b, x)) ** 2, [b, a + b]),
            (f"abs(x + {b}) / 4", lambda x: abs(x + b) / 4, [-b]),
            (f"expm1(min(x, {a / 4}))", lambda x: mp.expm1(min(x, a / 4)), [a / 4]),
            (f"where(x > {a}, {b}, 0)", lambda x: b if x > a else 0, [a]),
            (f"sin(clip(x, -{a}, 2))", lambda x: mp.sin(max(-a, min(2, x))), [-a, 2]),
        ]
    )


SEEDS = range(8)


def random_formula(rng):
    (first, g, these), (second, h, those) = random_term(rng), random_term(rng)
    sign, combine = rng.choice([("+", mp.fadd), ("-", mp.fsub), ("*", mp.fmul)])
    return f"({first}) {sign} ({second})", lambda x: combine(g(x), h(x)), these + those


@pytest.mark.parametrize("seed", SEEDS)
def test_random_formulas(gallery, seed):
    rng, order = random.Random(seed), seed % 4
    formula, f, kinks = random_formula(rng)
    rows = np.float32(list(exact.windows(rng, order + 1, 12, kinks)))
    for row, got in outputs(gallery, f"random{seed}", analyse(parse(formula, {})), order, rows):
        cuts = [*kinks, *np.arange(-8, 8) / 2]
        assert exact.error(f, row, got, cuts) <= 1e-6, (formula, row)
