"""Finds a formula's breakpoints: where it changes branch or may be singular.

They are read from its structure, not guessed from its values. Each operation that is not smooth
everywhere has a switch, an expression that is 0 where it is not: a - b for min(a, b) or a < b, the
argument of abs or sqrt, the divisor of a quotient. A scan finds where each switch changes sign, and
bisection refines that. A root is kept if the formula simplifies differently on its two sides, or is
singular there. So max(abs(x), 1) has the candidates -1, 0 and 1, and loses 0, on both sides of
which it is the constant 1."""

import numpy as np

from ..errors import GeneratorError
from ..numerics import Array
from .evaluate import quick
from .tree import COMPARISONS, Node

MAX_BREAKPOINTS = 500
_SINGULAR = ("/", "^", "sqrt", "log", "log1p")


def scan_grid(reach: float) -> Array:
    """Steps of 2^-10 up to 16, and 512 to the octave from 2^-30 up."""
    points = np.concatenate(
        [np.arange(1, 2**14) / 2**10, 2 ** (np.arange(-15360, 11777) / 512)]
    )
    points = np.concatenate([points[points < reach], np.linspace(0, reach, 4097)])
    return np.asarray(np.unique(np.concatenate([-points, points])))


def _switch(node: Node) -> Node | None:
    """The expression at whose zeros `node` is not smooth."""
    if node.op in (*COMPARISONS, "min", "max"):
        return Node("-", node.args)
    if node.op == "log1p":
        return Node("+", (node.args[0], Node("number", value=1.0)))
    if node.op == "^" and node.args[1].op == "number" and node.args[1].value.is_integer():
        return None
    if node.op in ("abs", "sign", *_SINGULAR):
        return node.args[node.op == "/"]
    return None


def _roots(switch: Node, grid: Array) -> Array:
    """Where `switch` changes sign between points of the grid, by bisection."""

    def state(x: Array) -> Array:
        return np.asarray(np.nan_to_num(np.sign(quick(switch, x)), nan=2))

    states = state(grid)
    index = np.flatnonzero(states[:-1] != states[1:])
    # State 2 is NaN. Overflow is no breakpoint, and the edge of a domain has a switch of its own.
    index = index[(states[index] != 2) & (states[index + 1] != 2)]
    low, high = grid[index].astype(np.longdouble), grid[index + 1].astype(np.longdouble)
    for _ in range(64 if 0 < len(index) <= 2 * MAX_BREAKPOINTS else 0):
        middle = (low + high) / 2
        same = state(middle) == states[index]
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    roots = high.astype(float)
    return np.asarray(np.where(abs(roots) < 1e-15, 0.0, roots))


def _branch(node: Node, x: Array) -> Node:
    """The formula with every choice made as it is at the one point x."""
    if node.op == "where":
        return _branch(node.args[1 if quick(node.args[0], x)[0] else 2], x)
    if node.op in ("min", "max"):
        less = quick(node.args[0], x)[0] < quick(node.args[1], x)[0]
        return _branch(node.args[0 if less == (node.op == "min") else 1], x)
    if node.op == "sign":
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
    grid = scan_grid(reach)
    found: Array = np.zeros(0)
    for switch in dict.fromkeys(_switch(node) for node in formula.walk()):
        if switch and switch.varies():
            # Inner roots join the grid, so that where(abs(x - 3) < 1e-6, ...) is seen.
            found = np.union1d(found, _roots(switch, np.union1d(grid, found)))
            if len(found) > MAX_BREAKPOINTS:
                raise GeneratorError(
                    f"more than {MAX_BREAKPOINTS} kinks, from x = {min(abs(found)):.7g} outwards; "
                    "if the shaper repeats, declare its period"
                )
    found = found[abs(found) < reach * (1 - 1e-9)]
    found = found[np.diff(found, prepend=-np.inf) > 1e-12 * abs(found)]
    bounds = np.concatenate([[-reach], found, [reach]])
    # Look near the origin's end of each piece, before anything overflows or saturates.
    near = np.clip(0, bounds[:-1], bounds[1:])
    ends = np.clip(bounds[:-1], near - 1, near + 1), np.clip(bounds[1:], near - 1, near + 1)
    # The golden section is unlikely to be a special point of anybody's formula.
    branches = [_branch(formula, np.array([x])) for x in 0.618 * ends[0] + 0.382 * ends[1]]
    return [
        float(x)
        for x, left, right in zip(found, branches, branches[1:])
        if left != right or _singular(left, x)
    ]
