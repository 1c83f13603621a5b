"""One bundle for every toolchain, and the native library's audio to compare with."""

import pytest
from hosting import bundle
from playing import HERE, play
from support import BUILD, ROOT, output_of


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
