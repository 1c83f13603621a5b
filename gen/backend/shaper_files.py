"""Prints one shaper's kernels, in a file for each instruction set."""

from dataclasses import dataclass
from functools import cached_property

from ..frontend.formula_text import formula_text
from ..ir.program import Program
from ..methods import plain_mean
from ..verify.design import KernelDesign, ShaperDesign
from . import emit
from .isas import Isa
from .render import Files, render


@dataclass(frozen=True)
class _Kernel:
    """A design as one instruction set prints it."""

    design: KernelDesign
    isa: Isa

    @property
    def program(self) -> Program:
        assert self.design.program
        return self.design.program

    @property
    def buffered(self) -> bool:
        """Whether factor 1 goes through the same function as the others."""
        return self.isa.width == 1 or self.design.method.buffered

    @property
    def unroll(self) -> int:
        """A long program has enough in flight by itself, and more would only spill."""
        fitting = self.isa.unroll_operations // max(1, self.program.operations)
        return max(1, min(self.isa.unroll, fitting))

    @property
    def is_short(self) -> bool:
        """Whether a second copy of its loop, for a special case, is worth the room."""
        return self.program.operations <= 60 and self.design.method == plain_mean(
            self.design.method.order
        )

    @cached_property
    def constants(self) -> list[float]:
        """Those that are loaded from a table."""
        nodes = [self.program.nodes[i] for i, _ in self.program.needs([self.program.result])]
        values = [node.data for node in nodes if node.op == "constant" and node.data]
        return values if len(values) > self.isa.constants else []

    @property
    def two_passes(self) -> bool:
        """Whether two passes beat one at factor 1: only a root keeps the first busy enough."""
        carried = (self.program.nodes[index].op for index in self.program.worth_carrying(2))
        long = self.program.operations >= self.isa.staged_operations
        return long and self.program.history > 0 and "sqrt" in carried

    def in_two_passes(self, unroll: int) -> tuple[int, list[str], list[str]]:
        source = emit.Source(self.program, self.constants)
        return emit.in_two_passes(source, self.isa.width, unroll)

    def along_time(self, unroll: int) -> emit.Loop:
        return emit.along_time(emit.Source(self.program, self.constants), self.isa.width, unroll)

    def across_phases(self, unroll: int, load: str) -> emit.Loop:
        source = emit.Source(self.program, self.constants)
        return emit.across_phases(source, unroll, load, not self.buffered)


def shaper_files(
    design: ShaperDesign, isas: list[Isa], factors: list[int], fixed_names: bool = False
) -> Files:
    """Only some shapers have tables. Ninja must know the files beforehand, so with `fixed_names`
    the others get an empty file for them."""
    shaper, files = design.shaper, {}
    context = {"design": design, "shaper_formula": formula_text(shaper)}
    if design.tables or fixed_names:
        files[f"tables_{shaper.name}.c"] = render("shaper/tables.c", **context)
    for isa in isas:
        kernels = [_Kernel(kernel, isa) for kernel in design.kernels if not kernel.tabled]
        files[f"shaper_{shaper.name}_{isa.name}.c"] = render(
            "shaper/shaper.c", isa=isa, kernels=kernels, factors=factors, **context
        )
    return files
