"""Chooses, for a shaper and an order, the cheapest form that meets the tolerance."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from ..errors import GeneratorError
from ..forms import Form, periodic, pieces, rational, smooth, table
from ..frontend.model import Model
from ..ir.program import Graph, Program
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


def _rounds(model: Model, order: int, tolerance: float) -> Iterator[list[Form]]:
    """Groups of candidates, each slower than the one before or slower to find."""
    limits = [share * tolerance for share in _FIT_SHARES]
    if tolerance >= 1e-5:
        limits.insert(0, 0.6 * tolerance)
    families = [
        partial(periodic.forms, bounded=pieces.forms),
        rational.forms,
        smooth.forms,
        pieces.forms,
        partial(periodic.forms, bounded=table.forms),
        table.forms,
    ]
    for family in families:
        for limit in limits:
            yield list(family(model, order, limit))  # type: ignore[operator]


def _cheapest_first(forms: list[Form], order: int) -> list[tuple[Form, Program]]:
    built: list[tuple[Form, Program]] = []
    work = 0
    for form in forms:
        if work < _MAX_WORK or len(built) < 4:
            built.append((form, Program(form.mean(Graph().window(order + 1)))))
            work += len(built[-1][1].nodes) ** 2
    return sorted(built, key=lambda pair: pair[1].cost)[:_MAX_TRIALS]


def _guarded(probes: Probes, form: Form, program: Program, limit: float) -> Derivation:
    program = probes.guard(program, limit)
    error = probes.judge(program).error
    return Derivation(form, program, error, probes.underflows(program), probes.excused)


def derive(model: Model, order: int, tolerance: float) -> Derivation:
    probes = Probes(model, plain_mean(order))
    nearest: Verdict | None = None
    for forms in _rounds(model, order, tolerance):
        for form, program in _cheapest_first(forms, order):
            verdict = probes.judge(program, _QUICK)
            if verdict.error <= _MARGIN * tolerance:
                verdict = probes.judge(program, probes.hard_count)
            if verdict.error <= _MARGIN * tolerance:
                verdict = probes.judge(program)  # with the quiet windows
                if verdict.error <= tolerance:
                    return _guarded(probes, form, program, max(_MARGIN * tolerance, verdict.error))
            if nearest is None or verdict.error < nearest.error:
                nearest = verdict
    assert nearest  # the table always offers a form
    raise _refusal(model, f"order {order}", nearest, tolerance)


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
    raise _refusal(model, f"{method.name} of order {method.order}", verdict, tolerance)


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
        raise _refusal(model, f"{method.name} of order {method.order}", verdict, tolerance)
    return verdict.error


def _refusal(model: Model, what: str, nearest: Verdict, tolerance: float) -> GeneratorError:
    samples = ", ".join(f"{x:.9g}" for x in nearest.window)
    advice = f"smooth it, or set tolerance = {2 * nearest.error:.1g}"
    if model.period and model.jumps:
        advice = "a jump can repeat only at exact floats: use a period such as 2, and the drive"
    elif nearest.error > 0.05:
        advice = "smooth it"
    return GeneratorError(
        f"{what} errs by {nearest.error:.2g} at x = {samples}, too near or over the "
        f"tolerance of {tolerance:g}: f is too steep there for single precision; {advice}"
    )
