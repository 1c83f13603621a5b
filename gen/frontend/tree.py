"""A formula as a tree of operations. Every spelling is lowered to these."""

from collections.abc import Iterator
from dataclasses import dataclass, field

SMOOTH = ("sqrt", "exp", "expm1", "log", "log1p", "sin", "cos", "tanh", "atan", "asinh", "erf")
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

    def walk(self) -> Iterator["Node"]:
        """Every node, arguments first."""
        for arg in self.args:
            yield from arg.walk()
        yield self

    def varies(self) -> bool:
        return any(node.op == "x" for node in self.walk())
