"""The slow half of generation: a checked program for each method of a shaper, before any C."""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property

from ..errors import GeneratorError, TooSteep
from ..forms import Form
from ..forms.table import Table, tabulate
from ..frontend import staircase
from ..frontend.breakpoints import MAX_STEPS
from ..frontend.curve import Curve
from ..frontend.formula_text import formula_text
from ..frontend.knob import Positions, positions_of
from ..frontend.model import Model
from ..frontend.shaper import Shaper, located
from ..ir.program import Program
from ..methods import can_read_table, known_methods, plain_mean
from ..methods.around_mean import AroundMean
from ..methods.interface import Method
from . import cost
from .derive import Derivation, checked, checked_around, derive

_LOOSEST = 0.1  # the tolerance that a shaper file may ask for


@dataclass(frozen=True)
class KernelDesign:
    """One method and order of one shaper, for all factors and instruction sets."""

    method: Method
    program: Program | None  # of an AroundMean: only if it can be inlined, and only for factor 1
    form: str
    error: float  # the worst on the probes, relative to the scale of the error bound
    operations: int  # for each sample; 0 for the table
    remarks: tuple[str, ...] = ()
    listed: bool = True  # or it is there only as the mean that another method calls
    tabled: bool = False  # the shared kernel reads the shaper's tables; the error is their fit's
    nanoseconds: float | None = None  # as cost.py predicts, for a plain mean with any knob at 0

    @property
    def mean(self) -> Method | None:
        """The mean that it calls, if it is built around one."""
        return plain_mean(self.method.order) if isinstance(self.method, AroundMean) else None

    @property
    def summary(self) -> str:
        work = "double precision" if self.tabled else f"{self.operations} operations"
        return "; ".join([f"error {self.error:.1e}, {work}", self.form, *self.remarks])


@dataclass(frozen=True)
class ShaperDesign:
    shaper: Shaper
    positions: Positions
    tables: list[Table]  # one for each position, if any kernel reads them
    kernels: list[KernelDesign]  # each after the mean that it calls
    unsuited: list[type[Method]]
    omissions: dict[type[Method], str]  # why, for those that are unsuited only by their rounding

    @property
    def model(self) -> Model:
        """With the knob at 0."""
        return self.positions.models[0]

    def report(self) -> str:
        methods = [kernel.method for kernel in self.kernels]
        own = [kernel for kernel in self.kernels if kernel.mean not in methods]
        lines = [f"read as: {formula_text(self.shaper)}"]
        lines += [f"{kernel.method.c_name}: {kernel.summary}" for kernel in own]
        lines += [f"knob: {self.positions.summary}"] if self.shaper.knob else []
        lines += [f"left out: {reason}" for reason in self.omissions.values()]
        if self.model.period and not self.shaper.period:
            lines.append(f"period: found to be {self.model.period:.9g}")
        if self.positions.ramped:
            lines.append(
                f"steps: {MAX_STEPS} are kept, and beyond them f is smooth, within "
                f"{staircase.ERROR:.0e}; a range would make the table smaller"
            )
        return "\n".join(f"{self.shaper.name} {line}" for line in lines)


