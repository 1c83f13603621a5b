"""Lays the filter chains out as the tables of chains.c, in which nothing is stored twice."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from ..filters.chains import BANDS, FACTORS, FILTERS, Chain, ChainEntry, Stage
from ..methods.interface import Method
from .fir import Fir

_Item = TypeVar("_Item", bound=Hashable)


class Pool(dict[_Item, bool], Generic[_Item]):
    """Distinct items, and for each whether only narrow bands use it. Those are added last, so a
    build can leave them out and move no other."""

    def __init__(self) -> None:
        super().__init__()
        self._places: dict[_Item, int] = {}
        self._end = 0

    def add(self, item: _Item, narrow: bool, size: int = 1) -> None:
        if item not in self:
            self[item], self._places[item] = narrow, self._end
            self._end += size

    def place(self, item: _Item) -> int:
        """Where it starts in an array of them all."""
        return self._places[item]


@dataclass(frozen=True)
class _Layout:
    """Where a chain's signals lie. A stage or the shaper writes the branches after its input."""

    chain: Chain
    stages: list[tuple[Stage, Fir, int]]
    shaper_branch: int
    branches: int

    @staticmethod
    def of(chain: Chain) -> "_Layout":
        shaper_branch = sum(stage.inputs for stage in chain.up)
        stages, branch = [], 0
        for stage in chain.stages:
            branch += chain.factor if branch == shaper_branch else 0
            stages.append((stage, Fir.of(stage), branch))
            branch += stage.inputs
        return _Layout(chain, stages, shaper_branch, branch)

    def past(self, upsampling: bool) -> tuple[str, ...]:
        """Where the widest vectors lie that hold the past that the stages and the shaper read."""
        lags = {branch + r: fir.history for s, fir, branch in self.stages for r in range(s.inputs)}
        lags |= {self.shaper_branch + r: 1 for r in range(self.chain.factor)}
        return tuple(
            f"{branch} * DEBURR_STRIDE - {back}"
            for branch in sorted(lags)
            if (branch < self.shaper_branch + self.chain.factor) == upsampling
            for back in range(-(-lags[branch] // 16) * 16, 0, -16)
        )

    @cached_property
    def history(self) -> tuple[str, ...]:
        return self.past(True) + self.past(False)


class ChainTables:
    def __init__(self, entries: list[ChainEntry]) -> None:
        self.entries = entries
        self.layouts = {chain: _Layout.of(chain) for chain in {entry.chain for entry in entries}}
        self.bands: Pool[float] = Pool()
        self.chains: Pool[Chain] = Pool()
        self.stages: Pool[Chain] = Pool()
        self.histories: Pool[tuple[str, ...]] = Pool()
        self.firs: Pool[Fir] = Pool()
        self.terms: Pool[Fir] = Pool()
        self.taps: Pool[tuple[float, ...]] = Pool()
        self.bands.add(BANDS[0], False)
        for entry in entries:
            self.bands.add(entry.band, entry.band < BANDS[0])
            self.chains.add(entry.chain, entry.band < BANDS[0])
        for chain, narrow in self.chains.items():
            layout = self.layouts[chain]
            self.stages.add(chain, narrow, len(layout.stages))
            self.histories.add(layout.history, narrow, len(layout.history))
            for stage, fir, _ in layout.stages:
                self.firs.add(fir, narrow)
                self.terms.add(fir, narrow, len(fir.table))
                self.taps.add(fir.stored(stage), narrow, len(fir.order))

    def index(self, band: float) -> dict[Method, list[list[list[int]]]]:
        """For each method, deburr_chain_entry.chains."""
        index: dict[Method, list[list[list[int]]]] = {}
        for entry in (entry for entry in self.entries if entry.band == band):
            empty = [[[0] * len(FACTORS) for _ in (False, True)] for _ in FILTERS]
            row = index.setdefault(entry.method, empty)[FILTERS.index(entry.filter)][entry.equalize]
            row[FACTORS.index(entry.chain.factor)] = self.chains.place(entry.chain) + 1
        return index
