"""The other methods at factor 1, against the ADAA that each is measured by."""

from collections.abc import Iterator
from dataclasses import replace

from ..library import Library, Setting
from ..report import Table, at_most
from ..timing import race, subject

# A method, its orders, and how many times the cost of ADAA it may take.
TARGETS = [("centered", (1,), 3), ("flat-simple", (1, 2, 3), 1.3), ("flat-lagrange", (1, 2, 3), 3)]
TARGETS += [("blamp", (1,), 2), ("blamp", (3,), 0)]


def methods(library: Library) -> Iterator[Table]:
    isa = "avx2" if library.runs("avx2") else "auto"
    table = Table("Methods at factor 1: ns a frame, and cost relative to ADAA of that order")
    for method, orders, target in TARGETS:
        for order in orders:
            table.rows.append({"method": f"{method} {order}"})
            for shaper in ("hardclip", "tanh"):
                ours = Setting(shaper, order, 1, method, isa=isa)
                if library.offers(ours):
                    settings = ours, replace(ours, method="adaa")
                    time, plain = race([subject(library, setting) for setting in settings])
                    table.rows[-1][shaper] = time
                    ratio = time / plain
                    table.rows[-1][f"{shaper}, ratio"] = at_most(ratio, target) if target else ratio
    yield table
