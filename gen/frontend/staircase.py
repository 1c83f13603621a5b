"""Ends the steps of a crusher that has no clamp, such as round(8 * x) / 8.

A table cannot hold steps without end. But far out each is a tiny share of the output, so beyond
MAX_STEPS / 2 steps to each side the staircase gives way to the line through the middle of its
steps. That errs by half a step, which there is 1 / MAX_STEPS of the value."""

from dataclasses import replace

import numpy as np

from ..limits import REACH
from .breakpoints import MAX_STEPS, scan_grid
from .evaluate import quick
from .tree import REMAINDERS, ROUNDINGS, Node

ERROR = 2 / MAX_STEPS  # relative to |f|; it leaves room for a curve after the crusher


def _of(op: str, *args: Node | float) -> Node:
    return Node(op, tuple(a if isinstance(a, Node) else Node("number", value=a) for a in args))


def _ramped(node: Node) -> Node:
    node = replace(node, args=tuple(map(_ramped, node.args)))
    if node.op not in (*ROUNDINGS, *REMAINDERS):
        return node
    a = node.args[0]
    towards_zero = _of("*", _of("sign", a), 0.5)
    if node.op == "mod":
        count, middle = _of("/", *node.args), _of("*", node.args[1], 0.5)
    elif node.op == "fmod":
        count, middle = _of("/", *node.args), _of("*", _of("abs", node.args[1]), towards_zero)
    else:
        drops: dict[str, Node | float] = {"floor": 0.5, "ceil": -0.5, "trunc": towards_zero}
        count, middle = a, _of("-", a, drops.get(node.op, 0.0))
    return _of("where", _of("<=", _of("abs", count), MAX_STEPS / 2), node, middle)


def with_ramps(formula: Node) -> Node | None:
    """None unless that changes the formula, and by no more than ERROR."""
    ramped = _ramped(formula)
    x = scan_grid(REACH) * (np.e / 2.75)  # off any jumps
    y, other = quick(formula, x), quick(ramped, x)
    with np.errstate(all="ignore"):
        close = np.all(abs(other - y) <= ERROR * abs(y - quick(formula, np.zeros(1))))
    return ramped if close and np.any(other != y) else None
