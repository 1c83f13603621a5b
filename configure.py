#!/usr/bin/env python3
"""Picks a Python, compilers and libraries, and writes build/build.ninja."""

import argparse
import json
import os
import platform
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from gen.interpreter import ensure_python, succeeds

ROOT = Path(__file__).resolve().parent
RECORD = "options.json"
AVX512 = ("avx512f", "avx512dq", "avx512vl")
# Packages that the library does not need, and what does need them.
OPTIONAL = {
    "sndfile": "the command line",
    "libmpg123": "the command line",
    "flac": "the command line",
    "kissfft-float": "deburr amp --cabinet",
    "soxr": "deburr amp --cabinet",
    "lv2": "the plug-ins",
}


@dataclass(frozen=True)
class Flavour:
    """One way to compile the library and its tests, into its own folder."""

    folder: str
    cc: str
    flags: str = ""
    link_flags: str = ""
    ar: str = "ar"
    native: bool = True
    generated_flags: str = ""  # added for the generated sources


def cpu_has(*features: str) -> bool:
    """Where the system does not say, the answer is no."""
    facts = Path("/proc/cpuinfo")
    return facts.exists() and set(features) <= set(facts.read_text().split())


def emulated_avx512(cc: str) -> Flavour:
    """AVX-512 through SIMDe, on top of AVX2 if that is there. Clang compiles it twice as fast."""
    flags = "-O1 -DDEBURR_EMULATE_AVX512 -DDEBURR_NO_AVX2 -DDEBURR_NO_PORTABLE -Wno-psabi"
    flags += " -ffp-contract=off -I" + shlex.quote(str(ROOT / "tests/emulation")).replace("$", "$$")
    flags += " -mavx2 -mfma" if cpu_has("avx2", "fma") else ""
    return Flavour("emulated/", "clang" if shutil.which("clang") else cc, flags, native=False)


def flavours(main: Flavour, has_simde: bool) -> "list[Flavour]":
    sanitize = "-fsanitize=address,undefined -fno-sanitize-recover=all"
    cross = "aarch64-linux-gnu-"
    # Sanitised code is slow to compile, so what this CPU cannot run is left out of it.
    unused = "" if cpu_has(*AVX512) else "-DDEBURR_NO_AVX512"
    sanitized = f"-O1 {sanitize} {unused} -DSANITIZED"
    # Unrolled code is nearly all loads. ASan checks each, and UBSan's checks on top of those would
    # triple the time to compile.
    unrolled = "-fno-sanitize=null,alignment,pointer-overflow,object-size"
    unrolled += " -fsanitize-address-outline-instrumentation"
    others = [
        Flavour("sanitize/", "clang", sanitized, sanitize, generated_flags=unrolled),
        Flavour("aarch64/", cross + "gcc", "-DDEBURR_NO_PORTABLE", "-static", cross + "ar", False),
    ]
    found = [main, *(flavour for flavour in others if shutil.which(flavour.cc))]
    emulate = os.environ.get("DEBURR_EMULATE_AVX512") or not cpu_has(*AVX512)
    if emulate and has_simde and platform.machine() == "x86_64":
        found.append(emulated_avx512(main.cc))
    return found


def packages(*names: str) -> "dict[str, dict[str, str]]":
    """The flags of those that pkg-config knows."""

    def ask(name: str, option: str) -> str:
        return subprocess.check_output(["pkg-config", option, name], text=True).strip()

    return {
        name: {
            "cflags": ask(name, "--cflags").replace("-I/", "-isystem /"),
            "libs": ask(name, "--libs"),
        }
        for name in names
        if succeeds(["pkg-config", "--exists", name])
    }


