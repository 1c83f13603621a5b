"""Finds a formula's breakpoints: where it changes branch or may be singular.

They are read from its structure, not guessed from its values. Each operation that is not smooth
everywhere has a switch, an expression that is 0 where it is not: a - b for min(a, b) or a < b, the
argument of abs or sqrt, the divisor of a quotient. A scan finds where each switch changes sign, and
bisection refines that. A root is kept if the formula simplifies differently on its two sides, or is
singular there. So max(abs(x), 1) has the candidates -1, 0 and 1, and loses 0, on both sides of
which it is the constant 1.

A rounding or a remainder has a count in place of a switch: a whole number that changes at each
step. Steps are only sought where they show in the result, so clip(round(x), -1, 1) has few."""

from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from ..errors import Endless
from ..numerics import Array
from .evaluate import quick
from .tree import COMPARISONS, REMAINDERS, ROUNDINGS, Node

MAX_KINKS = 500  # and a few more for each step
MAX_STEPS = 65536
_SPARE_STEPS = 64  # at the ends of a crusher's range, or just beyond
_ONE = Node("number", value=1.0)
# The functions that are singular where their argument has one value.
_EDGES = {
    **dict.fromkeys(("^", "sqrt", "cbrt", "log", "log2", "log10"), 0.0),
    **{"log1p": -1.0, "acosh": 1.0, "lambertw": -1 / np.e},
}
_WITHIN_ONE = ("asin", "acos", "atanh")
_SINGULAR = ("/", "tan", *_EDGES, *_WITHIN_ONE)
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


@lru_cache(maxsize=4)
def scan_grid(reach: float) -> Array:
    """Steps of 2^-10 up to 16, and 512 to the octave from 2^-30 up."""
    points = np.concatenate(
        [np.arange(1, 2**14) / 2**10, 2 ** (np.arange(-15360, 11777) / 512)]
    )
    points = np.concatenate([points[points < reach], np.linspace(0, reach, 4097)])
    grid: Array = np.unique(np.concatenate([-points, points]))
    grid.flags.writeable = False
    return grid


def _switch(node: Node) -> Node | None:
    """The expression at whose zeros `node` is not smooth."""
    if node.op in (*COMPARISONS, "min", "max"):
        return Node("-", node.args)
    if node.op == "^" and node.args[1].op == "number" and node.args[1].value.is_integer():
        return None
    if node.op == "tan":
        return Node("cos", node.args)
    if node.op in _WITHIN_ONE:
        inner = node.args[0]
        if inner.op in ("sin", "cos"):  # these only touch +-1, where the other one changes sign
            return Node("cos" if inner.op == "sin" else "sin", inner.args)
        return Node("-", (Node("abs", node.args), _ONE))
    if _EDGES.get(node.op):
        return Node("-", (node.args[0], Node("number", value=_EDGES[node.op])))
    if node.op in ("abs", "sign", *_SINGULAR):
        return node.args[node.op == "/"]
    return None


def _count(node: Node) -> Node | None:
    """The whole number at whose changes `node` jumps."""
    if node.op in REMAINDERS:
        return Node("floor" if node.op == "mod" else "trunc", (Node("/", node.args),))
    return node if node.op in ROUNDINGS else None


def _with(formula: Node, old: Node, new: Node) -> Node:
    if formula == old:
        return new
    return replace(formula, args=tuple(_with(arg, old, new) for arg in formula.args))


def _matters(formula: Node, node: Node, grid: Array) -> Array:
    """For each gap of the grid, whether a step in `node` would show at either end."""
    if node.op in COMPARISONS:
        others = [replace(node, op=_OPPOSITES[node.op])]
    else:
        step = node.args[1] if node.op in REMAINDERS else _ONE
        others = [Node(op, (node, step)) for op in "+-"]
    y, shows = quick(formula, grid), np.zeros(len(grid), bool)
    for other in others:
        with np.errstate(all="ignore"):
            change = abs(quick(_with(formula, node, other), grid) - y)
        shows |= np.isfinite(y) & ~(change <= 1e-13 * abs(y))
    return np.asarray(shows[:-1] | shows[1:])


def _steps(formula: Node, node: Node, count: Node, grid: Array) -> Array:
    """Where `count` changes. A gap is halved, and each half in which it changes is kept."""
    x = grid.astype(np.longdouble)
    counts = quick(count, x)
    with np.errstate(all="ignore"):
        changes = np.nan_to_num(abs(np.diff(counts)), posinf=0) * _matters(formula, node, grid)
    index = np.flatnonzero(changes)
    low, high, first, last = x[index], x[index + 1], counts[index], counts[index + 1]
    roots = [np.zeros(0)]
    while len(low):
        if sum(map(len, roots)) + np.minimum(abs(last - first), 1e6).sum() > 4 * MAX_STEPS:
            raise Endless(f"{node.place}: more than {MAX_STEPS} steps")
        middle = (low + high) / 2
        between = quick(count, middle)
        low, high = np.append(low, middle), np.append(middle, high)
        first, last = np.append(first, between), np.append(between, last)
        changing = abs(last - first) > 0
        found = high - low <= np.maximum(2.0**-58 * abs(high), 2.0**-80)
        roots.append(high[changing & found].astype(float))
        low, high, first, last = (a[changing & ~found] for a in (low, high, first, last))
    return np.concatenate(roots)