class _Designer:
    """Designs the kernels of one shaper, and shares its means and tables among them."""

    def __init__(self, shaper: Shaper, positions: Positions, float32: bool) -> None:
        self.shaper, self.positions, self.float32 = shaper, positions, float32
        self.models = positions.models
        self.model, self.tolerance = self.models[0], shaper.tolerance
        self.mean = cache(self._mean)

    @cached_property
    def tables(self) -> list[Table]:
        return [tabulate(model, self.tolerance) for model in self.models]

    def _mean(self, order: int) -> Derivation | None:
        """None where the table is to be used."""
        if self.shaper.knob:
            return None
        budget = math.inf if self.float32 else cost.budget(self.model, order)
        return derive(self.model, order, self.tolerance, budget)

    def _form(self, order: int) -> Form | None:
        """For a method to inline, at any cost."""
        found = self.mean(order) or derive(self.model, order, self.tolerance)
        return found.form if found else None

    def _tabled(self, method: Method) -> KernelDesign:
        form = f"table of {sum(len(table.cells) for table in self.tables)} cells"
        remarks = ("it has no float32 form",) if self.float32 else ()
        error = max(table.error for table in self.tables)
        time = cost.table_time(self.model, method.order)
        predicted = time if method == plain_mean(method.order) else None
        return KernelDesign(
            method, None, form, error, 0, remarks, tabled=True, nanoseconds=predicted
        )

    def _around(self, method: AroundMean, mean: Derivation) -> KernelDesign:
        error = checked_around(self.model, method, mean.program, self.tolerance)
        programs = method.programs()
        operations = programs.operations + programs.mean_count * mean.program.operations
        form = f"around {plain_mean(method.order).c_name}: {mean.form.name}"
        return KernelDesign(method, method.inlined(mean.program), form, error, operations)

    def kernels(self, methods: list[Method]) -> list[KernelDesign]:
        """A refusal proposes only a tolerance that was tried, as it changes the fits."""
        try:
            return [self.kernel(method, True) for method in methods]
        except TooSteep as fault:
            reason, error = str(fault), fault.error
        while (tolerance := float(f"{2 * error:.1g}")) <= _LOOSEST:
            shaper = replace(self.shaper, tolerance=tolerance)
            looser = _Designer(shaper, self.positions, self.float32)
            try:
                for method in methods:
                    looser.kernel(method, True)
            except TooSteep as fault:
                error = fault.error
            else:
                raise GeneratorError(f"{reason}; set tolerance = {tolerance:g}")
        raise GeneratorError(reason)

    def kernel(self, method: Method, listed: bool) -> KernelDesign:
        found, time = None, None
        if can_read_table(method):
            found = self.mean(method.order)
            if not found:
                return self._tabled(method)
            if isinstance(method, AroundMean):
                return self._around(method, found)
        if found and method == plain_mean(method.order):
            time = cost.program_time(found.program.cost)
        else:
            forms = method.forms(self.model, self._form)
            found = checked(self.model, method, forms, self.tolerance)
        remarks = ("quiet input may make denormals",) * found.underflows
        remarks += (f"{found.excused:.2%} of the probes excused",) * bool(found.excused)
        program, form = found.program, found.form.name
        return KernelDesign(
            method, program, form, found.error, program.operations, remarks, listed, False, time
        )


def _suits(method: type[Method], shaper: Shaper, positions: Positions) -> bool:
    if shaper.knob and not can_read_table(method(method.orders[0])):
        return False
    return all(map(method.suits, positions.models))


def design_shaper(shaper: Shaper, methods: list[Method], float32: bool = False) -> ShaperDesign:
    """Leaves out the methods that do not suit the shaper, unless that is all of them. With
    `float32`, the table is the last resort, and not also the faster choice."""
    with located(shaper.place), located("points" if isinstance(shaper.source, Curve) else "f"):
        positions = positions_of(shaper)
        unsuited = [m for m in known_methods().values() if not _suits(m, shaper, positions)]
        suited = [method for method in methods if type(method) not in unsuited]
        if not suited:
            raise GeneratorError(f"{methods[0].name} {methods[0].refusal()}")
        designer = _Designer(shaper, positions, float32)
        kernels, omissions = [], {}
        for kind in dict.fromkeys(map(type, suited)):
            orders = [method for method in suited if type(method) is kind]
            try:
                kernels += designer.kernels(orders)
            except GeneratorError as fault:
                if can_read_table(orders[0]) or orders == suited:
                    raise
                unsuited.append(kind)
                omissions[kind] = str(fault)
        called = dict.fromkeys(kernel.mean for kernel in kernels if not kernel.tabled)
        kernels += [designer.kernel(mean, False) for mean in called if mean and mean not in suited]
        tables = designer.tables if any(kernel.tabled for kernel in kernels) else []
    names = list(known_methods())
    kernels.sort(key=lambda kernel: (names.index(kernel.method.name), kernel.method.order))
    return ShaperDesign(shaper, positions, tables, kernels, unsuited, omissions)
