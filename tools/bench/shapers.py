"""Every shaper in the build, users' too, against the built-in tanh."""

from collections.abc import Iterator

from ..library import Library, Setting
from ..report import Table, at_most
from ..timing import race, subject


def shapers(library: Library) -> Iterator[Table]:
    table = Table("Shapers at order 2: ns a frame, and cost relative to tanh")
    table.rows = [{"shaper": name} for name in library.shapers]
    for factor in (1, 4):
        times = race([subject(library, Setting(name, 2, factor)) for name in library.shapers])
        for row, time in zip(table.rows, times):
            ratio = at_most(time / times[library.shapers.index("tanh")], 3)
            row |= {f"{factor}x": time, f"{factor}x, over tanh": ratio}
    yield table
