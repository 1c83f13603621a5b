"""Builds and runs player.c, and compares what it prints with the native library's audio."""

from pathlib import Path

import numpy as np
from hosting import compile_all
from support import WARNINGS, output_of

HERE = Path(__file__).resolve().parent
FUSED = ("avx2", "avx512", "neon")
# Each side may err by 1e-6, and the drive of 6 multiplies the rounding of the upsampler.
ROUNDING = 1e-5


def objects_of(compiler, folder, to, *platform):
    """The bundle, the player and the platform's files. `compiler` is a command with its flags."""
    objects = compile_all(" ".join((compiler, *WARNINGS)), folder, to)
    for name in ("player.c", *platform):
        objects.append(to / f"{name}.o")
        flags = [*compiler.split(), *WARNINGS, f"-I{folder}"]
        output_of(*flags, "-c", HERE / name, "-o", objects[-1])
    return objects


def play(*command, **options):
    """The audio by instruction set, then by the rest of the kernel's name."""
    audio = {}
    for line in output_of(*command, input="", timeout=300, **options).splitlines():
        name, digits = line.split()
        kernel, isa = name.rsplit("_", 1)
        audio.setdefault(isa, {})[kernel] = np.frombuffer(bytes.fromhex(digits), ">f4")
    return audio


def expect_native_audio(foreign, native, isas):
    """To the bit where both have FMA, and to rounding elsewhere."""
    assert set(foreign) == set(isas)
    for isa, kernels in foreign.items():
        assert kernels.keys() == native["scalar"].keys()
        for kernel, got in kernels.items():
            want, name = native["scalar"][kernel], f"{kernel}_{isa}"
            assert abs(want).max() > 0.5, name
            np.testing.assert_allclose(got, want, 0, ROUNDING, equal_nan=False, err_msg=name)
            if isa in FUSED:
                np.testing.assert_array_equal(got, native[isa][kernel], err_msg=name)
