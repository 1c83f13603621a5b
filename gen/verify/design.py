"""The slow half of generation: everything that is derived before any C is printed."""

from dataclasses import dataclass
from functools import cache, partial

from ..errors import GeneratorError
from ..filters import chains
from ..filters.chains import Chain
from ..forms import Form
from ..forms.blamp import Clipper
from ..frontend.analysis import analyse
from ..frontend.curve import Curve
from ..frontend.model import Model
from ..frontend.shaper import Shaper, located
from ..ir.program import Program, Value
from ..limits import SMALLEST_SIZE
from ..methods.variants import NEEDS, Variant
from .derive import checked, checked_flat, derive
from .flat import tilted


@dataclass(frozen=True)
class Unit:
    """One method and order of one shaper. With a base, it calls that unit from shared code."""

    variant: Variant
    program: Program | None  # with a base: all of it at factor 1, where a second pass would show
    note: str
    listed: bool = True  # or it is only some other unit's base


@dataclass(frozen=True)
class ShaperDesign:
    shaper: Shaper
    model: Model
    units: list[Unit]
    unsuited: list[str]  # methods

    def report(self) -> str:
        name = self.shaper.name
        return "\n".join(
            f"{name} {u.variant.name}: {u.note}" for u in self.units if not u.variant.base
        )


@dataclass(frozen=True)
class ChainEntry:
    variant: Variant
    equalize: bool
    chain: Chain


def _centered(mean: Form, x: list[Value]) -> Value:
    halves = [mean.mean([x[1], (x[1] + end) * 0.5]) for end in (x[2], x[0])]
    return (halves[0] + halves[1]) * 0.5


def design_shaper(shaper: Shaper, variants: list[Variant]) -> ShaperDesign:
    source = shaper.source
    with located(shaper.path), located("points" if isinstance(source, Curve) else "f"):
        model = source.model() if isinstance(source, Curve) else analyse(source, shaper.period)
        if model.size < SMALLEST_SIZE:
            raise GeneratorError(
                f"is constant, or within {SMALLEST_SIZE:.0e} of it, so the output would be silence"
            )
        clipper = Clipper.of(model)
        suits = {"flat-simple": model.slope() is not None, "blamp": clipper is not None}
        suited = [variant for variant in variants if suits.get(variant.method, True)]
        if not suited:
            raise GeneratorError(f"{variants[0].method} {NEEDS[variants[0].method][1]}")
        mean = cache(partial(derive, model, tolerance=shaper.tolerance))
        units = []
        for variant in dict.fromkeys([v.base for v in suited if v.base] + suited):
            order = variant.order
            if variant.base:
                error = checked_flat(model, variant, mean(order), shaper.tolerance)
                simple = variant.method == "flat-simple"
                program = tilted(mean(order).program, order) if simple else None
                units.append(Unit(variant, program, f"error {error:.1e}; on adaa, order {order}"))
                continue
            if clipper and variant.method == "blamp":
                found = checked(model, variant, clipper.forms(mean(0).form), shaper.tolerance)
            elif variant.method == "centered":
                form = Form("two means of order 1", partial(_centered, mean(1).form))
                found = checked(model, variant, [form], shaper.tolerance)
            else:
                found = mean(order)
            note = f"error {found.error:.1e}, {found.program.operations} operations"
            note += f"; {found.form.name}"
            note += "; quiet input may make denormals" * found.underflows
            note += f"; {found.excused:.2%} of the probes excused" if found.excused else ""
            units.append(Unit(variant, found.program, note, variant in suited))
    units.sort(key=lambda unit: (unit.variant.method, unit.variant.order))
    return ShaperDesign(shaper, model, units, [method for method in suits if not suits[method]])


def design_chains(
    variants: list[Variant], factors: list[int], filters: list[str], oversampler: bool = False
) -> list[ChainEntry]:
    """The oversampler takes the entry of the plain shaper."""
    variants = list(dict.fromkeys([Variant("adaa", 0)] * oversampler + variants))
    centered = [variant for variant in variants if variant.method == "centered" and 1 in factors]
    return [ChainEntry(variant, True, chains.one_poles()) for variant in centered] + [
        ChainEntry(variant, equalize, chains.design(kind, factor, variant.response(equalize)))
        for kind in filters
        for factor in factors
        if factor > 1
        for variant in variants
        for equalize in (False, True)
    ]
