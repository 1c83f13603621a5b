"""Finds a formula's period, where it plainly has one.

An operation that repeats every T, applied to something that grows as s x, repeats every T / |s|.
The candidates are the least common multiple of those, and twice that for a sign that alternates, as
in (-1)^floor(x). One is kept if the formula's values bear it out, which also settles what the
structure leaves open: fmod(x, 2) does not repeat across 0."""

import math
from fractions import Fraction

import numpy as np

from ..limits import REACH
from .breakpoints import scan_grid
from .evaluate import quick
from .tree import REMAINDERS, ROUNDINGS, Node

_SHORTEST, _LONGEST = 0.1, 1e5  # a shorter period is taken several times over
_TURNS = {"sin": 2 * math.pi, "cos": 2 * math.pi, "tan": math.pi, **dict.fromkeys(ROUNDINGS, 1.0)}
_FAR = np.array([REACH * 0.618], np.longdouble)


def _far_out(node: Node) -> float:
    return float(quick(node, _FAR)[0])


def _slope(node: Node) -> float:
    """The mean slope for large x, if it is a straight line plus something bounded."""
    op, args = node.op, node.args
    if op == "where":
        return _slope(args[1 if _far_out(args[0]) else 2])
    if op in ("min", "max"):
        return _slope(args[_far_out(args[0]) != _far_out(node)])
    if op in ("neg", "abs"):
        return _slope(args[0]) * (-1 if op == "neg" or _far_out(args[0]) < 0 else 1)
    if op in ("+", "-"):
        return _slope(args[0]) + _slope(args[1]) * (1 if op == "+" else -1)
    if op == "*":
        return _slope(args[0]) * _far_out(args[1]) + _slope(args[1]) * _far_out(args[0])
    if op == "/":
        return _slope(args[0]) / (_far_out(args[1]) or math.inf)
    return _slope(args[0]) if op in ROUNDINGS else float(op == "x")


def _candidate(formula: Node) -> float:
    common = 0.0
    for node in formula.walk():
        if node.op not in (*_TURNS, *REMAINDERS):
            continue
        turn, slope = _TURNS.get(node.op) or _far_out(node.args[1]), _slope(node.args[0])
        own = abs(turn / slope) if slope else 0.0
        if 1e-9 < own <= _LONGEST:
            common = (common or own) * Fraction(own / (common or own)).limit_denominator().numerator
            if not 0 < common <= _LONGEST:
                return 0.0
    return common and common * math.ceil(_SHORTEST / common)


def _repeats(formula: Node, period: float) -> bool:
    x = scan_grid(REACH).astype(np.longdouble) * (math.e / 2.75)  # off any jumps
    x = x[abs(x) > period / 2]
    turns = np.floor(x / period + 0.5)
    y, repeated = quick(formula, x), quick(formula, x - turns * period)
    if not (np.isfinite(y).all() and np.isfinite(repeated).all()):
        return False
    # The period is itself rounded, so the phase drifts with each turn.
    allowed = 1e-12 * np.ptp(repeated) * np.maximum(1e3, abs(turns))
    return bool(np.all(abs(y - repeated) < allowed))


def find_period(formula: Node) -> float:
    """0 if none is found."""
    period = _candidate(formula)
    return next((p for p in (period, 2 * period) if p and _repeats(formula, p)), 0.0)
