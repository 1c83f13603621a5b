"""Makes bundles, builds hosts around them outside the checkout, and checks their audio."""

import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from support import ROOT, output_of, tool

from tools.library import Library, Setting, Shaper
from tools.measure import three_tones

HOST = ROOT / "tests/hosts/host.c"
SIGNAL = three_tones(1000)
SIGNAL[500:506] = np.nan, np.inf, -np.inf, 1e-42, 0, 0
SIGNAL[700:] *= 1e-6


def generate(*arguments):
    command = [sys.executable, "-B", "-m", "gen", "bundle", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT)


def bundle(out, *arguments):
    """Returns what the generator printed."""
    result = generate("--out", out, *arguments)
    assert result.returncode == 0 and not result.stderr, result.stderr
    return result.stdout


def contents(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def compile_all(compiler, folder, to):
    """`compiler` is the command with its flags. Returns the objects."""
    name, *flags = compiler.split()
    sources = sorted(folder.glob("*.c"))
    with ThreadPoolExecutor(2) as pool:
        halves = [sources[::2], sources[1::2]]
        list(pool.map(lambda half: output_of(tool(name), *flags, "-c", *half, cwd=to), halves))
    return [to / (source.stem + ".o") for source in sources]


def play(command, setting):
    """The kernel's name and the output of tests/hosts/host.c."""
    words = [*command, setting.shaper, setting.order, setting.oversample, setting.isa]
    with tempfile.TemporaryFile() as source:
        source.write(SIGNAL.tobytes())
        source.seek(0)
        result = subprocess.run(list(map(str, words)), stdin=source, capture_output=True)
    assert result.returncode == 0, result.stderr
    return result.stderr.decode().split()[-1], np.frombuffer(result.stdout, np.float32)


def expect_audio(command, setting):
    """As from the library that the suite holds to the oracle: to the bit, if both have FMA."""
    kernel, got = play(command, setting)
    ours = Shaper(Library(), Setting(setting.shaper, setting.order, setting.oversample), drive=4)
    want = ours(SIGNAL)
    if all(name.endswith(("avx2", "avx512", "neon")) for name in (kernel, ours.kernel)):
        np.testing.assert_array_equal(got, want)
    # The filters' rounding is relative to the huge samples for as long as those are in them.
    steady = np.r_[:500, 660:1000] if setting.oversample > 1 else np.r_[:1000]
    np.testing.assert_allclose(got[steady], want[steady], rtol=0, atol=4e-6)
    np.testing.assert_allclose(got[900:], want[900:], rtol=0, atol=2e-11)
    assert np.isfinite(got).all()
    return kernel
