"""deburr.hpp, without JUCE. tests/foreign/test_juce.py has the real thing."""

import pytest
from hosting import bundle
from support import BUILD, ROOT, WARNINGS, output_of, tool

HOSTS = ROOT / "tests/hosts"
PLAIN = ("-std=c++17", "-fno-exceptions", "-fno-rtti", *WARNINGS)
# Those that JUCE recommends to its users, and more.
FUSSY = """-Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wfloat-equal -Wcast-align
    -Wzero-as-null-pointer-constant -Wdouble-promotion -Wold-style-cast""".split()


def passed_checks(folder, compiler, *flags):
    sources = (HOSTS / "cpp_checks.cpp", BUILD / "libdeburr.a")
    program = folder / "checks"
    output_of(
        tool(compiler), *PLAIN, f"-I{ROOT}/include", *flags, *sources, "-pthread", "-o", program
    )
    return output_of(program).split()


def test_with_gcc_and_no_allocation(tmp_path):
    output_of("cc", "-c", HOSTS / "heap_watch.c", "-o", tmp_path / "heap.o")
    assert "no-allocation" in passed_checks(tmp_path, "g++", "-DWATCH_HEAP", tmp_path / "heap.o")


@pytest.mark.parametrize("sanitizers", ["thread", "address,undefined"])
def test_with_clang_under_sanitizers(tmp_path, sanitizers):
    flags = (f"-fsanitize={sanitizers}", "-fno-sanitize-recover=all")
    assert "window-thread" in passed_checks(tmp_path, "clang++", *flags)


USER = """#include <deburr.hpp>
#include <cmath>
float NAME(float sample) {
    deburr_config config = deburr_config_default();
    config.shaper = "mine";
    config.order = 0;
    config.oversample = 1;
    deburrpp::Shaper shaper(config);
    if (shaper.prepare(48000, 2) || shaper.set(DEBURR_DRIVE, 2) ||
        shaper.set(DEBURR_AUTO_GAIN, 1) != DEBURR_ERROR_PARAMETER ||
        shaper.set(DEBURR_LEVEL, std::nanf("")) != DEBURR_ERROR_VALUE)
        return 0;
    float *channel = &sample;
    shaper.reset();
    shaper.process(&channel, &channel, 1, 1);
    return sample;
}
"""
MAIN = """#include <cstdio>
float one(float), two(float);
int main() { std::printf("%g %g", one(4), two(4)); }
"""


def test_two_prefixed_bundles_without_any_feature_share_a_program(tmp_path):
    """Unoptimised code inlines nothing, so the linker would merge classes of the same name."""
    least = "--orders 0 --factors 1 --isas scalar --without all --single-file".split()
    users = {"one": (1, "g++", "-O0"), "two": (2, "clang++", "-ffast-math")}
    for name, (limit, compiler, flag) in users.items():
        folder = tmp_path / name
        bundle(folder, "--shaper", f"mine=clip(x, -{limit}, {limit})", "--prefix", name, *least)
        assert not (folder / "deburr_curve.h").exists()
        (folder / "user.cpp").write_text(USER.replace("NAME", name))
        output_of("cc", "-c", "deburr.c", cwd=folder)
        output_of(tool(compiler), *PLAIN, *FUSSY, flag, "-I.", "-c", "user.cpp", cwd=folder)
    (tmp_path / "main.cpp").write_text(MAIN)
    output_of("g++", "main.cpp", *sorted(tmp_path.glob("*/*.o")), "-o", "both", cwd=tmp_path)
    assert output_of(tmp_path / "both") == "1 2"
