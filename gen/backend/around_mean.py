"""Prints the two passes of a method that is built around a mean function."""

from dataclasses import dataclass

from ..ir.program import Program, Ref
from ..methods.around_mean import Programs
from .emit import literal


@dataclass(frozen=True)
class Pass:
    """The body of a loop over vectors. It reads the samples at x0, x1, ..."""

    lags: list[int]  # of the samples that it reads
    inputs: list[str]  # the others that it reads, by their names in Programs.inputs
    statements: list[str]
    results: list[str]


def _pass(programs: Programs, roots: list[Program]) -> Pass:
    graph = programs.output  # recorded last, so it has the nodes of all
    names: dict[Ref, str] = {}
    lags, inputs = [], []
    statements: list[str] = []
    for ref in graph.needs([root.result for root in roots]):
        node = graph.nodes[ref[0]]
        if node.op == "constant":
            names[ref] = f"v_set({literal(node.data)})"
            continue
        if node.op == "tap":
            names[ref] = programs.inputs[int(node.data)]
            inputs.append(names[ref])
            continue
        if node.op == "x":
            lags.append(ref[1])
            value = f"v_load(x{ref[1]} + i)"
        else:
            value = f"v_{node.op}({', '.join(names[arg] for arg in graph.args(ref))})"
        names[ref] = f"t{len(statements)}"
        statements.append(f"const vf {names[ref]} = {value};")
    return Pass(lags, inputs, statements, [names[root.result] for root in roots])


def passes(programs: Programs) -> tuple[Pass, Pass]:
    """Before the mean, with the knots and then the weights as its results; and after it."""
    return _pass(programs, programs.knots + programs.weights), _pass(programs, [programs.output])
