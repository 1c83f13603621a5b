"""Every shaper in the build, users' too, against the built-in tanh."""

from collections.abc import Iterator

import numpy as np

from ..designs import design_of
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


def cost_model(library: Library) -> Iterator[Table]:
    """The generator picks a form by its predicted time. Only ratios matter to that choice, so the
    predictions are scaled by one factor, which makes their median right on this machine."""
    table = Table(
        "The cost model at factor 1: ns a frame, and by what factor the prediction is off"
    )
    isa = "avx2" if library.runs("avx2") else "auto"
    predicted = {
        (name, kernel.method.order): kernel.nanoseconds
        for name in library.shapers
        for kernel in design_of(name).kernels
        if kernel.nanoseconds and kernel.method.order
    }
    times = race([subject(library, Setting(*key, 1, isa=isa)) for key in predicted], 11)
    ratios = np.array(times) / list(predicted.values())
    rows = {name: i for i, name in enumerate(library.shapers)}
    table.rows = [{"shaper": name} for name in rows]
    for (name, order), time, ratio in zip(predicted, times, ratios / np.median(ratios)):
        miss = at_most(float(max(ratio, 1 / ratio)), 1.25)
        table.rows[rows[name]] |= {f"order {order}": time, f"order {order}, off by": miss}
    yield table
