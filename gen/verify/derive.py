"""Chooses, for a shaper and an order, the cheapest float32 form that meets the tolerance."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial

from ..errors import GeneratorError, TooSteep
from ..forms import Form, periodic, pieces, rational, smooth
from ..frontend.model import Model
from ..ir.program import Graph, Program, node_cost
from ..ir.simulate import simulate
from ..methods import plain_mean
from ..methods.around_mean import AroundMean
from ..methods.interface import Method
from ..numerics import Array
from .probes import Probes, Verdict

# Of the tolerance: what the probes may find, since they cannot try every input, and what a fit may
# take before rounding. A tighter fit is tried if rounding needs more room.
_MARGIN = 0.75
_FIT_SHARES = (0.45, 0.25, 0.08)
_QUICK = 3000  # windows that weed out most candidates
_MAX_TRIALS = 150
# Generation must be quick, and the same on any machine: so the longer the programs, the fewer.
_MAX_WORK = 3e7
_MOST_EXCUSED = 0.15  # of the probes; a clipped polynomial of degree 15 has half of that


@dataclass(frozen=True)
class Derivation:
    form: Form
    program: Program
    error: float
    underflows: bool  # even with its guards
    excused: float  # the share of the probes that the bound does not hold to a value


Family = Callable[[Model, int, float], Iterable[Form]]


def _families(order: int, budget: float) -> list[Family]:
    """Each slower than the one before, or slower to find."""
    families: list[Family] = [rational.forms, smooth.forms, partial(pieces.forms, budget=budget)]
    if periodic.LEAST_COSTS[order] <= budget:
        families.insert(0, partial(periodic.forms, bounded=pieces.forms))
    return families


def _cheapest_first(forms: Iterable[Form], order: int, budget: float) -> list[tuple[Form, Program]]:
    built: list[tuple[Form, Program]] = []
    work = 0
    for form in forms:
        if work < _MAX_WORK or len(built) < 4:
            built.append((form, Program(form.mean(Graph().window(order + 1)))))
            work += len(built[-1][1].nodes) ** 2
    within = [pair for pair in built if _least_cost(pair[1]) <= budget and pair[1].cost <= budget]
    return sorted(within, key=lambda pair: pair[1].cost)[:_MAX_TRIALS]


def _least_cost(program: Program) -> int:
    """With each node computed only once. It is much quicker to find than the cost itself."""
    needed = {index for index, _ in program.needs([program.result])}
    return sum(node_cost(program.nodes[index]) for index in needed)


def _guarded(probes: Probes, form: Form, program: Program, limit: float) -> Derivation:
    program = probes.guard(program, limit)
    error = probes.judge(program).error
    return Derivation(form, program, error, probes.underflows(program), probes.excused)


def passes(probes: Probes, program: Program, tolerance: float) -> Verdict | None:
    for count in (_QUICK, probes.hard_count):
        if probes.judge(program, count).error > _MARGIN * tolerance:
            return None
    verdict = probes.judge(program)  # with the quiet windows
    return verdict if verdict.error <= tolerance else None


def derive(
    model: Model, order: int, tolerance: float, budget: float = math.inf
) -> Derivation | None:
    """None if no form is accurate enough at a Program.cost within the budget."""
    probes = cache(partial(Probes, model, plain_mean(order)))
    shares = (0.6, *_FIT_SHARES) if tolerance >= 1e-5 else _FIT_SHARES
    for family in _families(order, budget):
        for share in shares:
            candidates = _cheapest_first(family(model, order, share * tolerance), order, budget)
            if not candidates:
                break  # a tighter fit would only cost more
            for form, program in candidates:
                if verdict := passes(probes(), program, tolerance):
                    limit = max(_MARGIN * tolerance, verdict.error)
                    return _guarded(probes(), form, program, limit)
    return None


def checked(model: Model, method: Method, forms: Iterable[Form], tolerance: float) -> Derivation:
    """For a method that leaves nothing to fit: the first form that meets the tolerance."""
    probes = Probes(model, method)
    if probes.excused > _MOST_EXCUSED:
        raise GeneratorError(
            f"{method.name} of order {method.order} cannot be checked: {probes.excused:.0%} "
            "of the probes overflow or only graze a level; lower the polynomial's degree"
        )
    for form in forms:
        program = Program(form.mean(Graph().window(method.window_length)))
        verdict = probes.judge(program)
        if verdict.error <= tolerance:
            return _guarded(probes, form, program, tolerance)
    raise _refusal(method, verdict, tolerance)


def checked_around(model: Model, method: AroundMean, mean: Program, tolerance: float) -> float:
    """The error of the whole method around this mean, at every delay, if it meets the tolerance."""
    probes = Probes(model, method)

    def kernel(windows: Array, fused: bool) -> Array:
        mean_function = partial(simulate, mean, fused=fused)
        return method.simulate(model, mean_function, probes.delays, windows, fused)

    verdict = probes.compare(kernel)
    if inlined := method.inlined(mean):
        taps = method.scaled_taps(model, probes.delays)
        whole = probes.compare(partial(simulate, inlined, taps=taps))
        verdict = max(verdict, whole, key=lambda found: found.error)
    if verdict.error > tolerance:
        raise _refusal(method, verdict, tolerance)
    return verdict.error


def _refusal(method: Method, nearest: Verdict, tolerance: float) -> TooSteep:
    samples = ", ".join(f"{x:.9g}" for x in nearest.window)
    return TooSteep(
        f"{method.name} of order {method.order} errs by {nearest.error:.2g} at x = {samples}, over "
        f"the tolerance of {tolerance:g}: f is too steep there for single precision",
        nearest.error,
    )
