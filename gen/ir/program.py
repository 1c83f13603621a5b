"""Straight-line single-precision programs over a window of samples.

Arithmetic on values records nodes. Equal nodes are shared, also when they differ only in time: a
value is a node, how many samples ago it is taken, and a sign. A product that feeds a sum becomes
one fused multiply-add here, so that every instruction set rounds in the same places."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..numerics import Array, single

TINY = 2.0**-126  # the smallest normal float: keeps a divisor from zero
Ref = tuple[int, int]  # node, lag

# In simple operations: what a vector divider or a gather displaces on current cores.
_COSTS = {
    "x": 0,
    "constant": 0,
    "tap": 0,
    "div": 5,
    "sqrt": 8,
    "lookup": 20,
    "below": 2,
    "nonzero": 2,
}
_FOLDS: dict[str, Callable[..., float]] = {
    "div": lambda a, b: float(a / b),
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
    "below": lambda a, b, then, otherwise: float(then if a < b else otherwise),
}


@dataclass(frozen=True)
class Node:
    op: str
    args: tuple[Ref, ...] = ()
    data: float = 0.0  # a constant's value, a lookup's table, or which run-time tap


@dataclass
class Graph:
    nodes: list[Node] = field(default_factory=list)
    known: dict[Node, int] = field(default_factory=dict)
    tables: list[Array] = field(default_factory=list)

    def make(self, op: str, *args: "Value", data: float = 0.0) -> "Value":
        plain = [arg.unsigned() for arg in args]
        numbers = [arg.constant for arg in plain]
        if op in _FOLDS and None not in numbers:
            return self.value(_FOLDS[op](*numbers))
        lag = min((arg.lag for arg in plain if arg.constant is None), default=0)
        refs = [(arg.node, arg.lag - lag if arg.constant is None else 0) for arg in plain]
        if op in ("add", "mul", "fma", "fnma", "min", "max", "xor"):
            refs[:2] = sorted(refs[:2])
        node = Node(op, tuple(refs), data)
        if node not in self.known:
            self.known[node] = len(self.nodes)
            self.nodes.append(node)
        return Value(self, self.known[node], lag)

    def value(self, number: "Operand") -> "Value":
        return (
            number
            if isinstance(number, Value)
            else self.make("constant", data=single(number) + 0.0)
        )

    def window(self, length: int) -> list["Value"]:
        """The newest sample first."""
        return [Value(self, self.make("x").node, lag) for lag in range(length)]


@dataclass(frozen=True)
class Value:
    graph: Graph = field(compare=False, repr=False)
    node: int
    lag: int = 0
    negated: bool = False
    __array_ufunc__ = None  # so that NumPy scalars defer to the operators below

    @property
    def constant(self) -> float | None:
        node = self.graph.nodes[self.node]
        return node.data if node.op == "constant" else None

    def unsigned(self) -> "Value":
        """The same number with its sign worked in."""
        return self.graph.make("sub", self.graph.value(0), -self) if self.negated else self

    def _bare(self) -> "Value":
        return -self if self.negated else self

    def _factors(self) -> list["Value"]:
        node = self.graph.nodes[self.node]
        args = node.args if node.op == "mul" else ()
        return [Value(self.graph, index, lag + self.lag) for index, lag in args]

    def __neg__(self) -> "Value":
        if self.constant is not None:
            return self.graph.value(0 - self.constant)
        return Value(self.graph, self.node, self.lag, not self.negated)

    def __add__(self, operand: "Operand") -> "Value":
        a, b, graph = self, self.graph.value(operand), self.graph
        if a.constant is not None and b.constant is not None:
            return graph.value(a.constant + b.constant)
        if a.constant == 0 or b.constant == 0:
            return b if a.constant == 0 else a
        if a._bare() == b._bare() and a.negated != b.negated:
            return graph.value(0)
        if b._factors() and (not a._factors() or b.node > a.node):
            a, b = b, a
        if b.negated and (a.negated or a._factors()):
            return -(-a + -b)
        if a._factors():
            return graph.make("fnma" if a.negated else "fma", *a._factors(), b)
        if a.negated or b.negated:
            return graph.make("sub", *((b, -a) if a.negated else (a, -b)))
        return graph.make("add", a, b)

    def __mul__(self, operand: "Operand") -> "Value":
        a, b = self, self.graph.value(operand)
        if a.constant is not None:
            a, b = b, a
        if a.constant is not None and b.constant is not None:
            return self.graph.value(a.constant * b.constant)
        if b.constant in (0, 1, -1):
            return b if b.constant == 0 else a if b.constant == 1 else -a
        if b.constant is not None and a.negated:
            a, b = -a, -b
        product = self.graph.make("mul", a._bare(), b._bare())
        return -product if a.negated != b.negated else product

    def __truediv__(self, operand: "Operand") -> "Value":
        if not isinstance(operand, Value):
            return self * (1 / operand)
        if self.constant == 0:
            return self
        quotient = self.graph.make("div", self._bare(), operand._bare())
        return -quotient if self.negated != operand.negated else quotient

    def __sub__(self, operand: "Operand") -> "Value":
        return self + -self.graph.value(operand)

    def __rsub__(self, operand: float) -> "Value":
        return -self + operand

    def __rtruediv__(self, operand: float) -> "Value":
        return self.graph.value(operand) / self

    def __abs__(self) -> "Value":
        return self.graph.make("abs", self._bare())

    __radd__ = __add__
    __rmul__ = __mul__

    def apply(self, op: str, *others: "Operand") -> "Value":
        return self.graph.make(op, self, *(self.graph.value(other) for other in others))

    def sqrt(self) -> "Value":
        return self.apply("sqrt")

    def min(self, other: "Operand") -> "Value":
        return self if other == np.inf else self.apply("min", other)

    def max(self, other: "Operand") -> "Value":
        return self if other == -np.inf else self.apply("max", other)

    def clip(self, low: float, high: float) -> "Value":
        return self.max(low).min(high)

    def nonzero(self) -> "Value":
        """Itself, or TINY in place of zero."""
        return self.apply("nonzero")

    def below(self, bound: "Operand", then: "Operand", otherwise: "Operand") -> "Value":
        return self.apply("below", bound, then, otherwise)

    def rounded(self) -> "Value":
        """The nearest integer, below 2^22: the sum has no bits left for a fraction."""
        shift = 1.5 * 2**23
        return (self + shift).unsigned().apply("sub", shift)

    def lookup(self, table: Array) -> "Value":
        """table[self], for whole numbers."""
        table = np.asarray(table, np.float32).ravel()
        if np.all(table == table[0]):
            return self.graph.value(float(table[0]))
        tables = self.graph.tables
        index = next((i for i, old in enumerate(tables) if np.array_equal(old, table)), len(tables))
        tables[index : index + 1] = [table]
        return self.graph.make("lookup", self, data=index)


Operand = Value | float


def node_cost(node: Node) -> int:
    return _COSTS.get(node.op, 1)


class Program:
    """What one value depends on, in the order in which it was recorded."""

    def __init__(self, result: Value) -> None:
        result = result.unsigned()
        self.nodes = list(result.graph.nodes)
        self.tables = result.graph.tables
        self.result: Ref = (result.node, result.lag)

    def args(self, ref: Ref) -> Iterator[Ref]:
        for index, lag in self.nodes[ref[0]].args:
            yield index, 0 if self.nodes[index].op == "constant" else lag + ref[1]

    def needs(self, roots: list[Ref], carried: frozenset[int] = frozenset()) -> list[Ref]:
        """All that `roots` take, in order. A carried node's past is had without computing it."""
        seen: set[Ref] = set()
        pending = list(roots)
        while pending:
            ref = pending.pop()
            if ref not in seen:
                seen.add(ref)
                pending += [(ref[0], 0)] if ref[1] and ref[0] in carried else self.args(ref)
        return sorted(seen)

    def replay(
        self, graph: Graph, changes: dict[int, Callable[[Value], Value]] | None = None
    ) -> Value:
        """Records it again in an empty graph, with the nodes in `changes` passed through those."""
        graph.tables = self.tables
        made: dict[int, Value] = {}

        def at(ref: Ref) -> Value:
            return Value(graph, made[ref[0]].node, made[ref[0]].lag + ref[1])

        for index in sorted({index for index, _ in self.needs([self.result])}):
            node = self.nodes[index]
            made[index] = graph.make(node.op, *map(at, node.args), data=node.data)
            if changes and index in changes:
                made[index] = changes[index](made[index]).unsigned()
        return at(self.result)

    def cost_with(self, carried: frozenset[int], shift: float) -> float:
        return sum(
            shift if lag and index in carried else node_cost(self.nodes[index])
            for index, lag in self.needs([self.result], carried)
        )

    def worth_carrying(self, shift: float) -> frozenset[int]:
        """The nodes whose past values are cheaper to keep, at `shift` each, than to recompute."""
        refs = self.needs([self.result])
        carried = frozenset(index for index, _ in refs if self.nodes[index].op == "x")
        repeated = {a[0] for a, b in zip(refs, refs[1:]) if a[0] == b[0]} - carried
        # Start from all, and let go of each that does not pay, the cheapest to recompute first.
        carried |= repeated
        best = self.cost_with(carried, shift)
        for index in sorted(repeated, key=lambda index: (node_cost(self.nodes[index]), index)):
            cost = self.cost_with(carried - {index}, shift)
            if cost <= best:
                carried, best = carried - {index}, cost
        return carried

    @cached_property
    def cost(self) -> float:
        """Roughly proportional to the time that a sample takes."""
        return self.cost_with(self.worth_carrying(2), 2)

    @cached_property
    def operations(self) -> int:
        carried = self.worth_carrying(2)
        refs = self.needs([self.result], carried)
        return sum(bool(self.nodes[i].args) and not (lag and i in carried) for i, lag in refs)

    @cached_property
    def history(self) -> int:
        """How many past samples it reads."""
        return max(lag for _, lag in self.needs([self.result]))
