"""The generator's tables: how few cells they take, and when they are chosen."""

import numpy as np
import pytest
from hosting import bundle

from gen.forms.cells import cubic_at, fit_cells
from gen.frontend.analysis import analyse
from gen.frontend.curve import Curve
from gen.frontend.formula import parse
from gen.frontend.shaper import load_all
from gen.methods.adaa import Adaa
from gen.verify.design import design_shaper


def values(cells, x):
    cell = np.searchsorted(cells.edges, x, "right") - 1
    return cubic_at(cells.cubics[cell], x - cells.anchors[cell])


def test_a_cubic_piece_is_one_cell():
    cells = fit_cells(analyse(parse("clip(x, -1, 1) - clip(x, -1, 1)^3 / 3", {})), 4e-7)
    assert cells.edges[1:-1].tolist() == [-1, 0, 1]
    want = [[-2 / 3, 0, 0, 0], [0, 1, 0, -1 / 3], [0, 1, 0, -1 / 3], [2 / 3, 0, 0, 0]]
    np.testing.assert_allclose(cells.cubics, want, rtol=1e-11)


def test_a_finely_sampled_curve_takes_few_cells_and_the_error_that_is_reported():
    x = np.arange(-(2**13), 2**13 + 1) / 2**12
    cells = fit_cells(Curve(tuple(x), tuple(np.tanh(x)), False, None).model(), 4e-7)
    between = np.random.default_rng(1).uniform(-2, 2, 100_000)
    want = np.interp(between, x, np.tanh(x))
    error = (abs(values(cells, between) - want) / np.minimum(abs(between), 1) / np.tanh(2)).max()
    assert len(cells.cubics) < 100
    assert error == pytest.approx(cells.error, rel=0.1) and error < 4.4e-7


def test_the_table_is_taken_where_it_is_faster():
    def kernel(name, **options):
        (found,) = design_shaper(load_all([name])[0], [Adaa(3)], **options).kernels
        return found

    table, program = kernel("softknee"), kernel("softknee", float32=True)
    assert table.tabled and not program.tabled and not kernel("tanh").tabled
    assert table.nanoseconds <= 0.8 * program.nanoseconds


def test_float32_says_where_only_the_table_will_do(tmp_path):
    choice = ["--orders", "2", "--factors", "1", "--isas", "scalar", "--float32"]
    lines = bundle(tmp_path, "--shaper", "atan", "knee", *choice).splitlines()
    atan, knee = (line for line in lines if " adaa2: " in line)
    assert "operations" in atan and "it has no float32 form" in knee
    assert [path.name for path in tmp_path.glob("deburr_tables_*")] == ["deburr_tables_knee.c"]
    assert "--float32" in (tmp_path / "BUNDLE.txt").read_text()
