"""Runs one command of the lab."""

import argparse
import re
import sys
from collections.abc import Sequence

from ..files import WriteError
from ..library import BUILD, Library, LibraryError
from .commands import choose, curve, nmr, papers, piano, response, spectrum, sweep, try_
from .options import Parser, add_outputs
from .result import LabError, publish
from .unbuilt import resolve

COMMANDS = {
    module.__name__.rpartition(".")[2].rstrip("_"): module
    for module in (try_, spectrum, sweep, response, curve, nmr, piano, choose, papers)
}
EXAMPLES = """
A setting is a method and order, then any of a factor, d=N, low-latency and unequalised.

  ./dev lab try 'x / (1 + |x|)' --drive 18 --alias -80 --input guitar.wav
  ./dev lab spectrum plain adaa2 adaa2,4x --shaper hardclip --drive 20
  ./dev lab spectrum plain,2x adaa1,2x --tones 440,554,659 --plot chord.svg
  ./dev lab response adaa1 centered adaa2,4x,low-latency
  ./dev lab choose --shaper tanh --drive 24 --alias -80 --latency 16

Left out, the factor is 1, the delay is 1, and the order is 2, or 1 if the method has no order 2.
`plain` is order 0. The band is 20 Hz to 20 kHz, or to 0.4535 of a rate under 44.1 kHz.

Files are named relative to the checkout. Bad input exits with 2 and leaves earlier files alone.
`./dev lab COMMAND --help` says how a command measures, and lists its options."""


def _overview() -> str:
    lines = [
        f"  {name:9} {str(module.__doc__).splitlines()[0]}" for name, module in COMMANDS.items()
    ]
    return "\n".join(["usage: ./dev lab COMMAND [SETTING ...] [OPTIONS]", "", *lines, EXAMPLES])


def _library() -> Library:
    try:
        return Library()
    except OSError as error:
        raise LabError(f"cannot load the library; run ./dev build ({error})") from None


def _run(name: str, words: Sequence[str]) -> int:
    if name not in COMMANDS:
        raise LabError(f"no command '{name}'; there are {', '.join(COMMANDS)}")
    command = COMMANDS[name]
    parser = Parser(prog=f"./dev lab {name}", description=command.__doc__, allow_abbrev=False)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    command.configure(parser)
    add_outputs(parser, BUILD.resolve() / "lab" / name, plot=command is not papers)
    # A space keeps a formula such as -tanh(x) from passing for an option.
    words = [re.sub(r"^(?=-[^-]*[xX])", " ", word) for word in words]
    options, library = parser.parse_intermixed_args(words), _library()
    if "shaper" in options:
        given = vars(options)
        peak = given.get("span", 10 ** (given.get("drive", 0) / 20)) + abs(given.get("bias", 0))
        span, shape = given.get("range"), given.get("shape", 0)
        options.shaper, options.curve = resolve(library, options.shaper, peak, span, shape)
    result = command.run(library, options)
    publish(result, options.json, options.plot)
    return 0 if result.satisfied else 1


def main(words: Sequence[str]) -> int:
    if not words or words[0] in ("-h", "--help", "help"):
        print(_overview())
        return 0
    try:
        return _run(words[0], words[1:])
    except (LabError, LibraryError, WriteError) as error:
        print(f"lab: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
