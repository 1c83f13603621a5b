"""Measures every setting of a shaper, and ranks those that meet the limits."""

from dataclasses import dataclass, replace

from ..library import BUILD, Library, Setting, Shaper
from ..report import Cell, Check
from ..timing import harness, race, subject
from .fidelity import tone_errors, treble_error
from .result import LabError
from .settings import every_setting

_FINALISTS = 8
_FEW = 5


@dataclass(eq=False)
class Candidate:
    setting: Setting
    alias: float
    latency: float
    treble: float | None
    harmonics: float
    cost: float = 0  # ns a frame

    @property
    def colouring(self) -> float:
        return max(self.treble or 0, self.harmonics)

    def row(self) -> dict[str, Cell | Check]:
        return {
            "setting": self.setting.label,
            "ns a frame": self.cost,
            "alias figure, dB": self.alias,
            "latency, frames": self.latency,
            "treble error, dB": None if self.treble is None else round(self.treble, 2),
            "harmonic error, dB": round(self.harmonics, 2),
        }


@dataclass(frozen=True)
class Limits:
    alias: float
    latency: float | None = None
    colouring: float | None = None

    def _excess(self, item: Candidate) -> dict[str, float]:
        pairs = {
            "frames of latency": (item.latency, self.latency),
            "dB of colouring": (item.colouring, self.colouring),
            "dB of aliasing": (item.alias, self.alias),
        }
        return {k: 0 if most is None else max(0, x - most) for k, (x, most) in pairs.items()}

    def admit(self, item: Candidate) -> bool:
        return not any(self._excess(item).values())

    def distance(self, item: Candidate) -> list[float]:
        """For sorting: the nearest keeps the other limits if any does, and then aliases least."""
        return list(self._excess(item).values())

    def shortfall(self, item: Candidate) -> str:
        return " and ".join(f"{x:.3g} {unit}" for unit, x in self._excess(item).items() if x)


def measure(library: Library, setting: Setting, drive: float, quick: bool = False) -> Candidate:
    """All but the cost. The quick figures are from one tone, so the true ones may be worse."""
    alias, harmonics = tone_errors(library, setting, drive, quick)
    latency = Shaper(library, setting).latency
    return Candidate(setting, alias, latency, treble_error(library, setting), harmonics)


def _time(library: Library, candidates: list[Candidate], drive: float, rounds: int) -> None:
    subjects = [subject(library, item.setting, drive) for item in candidates]
    for item, cost in zip(candidates, race(subjects, rounds)):
        item.cost = cost


def _costs(library: Library, base: Setting, drive: float) -> dict[Setting, float]:
    """Every setting, with a rough cost."""
    try:
        harness()
    except OSError:
        raise LabError(f"cannot load {BUILD / 'libtiming.so'}; ./dev lab builds it") from None
    settings = every_setting(library, base)
    if not settings:
        raise LabError(f"this build has no kernel for {base.shaper}")
    return dict(zip(settings, race([subject(library, item, drive) for item in settings], 3)))


def survey(library: Library, base: Setting, drive: float) -> list[Candidate]:
    costs = _costs(library, base, drive)
    return [replace(measure(library, item, drive), cost=cost) for item, cost in costs.items()]


def cheapest_few(library: Library, base: Setting, drive: float, limits: Limits) -> list[Candidate]:
    """Measures no more settings than it must. If none meets the limits, it gives the nearest."""
    costs = _costs(library, base, drive)

    def measured(setting: Setting, quick: bool = False) -> Candidate:
        return replace(measure(library, setting, drive, quick), cost=costs[setting])

    admitted: list[Candidate] = []
    others: list[Candidate] = []
    for setting in sorted(costs, key=costs.__getitem__):
        item = measured(setting, quick=True)
        item = measured(setting) if limits.admit(item) else item
        (admitted if limits.admit(item) else others).append(item)
        if len(admitted) == _FEW:
            break
    if admitted:
        return rank(library, admitted, drive, 0)
    close = sorted(others, key=limits.distance)[: 3 * _FEW]
    return sorted((measured(item.setting) for item in close), key=limits.distance)[:_FEW]


def rank(library: Library, items: list[Candidate], drive: float, within: float) -> list[Candidate]:
    """Cheapest first. The leaders are timed again with care, and so are the leaders among those
    that colour by no more than `within`."""
    items = sorted(items, key=lambda item: item.cost)
    faithful = [item for item in items if item.colouring <= within]
    if items:
        finalists = dict.fromkeys(items[:_FINALISTS] + faithful[:_FINALISTS])
        _time(library, list(finalists), drive, rounds=31)
    return sorted(items, key=lambda item: item.cost)
