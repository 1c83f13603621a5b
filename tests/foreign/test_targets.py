"""One bundle as C and C++, on AArch64 and as WebAssembly."""

import platform
from pathlib import Path

import pytest
from support import ROOT, output_of, tool
from vendoring import STRICT, build_host, expect_all_audio, expect_to_run_here, tanh_bundle


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tanh_bundle(tmp_path_factory.mktemp("vendor"))


@pytest.mark.parametrize(
    "compiler",
    [
        f"gcc -std=c99 {STRICT}",
        f"g++ -xc++ -std=c++17 {STRICT} -ffast-math -march=native",
        f"clang++ -xc++ -std=c++17 {STRICT} -Os",
    ],
)
def test_runs_here(folder, tmp_path, compiler):
    expect_to_run_here(compiler, folder, tmp_path)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="needs an x86-64 machine")
def test_the_same_folder_runs_on_aarch64(folder, tmp_path):
    compiler = f"aarch64-linux-gnu-gcc {STRICT} -ffast-math -DDEBURR_NO_PORTABLE"
    host = build_host(compiler, folder, tmp_path, "-static")
    expect_all_audio([tool("qemu-aarch64"), host], ["scalar", "neon"])


def test_runs_as_webassembly_simd(folder, tmp_path):
    if not Path("/usr/include/wasm32-wasi").is_dir():
        pytest.skip("wasi-libc is not installed")
    (tmp_path / "simde").symlink_to("/usr/include/simde")
    compiler = f"clang --target=wasm32-wasi -msimd128 {STRICT} -isystem {tmp_path}"
    host = build_host(compiler, folder, tmp_path)
    assert "f32x4.mul" in output_of(tool("llvm-objdump"), "-d", host)
    node = [tool("node"), "--no-warnings", "--experimental-wasi-unstable-preview1"]
    expect_all_audio([*node, ROOT / "tests/hosts/wasi.mjs", host], ["scalar", "portable"])
