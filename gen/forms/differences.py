"""Divided differences carried through a formula, without ever dividing by x_i - x_j.

The identity. Collect the divided differences g[x_i .. x_j], i <= j, in an upper triangular matrix:
the table of g. The table of x itself has the samples on its diagonal and ones just above, and
Opitz's formula says that the table of any g is g applied to that matrix. So tables add, multiply
and invert as matrices do, much as automatic differentiation carries derivatives. With sums over k:

    product   (a b)[i..j] = sum of a[i..k] b[k..j],  i <= k <= j          (Leibniz's rule)
    r = 1/a   r[i..j] = -r[i] (sum of a[i..k] r[k..j]),  i < k <= j       (solve a r = 1)
    s^2 = a   s[i..j] = (a[i..j] - sum of s[i..k] s[k..j]) / (s[i] + s[j]),  i < k < j

Why nothing cancels. The only divisors are a[i] and s[i] + s[j], which the forms keep positive. No
rule subtracts a value at one sample from that at another and then divides by their distance. Where
samples coincide, the rules are those of Taylor series.

A worked case. At x = (0, 3), a = x^2 + 16 has the values 16 and 25, and a[0, 1] = 0 + 3. Its root s
has the values 4 and 5, and s[0, 1] = 3 / (4 + 5) = 1/3. Then r = 1 / s has the values 1/4 and 1/5,
and r[0, 1] = -(1/4) (1/3) (1/5) = -1/60, which is indeed (1/5 - 1/4) / 3.

The mean needs only the corner g[x_0 .. x_p]. So of a product's first factor only the top row is
kept, and of its last only the right column; the corner is their `dot`. Tables are lazy, and record
only the entries that are asked for.

Sources: Opitz, "Steigungsmatrizen", ZAMM, 1964; de Boor, "Divided differences", 2005."""

from collections.abc import Callable, Sequence
from functools import cache

from ..ir.program import Operand, Value
from .window import total

Table = Callable[[int, int], Value]  # (i, j), i <= j: the divided difference over x_i .. x_j


def labelled(table: Table, x: Sequence[Value], formula: str, name: str) -> Table:
    """The same table, whose entries are a step of their own wherever they are first needed."""

    def entry(i: int, j: int) -> Value:
        what = f"{name} = {formula}" if i == j else f"divided differences of {name}"
        with x[0].graph.step(what, name if i == j else f"d{name}"):
            return table(i, j)

    return entry


def square_plus(x: Sequence[Value], constant: float) -> Table:
    """The table of x^2 + constant."""

    def entry(i: int, j: int) -> Value:
        if i == j:
            return x[i] * x[i] + constant
        return x[i] + x[j] if j == i + 1 else x[i].graph.value(j == i + 2)

    return entry


def plus(x: Sequence[Value], constant: float) -> Table:
    """The table of x + constant."""
    return lambda i, j: x[i] + constant if i == j else x[i].graph.value(j == i + 1)


def root(a: Table) -> Table:
    """The table of the square root of a positive function."""

    @cache
    def entry(i: int, j: int) -> Value:
        if i == j:
            return a(i, i).sqrt()
        rest = total([a(i, j), *(-entry(i, k) * entry(k, j) for k in range(i + 1, j))])
        return rest / (entry(i, i) + entry(j, j))

    return entry


def inverse(a: Table) -> Table:
    """The table of 1 / a."""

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
    """P[z_0], P[z_0, z_1], ... for ascending coefficients, by Horner's rule on a row.

    With one point this is plain evaluation. With equal points it gives P's Taylor coefficients."""
    sums = [z[0].graph.value(0)] * len(z)
    for coefficient in reversed(coefficients):
        sums = [s * node + below for s, node, below in zip(sums, z, [coefficient, *sums])]
    return sums


def compose(coefficients: Sequence[float], w: Table, centre: float, order: int) -> list[Value]:
    """The column P(w - centre)[x_i .. x_order], for each i: the chain rule.

    Newton's form about the values of w is P = P[w_p] + P[w_p, w_(p-1)] (w - w_p) + ... Its terms
    past the p-th vanish at every sample, so however long P is, p products of tables will do."""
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
    """The last divided difference of a product, from one factor's row and the other's column."""
    return total([a * b for a, b in zip(row, column)])
