"""A shaper's formula as text, for the head comments of its kernels."""

from textwrap import shorten

from ..frontend.curve import Curve
from ..frontend.evaluate import exact
from ..frontend.tree import COMPARISONS, Node
from ..frontend.shaper import Shaper

_LONGEST = 400  # characters
# How tightly each operator binds. Any other operation is written as a call.
_BINDING = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, 3), "+": 4, "-": 4, "*": 5, "/": 5}
_NEGATION, _POWER = 6, 7


def _infix(node: Node, least: int = 0) -> str:
    """In brackets if it binds less tightly than `least`."""
    if node.op == "x":
        return "x"
    if node.op == "number":
        text, binding = f"{node.value:.9g}", _NEGATION if node.value < 0 else _POWER + 1
    elif node.op == "neg":
        text, binding = "-" + _infix(node.args[0], _POWER), _NEGATION
    elif node.op == "^":
        text, binding = "^".join(_infix(arg, _POWER + 1) for arg in node.args), _POWER
    elif node.op in _BINDING:
        binding = _BINDING[node.op]
        text = f"{_infix(node.args[0], binding)} {node.op} {_infix(node.args[1], binding + 1)}"
    else:
        return f"{node.op}({', '.join(map(_infix, node.args))})"
    return f"({text})" if binding < least else text


def formula_text(shaper: Shaper) -> str:
    """With the values of its constants in place of their names."""
    source = shaper.source
    if isinstance(source, Curve):
        return f"f is {'cubic' if source.cubic else 'linear'} between {len(source.x)} points"
    text = "f(x) = " + shorten(_infix(source), _LONGEST)
    text += ", less its value at 0" if float(exact(source, 0)) else ""
    text += f", at {shaper.knob.name} = {shaper.knob.low:.9g} of its knob" if shaper.knob else ""
    return text + (f", with a period of {shaper.period:.9g}" if shaper.period else "")
