"""`gen inline`: its headers against mpmath, however the host compiles them, and its refusals."""

import random
import re
import subprocess
from functools import cache

import exact
import numpy as np
import pytest
from exact import mp
from support import WARNINGS, output_of, tool

from gen.command import run
from gen.inline.latency import second_order
from gen.ir.program import Graph, Program
from gen.ir.simulate import simulate
from tools.library import Library

# More pieces than a program may have, so that it is a table.
POINTS = [(k / 4, (k + k % 3) / 8) for k in range(-9, 10)]
CORNERS = [x for x, _ in POINTS]
SHAPES = np.float32([0, 0.25, 1, 0.7, -3, 2, np.nan, 0.5])  # a knob's, by lane
HOSTILE = np.float32([np.nan, -np.nan, 1e-40, -1e-11, np.inf, -np.inf, 3e38, -2e6])
CLEANED = np.float32([0, 0, 0, 0, 2**20, -(2**20), 2**20, -(2**20)])
LANES, FRAMES = 8, 8


def drawn(x):
    for (x0, y0), (x1, y1) in zip(POINTS, POINTS[1:]):
        if x <= x1:
            return y0 + (y1 - y0) * max(x - x0, 0) / (x1 - x0)
    return POINTS[-1][1]


def lopsided(x, shape):
    return mp.tanh(x) - np.clip(np.nan_to_num(shape), 0, 1) / 2 * mp.tanh(x) ** 2


# Between them they use every operation. Each is f(x, shape), and whether it repeats.
FUNCTIONS = {
    ("tanh", 1): (lambda x, _: mp.tanh(x), False),
    ("clipper", 1): (lambda x, _: max(-1, min(0.5, x)), False),
    ("sine", 0): (lambda x, _: mp.sin(x), True),
    ("quadratic", 2): (lambda x, _: mp.sign(x) * (1 - max(1 - abs(x), 0) ** 2), False),
    ("tanh", 3): (lambda x, _: mp.tanh(x), False),
    ("drawn", 3): (lambda x, _: drawn(x), False),
    ("lopsided", 1): (lopsided, False),
}

# Reads frames of 8 lanes for each function, and writes them at each width. The macros are of kinds
# that hosts have, and the header must neither trip over them nor change them.
HOST = """
#include <stdio.h>
#include <stdlib.h>
#define W 3
#define vf 3
#define far
#define min(a, b) 3
#include "order0.h"
#include "order1.h"
#include "order2.h"
#include "order3.h"
#include "order1.h"
typedef char macros_are_kept[W + vf + min(0, 0) == 9 ? 1 : -1];

static float in[%(frames)d][8], out[%(frames)d][8], shapes[8];
#define PLAIN(tick, state, x, shape) tick(state, x)
#define KNOB(tick, state, x, shape) tick##_at(state, x, shape)
#define RUN(name, how, suffix, vector) {                                         \\
        for (size_t lane = 0; lane < 8; lane += sizeof(vector) / 4) {            \\
            name##_state##suffix state = {0};                                    \\
            for (int i = 0; i < %(frames)d; ++i) {                               \\
                vector x, shape;                                                 \\
                __builtin_memcpy(&x, in[i] + lane, sizeof x);                    \\
                __builtin_memcpy(&shape, shapes + lane, sizeof x);               \\
                x = how(name##_tick##suffix, &state, x, shape);                  \\
                __builtin_memcpy(out[i] + lane, &x, sizeof x);                   \\
            }                                                                    \\
        }                                                                        \\
        fwrite(out, sizeof out, 1, stdout);                                      \\
    }
#define ALL(suffix, vector) %(runs)s
#define READ if (!fread(in, sizeof in, 1, stdin)) return;

static void one(void) { ALL(, float) }
#if defined(__aarch64__)
static void four(void) { ALL(4, float32x4_t) }
#elif defined(__SSE2__)
static void four(void) { ALL(4, __m128) }
#endif
#ifdef EIGHT
__attribute__((target(EIGHT))) static void eight(void) { ALL(8, __m256) }
#endif

int main(void) {
    if (!fread(shapes, sizeof shapes, 1, stdin)) return 1;
    one();
#if DEBURR_HAS_TICK4
    four();
#endif
#ifdef EIGHT
    eight();
#endif
#if defined(__SSE2__) && !defined(__FAST_MATH__)
    if (_mm_getcsr() & (_MM_EXCEPT_DENORM | _MM_EXCEPT_UNDERFLOW | _MM_EXCEPT_INVALID)) return 2;
#endif
    return 0;
}
"""


