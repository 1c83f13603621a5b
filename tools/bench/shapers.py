"""Every shaper in the build, users' too, against the built-in tanh."""

from collections.abc import Iterator

import numpy as np

from ..designs import design_of
from ..library import FACTORS, Library, Setting
from ..measure import alias_figure
from ..report import Table, at_most
from ..timing import race, subject
from .frontier import LIMIT_DB

# The shapers whose cheapest clean setting is held to a multiple of hard clip at order 3 and 4x.
_HELD, _MULTIPLE = ("hardclip", "tanh", "softknee", "diode", "atan", "tube"), 15 / 9.1


def shapers(library: Library) -> Iterator[Table]:
    table = Table("Shapers at order 2: ns a frame, and cost relative to tanh")
    table.rows = [{"shaper": name} for name in library.shapers]
    for factor in (1, 4):
        times = race([subject(library, Setting(name, 2, factor)) for name in library.shapers])
        for row, time in zip(table.rows, times):
            ratio = at_most(time / times[library.shapers.index("tanh")], 3)
            row |= {f"{factor}x": time, f"{factor}x, over tanh": ratio}
    yield table


def _clean_settings(library: Library, name: str) -> Iterator[tuple[Setting, float]]:
    """For each order, the least factor that reaches the limit, if any does, and its figure."""
    for order in range(4):
        for factor in FACTORS:
            setting = Setting(name, order, factor)
            alias = alias_figure(subject(library, setting, drive=10))
            if alias <= LIMIT_DB:
                yield setting, alias
                break


def cheapest(library: Library) -> Iterator[Table]:
    table = Table(f"Each shaper's cheapest setting with an alias figure of {LIMIT_DB} dB at +20 dB")
    clip = subject(library, Setting("hardclip", 3, 4))
    for name in library.shapers:
        clean = list(_clean_settings(library, name))
        if not clean:
            table.rows.append({"shaper": name, "setting": "none"})
            continue
        clip_time, *times = race([clip, *(subject(library, setting) for setting, _ in clean)])
        time = min(times)
        setting, alias = clean[times.index(time)]
        ratio = time / clip_time
        table.rows.append(
            {
                "shaper": name,
                "setting": setting.label,
                "alias, dB": alias,
                "ns": time,
                "over hardclip, adaa 3 4x": at_most(ratio, _MULTIPLE) if name in _HELD else ratio,
            }
        )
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
