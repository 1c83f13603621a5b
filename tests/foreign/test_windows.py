"""A bundle on 64-bit Windows, under Wine."""

import os
import platform
import re
import shutil
import subprocess

import pytest
from playing import HERE, expect_native_audio, objects_of, play
from support import output_of, tool

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="Wine emulates no CPU")


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    """Runs a program in a Windows of its own, without the add-ons that Wine would download."""
    prefix = tmp_path_factory.mktemp("wine")
    environment = os.environ | {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
        "DISPLAY": "",
    }
    command = tool("wine")
    yield lambda program: play(command, program, env=environment)
    subprocess.run(["wineserver", "--wait"], env=environment, timeout=60)
    shutil.rmtree(prefix)


def expect_every_isa(audio, native):
    """Wine runs on this CPU, so dispatch must find what the native library finds."""
    expect_native_audio(audio, native, set(native) - {"portable"})


def test_mingw(folder, native, wine, tmp_path):
    compiler, program = "x86_64-w64-mingw32-gcc", tmp_path / "player.exe"
    output_of(compiler, *objects_of(f"{compiler} -O2", folder, tmp_path, "hosted.c"), "-o", program)
    expect_every_isa(wine(program), native)
    # The stack is aligned to 16 bytes only, so spills must not assume more. A run can pass by luck.
    listing = output_of("x86_64-w64-mingw32-objdump", "-d", program)
    assert "deburr_tanh_adaa2_x4_avx512" in listing
    assert not re.search(r"vmov(aps|dqa\d*)\s+%[yz]mm\d+,\S*\(%r[sb]p\)", listing)


def test_clangs_msvc_target(folder, native, wine, tmp_path):
    """With no C library to probe the stack as it grows, all of it is committed at the start."""
    compiler = "clang --target=x86_64-pc-windows-msvc -O2 -ffreestanding -mno-stack-arg-probe"
    objects = objects_of(compiler, folder, tmp_path, "windows.c", "freestanding.c")
    imports, program = tmp_path / "kernel32.lib", tmp_path / "player.exe"
    output_of(tool("llvm-dlltool"), "-m", "i386:x86-64", "-d", HERE / "kernel32.def", "-l", imports)
    flags = "-entry:start -subsystem:console -nodefaultlib -stack:0x100000,0x100000".split()
    output_of(tool("lld-link"), *flags, *objects, imports, f"-out:{program}")
    expect_every_isa(wine(program), native)
