"""Curves in a bundle. The C suite holds the curves themselves to the oracle."""

import pytest
from hosting import bundle, contents
from support import ROOT, WARNINGS, output_of, tool

HOST = ROOT / "tests/hosts/curve.c"
SMALL = "--orders 1 --factors 1 --isas scalar".split()
STRICT = (*WARNINGS, "-pedantic")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("curves")
    bundle(out, "--curves", "--prefix", "mine", *SMALL)
    return out


def sources(folder):
    return [*sorted(folder.glob("*.c")), HOST]


def test_runs_with_a_prefix(folder, tmp_path):
    host = tmp_path / "host"
    output_of("cc", "-std=c99", *STRICT, f"-I{folder}", *sources(folder), "-o", host)
    output_of(host)
    names = [line.split()[-1] for line in output_of("nm", "-g", host).splitlines()]
    assert any(name.startswith("mine") and name.endswith("curve_init") for name in names)
    assert not [name for name in names if name.startswith("deburr")]


def unity(folder):
    return "".join(f'#include "{path}"\n' for path in sources(folder))


def test_runs_as_one_unit_of_cpp_with_fast_math(folder, tmp_path):
    flags = ("-O1", "-ffast-math", *STRICT, f"-I{folder}")
    output_of(tool("g++"), *flags, "-xc++", "-", "-o", tmp_path / "host", input=unity(folder))
    output_of(tmp_path / "host")


def test_needs_no_c_library(folder, tmp_path):
    """But for the two functions that a compiler may call in any freestanding program."""
    target = "-mcpu=cortex-m7 -mfloat-abi=hard -ffreestanding -Os -Wstack-usage=8192".split()
    flags = (*target, *STRICT, f"-I{folder}", "-nostdlib", "-r", "-o", tmp_path / "host.o")
    output_of(tool("arm-none-eabi-gcc"), *flags, "-xc", "-", "-lgcc", input=unity(folder))
    needed = output_of("arm-none-eabi-nm", "-uj", tmp_path / "host.o").split()
    assert set(needed) <= {"memcpy", "memset"}


def test_other_bundles_have_none_of_it(tmp_path):
    bundle(tmp_path, "--shaper", "hardclip", *SMALL)
    files = contents(tmp_path)
    assert not [name for name in files if "curve" in name or "table" in name]
    assert b"#define DEBURR_HAS_CURVES 0" in b"".join(files.values())
