"""Prints designs as C. Each function returns the text of its files by name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from textwrap import fill

import jinja2

from .. import __version__, text
from ..filters.chains import Chain, Stage
from ..forms.window import NETWORKS
from ..frontend.shaper import Shaper
from ..ir.program import Program
from ..methods.variants import NEEDS, OSCILLATORS, WAVES, Variant, all_variants
from ..numerics import Array
from ..paths import TEMPLATES
from ..verify.definitions import window_length
from ..verify.design import ChainEntry, ShaperDesign, Unit
from . import emit
from .fir import Fir
from .isas import Isa, known_isas

Files = dict[str, str]


def _listed(items: Iterable[str]) -> str:
    return fill(
        ", ".join(items),
        100,
        initial_indent="    ",
        subsequent_indent="    ",
        break_on_hyphens=False,
    )


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(version=__version__, needs=NEEDS, networks=NETWORKS)
    environment.globals.update(known_isas=list(known_isas().values()))
    environment.filters.update(
        comment=text.comment,
        string_literal=text.string_literal,
        constant=lambda name, kind: f"DEBURR_{kind}_{name.upper().replace('-', '_')}",
        literal=emit.literal,
        floats=lambda values: _listed(map(emit.literal, values)),
        doubles=lambda values: _listed(repr(float(value)) for value in values),
        listed=_listed,
        index_of=list.index,
    )
    return environment


def render(template: str, **context: object) -> str:
    code = _environment().get_template(template + ".j2").render(context)
    isa = context.get("isa")
    if isinstance(isa, Isa) and isa.clean_exit:
        # Every function that is not inlined and returns no vector.
        opening = r"^[\w ]*V_TARGET (?:void|size_t|DEBURR_KERNEL)\b[^;{]*\{\n"
        code = re.sub(opening, r"\g<0>    V_CLEAN_EXIT;\n", code, flags=re.M)
    return code


@dataclass(frozen=True)
class _PrintableUnit:
    unit: Unit
    isa: Isa
    tables: list[str]

    @property
    def variant(self) -> Variant:
        return self.unit.variant

    @property
    def program(self) -> Program:
        assert self.unit.program
        return self.unit.program

    @property
    def listed(self) -> bool:
        return self.unit.listed

    @property
    def streams(self) -> bool:
        """Whether factor 1 goes through the same function as the others."""
        return self.isa.width == 1 or not self.unit.program or self.variant.method == "centered"

    @property
    def note(self) -> str:
        return self.unit.note

    @property
    def unroll(self) -> int:
        """A long program has enough in flight by itself, and more would only spill."""
        fitting = self.isa.unroll_operations // max(1, self.program.operations)
        return max(1, min(self.isa.unroll, fitting))

    @cached_property
    def constants(self) -> list[float]:
        """Those that are loaded from a table."""
        nodes = [self.program.nodes[i] for i, _ in self.program.needs([self.program.result])]
        values = [node.data for node in nodes if node.op == "constant" and node.data]
        return values if len(values) > self.isa.constants else []

    @property
    def staged(self) -> bool:
        """Whether two passes beat one at factor 1: only a root keeps the first busy enough."""
        carried = (self.program.nodes[index].op for index in self.program.worth_carrying(2))
        long = self.program.operations >= self.isa.staged_operations
        return long and self.program.history > 0 and "sqrt" in carried

    def in_two_passes(self, unroll: int) -> tuple[int, list[str], list[str]]:
        source = emit.Source(self.program, self.tables, self.constants)
        return emit.in_two_passes(source, self.isa.width, unroll)

    def along_time(self, unroll: int) -> emit.Loop:
        return emit.along_time(
            emit.Source(self.program, self.tables, self.constants), self.isa.width, unroll
        )

    def across_phases(self, unroll: int, load: str) -> emit.Loop:
        source = emit.Source(self.program, self.tables, self.constants)
        return emit.across_phases(source, unroll, load, not self.streams)


def shaper_files(design: ShaperDesign, isas: list[Isa], factors: list[int]) -> Files:
    shaper = design.shaper
    names: dict[bytes, str] = {}
    tables: dict[str, Array] = {}
    used = [unit.program.tables if unit.program else [] for unit in design.units]
    for table in sum(used, []):
        tables[names.setdefault(table.tobytes(), f"deburr_table{len(names)}_{shaper.name}")] = table
    files = {f"tables_{shaper.name}.c": render("shaper/tables.c", shaper=shaper, tables=tables)}
    for isa in isas:
        units = [
            _PrintableUnit(unit, isa, [names[table.tobytes()] for table in own])
            for unit, own in zip(design.units, used)
        ]
        files[f"shaper_{shaper.name}_{isa.name}.c"] = render(
            "shaper/shaper.c", design=design, isa=isa, units=units, factors=factors, tables=tables
        )
    return files


@dataclass(frozen=True)
class _Layout:
    """Where a chain's signals lie: each stage, and the shaper, writes the branches after its input."""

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
        return _Layout(chain, stages, shaper_branch, branch + 1)

    def history(self, upsampling: bool) -> list[str]:
        """Where the widest vectors lie that hold the past that the stages and the shaper read."""
        lags = {branch + r: fir.history for s, fir, branch in self.stages for r in range(s.inputs)}
        lags |= {self.shaper_branch + r: 1 for r in range(self.chain.factor)}
        return [
            f"{branch} * DEBURR_STRIDE - {back}"
            for branch in sorted(lags)
            if (branch < self.shaper_branch + self.chain.factor) == upsampling
            for back in range(-(-lags[branch] // 16) * 16, 0, -16)
        ]


@dataclass(frozen=True)
class Contents:
    """What a build holds, beside its shapers."""

    variants: list[Variant]
    factors: list[int]
    oversampler: bool
    oscillators: list[str]


def _filter_history(firs: list[Fir]) -> int:
    """Frames of the past that any stage reads, in whole vectors of the widest set."""
    widest = max(isa.width for isa in known_isas().values())
    return (max((fir.history for fir in firs), default=0) // widest + 1) * widest


def _longest_dry_response(entries: list[ChainEntry]) -> int:
    """Taps that the dry signal may need. Where the phase is linear it is only delayed, or at
    factor 1 takes the method's own response."""
    lengths = [
        (entry.chain.span + window_length(entry.variant) - 1) // entry.chain.factor + 1
        for entry in entries
        if entry.chain.filter != "linear-phase" or entry.chain.factor == 1
    ]
    return max(lengths + [window_length(variant) for variant in all_variants()])


def stage_files(entries: list[ChainEntry], isas: list[Isa], contents: Contents) -> Files:
    variants, factors, oscillators = contents.variants, contents.factors, contents.oscillators
    layouts = [_Layout.of(chain) for chain in dict.fromkeys(entry.chain for entry in entries)]
    firs = list(dict.fromkeys(fir for layout in layouts for _, fir, _ in layout.stages))
    taps = [fir.stored(stage) for layout in layouts for stage, fir, _ in layout.stages]
    files = {
        "build.h": render(
            "common/build.h",
            isas=isas,
            factors=factors,
            oscillators=oscillators,
            history=_filter_history(firs),
            dry_history=_longest_dry_response(entries),
        ),
        "chains.c": render(
            "filters/chains.c",
            entries=entries,
            layouts=layouts,
            firs=firs,
            tap_sets=list(dict.fromkeys(taps)),
        ),
    }
    for isa in isas:
        context = {"isa": isa, "firs": firs, "oversampled": bool(entries)}
        context.update(oversampler=contents.oversampler and max(factors) > 1, factors=factors)
        context.update(built_on=[variant for variant in variants if variant.base])
        context.update(streams=any(v.method in ("centered", "flat-lagrange") for v in variants))
        files[f"vector_{isa.name}.h"] = render(f"isa/{isa.name}.h", **context)
        files[f"stages_{isa.name}.h"] = render("stages/stages.h", **context)
        files[f"stages_{isa.name}.c"] = render("stages/stages.c", **context)
        files[f"methods_{isa.name}.c"] = render("shaper/methods.c", **context)
        if oscillators:
            files["osc_catalog.c"] = render("oscillator/osc_catalog.c", isas=isas)
            files[f"osc_{isa.name}.c"] = render(
                "oscillator/osc.c",
                isa=isa,
                methods=oscillators,
                all_methods=OSCILLATORS,
                waves=WAVES,
            )
        if entries:
            files[f"filters_{isa.name}.c"] = render("filters/filters.c", **context)
    return files


def catalog_files(shapers: list[Shaper], isas: list[Isa]) -> Files:
    return {"catalog.c": render("shaper/catalog.c", shapers=shapers, isas=isas)}
