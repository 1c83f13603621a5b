"""The functions of `gen inline`, beside tanhf and a textbook ADAA in double precision."""

import ctypes
from types import SimpleNamespace

from ..library import BUILD, Library
from ..report import Cell, Check, Table, at_least
from ..timing import Subject, race

_BUILDS = {"sse2": "-O2", "avx2": "-O2 -march=x86-64-v3"}
# By their names in inline.c: what the table calls each, and its lanes.
_LOOPS = {
    "tanhf": ("tanhf", 1),
    "textbook": ("textbook, order 1", 1),
    **{f"order{order}": (f"tick, order {order}", 1) for order in range(4)},
    "four": ("tick4, order 1", 4),
    "eight": ("tick8, order 1", 8),
}


def _times(build: str, loop: str) -> dict[str, float]:
    code = ctypes.CDLL(str(BUILD / f"bench/libinline_{build}.so"))
    subjects = {
        name: Subject(function, [SimpleNamespace(handle=None)], block=64, gain=4, channels=lanes)
        for name, (_, lanes) in _LOOPS.items()
        if (function := getattr(code, f"{name}_{loop}", None))
    }
    return dict(zip(subjects, race(list(subjects.values()))))


def inline(library: Library) -> list[Table]:
    tables = []
    for build, flags in _BUILDS.items():
        if build == "avx2" and not library.runs(build):
            continue
        times = {loop: _times(build, loop) for loop in ("feedback", "plain")}
        table = Table(f"tanh one sample at a time, with {flags}: ns a sample and voice")
        for name in times["plain"]:
            row: dict[str, Cell | Check] = {"function": _LOOPS[name][0]}
            for loop, time in times.items():
                row[f"{loop} loop"] = time[name]
                if name == "order1":
                    row[f"{loop}: textbook / this"] = at_least(time["textbook"] / time[name], 1)
            table.rows.append(row)
        tables.append(table)
    return tables