def inline(*arguments):
    run(["inline", *map(str, arguments)])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A header for each order, and the host that includes them all."""
    folder = tmp_path_factory.mktemp("inline")
    (folder / "drawn.txt").write_text("".join(f"{x} {y}\n" for x, y in POINTS))
    (folder / "drawn.toml").write_text('points = "drawn.txt"\ninterpolation = "linear"\n')
    given = {"drawn": folder / "drawn.toml", "clipper": "clipper=clip(x, -1, 0.5)"}
    for order in range(4):
        shapers = [given.get(name, name) for name, p in FUNCTIONS if p == order]
        inline("--shaper", *shapers, "--orders", order, "--out", folder / f"order{order}.h")
    runs = " ".join(
        f"READ RUN(deburr_{name}_adaa{order}, {'KNOB' if f is lopsided else 'PLAIN'}, "
        "suffix, vector)"
        for (name, order), (f, _) in FUNCTIONS.items()
    )
    (folder / "host.c").write_text(HOST % {"frames": FRAMES, "runs": runs})
    return folder


@cache
def case(name, order):
    """The input, the exact output and the bound, each by frame and lane. Lanes start from silence,
    and the last frame is input that needs cleaning."""
    f, periodic = FUNCTIONS[name, order]
    rng = random.Random(f"{name}{order}")
    rows = exact.windows(rng, FRAMES - 1, LANES, (-1, 1), 1.2 if periodic else 2)
    clean = np.vstack([np.float32(list(rows)).T, CLEANED])
    clean[:2, 0] = 0
    padded = np.vstack([np.zeros((order, LANES)), clean])
    cuts = CORNERS if name == "drawn" else (-1, 0.5, 1)
    means, bounds = np.zeros((2, FRAMES, LANES))
    for i, lane in np.ndindex(FRAMES, LANES):
        window = padded[i : i + order + 1, lane]
        means[i, lane], peak = exact.mean_and_peak(lambda x: f(x, SHAPES[lane]), window, cuts)
        largest = abs(window).max()
        bounds[i, lane] = 1e-6 * max(peak, min(1, largest)) * max(1, periodic * largest / 8)
    return np.vstack([clean[:-1], HOSTILE]), means, bounds


AVX, AVX2 = '-DEIGHT="avx"', '-DEIGHT="avx2,fma"'
HOSTS = {
    "gcc, C99": (f"gcc -std=c99 -pedantic -O1 {AVX}", 3),
    "gcc, fast": (f"g++ -Ofast -mrecip=all -masm=intel {AVX2}", 3),
    "gcc, fast with FMA": (f"gcc -O2 -ffast-math -ffp-contract=fast -mavx2 -mfma {AVX2}", 3),
    "clang, fast": (f"clang -std=c99 -pedantic -Ofast {AVX}", 3),
    "clang, fast with FMA": (f"clang++ -xc++ -O2 -ffast-math -mrecip=all -mavx2 -mfma {AVX2}", 3),
    "x87": ("gcc -Ofast -mfpmath=387 -mno-sse2", 1),
    "NEON": ("aarch64-linux-gnu-gcc -static -Ofast -mlow-precision-div -mlow-precision-sqrt", 2),
}


@pytest.mark.parametrize("host", HOSTS)
def test_the_bound_holds_at_every_width(host, folder, tmp_path):
    (compiler, *flags), widths = HOSTS[host][0].split(), HOSTS[host][1]
    emulator = [tool("qemu-aarch64")] if host == "NEON" else []
    if not emulator and not Library().runs("avx2"):
        emulator = [tool("qemu-x86_64"), "-cpu", "max"]
    if host != "NEON" and "x86_64" not in output_of(tool(compiler), "-dumpmachine"):
        pytest.skip("the compiler is not for x86-64")
    program = tmp_path / "host"
    output_of(tool(compiler), *flags, *WARNINGS, "-Wshadow", folder / "host.c", "-o", program)
    inputs, means, bounds = map(np.array, zip(*(case(*key) for key in FUNCTIONS)))
    data = SHAPES.tobytes() + inputs.tobytes() * widths
    printed = subprocess.run([*emulator, program], input=data, capture_output=True, check=True)
    outputs = np.frombuffer(printed.stdout, np.float32).reshape(widths, *means.shape)
    for width, index in np.ndindex(outputs.shape[:2]):
        within = abs(outputs[width, index] - means[index]) <= bounds[index]
        assert within.all(), (width, list(FUNCTIONS)[index], np.argwhere(~within))


def test_it_leaves_the_host_alone(folder):
    """No pragma, no library's function, and no macro but under its own name."""
    for header in folder.glob("*.h"):
        text = header.read_text()
        assert not re.search(r"#\s*(pragma|undef)|_Pragma|optimize|<math", text)
        assert {name[:7] for name in re.findall(r"#define (\w+)", text)} == {"DEBURR_"}
    flags = ("-O0", "-ffreestanding", "-c", folder / "host.c", "-o", folder / "host.o")
    output_of("cc", *flags)
    needed = set(output_of("nm", "-uj", folder / "host.o").split())
    assert "fread" in needed
    assert needed <= {"fread", "fwrite", "stdin", "stdout", "memcpy", "memset", "__stack_chk_fail"}


