"""The formula language: what each spelling means, what is refused, and any text at all."""

import math
import random
import re
import time

import pytest
import spellings
from spellings import CONSTANTS

from gen.errors import GeneratorError
from gen.frontend import formula
from gen.frontend.evaluate import exact
from gen.frontend.formula_text import infix
from gen.frontend.language import names
from gen.frontend.language.operations import MAX_SIZE
from gen.frontend.tree import COMPARISONS, SMOOTH, Node

CASES = [
    pytest.param(*case, id=f"{kind.lower()}{index}")
    for kind in ("C", "CPP", "SHADERS_AND_RUST", "JAVASCRIPT", "PYTHON", "PAPERS")
    for index, case in enumerate(getattr(spellings, kind))
]
INPUTS = (-6.1, -0.9, -0.41, -0.03, 0.22, 0.47, 0.83, 1.7)


def values(text, inputs=INPUTS):
    node = formula.parse(text, CONSTANTS)
    return [float(exact(node, x)) for x in inputs]


@pytest.mark.parametrize(("text", "meaning"), CASES)
def test_a_spelling_means_what_it_does_in_its_language(text, meaning):
    expected = [meaning(x) for x in INPUTS]
    assert values(text) == pytest.approx(expected, rel=1e-12, abs=1e-14)
    understood = infix(formula.parse(text, CONSTANTS))
    assert values(understood) == pytest.approx(expected, rel=1e-7, abs=1e-7)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("hypot(x, 2)", lambda x: math.hypot(x, 2)),
        ("atan2(1, x) + 3 * atan2(x, -1)", lambda x: math.atan2(1, x) + 3 * math.atan2(x, -1)),
        ("remainder(x, 0.7)", lambda x: math.remainder(x, 0.7)),
        ("fmodf(x, 0.7)", lambda x: math.fmod(x, 0.7)),
        ("np.round(x, 1)", lambda x: round(x, 1)),
        ("erfc(x) + exp10(x)", lambda x: math.erfc(x) + 10**x),
        ("fma(x, 2, 3) + fdim(x, 0.3)", lambda x: 2 * x + 3 + max(x - 0.3, 0)),
        ("np.logaddexp(x, 1)", lambda x: math.log(math.exp(x) + math.e)),
        ("expit(x)", lambda x: (1 + math.tanh(x / 2)) / 2),
        ("coth(x) * sech(x)", lambda x: 1 / math.sinh(x)),
        ("heaviside(x) + np.heaviside(x, 0) - signbit(x)", lambda x: 2 if x > 0 else -1),
        ("saturate(x) * np.square(x)", lambda x: min(max(x, 0), 1) ** 3 if x < 1 else x * x),
        ("jmap(x, 1, 3)", lambda x: 1 + 2 * x),
        ("np.logical_or(x < -1, np.logical_and(x > 0, x < 1))", lambda x: x < -1 or 0 < x < 1),
        ("W(exp(x)) * exp(ω(x))", math.exp),
    ],
)
def test_derived_functions(text, meaning):
    assert values(text) == pytest.approx([float(meaning(x)) for x in INPUTS], rel=1e-12)


