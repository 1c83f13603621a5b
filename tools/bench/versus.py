"""deburr against the peers at the same job: speed, and what each side's output is worth."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from gen.backend.fir import Fir
from gen.filters import chains
from gen.filters.response import Response
from gen.frontend.analysis import analyse
from gen.frontend.formula import parse

from ..library import BUILD, Instance, Library, Setting
from ..measure import alias_figure, errors, three_tones
from ..report import Check, Table, at_least
from ..timing import LENGTH, Subject, harness, race, subject
from . import peers

Maker = Callable[[float], Subject]  # from a drive
WIDE = ("avx2", "avx512")
CLIP, ALGEBRAIC = "clip(x, -1, 1)", "x / sqrt(1 + x^2)"


def wide_isas(library: Library) -> list[str]:
    return [isa for isa in WIDE if library.runs(isa)]


def juce_chain(kind: str, drive: float = 4, block: int = 256) -> Subject:
    return peers.juce(kind, 4, peers.faust("hardclip2", drive), block=block)


@dataclass(frozen=True)
class Match:
    setting: Setting
    peer: str
    targets: tuple[float, float | None]  # for AVX2 and AVX-512
    formulas: tuple[str, str] | None = None  # ours and the peer's, where the error is defined

    @property
    def name(self) -> str:
        return f"{self.setting.shaper}, {self.setting.label}"

    def rival(self, isa: str, drive: float = 4, precision: str = "double") -> Subject:
        maker, program = self.peer.split()[:2]
        if maker == "SLEEF":
            return peers.sleef(isa, drive)
        return (
            juce_chain(program, drive)
            if maker == "JUCE"
            else peers.faust(program, drive, precision)
        )


MATCHES = [
    Match(Setting("hardclip", 1, 1), "Faust hardclip", (5, 8), (CLIP, CLIP)),
    Match(Setting("hardclip", 2, 1), "Faust hardclip2", (4.5, 7.5), (CLIP, CLIP)),
    Match(Setting("algebraic", 1, 1), "Faust sinarctan", (6, 9), (ALGEBRAIC, ALGEBRAIC)),
    Match(Setting("tanh", 1, 1), "Faust tanh1", (10, 16), ("tanh(x)", "tanh(x)")),
    Match(Setting("tanh", 2, 1), "Faust arctan2", (7, 13), ("tanh(x)", "atan(x)")),
    Match(Setting("tanh", 0, 1), "SLEEF tanhf u35", (1.5, 1.5), ("tanh(x)", "tanh(x)")),
    Match(Setting("hardclip", 2, 4), "JUCE IIR 4x + hardclip2", (6, 10)),
    Match(Setting("hardclip", 2, 4), "JUCE FIR 4x + hardclip2", (18, 30)),
    Match(Setting("hardclip", 2, 4, filter="low-latency"), "JUCE IIR 4x + hardclip2", (4, None)),
]


def speed(library: Library) -> Iterator[Table]:
    table = Table("Against the peers: ns a frame, and how many times as fast")
    for match in MATCHES:
        table.rows.append({"deburr": match.name, "peer": match.peer})
        for isa, target in zip(wide_isas(library), match.targets):
            ours, theirs = race(
                [subject(library, replace(match.setting, isa=isa)), match.rival(isa)]
            )
            ratio: Check | float = at_least(theirs / ours, target) if target else theirs / ours
            table.rows[-1] |= {f"peer beside {isa}": theirs, isa: ours, f"{isa} ratio": ratio}
    yield table


@cache
def _levels() -> np.ndarray[tuple[int], np.dtype[np.float32]]:
    return np.concatenate([three_tones(LENGTH) * 10 ** (db / 20) / 4 for db in (-60, 0, 12, 90)])


def _quality(
    make: Maker, formula: str | None, order: int, tent: bool
) -> tuple[float | None, float]:
    alias = alias_figure(make(10))
    if not formula:
        return None, alias
    output = make(4)(_levels())
    model = analyse(parse(formula, {}))
    return float(errors(output, _levels() * 4, model, order, tent).max()), alias


def quality(library: Library) -> Iterator[Table]:
    table = Table("Error from -60 to +90 dB, and alias figure at +20 dB")
    for match in MATCHES:
        ours, theirs = match.formulas or (None, None)
        sides: dict[str, tuple[Maker, str | None]] = {
            "deburr": (partial(subject, library, match.setting), ours),
            "peer": (partial(match.rival, "avx2"), theirs),
        }
        table.rows.append({"deburr": match.name, "peer": match.peer})
        for side, (make, formula) in sides.items():
            error, alias = _quality(make, formula, match.setting.order, side == "peer")
            table.rows[-1] |= {f"{side} error": error, f"{side} alias, dB": alias}
        if match.peer.startswith("Faust"):
            single = partial(match.rival, "avx2", precision="single")
            error = _quality(single, theirs, match.setting.order, True)[0]
            table.rows[-1] |= {"peer in float, ns": race([single(4)])[0], "its error": error}
    yield table


def narrow(library: Library) -> Iterator[Table]:
    unvectorised = Library(BUILD / "unvectorised/libdeburr.so")
    table = Table("Without AVX2: ns a frame")
    for match in (match for match in MATCHES if not match.peer.startswith("SLEEF")):
        scalar, portable = (replace(match.setting, isa=isa) for isa in ("scalar", "portable"))
        ours = [subject(library, scalar), subject(library, portable), subject(unvectorised, scalar)]
        times = race([*ours, match.rival("avx2")])
        table.rows.append(
            {
                "deburr": match.name,
                "peer": match.peer,
                **dict(zip(("scalar", "portable", "unvectorised"), times)),
                "peer / scalar": at_least(times[3] / times[0], 1),
                "unvectorised / portable": at_least(times[2] / times[1], 2),
            }
        )
    yield table


def oversampler(library: Library) -> Iterator[Table]:
    table = Table("The oversampler alone, 4x up and down")
    for isa in wide_isas(library):
        for kind in library.filters:
            instance = Instance(
                library, "oversampler_", library.config(Setting(filter=kind, isa=isa))
            )
            peak, peak_work = peers.fma_peak(isa)
            ours = Subject(harness().process_up_and_down, [instance])
            times = race([ours, peers.juce("FIR", 4, None), peers.juce("IIR", 4, None), peak])
            work = sum(Fir.of(s).multiplies for s in chains.design(kind, 4, Response()).stages)
            fir, iir = times[1] / times[0], times[2] / times[0]
            held = isa == "avx2"
            table.rows.append(
                {
                    "filter": f"{kind}, {isa}",
                    **dict(zip(("ns", "JUCE FIR", "JUCE IIR"), times)),
                    "FIR ratio": at_least(fir, 20) if held else fir,
                    "IIR ratio": at_least(iir, 4) if held else iir,
                    "multiply-adds": work,
                    "% of FMA peak": at_least(100 * work / times[0] / (peak_work / times[3]), 60),
                }
            )
    yield table
