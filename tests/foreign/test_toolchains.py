"""A bundle under the flags, targets and ways of building that could make it wrong or slow."""

import platform
import re

import numpy as np
import pytest
from hosting import HOST, SIGNAL, bundle, expect_audio, play
from support import ROOT, WARNINGS, output_of, tool

from tools.library import Library, Setting

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="needs an x86-64 machine")
SCALAR_ONLY = ("-DDEBURR_NO_AVX2", "-DDEBURR_NO_AVX512", "-DDEBURR_NO_PORTABLE")

# Comes before the bundle: it takes names that the sources use, and includes the intrinsics under
# the host's own options.
NEIGHBOUR = """
#include <immintrin.h>
#include <math.h>
#define W "the host's"
#define V_INLINE "the host's"
#define CODE "the host's"
typedef char vf, tuning;
enum { UP, DOWN, LONGEST };
char v_add, clamp, walk, add, finish, has, build, defaults, taps0;
"""
# Comes after it. Only fast math drops the division.
FAST_AGAIN = '\nfloat undivided(float a, float b) __asm__("undivided");\n'
FAST_AGAIN += "float undivided(float a, float b) { return a / 3.0f + b; }\n"

SYSCTL = """
#include <stdio.h>
#include <string.h>
static char **answers;
static int sysctlbyname(const char *name, void *value, size_t *size, void *update, size_t bytes) {
    if (!strcmp(name, "kern.osrelease")) return snprintf(value, *size, "%s", answers[1]) < 0;
    if (strcmp(name, "hw.optional.avx512f") || !strcmp(answers[2], "absent")) return -1;
    *(int *)value = answers[2][0] == '1';
    return 0;
}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("toolchains")
    choice = "--orders 1 --factors 1,2 --filters linear-phase --isas all --oscillators all"
    choice += " --shaper algebraic sine knee --oversampler --prefix my"
    bundle(out, *choice.split())
    return out


def joined(folder, pattern="*.c", reverse=False):
    paths = sorted(folder.glob(pattern), reverse=reverse)
    assert paths
    return "".join(path.read_text() for path in paths)


def compiled(compiler, folder, source, *flags):
    name, *own = compiler.split()
    language = "-xc++" if "++" in name else "-xc"
    return output_of(
        tool(name), *own, *WARNINGS, f"-I{folder}", language, "-", *flags, input=source
    )


def host_of(compiler, folder, to, *flags):
    compiled(compiler, folder, joined(folder) + HOST.read_text(), *flags, "-o", to)
    return [to]


@pytest.mark.parametrize(("compiler", "reverse"), [("g++", False), ("clang -std=c99", True)])
def test_unity_build_beside_a_host(folder, tmp_path, compiler, reverse):
    source = NEIGHBOUR + joined(folder, reverse=reverse) + FAST_AGAIN + HOST.read_text()
    compiled(f"{compiler} -O1 -pedantic -ffast-math", folder, source, "-o", tmp_path / "host")
    library = Library()
    for isa in filter(library.runs, library.isas[1:]):
        expect_audio([tmp_path / "host"], Setting("algebraic", 1, 2, isa=isa))
        expect_audio([tmp_path / "host"], Setting("sine", 1, 1, isa=isa))
        expect_audio([tmp_path / "host"], Setting("knee", 1, 2, isa=isa))
    listing = output_of("objdump", "--disassemble=undivided", tmp_path / "host")
    assert "mulss" in listing and "divss" not in listing


def test_a_unity_build_takes_no_short_name(folder, tmp_path):
    text = joined(folder, "*.[ch]")
    assert not re.findall(r"^# *define (?!DEBURR_|deburr_)\w+", text, re.M)
    flags = ("-fkeep-inline-functions", "-fkeep-static-functions", "-c", "-o", tmp_path / "all.o")
    compiled("gcc", folder, joined(folder), *SCALAR_ONLY, *flags)
    names = output_of("nm", "--defined-only", "-j", tmp_path / "all.o").split()
    # A name with a dot is local to a function, and one with two underscores is the C library's.
    assert len(names) > 100 and not [n for n in names if not re.search(r"deburr_|\.|^__", n)]


@pytest.mark.parametrize(
    "flags", ["-ffast-math -march=x86-64-v3", "-funsafe-math-optimizations -march=skylake-avx512"]
)
def test_clang_estimates_no_root_or_quotient(folder, flags):
    source = NEIGHBOUR + joined(folder, "*_shaper_algebraic_*.c") + joined(folder, "*_stages_*.c")
    listing = compiled(f"clang -O2 {flags}", folder, source, "-S", "-o", "-")
    assert "vsqrtps" in listing and "vdivps" in listing
    assert not re.findall(r"\bv?(?:rsqrt|rcp)\w*", listing)


def test_the_x87_rounds_to_single_precision(folder, tmp_path):
    host = host_of("gcc -O1 -mfpmath=387", folder, tmp_path / "host", *SCALAR_ONLY[:2])
    assert "fmul" in output_of("objdump", "-d", *host)
    # The mean of the sine between two samples.
    a, b = 4 * SIGNAL[:499].astype(float), 4 * SIGNAL[1:500].astype(float)
    want = np.sin((a + b) / 2) * np.sinc((b - a) / (2 * np.pi))
    for isa in ("scalar", "portable"):
        got = play(host, Setting("sine", 1, 1, isa=isa))[1]
        np.testing.assert_allclose(got[1:500], want, rtol=0, atol=1e-6)


def test_clang_compiles_avx_for_the_msvc_target(folder):
    compiler = "clang --target=x86_64-pc-windows-msvc -ffreestanding -O1 -DDEBURR_NO_PORTABLE"
    listing = compiled(compiler, folder, joined(folder), "-S", "-o", "-")
    assert all(word in listing for word in ("%ymm", "%zmm", "sqrtss"))


def test_arm64ec_gets_neon(folder):
    """By the macros that Microsoft documents for it."""
    macros = "-U__x86_64__ -D_M_X64 -D_M_AMD64 -D_M_ARM64EC -dM -E".split()
    defined = compiled("gcc", folder, '#include "my_deburr_kernel.h"', *macros)
    assert "DEBURR_HAS_NEON 1" in defined and "DEBURR_HAS_AVX2 0" in defined


@pytest.mark.parametrize("flags", ["-Os", "-O1", "-O2 -ffreestanding"])
def test_gcc_frees_the_upper_halves(folder, flags):
    source = "".join(joined(folder, f"*_{part}_avx*.c") for part in ("algebraic", "stages"))
    source += "".join(joined(folder, f"*_{part}_avx2.c") for part in ("filters", "osc"))
    listing = compiled(f"gcc {flags}", folder, source, "-S", "-o", "-")
    functions = re.findall(r"^(\w+):$(.*?)^\t\.size", listing, re.M | re.S)
    wide = {name: body for name, body in functions if re.search("%[yz]mm", body)}
    assert len(wide) > 20 and not [name for name in wide if "vzeroupper" not in wide[name]]


def test_compact_scalar_code_makes_the_same_bits(folder, tmp_path):
    outputs = []
    for compact in (0, 1):
        host = host_of(f"gcc -DDEBURR_COMPACT={compact}", folder, tmp_path / "host", *SCALAR_ONLY)
        outputs.append(play(host, Setting("algebraic", 1, 2))[1])
    assert outputs[0].any() and outputs[0].tobytes() == outputs[1].tobytes()


def test_emulated_avx512_makes_the_hardwares_bits(folder, tmp_path):
    flags = ("-DDEBURR_EMULATE_AVX512", f"-I{ROOT}/tests/emulation", "-Wno-psabi", "-lm")
    flags += ("-DDEBURR_NO_AVX2", "-DDEBURR_NO_PORTABLE")
    host = host_of("gcc -Og -DDEBURR_COMPACT=1", folder, tmp_path / "host", *flags)
    assert "%zmm" not in output_of("objdump", "-d", *host)
    for setting in (Setting("sine", 1, 1), Setting("algebraic", 1, 2)):
        assert expect_audio(host, setting).endswith("avx512")


def test_dispatch_on_macos_and_of_an_unknown_set(folder, tmp_path):
    (tmp_path / "sys").mkdir()
    (tmp_path / "sys/sysctl.h").write_text(SYSCTL)
    source = "#include <stdlib.h>\n#define __APPLE__ 1\n" + joined(folder, "*_cpu.c")
    source += """int main(int argc, char **argv) {
        answers = argv;
        printf("%d %d", deburr_cpu_system_saves_zmm(), deburr_cpu_runs((deburr_isa)99));
    }"""
    unused = ("-w", "-ffunction-sections", "-Wl,--gc-sections")
    compiled("gcc", folder, source, f"-I{tmp_path}", *unused, "-o", tmp_path / "ask")
    for release, flag, saves in (
        ("21.3.0", "1", 1),
        ("22.1.0", "1", 1),
        ("21.2.0", "1", 0),
        ("20.6.0", "1", 0),
        ("22.1.0", "0", 0),
        ("22.1.0", "absent", 0),
    ):
        assert output_of(tmp_path / "ask", release, flag) == f"{saves} 0"
