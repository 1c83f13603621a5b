"""Each way to install, from outside the checkout, as far as audio."""

import os
import shutil
import sys
from importlib.util import find_spec

import numpy as np
import pytest
import soundfile
from hosting import HOST, SIGNAL, compile_all, expect_audio, play
from plugin_support import AMP, lv2apply
from support import BUILD, ROOT, copy_checkout, output_of, tool

from gen import __version__
from tools.library import Setting


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    output_of("ninja", "-C", BUILD, "install", env={**os.environ, "DESTDIR": str(stage)})
    (header,) = stage.rglob("deburr.h")
    return header.parent.parent


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    root = copy_checkout(tmp_path_factory.mktemp("git") / "deburr")
    git = [tool("git"), "-C", root, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in ("init -b main", "add .", "commit -m copy"):
        output_of(*git, *command.split())
    return root


def cmake_host(folder, find, *options):
    shutil.copy(HOST, folder)
    (folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.18)\nproject(host C)\n{find}\n"
        "add_executable(host host.c)\ntarget_link_libraries(host deburr::deburr)\n"
    )
    output_of(tool("cmake"), "-GNinja", "-S", folder, "-B", folder / "out", *options)
    output_of("cmake", "--build", folder / "out")
    return folder / "out/host"


def test_pkg_config_and_the_shared_library(prefix, tmp_path):
    environment = {**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
    flags = output_of("pkg-config", "--cflags", "--libs", "deburr", env=environment).split()
    output_of("cc", HOST, *flags, f"-Wl,-rpath,{prefix}/lib", "-o", tmp_path / "host")
    assert "libdeburr.so.0" in output_of("objdump", "-p", tmp_path / "host")
    assert (prefix / "lib/libdeburr.so").resolve().name == f"libdeburr.so.{__version__}"
    expect_audio([tmp_path / "host"], Setting())


def test_every_header_is_installed(prefix):
    assert sorted(os.listdir(prefix / "include")) == sorted(os.listdir(ROOT / "include"))


def test_find_package(prefix, tmp_path):
    find = f"find_package(deburr {__version__} REQUIRED)"
    expect_audio([cmake_host(tmp_path, find, f"-DCMAKE_PREFIX_PATH={prefix}")], Setting())


def test_the_installed_command(prefix, tmp_path):
    soundfile.write(tmp_path / "in.wav", [0.25, -0.75], 48000, "FLOAT")
    flags = "--shaper fullrect --order 0 --oversample 1".split()
    output_of(prefix / "bin/deburr", "process", "in.wav", "out.wav", *flags, cwd=tmp_path)
    assert soundfile.read(tmp_path / "out.wav")[0].tolist() == [0.25, 0.75]


def test_the_installed_plugins(prefix, tmp_path):
    audio = 0.5 * np.sin(np.arange(1000) / 10)
    got = lv2apply(tmp_path, AMP, audio, {}, bundle=prefix / "lib/lv2/deburr.lv2")
    flags = "--filter low-latency --keep-latency".split()
    output_of(prefix / "bin/deburr", "amp", "dry.wav", "out.wav", *flags, cwd=tmp_path)
    assert got.any()
    np.testing.assert_array_equal(got[:, 0], soundfile.read(tmp_path / "out.wav")[0])


def test_fetch_content_with_a_shaper_file(repository, tmp_path):
    def expect_clip(level):
        got = play([host], Setting("mine", 0, 1))[1]
        np.testing.assert_allclose(got[:500], np.clip(4 * SIGNAL[:500], -level, level), atol=1e-6)

    (tmp_path / "mine.toml").write_text('f = "clip(x, -0.5, 0.5)"')
    host = cmake_host(
        tmp_path,
        "set(DEBURR_SHAPERS hardclip)\nset(DEBURR_SHAPER_FILES mine.toml)\n"
        "set(DEBURR_OPTIONS --orders 0,1 --factors 1 --without bandwidth)\n"
        "include(FetchContent)\n"
        f"FetchContent_Declare(deburr GIT_REPOSITORY file://{repository} GIT_TAG main)\n"
        "FetchContent_MakeAvailable(deburr)",
    )
    expect_audio([host], Setting("hardclip", 1, 1))
    expect_clip(0.5)
    assert "operations" not in output_of("cmake", tmp_path / "out")
    (tmp_path / "mine.toml").write_text('f = "clip(x, -2, 2)"')
    output_of("cmake", "--build", tmp_path / "out")
    expect_clip(2)


def test_a_parent_builds_it_as_one_unit_and_exports_it(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(parent C)\nset(DEBURR_SHAPERS hardclip)\n"
        "set(DEBURR_OPTIONS --orders 1 --factors 1 --without bandwidth)\n"
        f'add_subdirectory("{ROOT}" deburr)\ninstall(TARGETS deburr EXPORT parent)\n'
        "install(EXPORT parent NAMESPACE deburr:: FILE parent-config.cmake DESTINATION cmake)\n"
    )
    out, stage, user = (tmp_path / name for name in ("out", "stage", "user"))
    unity = ("-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0")
    output_of(tool("cmake"), "-GNinja", "-S", tmp_path, "-B", out, *unity)
    assert "unity_0" in output_of("cmake", "--build", out)
    output_of("cmake", "--install", out, "--prefix", stage)
    assert sorted(path.name for path in stage.rglob("*.h*")) == ["deburr.h", "deburr.hpp"]
    shutil.rmtree(out)
    user.mkdir()
    host = cmake_host(user, "find_package(parent REQUIRED)", f"-DCMAKE_PREFIX_PATH={stage}")
    expect_audio([host], Setting("hardclip", 1, 1))


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip(repository, tmp_path, source):
    for module in ("pip", "setuptools", "wheel"):
        if not find_spec(module):
            pytest.skip(f"{module} is not installed")
    output_of(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path)
    pip = [tmp_path / "bin/python", "-m", "pip"]
    offline = ["--no-index", "--no-build-isolation", "--no-cache-dir"]
    package = f"git+file://{repository}"
    if source == "wheel":
        output_of(*pip, "wheel", *offline, "--no-deps", "-w", tmp_path, repository)
        (package,) = tmp_path.glob("deburr_gen-*.whl")
    output_of(*pip, "install", *offline, package, cwd=tmp_path)
    choice = "--shaper cubic --orders 1 --factors 1 --without bandwidth --out vendor".split()
    output_of(tmp_path / "bin/deburr-gen", "bundle", *choice, cwd=tmp_path)
    assert "MIT" in (tmp_path / "vendor/LICENSE").read_text()
    assert (tmp_path / "vendor/deburr.hpp").exists()
    objects = compile_all("cc -O2", tmp_path / "vendor", tmp_path)
    output_of("cc", HOST, "-Ivendor", *objects, "-o", "host", cwd=tmp_path)
    expect_audio([tmp_path / "host"], Setting("cubic", 1, 1))
