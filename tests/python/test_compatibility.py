"""Programs and files written for release 0.1.0, against the outputs stored from it."""

import numpy as np
import pytest
from support import BUILD, ROOT

from tests.compatibility.record import HERE, curves_output, host_output

# Both sides may err by the bound of 1e-6, which the equalisers and flat-lagrange multiply.
ROUNDING = 1e-5


def lines_by_label(text):
    pairs = [line.split("\t") for line in text.splitlines()]
    assert len(dict(pairs)) == len(pairs) > 0
    return dict(pairs)


def expect_as_stored(text, name):
    got, want = lines_by_label(text), lines_by_label((HERE / name).read_text("utf-8"))
    assert got.keys() == want.keys()
    for label, stored in want.items():
        if stored.startswith("~"):
            ours, theirs = (np.array(line.split()[1:], float) for line in (got[label], stored))
            np.testing.assert_allclose(ours, theirs, rtol=0, atol=ROUNDING, err_msg=label)
        else:
            assert got[label] == stored, label


@pytest.mark.parametrize("library", ["libdeburr.a", "libdeburr.so.0"])
def test_a_host_compiled_against_the_released_headers(library, tmp_path):
    expect_as_stored(host_output(BUILD / library, tmp_path), "host.txt")


def test_shaper_and_curve_files_of_version_1(tmp_path):
    expect_as_stored(curves_output(ROOT, tmp_path), "curves.txt")
