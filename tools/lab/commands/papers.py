"""Each published claim beside what the library measures.

All is measured on the built library at 44.1 kHz, with the equalisers off unless a claim is about
one. Where a paper says "greatly" or the like, the claim holds from 6 dB. "About" or "as well"
allows 1 dB, and to help is to gain more than that.
"""

from ...library import Library
from .. import options as shared
from ..papers import PAPERS
from ..result import LabError, Result


def configure(parser: shared.Parser) -> None:
    about = f"of {', '.join(PAPERS)} (default all)"
    parser.add_argument("names", nargs="*", default=list(PAPERS), metavar="PAPER", help=about)


def run(library: Library, options: shared.Options) -> Result:
    for name in options.names:
        if name not in PAPERS:
            raise LabError(f"no paper '{name}'; there are {', '.join(PAPERS)}")
    result = Result([])
    for name in options.names:
        tables = PAPERS[name].tables(library)
        result.tables += tables
        result.prefaces[tables[0].title] = f"{PAPERS[name].__doc__}\n"
    return result
