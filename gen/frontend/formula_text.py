"""A shaper's formula as text, as it was understood: for the report and its kernels' comments."""

import math
from textwrap import shorten

from .curve import Curve
from .evaluate import exact
from .shaper import Shaper
from .tree import COMPARISONS, Node

_LONGEST = 400  # characters
# How tightly each operator binds. Any other operation is written as a call.
_BINDING = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, 3), "+": 4, "-": 4, "*": 5, "/": 5}
_NEGATION, _POWER = 6, 7
_NAMED = {math.pi: "pi", math.e: "e"}


def infix(node: Node, least: int = 0) -> str:
    """In brackets if it binds less tightly than `least`."""
    if node.op == "x":
        return "x"
    if node.op == "min" and node.args[0].op == "max":
        return infix(Node("clip", (*node.args[0].args, node.args[1])))
    if node.op == "number":
        text = _NAMED.get(node.value, f"{node.value:.9g}")
        binding = _NEGATION if node.value < 0 else _POWER + 1
    elif node.op == "neg":
        text, binding = "-" + infix(node.args[0], _POWER), _NEGATION
    elif node.op == "^":
        text, binding = "^".join(infix(arg, _POWER + 1) for arg in node.args), _POWER
    elif node.op in _BINDING:
        binding = _BINDING[node.op]
        text = f"{infix(node.args[0], binding)} {node.op} {infix(node.args[1], binding + 1)}"
    else:
        return f"{node.op}({', '.join(map(infix, node.args))})"
    return f"({text})" if binding < least else text


def formula_text(shaper: Shaper) -> str:
    """With the values of its constants in place of their names."""
    source = shaper.source
    if isinstance(source, Curve):
        return f"f is {'cubic' if source.cubic else 'linear'} between {len(source.x)} points"
    text = "f(x) = " + shorten(infix(source), _LONGEST)
    text += ", less its value at 0" if float(exact(source, 0)) else ""
    text += f", at {shaper.knob.name} = {shaper.knob.low:.9g} of its knob" if shaper.knob else ""
    return text + (f", with a period of {shaper.period:.9g}" if shaper.period else "")
