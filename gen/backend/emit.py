"""Prints a scheduled program as C statements over the vector vocabulary.

The order is schedule.py's; nothing is decided here but spelling. The template around the statements
declares what they read (x0, x1, ..., old1, old2, ..., tap0, ..., k, stored, i) and stores the
results y0, y1, ... A comment marks each place where the program's step changes."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..ir.program import Program, Step, Value
from ..text import comment
from . import schedule
from .schedule import Key


def literal(value: float) -> str:
    """The shortest C constant that reads back as the same float."""
    text = str(np.float32(value))
    return text + ("f" if "." in text or "e" in text else ".0f")


@dataclass(frozen=True)
class VectorType:
    """How the vocabulary spells vectors of one precision."""

    name: str
    prefix: str  # of its operations; in capitals, of its macros
    literal: Callable[[float], str]

    def call(self, operation: str, *arguments: str) -> str:
        return f"{self.prefix}_{operation}({', '.join(arguments)})"

    def macro(self, operation: str, *arguments: str) -> str:
        return f"{self.prefix}_{operation}".upper() + f"({', '.join(arguments)})"


FLOAT32 = VectorType("vf", "v", literal)
FLOAT64 = VectorType("vd", "vd", repr)


@dataclass(frozen=True)
class Source:
    program: Program
    constants: list[float]  # those that are read from the array `k`
    vector: VectorType = FLOAT32
    inputs: tuple[str, ...] = ()  # the names of its taps, if not tap0, tap1, ...


@dataclass(frozen=True)
class Loop:
    """`setup` declares the carried values. `body` computes y0, y1, ... and updates them."""

    setup: list[str]
    body: list[str]


@dataclass(frozen=True)
class Tick:
    """`setup` stores the first carried values. `body` computes y0 and stores what is to be kept."""

    setup: list[str]
    body: list[str]
    slots: int  # vectors that it keeps


# Steps that no form labels: moving samples into place, and what a method does around its means.
_FETCH = Step("the earlier samples of the window", "earlier")
_LOAD = Step("load the window", "sample")
_RELOAD = Step("load what the first pass stored", "loaded")
_UNLABELLED = Step("combine the values above", "t")


@dataclass
class _Printer:
    """The statements of one block."""

    source: Source
    phase_load: Callable[[int], str] = str  # the C that loads the phase at an offset
    suffix: str = ""  # of its names, where another block is nested in its scope
    lines: list[str] = field(default_factory=list)
    names: dict[Key, str] = field(default_factory=dict)

    def step_of(self, key: Key) -> Step:
        return self.source.program.steps[key[0]] or _UNLABELLED

    def carried_name(self, key: Key) -> str:
        return f"{self.step_of(key).name}_node{key[0]}_past{-key[-1]}"

    def _operand(self, key: Key, operand: schedule.Operand) -> str:
        source = self.source
        match operand:
            case schedule.Constant(value) if value in source.constants:
                return source.vector.call("set", f"k[{source.constants.index(value)}]")
            case schedule.Constant(value):
                return source.vector.call("set", source.vector.literal(value))
            case schedule.Tap(index):
                return source.inputs[index] if source.inputs else f"tap{index}"
            case schedule.Input(block):
                return f"x{block}" if block >= 0 else f"old{-block}"
        return self.carried_name(key)

    def _operation(self, index: int, arguments: list[str]) -> str:
        nodes, vector = self.source.program.nodes, self.source.vector
        node = nodes[index]
        if node.op in ("min", "max") and vector is FLOAT32:
            # Against a constant of known sign, integer comparisons do, and more ports run them.
            for i, (arg, _) in enumerate(node.args):
                if nodes[arg].op == "constant":
                    sign = "negative" if nodes[arg].data < 0 else "positive"
                    return vector.call(f"{node.op}_{sign}", arguments[1 - i], arguments[i])
        return vector.call(node.op, *arguments)

    def _expression(self, key: Key, instruction: schedule.Instruction) -> tuple[str, Step]:
        vector = self.source.vector
        match instruction:
            case schedule.Compute(inputs):
                return self._operation(key[0], [self.names[k] for k in inputs]), self.step_of(key)
            case schedule.Delay(inputs, lanes):
                vectors = [self.names[k] for k in inputs]
                shifted = vector.macro("shift", *vectors, str(lanes)) if lanes else vectors[0]
                is_sample = self.source.program.nodes[key[0]].op == "x"
                return shifted, _FETCH if is_sample else self.step_of(key)
            case schedule.LoadPhase(offset):
                return self.phase_load(offset), _LOAD
            case schedule.LoadStored(array, offset):
                return vector.call("load", f"stored[{array}] + i + {offset}"), _RELOAD
        raise AssertionError(f"{instruction} needs no statement")

    def define(self, name: str, expression: str) -> None:
        self.lines.append(f"const {self.source.vector.name} {name} = {expression};")

    def block(self, block: schedule.Block) -> list[str]:
        """Prints it, and returns the C for its results."""
        last_step, count = None, 0
        for key, instruction in block.instructions.items():
            if isinstance(instruction, schedule.Operand):
                self.names[key] = self._operand(key, instruction)
                continue
            expression, step = self._expression(key, instruction)
            if step != last_step:
                self.lines.append(f"/* {comment(step.comment)} */")
            self.names[key] = f"{step.name}{count}{self.suffix}"
            self.define(self.names[key], expression)
            last_step, count = step, count + 1
        return [self.names[key] for key in block.results]

    def outputs(self, block: schedule.Block) -> None:
        """Prints it, with its results as y0, y1, ..."""
        for i, result in enumerate(self.block(block)):
            self.define(f"y{i}", result)


def _loop(source: Source, loop: schedule.Loop, phase_load: Callable[[int], str] = str) -> Loop:
    setup = _Printer(source, phase_load, suffix="_init")
    for key, value in zip(loop.setup.results, setup.block(loop.setup)):
        setup.lines.append(f"{source.vector.name} {setup.carried_name(key)} = {value};")
    body = _Printer(source, phase_load)
    body.outputs(loop.body)
    if loop.updates:
        body.lines.append("/* keep for the next iteration */")
    body.lines += [f"{body.carried_name(key)} = {body.names[new]};" for key, new in loop.updates]
    return Loop(setup.lines, body.lines)


def along_time(source: Source, width: int, unroll: int) -> Loop:
    """Lanes are consecutive samples. Reads x0, x1, ... and, before them, old1, old2, ..."""
    return _loop(source, schedule.along_time(source.program, width, unroll))


def across_phases(source: Source, unroll: int, load: str, carry: bool) -> Loop:
    """Lanes are consecutive frames. `load` is the C that loads a phase, with {} for its offset."""
    return _loop(source, schedule.across_phases(source.program, unroll, carry), load.format)


def one_tick(source: Source, slot: Callable[[int], str]) -> Tick:
    """Lanes are independent, and a call takes the sample x0 of each. The past lies in memory:
    first the samples, then the carried values. `slot` is the C for the address of the n-th."""
    vector, history = source.vector, source.program.history
    loop = schedule.across_phases(source.program, 1, carry=True)
    places = {key: slot(history + n) for n, key in enumerate(loop.setup.results)}

    def sample(offset: int) -> str:
        return vector.call("load", slot(-offset - 1)) if offset else "x0"

    def store(place: str, value: str) -> str:
        return vector.call("store", place, value) + ";"

    setup, body = _Printer(source, sample, "_init"), _Printer(source, sample)
    setup.lines += map(store, places.values(), setup.block(loop.setup))
    for key, place in places.items():
        body.define(body.carried_name(key), vector.call("load", place))
    body.outputs(loop.body)
    kept = [store(places[key], body.names[new]) for key, new in loop.updates]
    kept += [store(slot(lag), sample(-lag)) for lag in reversed(range(history))]
    body.lines += ["/* keep for the next call */", *kept] if kept else []
    return Tick(setup.lines, body.lines, history + len(places))


def in_two_passes(source: Source, width: int, unroll: int) -> tuple[int, list[str], list[str]]:
    """The number of arrays in `stored`, the body that fills them from x0, and the body that reads
    them."""
    first_block, second_block = schedule.in_two_passes(source.program, width, unroll)
    first, second = _Printer(source), _Printer(source)
    for array, value in enumerate(first.block(first_block)):
        first.lines.append(source.vector.call("store", f"stored[{array}] + i", value) + ";")
    second.outputs(second_block)
    return len(first_block.results), first.lines, second.lines


def straight(outputs: dict[str, Value]) -> list[str]:
    """Statements that define each output under its name, from the graph's named inputs."""
    values = [value.unsigned() for value in outputs.values()]
    graph, program = values[0].graph, Program(values[0])
    vector = FLOAT64 if graph.double else FLOAT32
    printer = _Printer(Source(program, [], vector, tuple(graph.inputs)))
    results = printer.block(schedule.straight(program, [value.node for value in values]))
    for name, result in zip(outputs, results):
        printer.define(name, result)
    return printer.lines
