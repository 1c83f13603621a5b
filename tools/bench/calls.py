"""Calls as hosts really make them, each against the call that it should cost little more than."""

from collections.abc import Iterator
from dataclasses import replace

from ..library import Library, Setting, Shaper
from ..report import Table, at_most
from ..timing import Subject, harness, race, subject
from .versus import juce_chain, wide_isas

Row = tuple[str, Subject, Subject, float]  # the work, it and what it is held to, and the target
VOICES = 16


def _with(library: Library, setting: Setting, **parameters: float) -> Subject:
    return Subject(library.c.deburr_process, [Shaper(library, setting, drive=4, **parameters)])


def _interleaved(library: Library, setting: Setting, channels: int, frames: int) -> Subject:
    shaper = Shaper(library, replace(setting, channels=channels), drive=4)
    return Subject(harness().process_interleaved, [shaper], frames, channels=channels)


def _short_calls(library: Library, isa: str) -> Iterator[Row]:
    quick = Setting("hardclip", 2, 4, filter="low-latency", isa=isa)
    for setting, target in ((quick, 2), (Setting("tanh", 1, 1, isa=isa), 3)):
        yield (
            f"{VOICES} voices, one frame a call, {setting.shaper}, {setting.label}; mono blocks",
            _interleaved(library, setting, VOICES, 1),
            subject(library, setting),
            target,
        )
    work = f"mono, one frame a call, hardclip, {quick.label}; JUCE IIR + Faust"
    yield work, subject(library, quick, block=1), juce_chain("IIR", block=1), 0.6
    usual = Setting("hardclip", 2, 4, isa=isa)
    work = f"32-frame blocks, hardclip, {usual.label}; 256"
    yield work, subject(library, usual, block=32), subject(library, usual), 1.4


def _stages(library: Library, isa: str) -> Iterator[Row]:
    tanh = Setting("tanh", 2, 1, isa=isa)
    plain = subject(library, tanh)
    every = _with(library, tanh, bias=0.2, dc_cutoff=20, level=0.5, mix=0.7)
    yield f"tanh, {tanh.label}, with bias, DC blocker, level and mix; without", every, plain, 1.8
    moving = replace(subject(library, tanh), function=harness().process_moving_bias)
    yield "the same with a moving bias alone; without", moving, plain, 2.2
    yield "the same in interleaved stereo; planar", _interleaved(library, tanh, 2, 256), plain, 1.2
    quick = Setting("tanh", 2, 4, filter="low-latency", isa=isa)
    work = f"tanh, {quick.label}, with mix; without"
    yield work, _with(library, quick, mix=0.7), subject(library, quick), 1.25


def _order_3(library: Library, isa: str) -> Iterator[Row]:
    clip = Setting("hardclip", 3, 4, isa=isa)
    for name, description in zip(library.shapers, library.descriptions):
        if name != clip.shaper and not description.endswith("[knob]"):
            ours = subject(library, replace(clip, shaper=name))
            target = 1.6 if name == "tanh" else 2.4
            yield f"{name}, {clip.label}; hardclip", ours, subject(library, clip), target


def calls(library: Library) -> Iterator[Table]:
    for isa in wide_isas(library):
        table = Table(f"As hosts call it, {isa}: ns a frame and channel")
        for rows in (_short_calls, _stages, _order_3):
            for names, ours, other, target in rows(library, isa):
                work, against = names.split("; ")
                time, other_time = race([ours, other])
                ratio = at_most(time / other_time, target)
                table.rows.append(
                    {
                        "work": work,
                        "ns": time,
                        "against": against,
                        "its ns": other_time,
                        "ratio": ratio,
                    }
                )
        yield table
