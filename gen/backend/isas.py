"""The instruction sets. Each is one vocabulary in templates/isa, which opens with its facts.

templates/isa/contract.j2 says what else a vocabulary holds."""

from dataclasses import dataclass
from functools import cache

import tomllib

from ..paths import TEMPLATES


@dataclass(frozen=True)
class Isa:
    name: str
    width: int  # floats in a vector: a power of two, up to DEBURR_WIDEST
    condition: str  # for the preprocessor: whether the target can have it
    clean_exit: bool  # whether each function must open with V_CLEAN_EXIT
    # The rest are tuned by measurement, and change no result.
    tile: int  # frames that pass through the stages at a time, up to DEBURR_TILE
    unroll: int  # vectors of a shaper's program in flight at once, at most
    unroll_operations: int  # and only so many that their operations stay under this
    constants: int  # a program with more loads them as it goes, to leave the registers free
    staged_operations: int  # from so many, a program with a root takes two passes at factor 1
    long_block: int  # output vectors that a long filter works on at once
    short_sums: int  # sums that a short filter keeps in registers
    shuffle_block: int  # filter passes of up to so many vectors shift lanes, not load unaligned

    @property
    def double_width(self) -> int:
        """Doubles in a vector."""
        return max(1, self.width // 2)


@cache
def known_isas() -> dict[str, Isa]:
    """Widest first, which is the order that dispatch tries them in."""
    isas = {}
    for path in sorted((TEMPLATES / "isa").glob("*.h.j2")):
        name = path.name.split(".")[0]
        facts = path.read_text().split("#}")[0].removeprefix("{#")
        isas[name] = Isa(name, **tomllib.loads(facts))
    return dict(sorted(isas.items(), key=lambda item: (-item[1].width, item[1].condition == "1")))
