"""What switching, auto gain and the true-peak ceiling cost."""

from collections.abc import Iterator
from ctypes import byref, c_size_t, c_void_p
from dataclasses import replace

import numpy as np

from ..library import Library, Setting, Shaper
from ..measure import three_tones
from ..report import Table, at_most
from ..timing import Subject, harness, race, subject

_USUAL = Setting("tanh", 2, 4, max_oversample=8)
_QUICK = replace(_USUAL, filter="low-latency")
_SWITCHES = [
    (_USUAL, replace(_USUAL, oversample=8)),
    (_USUAL, replace(_USUAL, shaper="hardclip")),
    (_QUICK, replace(_QUICK, order=3)),
    (replace(_QUICK, oversample=2), replace(_QUICK, oversample=1)),
    (replace(_USUAL, oversample=1), replace(_USUAL, oversample=1, order=1)),
]
_FRAMES = 1024  # a whole switch
_ROUNDS = 101


def _call_times(library: Library, pair: tuple[Setting, Setting], block: int) -> tuple[float, float]:
    """Of the dearest call in a switch either way, and of a steady call of the dearer setting."""
    shaper = Shaper(library, pair[0], drive=4)
    signal = three_tones(_FRAMES).astype(np.float32)
    times = np.empty((_ROUNDS, 2, 2, _FRAMES // block))
    for trial, side, steady in np.ndindex(times.shape[:3]):
        harness().time_calls(
            shaper.handle,
            None if steady else byref(library.config(pair[side])),
            c_void_p(signal.ctypes.data),
            c_size_t(_FRAMES),
            c_size_t(block),
            c_void_p(times[trial, side, steady].ctypes.data),
        )
    medians = np.median(times, axis=0)
    return float(medians[:, 0].max()), float(np.median(medians[:, 1], axis=1).max())


def live(library: Library) -> Iterator[Table]:
    table = Table("Switching: the dearest call with its deburr_switch, over a steady one")
    for pair in _SWITCHES:
        names = (f"{setting.shaper}, {setting.label}" for setting in pair)
        table.rows.append({"between": " and ".join(names)})
        for block in (256, 64, 32):
            dearest, steady = _call_times(library, pair, block)
            table.rows[-1][f"{block} frames"] = at_most(dearest / steady, 3)
    yield table

    def with_parameters(setting: Setting, **parameters: float) -> Subject:
        return Subject(library.c.deburr_process, [Shaper(library, setting, drive=4, **parameters)])

    plain = Setting("tanh", 2, 4)
    limited = replace(plain, true_peak=True)
    subjects = {
        "nothing": subject(library, plain),
        "max_oversample": subject(library, _USUAL),
        "auto gain": with_parameters(plain, auto_gain=1),
        "auto gain, and a new drive every block": replace(
            with_parameters(plain, auto_gain=1), function=harness().process_gliding
        ),
        "true_peak, far under the ceiling": with_parameters(limited, ceiling=10),
        "true_peak, limiting": with_parameters(limited, ceiling=0.5),
    }
    table = Table("tanh, order 2, 4x, with each addition")
    for name, time in zip(subjects, race(list(subjects.values()))):
        table.rows.append({"with": name, "ns": time})
    yield table
