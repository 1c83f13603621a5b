"""Each instruction set's operations on doubles against templates/isa/contract.j2."""

import ctypes
import re

import numpy as np
import pytest
from support import ROOT
from test_vocabularies import compiled, each_isa, vocabulary

from tools.library import Library

PROTOTYPE = r"^V_INLINE \w+ vd_(\w+)\(([^)]*)\)"
# What each word stores in `out`, from the doubles a to d, the floats f and the whole numbers n.
CALLS = {
    "set": "vd_set(*a)",
    "load": "A",
    "store": "A",
    "load_floats": "vd_load_floats(f)",
    "load_integers": "vd_load_integers(n)",
    "store_floats": "(vd_store_floats(f, A), vd_load_floats(f))",
    "gather": "vd_gather(a, n)",
    "load_columns": "(vd_load_columns(a, n, columns), columns[(int)*b])",
    **{name: f"vd_{name}(A, B)" for name in ("add", "sub", "mul", "div", "min", "max")},
    **{name: f"vd_{name}(A, B, C)" for name in ("fma", "fnma")},
    **{name: f"vd_{name}(A)" for name in ("abs", "round")},
    "below": "vd_below(A, B, C, D)",
    "nan_lanes": "vd_set(vd_nan_lanes(A))",
}
CALLERS = "".join(f"#define {x.upper()} vd_load({x})\n" for x in "abcd") + "".join(
    f"V_TARGET void call_{name}(double *out, float *f, const int32_t *n, const double *a,"
    " const double *b, const double *c, const double *d)"
    f" {{ vd columns[8]; (void)columns; vd_store(out, {call}); }}\n"
    for name, call in CALLS.items()
)


@each_isa
def test_defines_every_word(isa):
    header = vocabulary(isa)
    declared = set(re.findall(PROTOTYPE + ";", header, re.M))
    assert {name for name, _ in declared} == set(CALLS)
    assert declared <= set(re.findall(PROTOTYPE + r" \{", header, re.M))


def test_nothing_uses_another_word():
    paths = [path for path in (ROOT / "templates").rglob("*.j2") if path.parent.name != "isa"]
    used = set(re.findall(r"\bvd_(\w+)", "".join(path.read_text() for path in paths)))
    assert "gather" in used and used <= set(CALLS)


def cases(width, floats, index, random):
    """A word, its arguments, and the result."""
    # With so few bits, a product is exact whether or not it is fused.
    a, b, c, d = random.normal(0, 3, (4, width)).astype(np.float32).astype(float)
    fine, table = random.normal(0, 1e6, width), random.normal(size=(20, 8))
    holes = np.where(random.random(width) < 0.5, np.nan, a)
    yield from [
        ("set", [a], np.full(width, a[0])),
        ("load", [fine], fine),
        ("store", [fine], fine),
        ("load_floats", [], floats.copy()),
        ("load_integers", [], index),
        ("store_floats", [fine], fine.astype(np.float32)),
        ("gather", [table], table.ravel()[index]),
        *(("load_columns", [table, np.array([k], float)], table[index, k]) for k in range(8)),
        ("add", [fine, b], fine + b),
        ("sub", [fine, b], fine - b),
        ("mul", [fine, b], fine * b),
        ("div", [fine, b], fine / b),
        ("min", [a, b], np.minimum(a, b)),
        ("max", [a, b], np.maximum(a, b)),
        ("fma", [a, b, c], c + a * b),
        ("fnma", [a, b, c], c - a * b),
        ("abs", [a], abs(a)),
        ("round", [fine], np.round(fine)),
        ("below", [a, b, c, d], np.where(a < b, c, d)),
        ("below", [a, a, c, d], d),
        ("nan_lanes", [holes], np.full(width, np.isnan(holes) @ 2 ** np.arange(width))),
    ]


@each_isa
def test_each_word_does_what_numpy_does(isa, tmp_path):
    if not Library().runs(isa.name):
        pytest.skip(f"{isa.name} does not run here")
    words, width = compiled(vocabulary(isa) + CALLERS, tmp_path), isa.double_width
    random, tried = np.random.default_rng(1), set()
    for _ in range(20):
        floats = random.normal(size=width).astype(np.float32)
        index = random.integers(0, 20, width, np.int32)
        for name, arguments, want in cases(width, floats, index, random):
            out = np.zeros(width)
            arrays = [out, floats, index, *arguments, *[out] * (4 - len(arguments))]
            getattr(words, f"call_{name}")(*(ctypes.c_void_p(x.ctypes.data) for x in arrays))
            np.testing.assert_array_equal(out, want, name)
            tried.add(name)
    assert tried == set(CALLS)
