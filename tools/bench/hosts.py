"""What real hosts do: short blocks, many voices, awkward input and moving controls."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..library import Library, Setting
from ..measure import three_tones
from ..report import Table, at_least, at_most
from ..timing import LENGTH, harness, race, subject
from .versus import juce_chain, wide_isas

SETTINGS = [
    Setting("hardclip", 1, 1),
    Setting("tanh", 2, 1),
    Setting("hardclip", 2, 4),
    Setting("tanh", 2, 4),
    Setting("hardclip", 2, 4, filter="low-latency"),
]


def _settings(library: Library) -> Iterator[tuple[str, Setting]]:
    for isa in wide_isas(library):
        for setting in SETTINGS:
            yield f"{setting.shaper}, {setting.label}, {isa}", replace(setting, isa=isa)


def blocks(library: Library) -> Iterator[Table]:
    table = Table("Blocks and voices: cost a frame, relative to one voice in 256-frame blocks")
    for name, setting in _settings(library):
        subjects = [subject(library, setting, block=n) for n in (256, 32, 16, 2560, 1)]
        subjects += [subject(library, setting, count=64), juce_chain("IIR", block=1)]
        usual, short, shorter, long, single, voices, peer = race(subjects)
        table.rows.append(
            {
                "kernel": name,
                "256, ns": usual,
                "32": at_most(short / usual, 1.5),
                "16": at_most(shorter / usual, 2.5),
                "2560": at_most(round(long / usual, 2), 1),
                "64 voices": at_most(voices / usual, 1.2),
                "1, ns": single,
                "JUCE IIR + hardclip2 at 1, over ours": at_least(peer / single, 1)
                if setting.shaper == "hardclip"
                else peer / single,
            }
        )
    yield table


def inputs(library: Library) -> Iterator[Table]:
    table = Table("Inputs: cost relative to the three tones")
    signals = {
        "silence": np.zeros(LENGTH),
        "denormal tail": three_tones(LENGTH) * np.geomspace(1e-30, 1e-45, LENGTH),
        "noise": np.random.default_rng(1).uniform(-1, 1, LENGTH),
        "+90 dB": three_tones(LENGTH) * 10**4.5 / 4,
    }
    for name, setting in _settings(library):
        subjects = [subject(library, setting, signal=signal) for signal in signals.values()]
        gliding = replace(subject(library, setting), function=harness().process_gliding)
        usual, *times = race([subject(library, setting), *subjects, gliding])
        ratios = {
            key: at_most(t / usual, 1.5) for key, t in zip([*signals, "gliding drive"], times)
        }
        table.rows.append({"kernel": name, **ratios})
    yield table
