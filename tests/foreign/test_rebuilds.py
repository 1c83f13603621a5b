"""Ninja does again exactly what an edit calls for."""

import re
import sys

from support import BUILD, copy_checkout, output_of

TARGET = "gen/shaper_mine_scalar.c"


def test_edits_rebuild_what_they_touch(tmp_path):
    root = copy_checkout(tmp_path / "check out")
    shaper, curve = tmp_path / "mine.toml", tmp_path / "curve.txt"
    shaper.write_text('points = "curve.txt"\n')
    curve.write_text("-1 -1\n1 1\n")
    output_of(sys.executable, root / "configure.py", "--shaper", shaper)

    def steps(*options):
        return re.findall(
            r"^\[.*?\] (\S+)", output_of("ninja", "-C", root / "build", *options), re.M
        )

    def generated():
        return (root / "build" / TARGET).read_text()

    assert steps(TARGET) == ["design-shaper", "render-shaper"]
    assert steps(TARGET) == []
    with (root / "templates/shaper/shaper.c.j2").open("a") as template:
        template.write("/* edited */\n")
    assert steps(TARGET) == ["render-shaper"]
    assert "/* edited */" in generated() and "0.375f" not in generated()
    curve.write_text("-1 -0.375\n1 0.375\n")
    assert steps(TARGET) == ["design-shaper", "render-shaper"]
    assert "0.375f" in generated()
    (root / "gen/forms/pieces.py").touch()
    assert steps("-n", TARGET)[0] == "design-shaper"
    (root / "gen/shapers/added.toml").write_text('f = "x"\n')
    assert steps("-n", TARGET) == ["configure"]


def test_objects_depend_on_the_headers():
    for source, header in (
        ("kernels/shaper/process.c", "include/deburr.h"),
        ("gen/shaper_tanh_scalar.c", "gen/vector_scalar.h"),
    ):
        assert header in output_of("ninja", "-C", BUILD, "-t", "deps", f"obj/{source}.o")
