"""One bundle with every kind of part, built a file at a time as a user's project would."""

from hosting import HOST, bundle, compile_all, expect_audio
from support import WARNINGS, output_of

from tools.library import Library, Setting, Shaper

STRICT = " ".join(("-O2", *WARNINGS, "-pedantic"))


def tanh_bundle(parent):
    out = parent / "de burr"
    choice = "--orders 1,2 --factors 1,4 --filters linear-phase --isas all"
    choice += " --methods all --oscillators all --without bandwidth"
    bundle(out, "--shaper", "tanh", "--oversampler", *choice.split())
    return out


def build_host(compiler, folder, to, link=""):
    objects = compile_all(compiler, folder, to)
    flags = [*compiler.split(), f"-I{folder}", *link.split()]
    output_of(*flags, HOST, "-x", "none", *objects, "-o", to / "host.exe")
    return to / "host.exe"


def expect_all_audio(command, isas):
    for isa in isas:
        for setting in (Setting("tanh", 1, 1, isa=isa), Setting("tanh", 2, 4, isa=isa)):
            assert expect_audio(command, setting).endswith(isa)


def expect_to_run_here(compiler, folder, to):
    library = Library()
    isas = [isa for isa in library.isas[1:] if library.runs(isa)]
    host = build_host(compiler, folder, to)
    expect_all_audio([host], isas)
    assert expect_audio([host], Setting()) == Shaper(library, Setting()).kernel
