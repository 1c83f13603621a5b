"""Joins a bundle's sources and private headers into one file.

A source may include a header under a condition that another source does not share. So no header is
pasted where it is included: all come first, each after those that it includes."""

import re
from graphlib import TopologicalSorter

from ..backend.isas import known_isas
from ..backend.render import Files, render

_INCLUDE = re.compile(r'^#include "(.*)"\n', re.M)
# These hold no code, and must enclose all that does.
_OPENING, _CLOSING = ("platform.h", "begin.h"), "end.h"


def _headers(files: Files) -> list[str]:
    names = sorted(n for n in files if n.endswith(".h") and n not in (*_OPENING, _CLOSING))
    needs = {name: [n for n in _INCLUDE.findall(files[name]) if n in names] for name in names}
    return list(TopologicalSorter(needs).static_order())


def _part(name: str, files: Files) -> str:
    banner = render("common/banner")
    text = _INCLUDE.sub(lambda line: "" if line[1] in files else line[0], files[name])
    text = text.removeprefix(banner).strip()
    isa = name.removesuffix(".h").split("_")[-1]
    if isa in known_isas():  # its intrinsics are only there on its own targets
        text = f"#if DEBURR_HAS_{isa.upper()}\n{text}\n#endif"
    return f"\n/* ==== {name} ==== */\n{text}\n"


def joined(files: Files) -> str:
    """`files` have been through `unity.isolated`, so their names do not clash."""
    sources = sorted(name for name in files if name.endswith(".c"))
    names = [*_OPENING, *_headers(files), *sources, _CLOSING]
    return render("common/banner") + "".join(_part(name, files) for name in names)
