"""Schedules a polyphase FIR stage as C statements over the vector vocabulary.

Layout. A signal at n times the base rate is stored as n branches, one for each phase,
DEBURR_STRIDE floats apart. So a vector holds consecutive frames at every rate, and no stage has to
interleave lanes. Each output branch is a sum of Terms: a tap times an input branch, some frames
ago. Upsampling by 2 with the taps h0 .. h3, for example, is

    out0[i] = h0 in[i] + h2 in[i - 1],   out1[i] = h1 in[i] + h3 in[i - 1].

Same bits everywhere. Float addition is not associative, so the order of every sum (Fir.sums)
depends on the stage alone, never on the vector width or the block. An empty sum is -0, since adding
that changes nothing, not even the sign of a zero. These all print that one order:

    _unrolled    a short filter: one or two sums for each output
    _grouped     a long filter: GROUPS sums for each branch, of every GROUPS-th lag
    _scalar      a long filter without vectors
    table        any filter as data, for a compact build
    fir_frame    the module for a single frame"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

from ..filters.chains import Stage
from .isas import Isa

GROUPS = 8  # a long filter is summed in this many groups, by lag
_LONG = 24  # taps on one branch from which that pays


@dataclass(frozen=True)
class Term:
    """taps[tap] times the sample of input branch `branch` that is `lag` frames old."""

    tap: int
    branch: int
    lag: int


def _terms(stage: Stage, output: int) -> list[Term]:
    """Those of one output branch, newest first, without zero taps or the zeros of upsampling."""
    terms = []
    for tap, value in enumerate(stage.taps):
        if stage.outputs > stage.inputs:
            sample, between = divmod(output - tap, 2)
        else:  # downsampling keeps the later of two samples, which saves half a sample's delay
            sample, between = (output + 1) * (stage.inputs // stage.outputs) - 1 - tap, 0
        if value and not between:
            terms.append(Term(tap, sample % stage.inputs, -(sample // stage.inputs)))
    return terms


def _load(branch: int, offset: int, base: str = "in") -> str:
    place = f" + {branch} * DEBURR_STRIDE" if branch else ""
    return f"v_load({base}{place} + i {'-' if offset < 0 else '+'} {abs(offset)})"


def stores(places: dict[str, str], width: int) -> list[str]:
    """Stores each named sum at its place after `out`, rounded if the caller gave a `shift`. Without
    vectors that is left to the caller, since a branch keeps a compiler from vectorising a loop."""
    rounding = [f"    {y} = rounded({y}, *shift);" for y in places]
    lines = ["if (shift) {", *rounding, "}"] if width > 1 else []
    return lines + [f"v_store(out + {place}, {y});" for y, place in places.items()]


class Block:
    """Statements that fetch each vector and each tap once."""

    def __init__(self, width: int, shuffles: bool, prefix: str = "x") -> None:
        self.width, self.shuffles, self.prefix = width, shuffles, prefix
        self.lines: list[str] = []
        self.names: dict[str, str] = {}

    def once(self, text: str) -> str:
        """The name of a variable that holds the expression, declared at its first use."""
        if text not in self.names:
            self.names[text] = f"{self.prefix}{'h' if 'taps' in text else ''}{len(self.names)}"
            self.lines.append(f"const vf {self.names[text]} = {text};")
        return self.names[text]

    def around(self, branch: int, offset: int) -> tuple[str, str, int]:
        """Two whole vectors, and how many lanes before the second the one at `offset` starts."""
        lanes = -offset % self.width
        starts = (offset + lanes - self.width, offset + lanes)
        old, now = (self.once(_load(branch, start)) for start in starts)
        return old, now, lanes

    def fetch(self, branch: int, offset: int, shuffles: bool = False) -> str:
        """The vector at `offset`: an unaligned load, or with shuffles a shift of two aligned."""
        if not (shuffles or self.shuffles):
            return self.once(f"v_held({_load(branch, offset)})")
        if offset % self.width == 0:
            return self.once(_load(branch, offset))
        return self.once("V_SHIFT({}, {}, {})".format(*self.around(branch, offset)))

    def accumulate(self, total: str, first: bool, tap: str, sample: str) -> None:
        """total += taps[tap] * sample. The first term declares the total."""
        factors = f"{self.once(f'v_held(v_set(taps[{tap}]))')}, {sample}"
        self.lines.append(
            f"vf {total} = v_mul({factors});" if first else f"{total} = v_fma({factors}, {total});"
        )


@dataclass(frozen=True)
class Fir:
    """A stage's structure. Stages that differ only in the values of their taps share code."""

    inputs: int  # the number of input branches
    outputs: tuple[tuple[Term, ...], ...]  # the terms of each output branch

    @staticmethod
    @cache
    def of(stage: Stage) -> "Fir":
        return Fir(stage.inputs, tuple(tuple(_terms(stage, o)) for o in range(stage.outputs)))

    @property
    def name(self) -> str:
        taps = {term.tap for terms in self.outputs for term in terms}
        gaps = "halfband" if self.inputs != len(self.outputs) else "sparse"
        kind = gaps if len(taps) <= max(taps) else "fir"
        return f"{kind}{max(taps) + 1}_{self.inputs}to{len(self.outputs)}"

    @property
    def history(self) -> int:
        """How many frames of the past it reads."""
        return max(term.lag for terms in self.outputs for term in terms)

    @property
    def multiplies(self) -> int:
        """For each frame, leaving out the phases that are only copied."""
        return sum(len(terms) for terms in self.outputs if len(terms) > 1)

    @cached_property
    def is_long(self) -> bool:
        return self.history >= _LONG and self.inputs != len(self.outputs)

    def passes(self, isa: Isa) -> list[tuple[int, list[str]]]:
        """Loop bodies with the vectors that each takes, the longest first and one vector last."""
        if self.is_long and isa.width == 1:
            return [(1, self._scalar())]
        if self.is_long:
            counts = sorted({isa.long_block, min(4, isa.long_block), 2, 1}, reverse=True)
            return [(count, self._grouped(isa, count)) for count in counts]
        return list(dict(self._unrolled(isa, sums) for sums in (isa.short_sums, 1)).items())

    def _halves(self, output: int) -> list[list[Term]]:
        """Two sums for an output halve its chain of dependent operations. Newest first."""
        terms = self.outputs[output]
        pair = [[term for term in terms if term.tap % 2 == parity] for parity in (0, 1)]
        return pair if min(map(len, pair)) >= 4 else [list(terms)]

    def sums(self, output: int) -> list[list[Term]]:
        """The partial sums of an output, in the order that the vector code takes them."""
        if not self.is_long:
            return [chain[::-1] for chain in self._halves(output)]
        runs, rest = self.runs(output)
        return [rest] * bool(rest) + [run[g::GROUPS] for run in runs for g in range(GROUPS)]

    @cached_property
    def table(self) -> list[str]:
        """For a compact build: a deburr_term for each product, or for each group of them."""
        entries = []
        for output in range(len(self.outputs)):
            sums = self.sums(output)
            for terms in sums:
                repeats = self._is_group(terms)
                listed = terms[:1] if repeats else terms
                for term in listed:
                    # Whether it ends its partial sum, its output, and the whole stage.
                    ends = [term is listed[-1], term is listed[-1] and terms is sums[-1]]
                    ends.append(ends[1] and output == len(self.outputs) - 1)
                    fields = (self.tap(term), term.lag, int(repeats), term.branch, *map(int, ends))
                    entries.append("{" + ",".join(map(str, fields)) + "}")
        return entries

    def _is_group(self, terms: list[Term]) -> bool:
        """Whether they follow from the first, as every GROUPS-th tap and lag down to the newest."""
        tap, branch, lag = self.order.index(terms[0].tap), terms[0].branch, terms[0].lag
        group = [(tap + step, branch, lag - step) for step in range(0, lag + 1, GROUPS)]
        return group == [(self.order.index(term.tap), term.branch, term.lag) for term in terms]

    def _unrolled(self, isa: Isa, sums: int) -> tuple[int, list[str]]:
        """A short filter's loop body, and how many vectors of frames it takes: as many as keep
        about `sums` accumulators busy. y{o}_{c}_{v} is partial sum c of output o, for vector v."""
        width = isa.width
        chains = [self._halves(output) for output in range(len(self.outputs))]
        count = max(1, sum(len(chain) > 1 for output in chains for chain in output))
        vectors = max(1, min(4, sums // count))
        batch = max(1, len(chains) * max(sums, 8) // (count * vectors))
        lines: list[str] = []
        for start in range(0, len(chains), batch):
            block = Block(width, vectors <= isa.shuffle_block)
            outputs = list(enumerate(chains))[start : start + batch]
            for step in range(max(len(chain) for _, output in outputs for chain in output)):
                for o, output in outputs:
                    for c, chain in enumerate(output):
                        for v in range(vectors if step < len(chain) else 0):
                            term = chain[-1 - step]  # the oldest first: it is ready first
                            sample = block.fetch(term.branch, v * width - term.lag)
                            block.accumulate(f"y{o}_{c}_{v}", not step, self.tap(term), sample)
            places = {}
            for (o, output), v in product(outputs, range(vectors)):
                y = f"y{o}_0_{v}"
                block.lines += [f"{y} = v_add({y}, y{o}_1_{v});"] if len(output) > 1 else []
                places[y] = f"{o} * DEBURR_STRIDE + i + {v * width}"
            block.lines += stores(places, width)
            lines += ["{", *(f"    {line}" for line in block.lines), "}"]
        return vectors, lines

    def _scalar(self) -> list[str]:
        """A long filter's scalar pass. With no inner loop, a compiler can vectorise it."""
        block = Block(1, False)
        for o in range(len(self.outputs)):
            for s, terms in enumerate(self.sums(o)):
                for term in terms:
                    sample = block.fetch(term.branch, -term.lag)
                    block.accumulate(f"y{o}_{s}", term is terms[0], self.tap(term), sample)
                block.lines += [f"y{o}_0 = v_add(y{o}_0, y{o}_{s});"] if s else []
            block.lines.append(f"v_store(out + {o} * DEBURR_STRIDE + i, y{o}_0);")
        return block.lines

    def runs(self, output: int) -> tuple[list[list[Term]], list[Term]]:
        """A long filter's whole groups on each branch, and the terms left over; oldest first."""
        terms = self.outputs[output]
        branches = [
            [term for term in terms if term.branch == branch] for branch in range(self.inputs)
        ]
        runs = [run[: len(run) // GROUPS * GROUPS][::-1] for run in branches if len(run) >= GROUPS]
        return runs, [term for term in terms[::-1] if not any(term in run for run in runs)]

    @cached_property
    def order(self) -> list[int]:
        """The taps that are not 0, as they are stored. A long filter's lie like their samples."""
        if not self.is_long:
            return sorted({term.tap for terms in self.outputs for term in terms})
        parts = [self.runs(output) for output in range(len(self.outputs))]
        return [term.tap for runs, rest in parts for run in (*runs, rest) for term in run]

    def stored(self, stage: Stage) -> tuple[float, ...]:
        """The taps of a stage with this structure, as the code expects them."""
        return tuple(stage.taps[tap] for tap in self.order)

    def tap(self, term: Term) -> str:
        """Its index among the stored taps."""
        return str(self.order.index(term.tap))

    def _grouped(self, isa: Isa, vectors: int) -> list[str]:
        """A pass for a long filter. The lags of a group are a multiple of the vector width apart,
        so each vector that is fetched serves several outputs."""
        width = isa.width
        outer = Block(width, vectors <= isa.shuffle_block)
        for o in range(len(self.outputs)):
            runs, rest = self.runs(o)
            if not rest:
                outer.lines += [f"vf y{o}_{v} = v_set(-0.0f);" for v in range(vectors)]
            for term, v in product(rest, range(vectors)):
                sample = outer.fetch(term.branch, v * width - term.lag, isa.shuffle_block > 1)
                outer.accumulate(f"y{o}_{v}", term is rest[0], self.tap(term), sample)
            for run in runs:
                inner = Block(width, False, "g")
                for term, v in product(run[GROUPS - 1 :: GROUPS], range(vectors)):
                    offset = v * width - term.lag
                    fetch = f"v_held({_load(term.branch, offset, 'in - group')})"
                    if outer.shuffles:
                        old, now, lanes = outer.around(term.branch, offset)
                        fetch = f"v_slide({old}, {now}, (size_t)({width - lanes} - group))"
                    tap = f"{self.tap(term)} - group"
                    inner.accumulate(f"part{v}", term is run[GROUPS - 1], tap, inner.once(fetch))
                inner.lines += [f"y{o}_{v} = v_add(y{o}_{v}, part{v});" for v in range(vectors)]
                outer.lines.append(f"for (int group = {GROUPS - 1}; group >= 0; --group) {{")
                outer.lines += [*(f"    {line}" for line in inner.lines), "}"]
            places = {f"y{o}_{v}": f"{o} * DEBURR_STRIDE + i + {v * width}" for v in range(vectors)}
            outer.lines += stores(places, width)
        return outer.lines
