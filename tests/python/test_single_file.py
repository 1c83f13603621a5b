"""A bundle as one file: the same audio from every instruction set, with no compiler flag."""

import platform

import pytest
from hosting import HOST, bundle, contents, expect_audio
from support import WARNINGS, output_of, tool

from tools.library import Library, Setting, Shaper

CHOICE = "--shaper tanh knee --orders 2 --factors 1,4 --filters linear-phase --without bandwidth"
SETTINGS = [("tanh", 2, 1), ("tanh", 2, 4), ("knee", 2, 4)]
SMALL = "--shaper hardclip --orders 1 --factors 1 --isas scalar --without all".split()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("single")
    parts = "--oversampler --curves --oscillators all --prefix my --single-file"
    bundle(out, *CHOICE.split(), *parts.split())
    return out


def host_of(compiler, folder, to, *flags):
    sources = (folder / "deburr.c", HOST)
    output_of(tool(compiler), *WARNINGS, *flags, f"-I{folder}", *sources, "-o", to / "host")
    return to / "host"


def test_holds_one_source_and_the_public_headers(folder):
    headers = ["deburr.h", "deburr.hpp", "deburr_curve.h", "deburr_osc.h", "deburr_oversampler.h"]
    assert sorted(path.name for path in folder.glob("*.[ch]*")) == ["deburr.c", *headers]


@pytest.mark.parametrize(("compiler", "flags"), [("gcc", []), ("clang++", ["-xc++"])])
def test_runs_here(folder, tmp_path, compiler, flags):
    host, library = host_of(compiler, folder, tmp_path, *flags), Library()
    for isa in filter(library.runs, set(library.isas[1:]) - {"portable"}):
        for setting in SETTINGS:
            assert expect_audio([host], Setting(*setting, isa=isa)).endswith(isa)
    fastest = Shaper(library, Setting()).kernel.replace("portable", "scalar")
    assert expect_audio([host], Setting()) == fastest


@pytest.mark.skipif(platform.machine() != "x86_64", reason="needs an x86-64 machine")
def test_runs_on_aarch64(folder, tmp_path):
    host = host_of("aarch64-linux-gnu-gcc", folder, tmp_path, "-static")
    for setting in SETTINGS:
        assert expect_audio([tool("qemu-aarch64"), host], Setting(*setting)).endswith("neon")


def test_replaces_a_bundle_of_many_files(tmp_path):
    bundle(tmp_path / "over", *SMALL)
    for name in ("over", "fresh"):
        bundle(tmp_path / name, *SMALL, "--single-file")
    assert contents(tmp_path / "over") == contents(tmp_path / "fresh")
    assert "--single-file" in (tmp_path / "over/BUNDLE.txt").read_text()
