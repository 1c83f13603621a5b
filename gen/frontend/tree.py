"""A formula as a tree of operations. Every spelling is lowered to these."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

SMOOTH = ("sqrt", "exp", "expm1", "log", "log1p", "sin", "cos", "tanh", "atan", "asinh", "erf")
# Smooth within their domains. lambertw is the principal branch, and wrightomega(a) is W(exp(a)).
TRANSCENDENTAL = (
    *("sinh", "cosh", "tan", "asin", "acos", "atanh", "acosh"),
    *("log2", "log10", "exp2", "cbrt", "lambertw", "wrightomega"),
)
ROUNDINGS = ("floor", "ceil", "trunc", "round")  # round takes halves away from zero
REMAINDERS = ("fmod", "mod")  # of a by b: fmod has the sign of a, and mod that of b
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
CONDITIONS = (*COMPARISONS, "and", "or")


@dataclass(frozen=True)
class Node:
    """An operation on `args`; "number" holds `value`, and "x" is the input."""

    op: str
    args: tuple["Node", ...] = ()
    value: float = 0.0
    column: int = field(default=0, compare=False)
    depth: int = field(default=0, compare=False)
    line: int = field(default=0, compare=False)  # 0 in a formula of one line

    @property
    def place(self) -> str:
        """Where the user wrote it."""
        return f"line {self.line}, column {self.column}" if self.line else f"column {self.column}"

    @cached_property
    def size(self) -> int:
        """How many nodes `walk` yields."""
        return 1 + sum(arg.size for arg in self.args)

    def walk(self) -> Iterator["Node"]:
        """Every node, arguments first."""
        for arg in self.args:
            yield from arg.walk()
        yield self

    def varies(self) -> bool:
        return any(node.op == "x" for node in self.walk())


# The value on a path of a body that sets none: 0/0, a fault only if some x takes that path.
UNDEFINED = Node("/", (Node("number"), Node("number")))


def held(node: Node, low: float, high: float) -> Node:
    """The same formula from `low` to `high`, and flat outside."""
    if node.op == "x":
        raised = replace(node, op="max", args=(node, Node("number", value=low)))
        return replace(node, op="min", args=(raised, Node("number", value=high)))
    return replace(node, args=tuple(held(arg, low, high) for arg in node.args))
