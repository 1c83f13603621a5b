"""Curves as data, at factor 1: what they cost to run beside tanh, and to build."""

from collections.abc import Iterator
from ctypes import byref, c_double
from dataclasses import replace

import numpy as np

from gen.numerics import Array

from ..curves import Curve
from ..library import Library, Setting
from ..report import Check, Table, at_most
from ..timing import LENGTH, Subject, harness, race, subject

_OVER_TANH = {2: 3, 3: 1.6}  # by order
_LARGE = "over 4096 cells"  # these have no target


def _even(count: int, reach: float = 4) -> Array:
    return np.linspace(-reach, reach, count)


def _gallery(library: Library) -> dict[str, Curve]:
    random = np.random.default_rng(1)
    drawn = np.sort(random.uniform(-4, 4, 64)), random.uniform(-1, 1, 64)
    span = (-4, 4)
    return {
        "64 drawn points": Curve(library, drawn[1], drawn[0]),
        "the same, cubic": Curve(library, drawn[1], drawn[0], interpolation="cubic"),
        "a drawn folder": Curve(
            library, np.array([0, -1, 0, 1, 0]), span=(-2, 2), outside="repeat"
        ),
        "256 steps": Curve(library, _even(257, 1), span=span, interpolation="step"),
        "4096 points of tanh": Curve(library, np.tanh(_even(4096)), span=span),
        "a fitted function": Curve(library, function=harness().kinked_saturator, span=(-8, 8)),
        "44100 points of tanh": Curve(library, np.tanh(_even(44100)), span=span),
        f"65535 steps, {_LARGE}": Curve(library, _even(65536, 1), span=span, interpolation="step"),
        f"65536 random points, {_LARGE}": Curve(library, random.uniform(-1, 1, 65536), span=span),
    }


def _setting(library: Library, order: int, curve: Curve | None = None) -> Setting:
    return Setting("tanh", order, 1, isa="avx2" if library.runs("avx2") else "auto", curve=curve)


def _running(library: Library) -> Table:
    table = Table("Curves at factor 1: ns a frame, and cost relative to tanh")
    gallery = _gallery(library)
    table.rows = [{"curve": name} for name in gallery]
    bass = 0.5 * np.sin(2 * np.pi * 3 * np.arange(LENGTH) / LENGTH)
    for order, target in _OVER_TANH.items():
        settings = [_setting(library, order, curve) for curve in (None, *gallery.values())]
        tanh, *times = race([subject(library, setting) for setting in settings])
        slow = race([subject(library, setting, signal=bass) for setting in settings[1:]], 9)
        for row, name, time, slow_time in zip(table.rows, gallery, times, slow):
            ratio: float | Check
            ratio = time / tanh if _LARGE in name else at_most(time / tanh, target)
            row |= {f"order {order}": time, f"order {order}, over tanh": ratio}
            row[f"order {order}, a 52 Hz tone"] = slow_time
    return table


def _turned(item: Subject, shape: float) -> Subject:
    item.instances[0].set("shape", shape)
    return item


def _knob_and_kink(library: Library) -> Table:
    table = Table("A curve with a knob, and awkward inputs: cost relative to the usual")
    x = _even(65)
    rows = np.array([np.clip(gain * x, -1, 1) for gain in np.linspace(1, 2, 9)])
    plain, knob = (Curve(library, y, span=(-4, 4)) for y in (rows[0], rows))
    random = np.random.default_rng(1)
    creeping = (1 + random.uniform(-1e-6, 1e-6, LENGTH)) / 4
    doubled = np.repeat(random.uniform(-1, 1, LENGTH // 2), 2)
    for order in _OVER_TANH:
        without, with_knob = _setting(library, order, plain), _setting(library, order, knob)
        usual, rest, moving, kink, twice = race(
            [
                subject(library, without),
                _turned(subject(library, with_knob), 0.3),
                replace(subject(library, with_knob), function=harness().process_turning),
                subject(library, without, signal=creeping),
                subject(library, without, signal=doubled),
            ]
        )
        table.rows.append(
            {
                "order": str(order),
                "knob at rest": at_most(rest / usual, 2),
                "knob moving": at_most(moving / usual, 2),
                "creeping along a kink": at_most(kink / usual, 5),
                "noise with each sample twice": twice / usual,
            }
        )
    return table


def _building(library: Library) -> Table:
    table = Table("Building a curve")
    harness().time_curve.restype = c_double
    targets = {"64 drawn points": 50, "the same, cubic": 50, "a fitted function": 20000}
    for name, curve in _gallery(library).items():
        time = float(np.median([harness().time_curve(byref(curve.config)) for _ in range(9)])) / 1e3
        kilobytes = curve.bytes / 1024
        table.rows.append(
            {
                "curve": name,
                "microseconds": at_most(time, targets[name]) if name in targets else time,
                "KB": at_most(kilobytes, 32) if curve.config.count == 64 else kilobytes,
            }
        )
    return table


def curves(library: Library) -> Iterator[Table]:
    yield from (_running(library), _knob_and_kink(library), _building(library))
