"""Each published claim beside what the library measures: the tables of docs/papers.md."""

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
    return Result([table for name in options.names for table in PAPERS[name](library)])
