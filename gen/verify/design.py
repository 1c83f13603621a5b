"""The slow half of generation: a checked program for each method of a shaper, before any C."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

from ..errors import GeneratorError
from ..frontend.analysis import analyse
from ..frontend.curve import Curve
from ..frontend.model import Model
from ..frontend.shaper import Shaper, located
from ..ir.program import Program
from ..limits import SMALLEST_SIZE
from ..methods import known_methods, plain_mean
from ..methods.around_mean import AroundMean
from ..methods.interface import Method
from .derive import Derivation, checked, checked_around, derive


@dataclass(frozen=True)
class KernelDesign:
    """One method and order of one shaper, for all factors and instruction sets."""

    method: Method
    program: Program | None  # of an AroundMean: only if it can be inlined, and only for factor 1
    form: str
    error: float  # the worst on the probes, relative to the scale of the error bound
    operations: int  # for each sample
    remarks: tuple[str, ...] = ()
    listed: bool = True  # or it is there only as the mean that another method calls

    @property
    def mean(self) -> Method | None:
        """The mean that it calls, if it is built around one."""
        return plain_mean(self.method.order) if isinstance(self.method, AroundMean) else None

    @property
    def summary(self) -> str:
        figures = f"error {self.error:.1e}, {self.operations} operations"
        return "; ".join([figures, self.form, *self.remarks])


@dataclass(frozen=True)
class ShaperDesign:
    shaper: Shaper
    model: Model
    kernels: list[KernelDesign]  # each after the mean that it calls
    unsuited: list[type[Method]]

    def report(self) -> str:
        own = [kernel for kernel in self.kernels if not kernel.mean]
        return "\n".join(f"{self.shaper.name} {k.method.c_name}: {k.summary}" for k in own)


def _design_around(
    model: Model, method: AroundMean, mean: Derivation, tolerance: float
) -> KernelDesign:
    error = checked_around(model, method, mean.program, tolerance)
    programs = method.programs()
    operations = programs.operations + programs.mean_count * mean.program.operations
    form = f"around {plain_mean(method.order).c_name}: {mean.form.name}"
    return KernelDesign(method, method.inlined(mean.program), form, error, operations)


def _design_kernel(
    model: Model, method: Method, mean: Callable[[int], Derivation], tolerance: float, listed: bool
) -> KernelDesign:
    if isinstance(method, AroundMean):
        return _design_around(model, method, mean(method.order), tolerance)
    if method == plain_mean(method.order):
        found = mean(method.order)
    else:
        found = checked(model, method, method.forms(model, lambda p: mean(p).form), tolerance)
    remarks = ["quiet input may make denormals"] if found.underflows else []
    remarks += [f"{found.excused:.2%} of the probes excused"] if found.excused else []
    program = found.program
    return KernelDesign(
        method, program, found.form.name, found.error, program.operations, tuple(remarks), listed
    )


def design_shaper(shaper: Shaper, methods: list[Method]) -> ShaperDesign:
    """Leaves out the methods that do not suit the shaper, unless that is all of them."""
    source = shaper.source
    with located(shaper.path), located("points" if isinstance(source, Curve) else "f"):
        model = source.model() if isinstance(source, Curve) else analyse(source, shaper.period)
        if model.size < SMALLEST_SIZE:
            raise GeneratorError(
                f"is constant, or within {SMALLEST_SIZE:.0e} of it, so the output would be silence"
            )
        unsuited = [method for method in known_methods().values() if not method.suits(model)]
        suited = [method for method in methods if type(method) not in unsuited]
        if not suited:
            raise GeneratorError(f"{methods[0].name} {methods[0].refusal()}")
        mean = cache(partial(derive, model, tolerance=shaper.tolerance))
        called = [plain_mean(method.order) for method in suited if isinstance(method, AroundMean)]
        kernels = [
            _design_kernel(model, method, mean, shaper.tolerance, method in suited)
            for method in dict.fromkeys(called + suited)
        ]
    names = list(known_methods())
    kernels.sort(key=lambda kernel: (names.index(kernel.method.name), kernel.method.order))
    return ShaperDesign(shaper, model, kernels, unsuited)
