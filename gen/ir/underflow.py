"""Guards a program against denormals, which cost some CPUs a hundred cycles each.

The input stage rounds a shaper's samples to multiples of limits.GRID, so a product of two is a
normal float. One of three need not be: x^3 at x = 2^-50, say. But such a term is then far under the
error bound, and so a factor of it may be changed by much more than its own size, in two ways:

- a floor, v + g, for a value of one sign. It is free where v is a product and the CPU has FMA;
- a snap, (v + c) - c with c = 2^24 g, which rounds a small v to a multiple of g and keeps 0.

The program runs on quiet probes, and its first underflow is found. Reverse differentiation gives
the effect of each value on the output, and so the largest g that the value can bear. Of the values
that lead to the underflow, the one whose guard removes the most for its cost gets it. That repeats
until none is left."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..numerics import Array
from .program import TINY, Graph, Program, Ref, Value
from .simulate import trace

_LEAST_PRODUCT = 2.0**4 * TINY  # with room for the inputs that the probes do not try
_LEAST_RESULT = 2.0**36 * TINY  # the downsampling filters multiply it by their taps
_SHARE = 2.0**-27  # of the error bound's scale: what one guard may change
_LARGEST_GUARD = 2.0**-24
_DEPTH = 5  # how many operations before an underflow a guard is looked for
_FEW = 20  # windows of each underflow, on which guards are compared
_TRIES = 6  # guards against one underflow that may prove inaccurate
_MAX_WORK = 800_000  # operations simulated: a limit that is the same on any machine

# Each operation's derivatives with respect to its arguments.
_PARTIALS: dict[str, Callable[..., tuple[Any, ...]]] = {
    "add": lambda a, b: (1, 1),
    "sub": lambda a, b: (1, -1),
    "mul": lambda a, b: (b, a),
    "div": lambda a, b: (1 / b, -a / b / b),
    "sqrt": lambda a: (0.5 / np.sqrt(a),),
    "abs": lambda a: (np.copysign(1, a),),
    "min": lambda a, b: (a <= b, a > b),
    "max": lambda a, b: (a >= b, a < b),
    "fma": lambda a, b, c: (b, a, 1),
    "fnma": lambda a, b, c: (-b, -a, 1),
    "below": lambda a, b, then, otherwise: (0, 0, a < b, a >= b),
    "nonzero": lambda a: (1,),
    "xor": lambda a, b: (np.copysign(1, b) * (a != 0), np.copysign(1, a) * (b != 0)),
}
_ARITHMETIC = ("add", "sub", "mul", "div", "fma", "fnma")
_Guard = Callable[[Value], Value]


@dataclass(frozen=True)
class _Run:
    values: dict[Ref, Array]
    faults: dict[int, Array]  # for each node that underflows, in which windows

    @property
    def badness(self) -> float:
        """Mostly the number of places, since each may need a guard of its own."""
        return float(sum(4 + np.log2(mask.sum()) for mask in self.faults.values()))


def _under(value: Array, least: float) -> Array:
    return np.asarray((abs(value) < least) & (value != 0))


def _run(program: Program, windows: Array, least: float = _LEAST_PRODUCT) -> _Run:
    """Every window twice: with FMA, and then without."""
    rows = np.concatenate([windows, windows])
    values = trace(program, rows, np.arange(len(rows)) < len(windows))
    faults: dict[int, Array] = {}
    for ref, value in values.items():
        op = program.nodes[ref[0]].op
        if op not in _ARITHMETIC:
            continue
        a, b, *_ = (values[arg] for arg in program.args(ref))
        mask = _under(value, TINY)
        if op not in ("add", "sub"):
            wide = a.astype(float)
            mask = mask | _under(wide / b if op == "div" else wide * b, least)
        if mask.any():
            faults[ref[0]] = faults.get(ref[0], False) | mask
    mask = _under(values[program.result], _LEAST_RESULT)
    if mask.any():
        faults[program.result[0]] = faults.get(program.result[0], False) | mask
    return _Run(values, faults)


def _effects(program: Program, values: dict[Ref, Array]) -> dict[Ref, Any]:
    """The derivative of the result with respect to each value."""
    effects: dict[Ref, Any] = {program.result: 1.0}
    for ref in reversed(values):
        rule, args = _PARTIALS.get(program.nodes[ref[0]].op), list(program.args(ref))
        if rule and ref in effects:
            for arg, slope in zip(args, rule(*(values[arg].astype(float) for arg in args))):
                effects[arg] = effects.get(arg, 0.0) + effects[ref] * slope
    return effects


def _guard_step(graph: Graph, how: str) -> AbstractContextManager[None]:
    """A guard may fuse with the product that it guards, so its comment names that step too."""
    what = graph.current_step.comment if graph.current_step else "a small value"
    return graph.step(f"{what}; {how} against denormals", how)


def _floored(size: float, value: Value) -> Value:
    with _guard_step(value.graph, "floored"):
        return value + size


def _snapped(size: float, value: Value) -> Value:
    with _guard_step(value.graph, "snapped"):
        return (value + size * 2**24).unsigned().apply("sub", size * 2**24)


def _guards(
    program: Program, index: int, place: int, run: _Run, effects: dict[Ref, Any], allowed: Array
) -> Iterator[tuple[_Guard, float]]:
    """The guards that a node can bear and that may help at `place`, with their costs."""
    refs = [ref for ref in effects if ref[0] == index]
    if not refs or program.nodes[index].op == "constant":
        return
    values = np.array([np.broadcast_to(run.values[ref], len(allowed)) for ref in refs])
    bearable = np.array([allowed / abs(effects[ref]) for ref in refs])
    bearable[np.isnan(bearable)] = np.inf
    is_product = program.nodes[index].op == "mul"

    def size(limits: Array) -> float:
        return float(2 ** np.floor(np.log2(limits.min(initial=_LARGEST_GUARD))))

    # A snap changes no value by more than its own size.
    floor, snap = size(bearable), size(bearable[abs(values) > bearable])
    small = abs(values[:, run.faults[place]])
    least = small[small > 0].min(initial=np.inf)
    for sign in (1, -1):
        if floor > least and np.all(sign * values >= 0):
            yield partial(_floored, sign * floor), 0.4 if is_product else 1.0
    if snap > least:
        yield partial(_snapped, snap), 1.4 if is_product else 2.0


def _ancestors(program: Program, index: int) -> list[int]:
    """The node, and those up to _DEPTH operations before it."""
    found = {index}
    for _ in range(_DEPTH):
        found |= {arg for node in found for arg, _ in program.nodes[node].args}
    return sorted(found)


def underflows(program: Program, windows: Array) -> bool:
    """Whether any of these windows makes a denormal, with or without FMA."""
    with np.errstate(all="ignore"):
        return bool(_run(program, windows, TINY).faults)


def _trials(
    program: Program, place: int, run: _Run, effects: dict[Ref, Any], allowed: Array
) -> Iterator[tuple[Program, float]]:
    """The program with each guard that may cure node `place`, and the cost of that guard."""
    for index in _ancestors(program, place):
        for guard, cost in _guards(program, index, place, run, effects, allowed):
            yield Program(program.replay(Graph(), {index: guard})), cost


def guarded(
    program: Program, windows: Array, scale: Array, accurate: Callable[[Program], bool]
) -> Program:
    """With as few underflows on these windows as can be. `scale` is that of the error bound.

    A derivative misses how guards act on each other, so `accurate` has the last word on each."""
    allowed = _SHARE * np.concatenate([scale, scale])
    work = 0
    with np.errstate(all="ignore"):
        while work < _MAX_WORK and (run := _run(program, windows)).faults:
            effects = _effects(program, run.values)
            rows = [np.flatnonzero(mask)[:_FEW] % len(windows) for mask in run.faults.values()]
            few = windows[np.unique(np.concatenate(rows))]
            before = _run(program, few).badness
            best = None
            for place in sorted(run.faults):
                trials = list(_trials(program, place, run, effects, allowed))
                gains = [(before - _run(trial, few).badness) / cost for trial, cost in trials]
                work += len(run.values) * (len(trials) + 10)
                ranks = np.argsort(np.negative(gains), kind="stable")[:_TRIES]
                best = next(filter(accurate, (trials[i][0] for i in ranks if gains[i] > 0)), None)
                if best or work > _MAX_WORK:
                    break
            if not best:
                break
            program = best
    return program
