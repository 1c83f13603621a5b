"""The NMR of the saw oscillators and their post-filters, over the 88 keys of a piano.

The picture follows figures 3 and 4 of Pekonen and Välimäki: see `./dev lab papers pekonen`.
"""

from ...library import Library
from ...plotting import figure
from .. import options as shared
from ..nmr import INAUDIBLE
from ..papers import pekonen
from ..result import Result


def configure(parser: shared.Parser) -> None:
    """It has no options of its own."""


def run(library: Library, options: shared.Options) -> Result:
    found = pekonen.curves(library)
    page, panels = figure(2, 2, sharey=True)
    page.set_figheight(4.2)
    for axes, (method, beside) in zip(panels, pekonen.FIGURES.items()):
        for name in (method + post for post in pekonen.POSTS):
            axes.plot(pekonen.KEYS, found[name], label=name)
        axes.plot(pekonen.KEYS, found[beside], "k--", linewidth=1, label=beside)
        axes.axhline(INAUDIBLE, color="grey", linestyle=":")
        axes.set(xscale="log", xlabel="fundamental, Hz", ylabel="NMR, dB")
        axes.legend()
    page.suptitle("Saws at 44.1 kHz; each comb is followed by the DC blocker")
    curves = {name: values.tolist() for name, values in found.items()}
    return Result([pekonen.by_octave(found)], page, {"keys": pekonen.KEYS.tolist(), "nmr": curves})