def _roots(formula: Node, node: Node, switch: Node, grid: Array, most: int) -> Array:
    """Where `switch` changes sign between points of the grid, by bisection."""

    def state(x: Array) -> Array:
        return np.asarray(np.nan_to_num(np.sign(quick(switch, x)), nan=2))

    states = state(grid)
    index = np.flatnonzero(states[:-1] != states[1:])
    # State 2 is NaN. Overflow is no breakpoint, and the edge of a domain has a switch of its own.
    index = index[(states[index] != 2) & (states[index + 1] != 2)]
    if len(index) > MAX_KINKS:
        index = index[_matters(formula, node, grid)[index]]
    low, high = grid[index].astype(np.longdouble), grid[index + 1].astype(np.longdouble)
    for _ in range(64 if 0 < len(index) <= 2 * most else 0):
        middle = (low + high) / 2
        same = state(middle) == states[index]
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    return np.asarray(high.astype(float))


def _merged(*roots: Array) -> Array:
    x = np.concatenate(roots)
    return np.asarray(np.unique(np.where(abs(x) < 1e-15, 0.0, x)))


def _distinct(x: Array) -> Array:
    return np.asarray(x[np.diff(x, prepend=-np.inf) > 1e-12 * abs(x)])


def _candidates(formula: Node, reach: float) -> tuple[Array, Array]:
    """The roots of all switches, and the steps."""
    grid = scan_grid(reach)
    kinks: Array = np.zeros(0)
    steps: Array = np.zeros(0)
    for node in dict.fromkeys(node for node in formula.walk() if node.args and node.varies()):
        switch, count = _switch(node), _count(node)
        if not (count or switch and switch.varies()):
            continue
        # Inner roots join the grid, so that where(abs(x - 3) < 1e-6, ...) is seen.
        beside = np.outer([1 - 1e-9, 1 + 1e-9], np.append(steps, kinks) if count else steps)
        points = np.union1d(grid, np.append(kinks, beside))
        most = MAX_KINKS + 3 * len(steps)
        if count:
            steps = _distinct(_merged(steps, _steps(formula, node, count, points)))
        elif switch:
            kinks = _merged(kinks, _roots(formula, node, switch, points, most))
        if len(steps) > MAX_STEPS + _SPARE_STEPS:
            raise Endless(f"{node.place}: more than {MAX_STEPS} steps")
        if len(kinks) > most:
            raise Endless(f"more than {most} kinks, from x = {min(abs(kinks)):.7g} outwards")
    return kinks, steps


def _branch(node: Node, x: Array) -> Node:
    """The formula with every choice made as it is at the one point x."""
    if node.op == "where":
        return _branch(node.args[1 if quick(node.args[0], x)[0] else 2], x)
    if node.op in ("min", "max"):
        less = quick(node.args[0], x)[0] < quick(node.args[1], x)[0]
        return _branch(node.args[0 if less == (node.op == "min") else 1], x)
    if node.op in ("sign", *ROUNDINGS):
        return Node("number", value=float(quick(node, x)[0]))
    args = tuple(_branch(arg, x) for arg in node.args)
    if node.op == "abs":
        return args[0] if quick(args[0], x)[0] >= 0 else Node("neg", args)
    return Node(node.op, args, node.value)


def _singular(node: Node, x: float) -> bool:
    """Whether a divisor, or the argument of a root, power or logarithm, is at its limit at x."""
    switches = [_switch(part) for part in node.walk() if part.op in _SINGULAR]
    point = np.array([x])
    return any(abs(quick(switch, point)[0]) < 1e-12 for switch in switches if switch)


def find_breakpoints(formula: Node, reach: float) -> list[float]:
    """Ascending, strictly inside [-reach, reach]."""
    kinks, steps = _candidates(formula, reach)
    found = _merged(kinks, steps)
    found = _distinct(found[abs(found) < reach * (1 - 1e-9)])
    ahead = np.append(steps, np.inf)[np.searchsorted(steps, found)]
    kept = ahead - found <= 1e-11 * abs(found)
    if (~kept).sum() > MAX_KINKS:  # too many to look into, and a needless one does no harm
        return list(found.tolist())
    bounds = np.concatenate([[-reach], found, [reach]])
    # Look near the origin's end of each piece, before anything overflows or saturates.
    near = np.clip(0, bounds[:-1], bounds[1:])
    ends = np.clip(bounds[:-1], near - 1, near + 1), np.clip(bounds[1:], near - 1, near + 1)
    # The golden section is unlikely to be a special point of anybody's formula.
    inside = 0.618 * ends[0] + 0.382 * ends[1]
    branch = cache(lambda piece: _branch(formula, inside[piece : piece + 1]))
    for i in np.flatnonzero(~kept):
        kept[i] = branch(i) != branch(i + 1) or _singular(branch(i), found[i])
    return list(found[kept].tolist())