def test_where_languages_disagree():
    assert values("x % 2", [-0.5]) == [1.5]
    assert values("np.round(x)", [-2.5, 0.5, 2.5]) == [-3, 1, 3]
    assert values("-x^2 + 1/4", [3]) == [-8.75]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1/2x", "column 4: ambiguous"),
        ("x/2(1 + x)", "column 4: ambiguous"),
        ("y = tanh(x)   (3)", "column 15: ambiguous"),
        ("e^-2x", "column 5: ambiguous"),
        ("y = x;\nwhile (y > 1) y -= 2;", "line 2, column 1: this is a loop.*no memory"),
        ("for i in range(3):\n  x = tanh(x)", "line 1, column 1: this is a loop.*no memory"),
        ("table[(int)x]", "column 6: 'table' is an array.*no memory"),
        ("float c[2] = {1, 2}; return x;", "array.*no memory"),
        ("np.interp(x, [0, 1], [0, 1])", "array.*no memory"),
        ("void f(float *in) { *in = 0; }", "array.*no memory"),
        ("y(n) = x(n) - x(n - 1)", "another time.*no memory"),
        ("y = 0.9 * y + x", "column 1: 'y' keeps state.*no memory"),
        ("y = x - last; last = x; return y;", "'last' keeps state.*no memory"),
        ("y = in - last; last = in; return y;", "'last' keeps state.*no memory"),
        ("static float z = 0; z += x; return z;", "'z' keeps state.*no memory"),
        ("float z = 0; float f(float s) { z = z / 2 + s; return z; }", "'z' keeps state"),
        ("float f(float s) { z = z / 2 + s; return z; }", "'z' keeps state"),
        ("def f(self, x):\n  self.z = x\n  return x", "line 2, column 3: 'z' keeps state"),
        ("f(x) = x > 1 ? f(x - 2) : x", "calls itself.*no memory"),
        ("tanh(gain * x)", "column 6: unknown name 'gain'"),
        ("tanh(gain * s)", "unknown names 'gain', 's'"),
        ("float f(float x, float gain) { return gain * x; }", "column 24: unknown name 'gain'"),
        ("float y; return y + x;", "'y' has no value yet"),
        ("float y = x; if (x > 1) { float y = 1; } return y;", "'y' hides another"),
        ("f(x) = x\ng(x) = 2x", "line 2, column 1: is the shaper this or 'f'"),
        ("tanh(x)\ncos(x)", "line 2, column 1: 'cos' comes after the result"),
        ("int(x) & 3", "needs a comparison"),
        ("pow(x)", r"pow\(\) takes 2"),
        ("2 * tanh", "needs an argument"),
        ("", "column 1: expected a value"),
        ("b = x < 1;" + "b = b && b;" * 11 + "b = !b;" * 500, "more than 50000 steps"),
        ("x *= x;" * 40, f"more than {MAX_SIZE} operations"),
        ("if (x > 1) { if (x > 2) return 1; }" * 40 + "return x;", "more than"),
        (
            "f0(x) = x;" + "".join(f"f{i + 1}(x) = f{i}(f{i}(x));" for i in range(20)),
            "more than 50000 steps",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_refusals_name_the_place_and_the_cause(text, message):
    with pytest.raises(GeneratorError, match=message):
        formula.parse(text, {})


def test_a_path_without_a_value_is_a_fault_only_where_it_is_taken():
    text = "if (x < 1)\n  return x;"
    assert values(text, [0.5]) == [0.5]
    with pytest.raises(GeneratorError, match="line 1, column 1: no value.*at x = 2"):
        values(text, [2])


WORDS = "if else not for lambda float int return def const import when floor pow w f tau kx".split()
OLD_CONSTANTS = {word: index + 0.5 for index, word in enumerate(WORDS)}


def old_formula(rng, depth, condition=False):
    """A random tree, and its text in the language of release 0.1.0."""

    def joined(op, spelling, conditions):
        (left, a), (right, b) = (old_formula(rng, depth - 1, conditions) for _ in range(2))
        space = rng.choice(["", " ", "\n"])
        if not condition:
            return Node(op, (left, right)), f"({a}{space}{spelling}{space}{b})"
        text = f"{a}{space}{spelling}{space}{b}"
        return Node(op, (left, right)), f"({text})" if conditions else text

    if condition:
        if depth > 1 and rng.random() < 0.5:
            op = rng.choice(["and", "or"])
            sign = "&" if op == "and" else "|"
            return joined(op, rng.choice([sign, 2 * sign, f" {op.upper()} "]), True)
        return joined(op := rng.choice(COMPARISONS), op, False)
    kind = rng.randrange(4) if depth > 0 else 0
    if kind == 0:
        word = rng.choice(WORDS)
        named = Node("number", value=OLD_CONSTANTS[word]), rng.choice([word, word.upper()])
        return rng.choice([named, (Node("x"), "X"), (Node("number", value=20.0), "2.e1")])
    if kind == 1:
        spelling = rng.choice(["+", "-", "*", "/", "^", "**"])
        return joined(spelling.replace("**", "^"), spelling, False)
    op = rng.choice(SMOOTH) if kind == 2 else "where"
    kinds = [False] if kind == 2 else [True, False, False]
    args, texts = zip(*(old_formula(rng, depth - 1, each) for each in kinds))
    return Node(op, args), f"{op.title()}({', '.join(texts)})"


def test_the_first_release_is_read_as_before():
    assert not set(WORDS) & set(formula.RESERVED)
    rng = random.Random(1)
    for _ in range(500):
        tree, text = old_formula(rng, 4)
        assert formula.parse(text, OLD_CONSTANTS) == tree, text


def mangled(rng, pieces):
    """One of the spellings, with pieces of it dropped, repeated, or taken from the others."""
    parts = list(rng.choice(pieces))
    for _ in range(rng.choice([1, 1, 2, 5])):
        start, other = rng.randrange(len(parts) + 1), rng.choice(pieces)
        first = rng.randrange(len(other))
        run = other[first : first + rng.randint(1, 6)]
        odd = rng.choice([chr(rng.randrange(0x2300)), rng.choice([*names.DERIVED]), "9" * 400])
        insert = rng.choice([[], [], run, run, run, run * rng.choice([3, 60, 400]), [odd]])
        parts[start : start + rng.randrange(3)] = insert
    return "".join(parts)[: formula.MAX_LENGTH]


def test_any_text_gives_a_tree_or_a_place_quickly():
    rng, accepted = random.Random(2), 0
    pieces = [re.findall(r"\w+|\s+|.", case.values[0]) for case in CASES]
    for _ in range(3000):
        text, start = mangled(rng, pieces), time.process_time()
        try:
            assert formula.parse(text, CONSTANTS).size <= MAX_SIZE
            accepted += 1
        except GeneratorError as error:
            assert re.match(r"(line \d+, )?column \d+: ", str(error)), text
        assert time.process_time() - start < 2, text
    assert 100 < accepted < 2000
