"""Prints what all shapers share: vocabularies, stages, filters, methods and oscillators."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..filters.chains import BANDS, ChainEntry
from ..filters.peaks import meter_taps, peak_filters
from ..methods import all_methods
from ..methods.around_mean import AroundMean
from ..methods.interface import Method
from .around_mean import passes
from .chain_tables import ChainTables
from .fir import GROUPS, Fir
from .fir_frame import has_one_frame, one_frame
from .fir_voices import voices_frame
from .gaussian import gaussian_rule
from .isas import Isa, known_isas
from .render import Files, render
from .table_kernels import table_kernels

OSCILLATORS = ("trivial", "dpw", "dpw2x", "wavetable")
# Parts of the run time that a build may leave out. Each is a define, and any files of its name.
FEATURES = ("switch", "auto-gain", "true-peak", "double", "bandwidth", "voices")
WAVES = ("saw", "square", "triangle")


@dataclass(frozen=True)
class Contents:
    """What a build holds, beside its shapers."""

    methods: list[Method]
    factors: list[int]
    oversampler: bool
    oscillators: list[str]
    tables: bool  # the kernels that read a table: for curves, or for a shaper that takes that form
    curves: bool  # deburr_curve.h
    without: Sequence[str] = ()  # of FEATURES


def _filter_history(firs: list[Fir]) -> int:
    """Frames of the past that any stage reads, in whole vectors of the widest set."""
    widest = max(isa.width for isa in known_isas().values())
    return (max((fir.history for fir in firs), default=0) // widest + 1) * widest


def _longest_dry_response(entries: list[ChainEntry]) -> int:
    """Taps that the dry signal may need. Where the phase is linear it is only delayed, or without
    filters takes the method's own response."""
    lengths = [
        (entry.chain.span + entry.method.history) // entry.chain.factor + 1
        for entry in entries
        if not entry.chain.symmetric
    ]
    return max(lengths + [method.window_length for method in all_methods()])


def shared_files(entries: list[ChainEntry], isas: list[Isa], contents: Contents) -> Files:
    methods, factors, oscillators = contents.methods, contents.factors, contents.oscillators
    tables = ChainTables(entries)
    files = {
        "build.h": render(
            "common/build.h",
            isas=isas,
            factors=factors,
            oscillators=oscillators,
            oversampler=contents.oversampler,
            tables=contents.tables,
            curves=contents.curves,
            features={name: name not in contents.without for name in FEATURES},
            has_chains=bool(entries),
            only_narrow_chains=all(entry.band < BANDS[0] for entry in entries),
            history=_filter_history(list(tables.firs)),
            dry_history=_longest_dry_response(entries),
        ),
    }
    if "auto-gain" not in contents.without:
        files["gaussian.c"] = render("shaper/gaussian.c", rule=gaussian_rule())
    if entries:
        files["chains.c"] = render("filters/chains.c", tables=tables)
    built = [method.around_mean() if contents.tables else method for method in methods]
    around_mean = [method for method in built if isinstance(method, AroundMean)]
    buffered = contents.tables or any(method.buffered for method in methods)
    for isa in isas:
        context = {"isa": isa, "firs": tables.firs, "oversampled": bool(entries)}
        context.update(oversampler=contents.oversampler and max(factors) > 1, factors=factors)
        context.update(around_mean=around_mean, buffered=buffered)
        files[f"vector_{isa.name}.h"] = render(f"isa/{isa.name}.h", **context)
        files[f"stages_{isa.name}.h"] = render("stages/stages.h", **context)
        files[f"stages_{isa.name}.c"] = render("stages/stages.c", **context)
        if "true-peak" not in contents.without:
            peaks = render(
                "stages/true_peak.c", filters=peak_filters(), meter=meter_taps, **context
            )
            files[f"true_peak_{isa.name}.c"] = peaks
        if "voices" not in contents.without:
            files[f"voices_{isa.name}.c"] = render(
                "filters/voices.c", voices_frame=voices_frame, groups=GROUPS, **context
            )
        if around_mean:
            files[f"methods_{isa.name}.c"] = render("shaper/methods.c", passes=passes, **context)
        if contents.tables:
            files[f"tabled_{isa.name}.c"] = table_kernels(
                methods, curves=contents.curves, **context
            )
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
            frames = {fir: one_frame(fir, isa) for fir in tables.firs if has_one_frame(fir, isa)}
            files[f"filters_{isa.name}.c"] = render("filters/filters.c", frames=frames, **context)
    return files
