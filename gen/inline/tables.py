"""The run time's own table code, made fit for a header: static, and under names of its own.

It needs no value barriers. It works in double precision, and checks its own cancellation, so a sum
in another order still has bits to spare."""

import re

from ..backend.render import render
from ..bundle import unity
from ..paths import ROOT
from ..verify.design import ShaperDesign


def _own_names(code: str) -> str:
    """The host may hold the library's sources in the same translation unit."""
    return re.sub(r"\bDEBURR_", "DEBURR_TICK_", re.sub(r"\bdeburr_", "deburr_tick_", code))


def reader() -> str:
    folder = ROOT / "kernels/curve"
    source = (folder / "table_mean.c").read_text("utf-8")
    code = re.sub(r"^#include .*\n+", "", (folder / "table.h").read_text("utf-8") + source, 0, re.M)
    for definition in re.findall(r"^(?:static )?\w+ \w+\(", source, re.M):
        code = code.replace(f"\n{definition}", f"\nstatic inline {definition.split('static ')[-1]}")
    # stdbool.h would define macros for the host, and windows.h defines `far`.
    code = re.sub(r"\bfar\b(?= =|;)", "farthest", re.sub(r"\bbool\b", "int", code))
    return unity.isolated({"tick_table.h": _own_names(code)})["tick_table.h"]


def data(design: ShaperDesign) -> str:
    code = render("shaper/table_data", design=design, tables=design.tables, stem="@")
    return _own_names(code).replace("@", f"deburr_{design.shaper.name}_tick_")
