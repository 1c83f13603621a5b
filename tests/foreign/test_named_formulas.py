"""NAME=FORMULA stays text on its way through Ninja, CMake, the shell and C."""

import sys

import tomllib
from support import ROOT, WARNINGS, output_of, tool

BODY = """k = 0.375; // */ "$HOME" 'a' $(b) `c` \\ ??/ %s é\nreturn clip(x, -k, k);"""


def test_configure_and_again(tmp_path):
    def configure(*options):
        output_of(sys.executable, ROOT / "configure.py", "--build-dir", tmp_path, *options)

    def generate():
        return output_of("ninja", "-C", tmp_path, "gen/shaper_mine_scalar.c")

    configure("--shaper", f"mine={BODY}")
    assert "design-shaper mine" in generate()
    assert "0.375f" in (tmp_path / "gen/shaper_mine_scalar.c").read_text()
    assert "HOME" not in (tmp_path / "build.ninja").read_text()
    configure("--again")
    assert "no work to do" in generate()
    assert tomllib.loads((tmp_path / "shapers/mine.toml").read_text())["f"] == BODY


def test_cmake(tmp_path):
    (tmp_path / "file.csv").write_text("-1\n1\n")
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(parent C)\n"
        f'set(DEBURR_SHAPERS [[mine={BODY}]] hardclip "other=k = 2; y = k * x; y")\n'
        "set(DEBURR_SHAPER_FILES file.csv)\n"
        "set(DEBURR_OPTIONS --orders 0 --factors 1 --isas scalar --without all)\n"
        f'add_subdirectory("{ROOT}" deburr)\n'
    )
    flags = f"-DCMAKE_C_FLAGS=-std=c99 {' '.join(WARNINGS)}"
    output_of(tool("cmake"), "-GNinja", "-S", tmp_path, "-B", tmp_path / "out", flags)
    output_of("cmake", "--build", tmp_path / "out")
    copies = (tmp_path / "out/deburr/bundle/shapers").iterdir()
    files = {path.stem: tomllib.loads(path.read_text()) for path in copies}
    assert set(files) == {"mine", "hardclip", "other", "file"}
    assert files["mine"]["f"] == BODY
    assert files["other"]["f"] == "k = 2; y = k * x; y"
