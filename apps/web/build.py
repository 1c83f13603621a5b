"""Builds the npm package and the page: build.py FOLDER.

FOLDER gets the tarball, and site/, which any static server can serve.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SIMDE = Path("/usr/include/simde")

BUNDLE = """--curves --isas portable --factors 1,2,4,8 --filters linear-phase
    --without auto-gain,true-peak,double,bandwidth,voices"""
COMPILE = """clang --target=wasm32-wasi -msimd128 -mbulk-memory -O2 -Wall -Wextra -Werror
    -fvisibility=hidden -nostartfiles
    -Wl,--no-entry,--export-dynamic,--export=malloc,--export=free,--strip-all,--stack-first"""


def run(*command: str | Path, cwd: Path) -> None:
    try:
        subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.DEVNULL)
    except FileNotFoundError:
        sys.exit(f"error: {command[0]} is not installed; ./dev web installs it on Debian")
    except subprocess.CalledProcessError as error:
        sys.exit(f"error: {command[0]} ended with {error.returncode}")


def compile_module(to: Path, scratch: Path) -> None:
    bundle, headers = scratch / "bundle", scratch / "headers"
    run(sys.executable, "-B", "-m", "gen", "bundle", *BUNDLE.split(), "--out", bundle, cwd=ROOT)
    # SIMDe alone, without the host's C library that lies beside it.
    headers.mkdir()
    (headers / "simde").symlink_to(SIMDE)
    sources = [HERE / "node.c", *sorted(bundle.glob("*.c"))]
    run(*COMPILE.split(), "-I", bundle, "-isystem", headers, *sources, "-o", to, cwd=scratch)
    to.chmod(0o644)


def build(out: Path) -> None:
    """Replaces an earlier build only once this one is whole."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        site = shutil.copytree(HERE / "page", scratch / "site")
        package = shutil.copytree(HERE / "package", site / "deburr")
        shutil.copy(ROOT / "LICENSE", package)
        shutil.copy(ROOT / "docs/web.md", package / "README.md")
        compile_module(package / "deburr.wasm", scratch)
        run("npm", "pack", "--offline", "--loglevel=error", package, cwd=scratch)
        (tarball,) = scratch.glob("*.tgz")
        shutil.rmtree(out / "site", ignore_errors=True)
        shutil.copytree(site, out / "site")
        print("The npm package is", shutil.copy(tarball, out))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Builds the npm package and the page.")
    parser.add_argument("folder", type=Path)
    build(parser.parse_args().folder)
