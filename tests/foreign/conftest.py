"""What is slow to make, and so is shared: a bundle, the native audio, the web build, a browser."""

import sys
from pathlib import Path

import pytest
from browsing import chromium
from hosting import bundle
from playing import HERE, play
from support import BUILD, ROOT, output_of, tool


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("bundle")
    choice = "--orders 1,2 --factors 1,4 --filters linear-phase --oscillators all"
    bundle(out, "--shaper", "tanh", "sine", "fold", *choice.split())
    return out


@pytest.fixture(scope="session")
def native(tmp_path_factory):
    player = tmp_path_factory.mktemp("native") / "player"
    sources = (HERE / "player.c", HERE / "hosted.c", BUILD / "libdeburr.a")
    output_of("cc", f"-I{ROOT / 'include'}", *sources, "-o", player)
    return play(player)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The npm package and the page."""
    if not Path("/usr/include/wasm32-wasi").is_dir():
        pytest.skip("wasi-libc is not installed")
    tool("clang"), tool("npm")
    out = tmp_path_factory.mktemp("web")
    output_of(sys.executable, "-B", ROOT / "apps/web/build.py", out)
    return out


@pytest.fixture(scope="session")
def browser():
    with chromium() as driver:
        yield driver
