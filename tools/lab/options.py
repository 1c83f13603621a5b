"""The options that the commands share, and the checks on their values."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from ..library import Library, Setting, Shaper
from ..measure import band_top
from .result import ROOT, LabError
from .settings import parse_setting

Options = argparse.Namespace


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise LabError(message)

    def number(self, name: str, default: float | None, low: float, high: float, about: str) -> None:
        shown = "" if default is None else f" (default {default:g})"
        self.add_argument(name, type=number(low, high), default=default, help=about + shown)


def number(low: float, high: float) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            if low <= float(text) <= high:
                return float(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from {low:g} to {high:g}")

    return convert


def frequencies(text: str) -> list[float]:
    return sorted({number(20, 20000)(part) for part in text.split(",")})


def path_of(*suffixes: str) -> Callable[[str], Path]:
    def convert(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes:
            raise argparse.ArgumentTypeError(f"'{text}' does not end in {' or '.join(suffixes)}")
        return ROOT / text

    return convert


def add_outputs(parser: Parser, stem: Path, plot: bool) -> None:
    parser.set_defaults(plot=None)
    for name, suffixes in {"json": (".json",), "plot": (".png", ".svg")}.items():
        if plot or name == "json":
            parser.add_argument(
                f"--{name}",
                type=path_of(*suffixes),
                default=stem.with_suffix(suffixes[0]),
                metavar="FILE",
                help=f"a {' or '.join(suffixes)} file (default build/lab/{stem.name}{suffixes[0]})",
            )


def add_shaper(parser: Parser) -> None:
    about = "one in `deburr list`, a shaper file, a curve file or NAME=FORMULA (default tanh)"
    parser.add_argument("--shaper", default="tanh", help=about)
    parser.add_argument("--isa", default="auto", help="the instruction set (default auto)")
    parser.number("--rate", 44100, 8000, 384000, "the sample rate in Hz")


def add_settings(parser: Parser, *default: str) -> None:
    about = f"such as adaa2,4x or flat-lagrange1,d=0 (default {' '.join(default)})"
    parser.add_argument("settings", nargs="*", default=default, metavar="SETTING", help=about)
    add_shaper(parser)


def add_drive(parser: Parser, bias: bool = True) -> None:
    parser.number("--drive", 20, -200, 120, "the gain before the shaper in dB")
    if bias:
        parser.number("--bias", 0, -1000, 1000, "the offset into the shaper")


def base_setting(library: Library, options: Options) -> Setting:
    """The plain shaper that the options name."""
    setting = Setting(
        options.shaper, 0, 1, isa=options.isa, sample_rate=options.rate, curve=options.curve
    )
    library.config(setting)  # refuses unknown names
    if not library.runs(options.isa):
        raise LabError(f"the instruction set {options.isa} is not built, or this CPU lacks it")
    return setting


def settings(library: Library, options: Options) -> list[Setting]:
    base = base_setting(library, options)
    return list(dict.fromkeys(parse_setting(library, base, text) for text in options.settings))


def driven(library: Library, setting: Setting, options: Options) -> Shaper:
    return Shaper(library, setting, drive=10 ** (options.drive / 20), bias=options.bias)


def subject_of(options: Options) -> str:
    """For titles."""
    bias = f" and bias {options.bias:g}" if getattr(options, "bias", 0) else ""
    return f"{options.shaper} at {options.drive:+g} dB{bias}, {options.rate / 1000:g} kHz"


def check_in_band(frequency: float, rate: float) -> None:
    if frequency > band_top(rate):
        raise LabError(f"{frequency:g} Hz is above the band, which ends at {band_top(rate):.0f} Hz")
