"""Figures that no clock goes into: aliasing, and size."""

from collections.abc import Iterator

from ..library import BUILD, FACTORS, Library, Setting, Shaper
from ..measure import alias_figure
from ..report import Table, at_most


def aliasing(library: Library) -> Iterator[Table]:
    def figure(order: int, factor: int, ceiling: float = 0) -> float:
        setting = Setting("hardclip", order, factor)
        return alias_figure(Shaper(library, setting, drive=10, ceiling=ceiling))

    yield Table(
        "Alias figure of hard clip at +20 dB, in dB",
        [{"factor": f"{n}", **{f"order {p}": figure(p, n) for p in range(4)}} for n in FACTORS],
    )
    ceilings = {f"+{db} dB": figure(2, 8, 10 ** (db / 20)) for db in (0, 0.5, 1, 1.5, 2, 2.5)}
    yield Table("The same at order 2 and 8x, under a ceiling", [{**ceilings, "off": figure(2, 8)}])


def size(library: Library) -> Iterator[Table]:
    state = library.size(Setting())
    sizes = {name: (BUILD / name).stat().st_size / 1e6 for name in ("libdeburr.a", "libdeburr.so")}
    row = {f"{name}, MB": at_most(megabytes, 5) for name, megabytes in sizes.items()}
    yield Table("Size", [{**row, "a channel at 4x, KB": at_most(state / 1024, 16)}])
