"""The generator's command line."""

import argparse
import re
import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from . import __version__
from .backend.isas import known_isas
from .backend.shared_files import FEATURES, OSCILLATORS
from .bundle import contents, folder
from .errors import GeneratorError
from .filters.chains import FACTORS, FILTERS
from .frontend.shaper import built_in, load_all
from .inline import output
from .inline.header import header
from .methods import known_methods, plain_mean
from .text import shown

_BUNDLE_EXAMPLES = """examples:
  deburr-gen bundle --shaper tanh mine.toml --orders 1,2 --factors 1,4 --out vendor/deburr
  deburr-gen bundle --shaper 'warm=tanh(x + 0.2)' --out vendor/deburr
  deburr-gen bundle --shaper cubic --orders 2 --factors 2 --isas scalar --out firmware/deburr
"""
_INLINE_EXAMPLES = """examples:
  deburr-gen inline --shaper tanh --orders 1 --out deburr_tanh.h
  deburr-gen inline --shaper 'warm=tanh(x + 0.2)' mine.toml --orders 1,2 --out shapers.h
"""


def _list_of(known: list[str]) -> Callable[[str], list[str]]:
    """The values come out in the order of `known`, so that the same choice gives the same bytes."""

    def parse(text: str) -> list[str]:
        words = known if text == "all" else [word.strip() for word in text.lower().split(",")]
        for word in words:
            if word not in known:
                raise argparse.ArgumentTypeError(f"{shown(word)} is not one of {', '.join(known)}")
        return [word for word in known if word in words]

    return parse


def _prefix(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,31}", text):
        raise argparse.ArgumentTypeError("use up to 32 letters, digits and _, from a letter")
    return text.rstrip("_")


def _add_shapers(command: argparse.ArgumentParser, required: bool) -> None:
    command.add_argument(
        "--shaper",
        action="extend",
        nargs="+",
        default=[],
        required=required,
        metavar="SHAPER",
        help="shaper files, curve files, NAME=FORMULA, or any of "
        f"{', '.join(path.stem for path in built_in())}, or all",
    )


def _add_list(
    command: argparse.ArgumentParser, name: str, values: Iterable[object], default: str
) -> None:
    known = list(map(str, values))
    about = f"any of {','.join(known)}, or all; default {default}"
    command.add_argument(name, type=_list_of(known), default=default, metavar="LIST", help=about)


def _bundle_options(command: argparse.ArgumentParser) -> None:
    _add_shapers(command, required=False)
    command.add_argument("--out", type=Path, required=True, metavar="DIR")
    add_list = partial(_add_list, command)
    add_list("--methods", known_methods(), plain_mean(0).name)
    add_list("--orders", plain_mean(0).orders, "all")
    add_list("--factors", FACTORS, "all")
    add_list("--filters", FILTERS, "all")
    add_list("--isas", known_isas(), ",".join(i for i in known_isas() if i != "portable"))
    about = f"add deburr_osc.h, with any of {','.join(OSCILLATORS)}, or all"
    methods = _list_of(list(OSCILLATORS))
    command.add_argument("--oscillators", type=methods, default=[], metavar="LIST", help=about)
    command.add_argument("--oversampler", action="store_true", help="add deburr_oversampler.h")
    command.add_argument("--curves", action="store_true", help="add deburr_curve.h")
    about = f"leave out any of {','.join(FEATURES)}, or all"
    features = _list_of(list(FEATURES))
    command.add_argument("--without", type=features, default=[], metavar="LIST", help=about)
    about = "for targets without fast doubles: use the table only where nothing else will do"
    command.add_argument("--float32", action="store_true", help=about)
    about = "write all the code as deburr.c, beside the public headers"
    command.add_argument("--single-file", action="store_true", help=about)
    command.add_argument("--prefix", type=_prefix, help="put before every symbol")
    command.add_argument("--inputs", type=Path, metavar="FILE", help="list the files read, here")


def _bundle(options: argparse.Namespace) -> None:
    if not (options.shaper or options.oscillators or options.oversampler or options.curves):
        raise GeneratorError(
            "nothing to bundle: give --shaper, --curves, --oscillators or --oversampler"
        )
    choice = contents.Choice(
        load_all(options.shaper),
        options.methods,
        list(map(int, options.orders)),
        list(map(int, options.factors)),
        options.filters,
        options.isas,
        options.oversampler,
        options.curves,
        options.oscillators,
        options.prefix or "",
        options.float32,
        options.without,
        options.single_file,
    )
    inputs = [path.resolve() for shaper in choice.shapers for path in shaper.files]
    files = contents.files(choice, print)
    folder.write(options.out, files, inputs)
    if options.inputs:
        options.inputs.write_text("".join(f"{path}\n" for path in inputs), "utf-8")
    print(f"Wrote {len(files)} files to {options.out}")


def _inline_options(command: argparse.ArgumentParser) -> None:
    _add_shapers(command, required=True)
    command.add_argument("--out", type=Path, required=True, metavar="FILE")
    _add_list(command, "--orders", plain_mean(0).orders, "all")


def _inline(options: argparse.Namespace) -> None:
    shapers = load_all(options.shaper)
    output.check(options.out, [path for shaper in shapers for path in shaper.files])
    output.write(options.out, header(shapers, list(map(int, options.orders)), print))
    print(f"Wrote {options.out}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="deburr-gen")
    parser.add_argument("--version", action="version", version=f"deburr-gen {__version__}")
    commands = parser.add_subparsers(required=True, dest="command")

    def add(name: str, about: str, examples: str) -> argparse.ArgumentParser:
        layout = argparse.RawDescriptionHelpFormatter
        return commands.add_parser(
            name, help=about, description=about, epilog=examples, formatter_class=layout
        )

    about = "write a folder of C that builds with cc -O2 -c *.c"
    _bundle_options(add("bundle", about, _BUNDLE_EXAMPLES))
    about = "write a header of functions that shape one sample at a time, and need no library"
    _inline_options(add("inline", about, _INLINE_EXAMPLES))
    return parser


def run(arguments: list[str]) -> None:
    options = _parser().parse_args(arguments)
    try:
        {"bundle": _bundle, "inline": _inline}[options.command](options)
    except GeneratorError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        sys.exit(f"error: {error.filename or options.out}: {error.strerror}")
