"""Divided differences carried through a formula, without ever dividing by x_i - x_j.

The table g[x_i .. x_j] is g applied to the bidiagonal matrix that has the samples on its diagonal
and ones above, so products, inverses and roots follow the rules of triangular matrices."""

from collections.abc import Callable, Sequence
from functools import cache

from ..ir.program import Operand, Value
from .window import total

Table = Callable[[int, int], Value]  # (i, j), i <= j: the divided difference over x_i .. x_j


def square_plus(x: Sequence[Value], constant: float) -> Table:
    def entry(i: int, j: int) -> Value:
        if i == j:
            return x[i] * x[i] + constant
        return x[i] + x[j] if j == i + 1 else x[i].graph.value(j == i + 2)

    return entry


def plus(x: Sequence[Value], constant: float) -> Table:
    return lambda i, j: x[i] + constant if i == j else x[i].graph.value(j == i + 1)


def root(a: Table) -> Table:
    @cache
    def entry(i: int, j: int) -> Value:
        if i == j:
            return a(i, i).sqrt()
        rest = total([a(i, j), *(-entry(i, k) * entry(k, j) for k in range(i + 1, j))])
        return rest / (entry(i, i) + entry(j, j))

    return entry


def inverse(a: Table) -> Table:
    @cache
    def entry(i: int, j: int) -> Value:
        if i == j:
            return 1 / a(i, i)
        return -entry(i, i) * total([a(i, k) * entry(k, j) for k in range(i + 1, j + 1)])

    return entry


def row_times(row: Sequence[Value], a: Table) -> list[Value]:
    """From g[x_0 .. x_j] for each j to the same for g a: Leibniz's rule."""
    return [total([row[k] * a(k, j) for k in range(j + 1)]) for j in range(len(row))]


def unit_row(x: Sequence[Value]) -> list[Value]:
    """The row of the constant 1."""
    return [x[0].graph.value(j == 0) for j in range(len(x))]


def horner(coefficients: Sequence[Operand], z: Sequence[Value]) -> list[Value]:
    """P[z_0], P[z_0, z_1], ... for ascending coefficients: one multiply-add each per term."""
    sums = [z[0].graph.value(0)] * len(z)
    for coefficient in reversed(coefficients):
        sums = [s * node + below for s, node, below in zip(sums, z, [coefficient, *sums])]
    return sums


def compose(coefficients: Sequence[float], w: Table, centre: float, order: int) -> list[Value]:
    """P(w - centre)[x_i .. x_order] for each i: the chain rule, from Newton's form of P."""
    nodes = [w(i, i) - centre for i in range(order + 1)]
    newton = horner(coefficients, nodes[::-1])
    # term[i] is the product of (w - w_order) (w - w_(order-1)) ... over x_i .. x_order.
    term = [w(i, order) for i in range(order)]
    column = [newton[0] * 0] * order + [newton[0]]
    for coefficient in newton[1:]:
        column[: len(term)] = [value + coefficient * part for value, part in zip(column, term)]
        last = len(term) - 1
        term = [
            total([w(i, k) * term[k] for k in range(i + 1, last + 1)])
            + (nodes[i] - nodes[last]) * term[i]
            for i in range(last)
        ]
    return column


def dot(row: Sequence[Value], column: Sequence[Value]) -> Value:
    return total([a * b for a, b in zip(row, column)])