def test_headers_may_share_a_function_but_not_a_name(tmp_path):
    for name, formula in (("a", "x"), ("b", "x"), ("c", "abs(x)")):
        inline("--shaper", f"mine={formula}", "--orders", 0, "--out", tmp_path / f"{name}.h")

    def messages(other):
        command = ["cc", "-E", "-include", tmp_path / "a.h", tmp_path / other]
        return subprocess.run(command, capture_output=True, text=True).stderr

    assert messages("b.h") == ""
    assert "an earlier header has a different mine_adaa0" in messages("c.h")


def test_a_failed_run_changes_nothing(tmp_path):
    out, curve = tmp_path / "out.h", tmp_path / "curve.txt"
    out.write_text("earlier")
    curve.write_text("-1 -1\n1 1\n")
    for shapers, target, cause in (
        (["halfrect", "pole=1 / (x - 1)"], out, "pole"),
        ([curve], curve, "is one of the inputs"),
        ([curve], tmp_path, "is not a regular file"),
        ([curve], out / "below.h", "cannot write it"),
    ):
        with pytest.raises(SystemExit, match=cause):
            inline("--shaper", *shapers, "--orders", 0, "--out", target)
        files = {path: path.read_text() for path in tmp_path.iterdir()}
        assert files == {out: "earlier", curve: "-1 -1\n1 1\n"}


@pytest.mark.parametrize("degree", [4, 5, 10])
def test_pairs_give_the_same_polynomial_in_half_the_steps(degree):
    new, old = Graph().window(2)
    value = old
    for coefficient in range(degree, 0, -1):
        value = value * new + coefficient
    program = second_order(Program(value))
    want = np.polyval([7, *range(degree, 0, -1)], -3)
    assert simulate(program, np.array([[-3.0, 7.0]]), fused=False) == want
    depths = {}
    for ref in program.needs([program.result]):
        depths[ref] = max((depths[arg] + 1 for arg in program.args(ref)), default=0)
    assert depths[program.result] == degree // 2 + 1
