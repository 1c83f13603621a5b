"""Straight-line programs over a window of samples, in single precision unless a graph says double.

A form is ordinary Python arithmetic on Values, which computes nothing and records nodes instead:

    x = Graph().window(2)  # x[0] is the newest sample
    with x[0].graph.step("the mean of the squares", "mean"):
        program = Program((x[0] * x[0] + x[1] * x[1]) * 0.5)

Equal nodes are shared, also when they differ only in time: a value is a node, how many samples ago
it is taken (its lag), and a sign. So x[1] * x[1] is the node of x[0] * x[0] at lag 1, and a loop
may keep it from the sample before. A product that feeds a sum becomes one fused multiply-add here,
so that every instruction set rounds in the same places. Nothing is ever reassociated: the way a
form writes a sum is the way it rounds.

The operations, by Node.op:

    x, constant, tap                   the input, a number, any other value given at run time
    add, sub, mul, div, sqrt, abs, min, max
    fma(a, b, c), fnma(a, b, c)        c + a b and c - a b
    below(a, b, then, otherwise)       `then` where a < b; there are no branches
    nonzero(a)                         a, or TINY in place of 0
    xor(a, b)                          of the bits, mostly to move a sign"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..numerics import single

TINY = 2.0**-126  # the smallest normal float: keeps a divisor from zero
Ref = tuple[int, int]  # node, lag

# In simple operations: what a vector divider displaces on current cores.
_COSTS = {
    "x": 0,
    "constant": 0,
    "tap": 0,
    "div": 5,
    "sqrt": 8,
    "below": 2,
    "nonzero": 2,
}
# How to work out, while recording, an operation whose arguments are all constants.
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
    data: float = 0.0  # a constant's value, or which run-time tap


@dataclass(frozen=True)
class Step:
    """A label for the reader of the generated C. It has no effect on what is computed, or when."""

    comment: str
    name: str  # a C identifier, to which each value adds a number


@dataclass
class Graph:
    """Nodes in the order of recording, so that each comes after its arguments."""

    nodes: list[Node] = field(default_factory=list)
    known: dict[Node, int] = field(default_factory=dict)
    steps: list[Step | None] = field(default_factory=list)  # where each node was first recorded
    current_step: Step | None = None
    double: bool = False
    inputs: list[str] = field(default_factory=list)  # the names of its taps, if `input` made them

    @contextmanager
    def step(self, comment: str, name: str = "t") -> Iterator[None]:
        """Labels the nodes that are recorded inside. The innermost step wins."""
        outer, self.current_step = self.current_step, Step(comment, name)
        try:
            yield
        finally:
            self.current_step = outer

    def make(self, op: str, *args: "Value", data: float = 0.0) -> "Value":
        """Records a node, or finds its equal. The lag that all its arguments share is moved out
        into the value, and arguments that commute are sorted, so that more nodes are equal."""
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
            self.steps.append(self.current_step)
        return Value(self, self.known[node], lag)

    def value(self, number: "Operand") -> "Value":
        if isinstance(number, Value):
            return number
        rounded = float(number) if self.double else single(number)
        return self.make("constant", data=rounded + 0.0)  # the sum turns -0 into 0

    def input(self, name: str) -> "Value":
        """A value that the C around the program declares under this name."""
        if name not in self.inputs:
            self.inputs.append(name)
        return self.make("tap", data=self.inputs.index(name))

    def window(self, length: int) -> list["Value"]:
        """The newest sample first."""
        return [Value(self, self.make("x").node, lag) for lag in range(length)]


@dataclass(frozen=True)
class Value:
    """A node, `lag` samples ago. Negation is only noted, since the next sum or product can
    usually absorb it."""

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
        """Without the noted negation."""
        return -self if self.negated else self

    def _factors(self) -> list["Value"]:
        """Those of a product, which a sum can fuse; none for anything else."""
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
        # Put the product to fuse in `a`: of two, the later one.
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


Operand = Value | float


def node_cost(node: Node) -> int:
    return _COSTS.get(node.op, 1)


class Program:
    """What one value depends on, in the order in which it was recorded."""

    def __init__(self, result: Value) -> None:
        result = result.unsigned()
        self.nodes = list(result.graph.nodes)
        self.steps = list(result.graph.steps)
        self.result: Ref = (result.node, result.lag)

    def args(self, ref: Ref) -> Iterator[Ref]:
        """The arguments of a node that is taken at a lag, each at its own lag."""
        for index, lag in self.nodes[ref[0]].args:
            yield index, 0 if self.nodes[index].op == "constant" else lag + ref[1]

    def needs(self, roots: list[Ref], carried: frozenset[int] = frozenset()) -> list[Ref]:
        """All that `roots` depend on, in a computable order. The past of a node in `carried` is
        kept from earlier samples, so it depends only on that node's present."""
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
        outer_step = graph.current_step
        made: dict[int, Value] = {}

        def at(ref: Ref) -> Value:
            return Value(graph, made[ref[0]].node, made[ref[0]].lag + ref[1])

        for index in sorted({index for index, _ in self.needs([self.result])}):
            node = self.nodes[index]
            graph.current_step = self.steps[index]
            made[index] = graph.make(node.op, *map(at, node.args), data=node.data)
            if changes and index in changes:
                made[index] = changes[index](made[index]).unsigned()
        graph.current_step = outer_step
        return at(self.result)

    def cost_with(self, carried: frozenset[int], shift: float) -> float:
        """The cost of a sample, if each past value of a carried node costs `shift`."""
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
        """How many are computed for each sample, whatever they cost."""
        carried = self.worth_carrying(2)
        refs = self.needs([self.result], carried)
        return sum(bool(self.nodes[i].args) and not (lag and i in carried) for i, lag in refs)

    @cached_property
    def history(self) -> int:
        """How many past samples it reads."""
        return max(lag for _, lag in self.needs([self.result]))
