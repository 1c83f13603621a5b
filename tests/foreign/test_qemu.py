"""A bundle on 32-bit CPUs, under QEMU."""

import pytest
from playing import HERE, expect_native_audio, objects_of, play
from support import output_of, tool


@pytest.mark.parametrize(
    ("board", "flags"),
    [
        ("mps2-an385", "-mcpu=cortex-m3 -mfloat-abi=soft -Os"),
        ("mps2-an386", "-mcpu=cortex-m4 -mfloat-abi=hard -Os"),
        ("mps2-an500", "-mcpu=cortex-m7 -mfloat-abi=hard -O2"),
    ],
)
def test_cortex_m(folder, native, tmp_path, board, flags):
    compiler, image = f"arm-none-eabi-gcc -ffreestanding {flags}", tmp_path / "player.elf"
    objects = objects_of(compiler, folder, tmp_path, "cortex_m.S", "freestanding.c")
    layout = ("-nostdlib", "-T", HERE / "cortex_m.ld")
    output_of(*compiler.split(), *layout, *objects, "-lgcc", "-o", image)
    machine = f"-machine {board} -nodefaults -nic none -display none -chardev stdio,id=out"
    machine += " -semihosting-config enable=on,target=native,chardev=out"
    audio = play(tool("qemu-system-arm"), *machine.split(), "-kernel", image)
    expect_native_audio(audio, native, ["scalar"])


# In its own dialect, gcc rounds an x87 register to single precision only when it spills it.
@pytest.mark.parametrize("dialect", ["gnu11", "c99"])
def test_i686_with_x87(folder, native, tmp_path, dialect):
    compiler = f"i686-linux-gnu-gcc -std={dialect} -O2 -march=i686 -mfpmath=387"
    objects = objects_of(compiler, folder, tmp_path, "hosted.c")
    output_of(*compiler.split(), "-static", *objects, "-o", tmp_path / "player")
    audio = play(tool("qemu-i386"), "-cpu", "pentium2", tmp_path / "player")
    expect_native_audio(audio, native, ["scalar"])
