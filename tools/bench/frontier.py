"""Cost against alias figure, for every way that each side has to clip."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from ..files import write_all
from ..library import BUILD, FACTORS, Library, Setting
from ..measure import alias_figure
from ..plotting import figure, render
from ..report import Table, at_least
from ..timing import Subject, race, subject
from . import peers
from .versus import wide_isas

LIMIT_DB = -100
PEERS = "JUCE + Faust"
Point = tuple[str, str, float, float]  # side, setting, ns, alias figure


def _peer(kind: str, factor: int, program: str, rejection_db: float, drive: float) -> Subject:
    inner = peers.faust(program, drive)
    return peers.juce(kind, factor, inner, rejection_db) if factor > 1 else inner


def _points(library: Library) -> list[Point]:
    makers: dict[tuple[str, str], Callable[[float], Subject]] = {}
    for isa, order, factor in product(wide_isas(library), range(4), FACTORS):
        setting = Setting("hardclip", order, factor, isa=isa)
        makers[f"deburr {isa}", setting.label] = partial(subject, library, setting)
    programs = ("clip", "hardclip", "hardclip2")
    for kind, factor, program, rejection in product(("IIR", "FIR"), FACTORS, programs, (0, 110)):
        if factor > 1 or (kind, rejection) == ("IIR", 0):
            stages = f"{kind} {factor}x{f' ({rejection} dB stages)' if rejection else ''} + "
            name = (stages if factor > 1 else "") + program
            makers[PEERS, name] = partial(_peer, kind, factor, program, rejection)
    times = race([make(4) for make in makers.values()], rounds=9)
    return [(*key, ns, alias_figure(make(10))) for (key, make), ns in zip(makers.items(), times)]


def _plot(points: list[Point]) -> None:
    page, (axes,) = figure(1)
    for side in dict.fromkeys(point[0] for point in points):
        mine = sorted((ns, alias) for name, _, ns, alias in points if name == side)
        best = [p for i, p in enumerate(mine) if all(p[1] < q[1] - 1 for q in mine[:i])]
        (line,) = axes.plot(*zip(*best), marker="o", label=side)
        axes.plot(*zip(*mine), ".", color=line.get_color(), alpha=0.35)
    axes.axhline(LIMIT_DB, color="grey", linestyle=":")
    axes.set(xscale="log", xlabel="cost (ns a frame)", ylabel="alias figure (dB)")
    axes.set_title("Hard clip at +20 dB: every setting, and each side's best for the cost")
    axes.legend()
    write_all({BUILD / "bench/cost-alias.svg": render(page, ".svg")})


def frontier(library: Library) -> Iterator[Table]:
    points = _points(library)
    _plot(points)
    ranked = sorted((p for p in points if p[3] <= LIMIT_DB), key=lambda p: -p[2])
    cheapest = {point[0]: point for point in ranked}
    table = Table(f"The cheapest hard clip with an alias figure of {LIMIT_DB} dB")
    for side, name, ns, alias in cheapest.values():
        table.rows.append({"side": side, "setting": name, "ns": ns, "alias, dB": alias})
        if side != PEERS and PEERS in cheapest:
            target = 13 if side.endswith("512") else 8
            table.rows[-1]["ratio"] = at_least(cheapest[PEERS][2] / ns, target)
    yield table
