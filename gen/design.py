"""The slow half of generation: everything that is derived before any C is printed."""

from dataclasses import dataclass

from . import chains
from .analysis import analyse
from .chains import Chain
from .curve import Curve
from .derive import derive
from .methods import Variant
from .model import Model
from .program import Program
from .shaper import Shaper, located


@dataclass(frozen=True)
class Unit:
    """One method and order of one shaper."""

    variant: Variant
    program: Program
    form: str
    error: float

    @property
    def note(self) -> str:
        return f"error {self.error:.1e}, {self.program.operations} operations; {self.form}"


@dataclass(frozen=True)
class ShaperDesign:
    shaper: Shaper
    model: Model
    units: list[Unit]

    def report(self) -> str:
        return "\n".join(f"{self.shaper.name} {u.variant.name}: {u.note}" for u in self.units)


@dataclass(frozen=True)
class Route:
    variant: Variant
    equalize: bool
    chain: Chain


def design_shaper(shaper: Shaper, variants: list[Variant]) -> ShaperDesign:
    source = shaper.source
    with located(shaper.path), located("points" if isinstance(source, Curve) else "f"):
        model = source.model() if isinstance(source, Curve) else analyse(source, shaper.period)
        units = []
        for variant in variants:
            found = derive(model, variant.order, shaper.tolerance)
            units.append(Unit(variant, found.program, found.form.name, found.error))
    return ShaperDesign(shaper, model, units)


def design_routes(
    variants: list[Variant], factors: list[int], filters: list[str], oversampler: bool = False
) -> list[Route]:
    """The oversampler takes the route of the plain shaper."""
    variants = list(dict.fromkeys([Variant("adaa", 0)] * oversampler + variants))
    return [
        Route(variant, equalize, chains.design(kind, factor, variant.response(equalize)))
        for kind in filters
        for factor in factors
        if factor > 1
        for variant in variants
        for equalize in (False, True)
    ]
