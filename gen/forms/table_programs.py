"""The programs of the kernel that reads its curve from a table, in double precision.

A table has f as cubic cells, each with its third antiderivative (kernels/curve/table.h). With 29
bits more than the output needs, the textbook formula can be used after all, wherever it is known
to be safe. Each window takes the first of these ways that suits it:

1. All its samples lie in one cell. The mean is then a divided difference of one polynomial, which
   Horner's scheme gives without a division (differences.py). This takes silence, held samples and
   most of a slow signal.

2. Lagrange's form of the divided difference, with G = p! Fp,

       y = sum of G(xi) Ci / V,   V = the product of all xa - xb with a < b,

   and Ci = +-V without the factors that have xi. G(x) is rounded as a number of size |x|^p would
   be, so the rounding grows by sum |xi|^p |Ci| / |V|. That is worked out too, and the quotient is
   kept where it is under the table's limit. Kinks and jumps need no care, as G is exact across
   them. At order 3, the samples must be about 0.2% apart.

3. Close samples that lie in a few cells, such as on either side of a kink: f is integrated against
   the B-spline cell by cell, with Gauss's rule. No weight is negative, so nothing cancels.

4. The rest, such as two equal samples and one far away, goes to kernels/curve/table_mean.c.

A curve that repeats is looked up at u = x - k period. Within one period, G(u) serves as it is.
Across periods it would jump, so a polynomial, the drift, is taken off to leave a part that repeats.
The drift's own divided difference is the mean of f.

Worked case: hard clip, order 2, on 0, 1, 3. G = 2 F2 is 0, 1/3 and 19/3 there, C = -2, 3, -1 and
V = -6. So y = (1 - 19/3) / -6 = 8/9, and the rounding grows by (3 + 9) / 6 = 2.

Sources: Bilbao, Esqueda, Parker and Välimäki, "Antiderivative Antialiasing for Memoryless
Nonlinearities", 2017, for the quotient; de Boor, "Divided Differences", 2005, for the rest."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from math import comb

from ..ir.program import Graph, Value
from ..numerics import gauss
from .differences import horner
from .window import ascending, inverse_gap, masses, total

Outputs = dict[str, Value]  # by their names in C


def _inputs(graph: Graph, stem: str, count: int) -> list[Value]:
    return [graph.input(f"{stem}{k}") for k in range(count)]


def _product(factors: list[Value]) -> Value:
    return reduce(Value.__mul__, factors)


def _lowered(terms: Sequence[Value | float], order: int) -> list[Value | float]:
    """From the powers of 3! F3 to those of order! F_order, by differentiating."""
    drop = 3 - order
    return [term * (comb(k, drop) / comb(3, drop)) for k, term in enumerate(terms) if k >= drop]


def in_cell(order: int, repeats: bool, starts: bool) -> Outputs:
    """For each sample u0, from its cell: all that `fraction` needs of it. If it `starts` a window,
    also the mean over that, should the samples after it lie in the same cell."""
    graph = Graph(double=True)
    u, anchor = _inputs(graph, "u", order + 1 if starts else 1), graph.input("anchor")
    with graph.step("Horner's scheme, with its divided differences", "horner"):
        terms = _lowered(_inputs(graph, "term", 7), order)
        differences = horner(terms, [sample - anchor for sample in u])
    if not order:
        return {"y": _snapped(differences[0])}
    with graph.step("the size of its rounding", "size"):
        weight = abs(_product([u[0]] * order)) if order % 2 else u[0] * u[0]
    outputs = {"antiderivative": differences[0], "weight": weight}
    if starts:
        outputs["one_cell"] = differences[-1]
    if repeats:
        with graph.step("without the drift", "drifting"):
            drift = horner(_lowered([0.0, *_inputs(graph, "drift", 3)], order), u[:1])[0]
            outputs["repeating"] = differences[0] - drift
    return outputs


def _snapped(y: Value) -> Value:
    """Rounded to a grid far under the error bound, so that as a float it is no denormal."""
    snap = y.graph.input("snap")
    with y.graph.step("leave nothing that would be a denormal", "snapped"):
        return (y + snap).unsigned().apply("sub", snap)


def _spread(labels: list[Value]) -> Value:
    """Under 1/2 if these whole numbers are all the same."""
    return total([(labels[0] - other) * (labels[0] - other) for other in labels[1:]])


def fraction(order: int, repeats: bool) -> Outputs:
    """The dividend and divisor of way 2. The divisor is NaN where that way is not safe."""
    graph = Graph(double=True)
    count = order + 1
    x, values, weights = (_inputs(graph, stem, count) for stem in ("x", "value", "weight"))
    outputs = {}
    least_weight = graph.value(0)
    if repeats:
        with graph.step("across periods, take the part that repeats", "across"):
            across = _spread(_inputs(graph, "period", count))
            repeating = _inputs(graph, "repeating", count)
            values = [across.below(0.5, *pair) for pair in zip(values, repeating)]
            outputs["across"] = across.min(1)
            least_weight = outputs["across"] * graph.input("seam")
    with graph.step("Lagrange's form", "lagrange"):
        steps = {(a, b): x[a] - x[b] for a, b in combinations(range(count), 2)}
        one = graph.value(1)
        cofactors = [
            _product([one, *(steps[ab] for ab in steps if i not in ab)]) for i in range(count)
        ]
        divisor = cofactors[0] * _product([steps[0, b] for b in range(1, count)])
        dividend = total([(-1) ** i * values[i] * cofactors[i] for i in range(count)])
    with graph.step("whether dividing would magnify the rounding too much", "checked"):
        rounding = total([(w + least_weight) * abs(c) for w, c in zip(weights, cofactors)])
        room = abs(divisor) * graph.input("magnification")
        divisor = rounding.below(room, divisor, graph.input("nan"))
    return outputs | {"dividend": dividend, "divisor": divisor}


def quotient(repeats: bool) -> Outputs:
    """The mean by the first two ways, or NaN. `apart` is 0 if the samples share a cell, and
    `across` if they share a period; otherwise the first is at least 1, and the second is 1."""
    graph = Graph(double=True)
    with graph.step("divide, unless the samples share a cell", "mean"):
        mean, apart = graph.input("dividend") / graph.input("divisor"), graph.input("apart")
        if repeats:
            mean += graph.input("across") * graph.input("drift2")
            apart += graph.input("across")
        mean = apart.below(0.5, graph.input("one_cell"), mean)
    return {"y": _snapped(mean)}


def cell_share(order: int) -> Outputs:
    """What the stretch of one cell from `start` to `end` adds to the mean."""
    graph = Graph(double=True)
    t = ascending(_inputs(graph, "u", order + 1))
    start, end, anchor = map(graph.input, ("start", "end", "anchor"))
    with graph.step("the cubic", "cubic"):
        f = _lowered(_inputs(graph, "term", 7), 0)
    nodes, weights = gauss(order // 2 + 2)
    shares = []
    for low, high, mass in zip(t, t[1:], masses(t)):
        with graph.step("the cell's part of one gap between samples, by Gauss's rule", "gauss"):
            # From Bernstein's polynomials to powers of the fraction of the way across the gap.
            density = []
            for power in range(order):
                density.append(mass[0] * (order * comb(order - 1, power)))
                mass = [b - a for a, b in zip(mass, mass[1:])]
            near, far = (edge.max(low).min(high) for edge in (start, end))
            per_gap = inverse_gap(low, high)
            entry, share = (near - low) * per_gap, (far - near) * per_gap
            samples = [
                horner(f, [(near - anchor) + (far - near) * node])[0]
                * weight
                * horner(density, [entry + share * node])[0]
                for node, weight in zip(nodes, weights)
            ]
            shares.append(share * total(samples))
    return {"part": total(shares)}
