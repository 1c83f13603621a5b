"""Prints the header, from the same designs and schedules as the library's kernels."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from .. import limits
from ..backend import emit
from ..backend.render import render
from ..frontend.formula_text import formula_text
from ..frontend.shaper import Shaper
from ..ir.program import TINY, Program
from ..methods import plain_mean
from ..verify.design import ShaperDesign, design_shaper
from . import tables
from .latency import shortened

_WIDTHS = (1, 4, 8)


def _tick(program: Program, width: int) -> emit.Tick:
    vector = emit.VectorType(f"deburr_v{width}", f"deburr_v{width}", emit.literal)
    return emit.one_tick(emit.Source(program, [], vector), lambda n: f"state->past + {n * width}")


def _once(name: str, code: str) -> str:
    """Several headers may hold the same part, but not two parts under one name."""
    return render("inline/once", name=name, code=code.strip(), digest=zlib.crc32(code.encode()))


def _parts(design: ShaperDesign) -> Iterator[str]:
    name, formula = design.shaper.name, formula_text(design.shaper)
    if design.tables:
        yield _once("table_code", render("inline/table_code", reader=tables.reader(), tiny=TINY))
        yield _once(f"{name}_tables", tables.data(design))
    for kernel in design.kernels:
        function = f"{name}_{kernel.method.c_name}"
        context = {"design": design, "kernel": kernel, "formula": formula, "widths": _WIDTHS}
        context["base"] = f"deburr_{function}"
        if kernel.program:
            ticks = {width: _tick(kernel.program, width) for width in _WIDTHS}
            yield _once(function, render("inline/from_program", ticks=ticks, **context))
        else:
            yield _once(function, render("inline/from_table", **context))


def header(shapers: list[Shaper], orders: list[int], report: Callable[[str], None]) -> str:
    """A table is the last resort: read one sample at a time, it has no vectors to gain by."""
    least_bits = hex(np.float32(limits.LEAST).view(np.int32))
    vocabulary = render("inline/vocabulary", limits=limits, tiny=TINY, least_bits=least_bits)
    parts, functions = [_once("vocabulary", vocabulary)], []
    for shaper in shapers:
        design = design_shaper(shaper, list(map(plain_mean, orders)), float32=True)
        design = replace(design, kernels=[shortened(design, kernel) for kernel in design.kernels])
        report(design.report())
        parts += _parts(design)
        functions += [f"deburr_{shaper.name}_{kernel.method.c_name}" for kernel in design.kernels]
    return render("inline/header.h", parts=dict.fromkeys(parts), functions=functions)
