"""The longest table that a formula can make, compiled. It takes a while to print and to compile."""

import exact
import numpy as np
import pytest
from exact import mp
from hosting import bundle, compile_all
from support import output_of

from tools.library import Library, Setting, Shaper


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    out = tmp_path_factory.mktemp("shapes")
    widest = Shaper(Library(), Setting()).kernel.split("_")[-1]
    choice = ["--factors", "1", "--orders", "0,2", "--isas", widest]
    bundle(out / "c", "--shaper", "crush=round(x * 100) / 100", *choice)
    objects = compile_all("cc -O1 -fPIC", out / "c", out)
    output_of("cc", "-shared", "-Wl,-Bsymbolic", *objects, "-o", out / "shapes.so")
    return Library(out / "shapes.so")


def test_a_crusher_has_every_step_and_then_a_ramp(compiled):
    jumps = np.float32((np.arange(-32768, 32768) + 0.5) / 100)
    x = np.concatenate([jumps, np.nextafter(jumps, -1e9), np.nextafter(jumps, 1e9)])
    x = x.astype(np.float32)
    hundredths = 100 * x.astype(float)  # exact
    want = np.sign(x) * np.floor(abs(hundredths) + 0.5) / 100
    plain = Shaper(compiled, Setting("crush", 0, 1))
    assert np.allclose(plain(x), want, rtol=1e-6, atol=0)
    loud = np.float32(np.geomspace(327, 1e6, 999))
    assert np.allclose(plain(loud), np.round(100 * loud.astype(float)) / 100, rtol=2e-5, atol=0)

    kernel = Shaper(compiled, Setting("crush", 2, 1))
    for centre in (0, -0.125, 1.005, 300):
        row = np.float32(centre + np.array([-0.021, 0.0301, 0]))
        cuts = jumps[abs(jumps - centre) < 0.1].astype(float)

        def crush(x):
            return mp.mpf(int(np.searchsorted(jumps.astype(float), float(x))) - 32768) / 100

        assert exact.error(crush, row, kernel(row)[-1], cuts) <= 1e-6, row
