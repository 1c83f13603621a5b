"""Shortens the chain of operations that a feedback loop has to wait for.

The library's loops have many samples in flight, so Horner's rule suits them: it takes the fewest
operations. In a feedback loop each sample waits for the last, and what counts is how many
operations depend on each other. For one more product, Horner's rule of second order halves that:

    c0 + w (c1 + w (c2 + w c3)) = (c0 + w c1) + w^2 (c2 + w c3),

where the pairs do not wait for each other. Higher powers would save more, but underflow. The new
program rounds differently, so it is kept only if it passes the probes that the first one did.

Source: Dorn, "Generalizations of Horner's Rule for Polynomial Evaluation", IBM Journal, 1962."""

from collections import Counter
from dataclasses import replace

from ..ir.program import Graph, Program, Ref, Value
from ..verify.derive import passes
from ..verify.design import KernelDesign, ShaperDesign
from ..verify.probes import Probes

_SHORTEST = 5  # coefficients; with fewer, nothing is saved


def _coefficients(program: Program, index: int, w: Ref, uses: Counter[int]) -> list[Ref]:
    """In ascending powers of w, of the multiply-add at `index` and those that only it reads."""
    a, b, addend = program.nodes[index].args
    inner, lag = b if a == w else a
    node = program.nodes[inner]
    if node.op == "fma" and w in node.args[:2] and not lag and uses[inner] == 1:
        return [addend, *_coefficients(program, inner, w, uses)]
    return [addend, (inner, lag)]


def _in_pairs(coefficients: list[Value], w: Value) -> Value:
    pairs = [w.apply("fma", high, low) for low, high in zip(coefficients[::2], coefficients[1::2])]
    pairs += coefficients[2 * len(pairs) :]
    square, result = w.apply("mul", w), pairs.pop()
    for pair in reversed(pairs):
        result = square.apply("fma", result, pair)
    return result


def second_order(program: Program) -> Program:
    """With each long polynomial evaluated in pairs."""
    needed = sorted({index for index, _ in program.needs([program.result])})
    uses = Counter(arg for index in needed for arg, _ in program.nodes[index].args)
    graph = Graph()
    made: dict[int, Value] = {}

    def at(ref: Ref) -> Value:
        return replace(made[ref[0]], lag=made[ref[0]].lag + ref[1])

    for index in needed:
        node, graph.current_step = program.nodes[index], program.steps[index]
        made[index] = graph.make(node.op, *map(at, node.args), data=node.data)
        for w in node.args[:2] if node.op == "fma" else ():
            if len(coefficients := _coefficients(program, index, w, uses)) >= _SHORTEST:
                made[index] = _in_pairs(list(map(at, coefficients)), at(w))
    return Program(at(program.result))


def shortened(design: ShaperDesign, kernel: KernelDesign) -> KernelDesign:
    """The kernel as it is, unless the shorter chains are as good."""
    if not kernel.program:
        return kernel
    program = second_order(kernel.program)
    if program.operations == kernel.program.operations:
        return kernel
    probes = Probes(design.model, kernel.method)
    verdict = passes(probes, program, design.shaper.tolerance)
    if not verdict or probes.underflows(program):
        return kernel
    form = f"{kernel.form}; polynomials in pairs"
    return replace(
        kernel, program=program, form=form, error=verdict.error, operations=program.operations
    )
