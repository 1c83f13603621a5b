"""Each instruction set against templates/isa/contract.j2."""

import ctypes
import re

import numpy as np
import pytest
from support import BUILD, ROOT, WARNINGS, output_of

from gen.backend.isas import known_isas
from gen.backend.render import render
from gen.ir import simulate
from tools.library import Library

CONTRACT = (ROOT / "templates/isa/contract.j2").read_text()
PROTOTYPE = r"^V_INLINE (\w+) v_(\w+)\(([^)]*)\)"
TINY = np.finfo(np.float32).tiny
each_isa = pytest.mark.parametrize("isa", known_isas().values(), ids=lambda isa: isa.name)


def vocabulary(isa):
    return render(f"isa/{isa.name}.h", isa=isa)


def declared(header):
    return set(re.findall(PROTOTYPE + ";", header, re.M))


@each_isa
def test_defines_every_word(isa):
    header = vocabulary(isa)
    assert isa.width in (1, 2, 4, 8, 16)
    assert {"set", "fma", "gate", "unzip_odd"} <= {name for _, name, _ in declared(header)}
    assert declared(header) <= set(re.findall(PROTOTYPE + r" \{", header, re.M))
    macros = set(re.findall(r"^ \*   (V_\w+)", header, re.M))
    assert macros and macros <= set(re.findall(r"^#define (\w+)", header, re.M))


def test_nothing_uses_another_word():
    paths = [*(ROOT / "templates").rglob("*.j2"), *(ROOT / "gen/backend").glob("*.py")]
    text = "".join(path.read_text() for path in paths if path.parent.name != "isa")
    own = set(re.findall(r"^V_INLINE [^(]*?(\w+)\(", text, re.M))
    words = set(re.findall(r"\b[vV]_\w+", CONTRACT)) | own
    used = set(re.findall(r"\b[vV]_\w+", text))
    # The template fills in the rest of a name such as v_zip_.
    stems = {name for name in used if name.endswith("_")}
    assert "v_fma" in used and used - stems <= words
    assert all(any(word.startswith(stem) for word in words) for stem in stems)
    # The IR's operations are printed as v_ and their name, and the simulator runs them all.
    assert {f"v_{op}" for op in simulate._OPERATIONS} <= words


def callers(header, width):
    """For each word, a C function that takes its vectors from arrays and stores its result."""
    calls = {"shift": "".join(f"n == {n} ? V_SHIFT(A, B, {n}) : " for n in range(1, width)) + "A"}
    for result, name, parameters in declared(header):
        vectors = iter("ABCD")
        others = {"void": "", "float": "*a", "const": "a", "size_t": "n"}
        arguments = [
            next(vectors)
            if p.startswith("vf")
            else "out"
            if p == "float *p"
            else others[p.split()[0]]
            for p in parameters.split(", ")
        ]
        call = f"v_{name}({', '.join(arguments)})"
        calls[name] = f"({call}, v_load(out))" if result == "void" else call
    return "".join(f"#define {x.upper()} v_load({x})\n" for x in "abcd") + "".join(
        f"V_TARGET void call_{name}(float *out, const float *a, const float *b, const float *c,"
        f" const float *d, size_t n) {{ v_store(out, {call}); }}\n"
        for name, call in calls.items()
    )


def compiled(source, folder):
    paths = [ROOT / "include", ROOT / "kernels/common", next(BUILD.rglob("build.h")).parent]
    flags = ["-O1", "-ffp-contract=off", "-shared", "-fPIC", *(f"-I{path}" for path in paths)]
    flags += [*WARNINGS, "-Wno-unused-parameter", "-o", folder / "words.so"]
    output_of("cc", *flags, "-xc", "-", input=source)
    return ctypes.CDLL(str(folder / "words.so"))


def cases(width, random):
    """A word, its arguments, and each result that the contract allows."""
    a, b, c, d = random.normal(0, 3, (4, width)).astype(np.float32)
    lanes, both, zipped = np.arange(width), np.concatenate([a, b]), np.stack([a, b], 1).ravel()
    yield from [
        ("set", [a], np.full(width, a[0])),
        ("lanes", [], lanes),
        ("held", [a], a),
        ("load", [a], a),
        ("store", [a], a),
        ("add", [a, b], a + b),
        ("sub", [a, b], a - b),
        ("mul", [a, b], a * b),
        ("div", [a, b], a / b),
        ("fma", [a, b, c], c + a * b, c + a.astype(float) * b),
        ("fnma", [a, b, c], c - a * b, c - a.astype(float) * b),
        ("sqrt", [abs(a)], np.sqrt(abs(a))),
        ("abs", [a], abs(a)),
        ("xor", [a, b], (a.view(np.int32) ^ b.view(np.int32)).view(np.float32)),
        ("below", [a, b, c, d], np.where(a < b, c, d)),
        ("below", [a, a, c, d], d),
        ("nonzero", [a], a),
        ("nonzero", [np.zeros(width)], np.full(width, TINY)),
        ("nonzero", [-np.zeros(width)], np.full(width, TINY), np.full(width, -TINY)),
        ("zip_low", [a, b], zipped[:width]),
        ("zip_high", [a, b], zipped[width:]),
        ("unzip_even", [a, b], both[::2]),
        ("unzip_odd", [a, b], both[1::2]),
    ]
    for name, choose in (("min", np.minimum), ("max", np.maximum)):
        for suffix, bound in (("", b), ("_positive", abs(b)), ("_negative", -abs(b))):
            yield name + suffix, [a, bound], choose(a, bound)
    odd = random.choice(np.float32([np.nan, np.inf, -np.inf, 1e-40, -0.0, 1, -1, 0.5]), width)
    for least in (0, 1, np.nan):
        yield "gate", [odd, np.full(width, least)], np.where(abs(odd) >= least, odd, 0)
    for n in range(1, width + 1):
        yield "load_part", [a, n], np.where(lanes < n, a, 0)
        yield "store_part", [a, n], np.where(lanes < n, a, 7)
        if width > 1:
            yield "slide", [a, b, n], both[n:][:width]
        if n < width:
            yield "shift", [a, b, n], both[:-n][-width:]


@each_isa
def test_each_word_does_what_numpy_does(isa, tmp_path):
    if not Library().runs(isa.name):
        pytest.skip(f"{isa.name} does not run here")
    header = vocabulary(isa)
    words = compiled(header + callers(header, isa.width), tmp_path)
    random, tried = np.random.default_rng(1), set()
    for _ in range(40):
        for name, arguments, *allowed in cases(isa.width, random):
            n = arguments.pop() if arguments and isinstance(arguments[-1], int) else 0
            out = np.full(isa.width, 7, np.float32)
            arrays = [out, *map(np.float32, arguments), *[out] * (4 - len(arguments))]
            pointers = [ctypes.c_void_p(array.ctypes.data) for array in arrays]
            getattr(words, f"call_{name}")(*pointers, ctypes.c_size_t(n))
            assert out.tobytes() in [np.float32(want).tobytes() for want in allowed], (name, n)
            tried.add(name)
    assert tried >= {name for _, name, _ in declared(header)}
