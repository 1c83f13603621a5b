"""Runs the two programs with a checkout. As a command, it stores what they print."""

import subprocess
import sys
import tempfile
from pathlib import Path

from . import shaper_files

HERE = Path(__file__).resolve().parent


def _run(*command, **options):
    words = list(map(str, command))
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, **options).stdout.decode()


def host_output(library, scratch):
    flags = ("-std=c99", "-Wall", "-Wextra", "-Werror", f"-Wl,-rpath,{library.parent}")
    _run("cc", *flags, f"-I{HERE / 'include'}", HERE / "host.c", library, "-o", scratch / "host")
    return _run(scratch / "host")


def curves_output(checkout, scratch):
    files, out = shaper_files.write(scratch), scratch / "bundle"
    choice = ("--orders", "0", "--factors", "1", "--isas", "scalar", "--out", out)
    _run(sys.executable, "-B", "-m", "gen", "bundle", "--shaper", *files, *choice, cwd=checkout)
    sources = [HERE / "curves.c", *out.glob("*.c")]
    _run("cc", f"-I{HERE / 'include'}", *sources, "-o", scratch / "curves")
    return _run(scratch / "curves")


def record(release):
    with tempfile.TemporaryDirectory() as scratch:
        host = host_output(release / "build/libdeburr.a", Path(scratch))
        curves = curves_output(release, Path(scratch))
    (HERE / "host.txt").write_text(host, "utf-8")
    (HERE / "curves.txt").write_text(curves, "utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
