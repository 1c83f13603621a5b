"""The built library as a linker and a compiler see it."""

import re

import numpy as np
import pytest
from support import BUILD, ROOT, WARNINGS, output_of, tool

HEADERS = sorted((ROOT / "include").glob("*.h"))


def symbols(*options):
    lines = output_of(tool("nm"), *options).splitlines()
    return {line.split()[-1].split("@")[0] for line in lines if len(line.split()) > 1}


def test_exports_exactly_the_api():
    text = "".join(header.read_text() for header in HEADERS)
    declared = set(re.findall(r"^DEBURR_API [^(]*?(\w+)\(", text, re.M))
    assert "deburr_process" in declared
    assert symbols("-D", "--defined-only", BUILD / "libdeburr.so") == declared


def test_the_archive_keeps_to_its_prefix():
    names = symbols("-g", "--defined-only", BUILD / "libdeburr.a")
    assert names and not {name for name in names if not name.startswith("deburr_")}


def test_needs_only_memory_functions():
    """So nothing in it can call libm, lock or print."""
    archive = BUILD / "libdeburr.a"
    needed = symbols("-u", archive) - symbols("--defined-only", archive)
    allowed = {"malloc", "free", "memcpy", "memmove", "memset"}
    assert {name for name in needed if not name.startswith("_")} <= allowed
    assert "malloc" in needed


def test_has_no_mutable_state():
    table = output_of(tool("objdump"), "-h", BUILD / "libdeburr.a")
    sizes = re.findall(r"^ *\d+ (\.t?(?:data|bss)\S*) +(\w+)", table, re.M)
    assert sizes and not [s for s, size in sizes if int(size, 16) and ".rel.ro" not in s]


@pytest.mark.parametrize("header", HEADERS, ids=lambda path: path.name)
@pytest.mark.parametrize(
    "compiler", ["gcc -xc -std=c99", "clang -xc -std=c99", "g++ -xc++", "clang++ -xc++"]
)
def test_headers_stand_alone(header, compiler):
    name, *flags = compiler.split()
    flags += [*WARNINGS, "-pedantic", "-fsyntax-only", f"-I{header.parent}"]
    assert output_of(tool(name), *flags, "-", input=f"#include <{header.name}>\n") == ""


def test_the_readme_example(tmp_path):
    source = (ROOT / "examples/hello.c").read_text()
    assert f"```c\n{source}```" in (ROOT / "README.md").read_text()
    program = tmp_path / "hello"
    flags = [*WARNINGS, f"-I{ROOT / 'include'}", "-o", program]
    output_of("cc", ROOT / "examples/hello.c", BUILD / "libdeburr.a", *flags)
    kernel, peak = output_of(program).split(": ")
    assert kernel.startswith("deburr_tanh_adaa2_x4_")
    time = np.arange(-3400, 3401) / 100  # continuous time, through a 100 dB windowed sinc
    click = np.sinc(time) * np.kaiser(len(time), 10)
    ideal = np.sum(np.tanh(5 * click) * click) / 100
    assert float(peak) == pytest.approx(ideal, rel=0.01)