def saved(path: Path, text: str) -> Path:
    """A file that already says this keeps its date."""
    if not path.exists() or path.read_bytes() != text.encode():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
    return path


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build-dir", type=Path, default=ROOT / "build")
    parser.add_argument("--cc", default=os.environ.get("CC", "cc"), help="the C compiler")
    parser.add_argument("--cflags", default=os.environ.get("CFLAGS", ""))
    parser.add_argument("--ldflags", default=os.environ.get("LDFLAGS", ""))
    parser.add_argument("--prefix", type=Path, default="/usr/local", help="for ninja install")
    parser.add_argument(
        "--shaper",
        action="extend",
        nargs="+",
        default=[],
        help="add a shaper: a shaper file, a curve file or NAME=FORMULA",
    )
    parser.add_argument("--again", action="store_true", help="repeat the options given last time")
    parser.add_argument("--print-python", action="store_true", help="print the Python and stop")
    options = parser.parse_args()
    record = options.build_dir / RECORD
    if options.again and record.exists():
        last = json.loads(record.read_text())
        return parser.parse_args([*last, "--build-dir", str(options.build_dir)])
    return options


def configure(options: argparse.Namespace) -> None:
    import jinja2

    from gen import __version__
    from gen.backend.isas import known_isas
    from gen.errors import GeneratorError
    from gen.frontend.shaper import load_all, named_formula

    build = options.build_dir.resolve()
    try:
        added = [s if named_formula(s) else str(Path(s).resolve()) for s in options.shaper]
        shapers = load_all(["all", *added])
    except GeneratorError as error:
        sys.exit(f"error: {error}\nTo build without added shapers, run ./configure.py alone.")
    if not succeeds([*shlex.split(options.cc), "--version"]):
        sys.exit(f"error: cannot run the C compiler '{options.cc}'")
    has_simde = succeeds(
        [*shlex.split(options.cc), "-E", "-xc", "-"], "#include <simde/x86/sse2.h>"
    )
    if not has_simde:
        print("SIMDe is not installed: leaving out the portable instruction set")
    installed = packages(*OPTIONAL, "criterion", "lilv-0")
    for name, part in OPTIONAL.items():
        if name not in installed:
            print(f"pkg-config does not find {name}: leaving out {part}")
    again = [sys.executable, ROOT / "configure.py", "--build-dir", build, "--again"]
    record = [f"--cc={options.cc}", f"--prefix={options.prefix.absolute()}"]
    record += [f"--cflags={options.cflags}", f"--ldflags={options.ldflags}"]
    record += [f"--shaper={reference}" for reference in added]
    # Formulas reach Ninja as files, so that none of their text is part of a command.
    shapers = [
        s if s.path else replace(s, path=saved(build / "shapers" / f"{s.name}.toml", s.text))
        for s in shapers
    ]
    watched: set[Path] = set()

    def files(*patterns: str) -> list[Path]:
        """Their folders are watched, so that a new file configures the build again."""
        found = sorted(path for pattern in patterns for path in ROOT.glob(pattern))
        watched.update(path.parent for path in found)
        return found

    def escaped(path: object) -> str:
        return str(path).replace("$", "$$").replace(" ", "$ ").replace(":", "$:")

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(ROOT),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        path=escaped,
        paths=lambda paths: " ".join(map(escaped, paths)),
        quoted=lambda word: shlex.quote(str(word)).replace("$", "$$"),
    )
    text = environment.get_template("build.ninja.in").render(
        root=ROOT,
        version=__version__,
        python=sys.executable,
        again=again,
        prefix=options.prefix.absolute(),
        files=files,
        watched=watched,
        shapers=shapers,
        isas=list(known_isas()),
        has_simde=has_simde,
        flavours=flavours(Flavour("", options.cc, options.cflags, options.ldflags), has_simde),
        packages=installed,
    )
    build.mkdir(parents=True, exist_ok=True)
    (build / RECORD).write_text(json.dumps(record))
    (build / "build.ninja").write_text(text)


def main() -> None:
    sys.dont_write_bytecode = True
    options = arguments()
    ensure_python(sys.argv)
    if options.print_python:
        print(sys.executable)
    else:
        configure(options)


if __name__ == "__main__":
    main()
