"""Schedules a program as C statements over the vector vocabulary.

A value of the past is either computed again or carried: kept from the pass before."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..ir.program import Program

Key = tuple[int, ...]  # a node, then where in time; keys sort in an order fit to compute
_Rule = Callable[[Key], tuple[str, list[Key]]]  # a format for its C, and what goes in it


def literal(value: float) -> str:
    """The shortest C constant that reads back as the same float."""
    text = str(np.float32(value))
    return text + ("f" if "." in text or "e" in text else ".0f")


@dataclass(frozen=True)
class Loop:
    """`setup` declares the carried values. `body` updates them, and computes y0, y1, ..."""

    setup: list[str]
    body: list[str]


@dataclass(frozen=True)
class Source:
    program: Program
    tables: list[str]  # their names in C
    constants: list[float]  # those that are read from the array `k`

    def constant(self, value: float) -> str:
        listed = value in self.constants
        return f"v_set(k[{self.constants.index(value)}])" if listed else f"v_set({literal(value)})"


def _call(source: Source, index: int) -> str:
    program, tables = source.program, source.tables
    node = program.nodes[index]
    slots = [f"{{{i}}}" for i in range(len(node.args))]
    op = node.op
    if op == "lookup":
        slots.insert(0, tables[int(node.data)])
    for i, (arg, _) in enumerate(node.args if op in ("min", "max") else ()):
        if program.nodes[arg].op == "constant":
            # Against a constant of known sign, integer comparisons do, and more ports run them.
            op += "_negative" if program.nodes[arg].data < 0 else "_positive"
            slots = [slots[1 - i], slots[i]]
            break
    return f"v_{op}({', '.join(slots)})"


def _schedule(
    source: Source, roots: list[Key], rule: _Rule, prefix: str
) -> tuple[list[str], dict[Key, str]]:
    """Statements for the roots, and the C for every key. A rule with no inputs names a value."""
    rules: dict[Key, tuple[str, list[Key]]] = {}
    pending = list(roots)
    while pending:
        key = pending.pop()
        if key not in rules:
            node = source.program.nodes[key[0]]
            if node.op == "constant":
                rules[key] = source.constant(node.data), []
            else:
                rules[key] = (f"tap{node.data:.0f}", []) if node.op == "tap" else rule(key)
            pending += rules[key][1]
    lines: list[str] = []
    names: dict[Key, str] = {}
    # Divisions and roots go as early as they can, so that the rest runs while they do.
    early: set[Key] = set()
    for key in sorted(rules, reverse=True):
        if key in early or rules[key][0].startswith(("v_div", "v_sqrt")):
            early.update([key, *rules[key][1]])
    for key in sorted(rules, key=lambda key: (key not in early, key)):
        text, inputs = rules[key]
        names[key] = text
        if inputs or text.startswith("v_load"):
            names[key] = f"{prefix}{len(lines)}"
            lines.append(f"const vf {names[key]} = {text.format(*(names[k] for k in inputs))};")
    return lines, names


def _loop(
    source: Source,
    roots: list[Key],
    step: int,
    compute: _Rule,
    is_carried: Callable[[Key], bool],
) -> Loop:
    """A key's last number counts passes through the body, `step` of them at a time."""

    def name(key: Key) -> str:
        return f"past{key[0]}_{-key[-1]}"

    def rule(key: Key) -> tuple[str, list[Key]]:
        return (name(key), []) if key[-1] < 0 and is_carried(key) else compute(key)

    carried: list[Key] = []
    while True:
        updates = [(*key[:-1], key[-1] + step) for key in carried]
        body, names = _schedule(source, roots + updates, rule, "t")
        found = sorted(key for key in names if names[key] == name(key))
        if found == carried:
            break
        carried = found
    results = [f"const vf y{i} = {names[key]};" for i, key in enumerate(roots)]
    oldest_first = sorted(zip(carried, updates), key=lambda pair: pair[0][-1])
    body += results + [f"{name(key)} = {names[new]};" for key, new in oldest_first]
    setup, names = _schedule(source, carried, compute, "s")
    setup += [f"vf {name(key)} = {names[key]};" for key in carried]
    return Loop(setup, body)


def along_time(source: Source, width: int, unroll: int) -> Loop:
    """Lanes are consecutive samples. Reads x0, x1, ... and, before them, old1, old2, ..."""
    program = source.program
    carried = program.worth_carrying(2)
    depth = -(-program.history // width)

    def compute(key: Key) -> tuple[str, list[Key]]:
        index, lag, block = key
        if lag and index in carried:
            back, lanes = divmod(lag, width)
            now, before = (index, 0, block - back), (index, 0, block - back - 1)
            return (f"V_SHIFT({{0}}, {{1}}, {lanes})", [before, now]) if lanes else ("{0}", [now])
        if program.nodes[index].op == "x":
            # Lanes further back than the history only feed lanes that nothing reads.
            return (f"x{block}" if block >= 0 else f"old{min(-block, depth)}", [])
        inputs: list[Key] = [(*ref, block) for ref in program.args((index, lag))]
        return _call(source, index), inputs

    def is_carried(key: Key) -> bool:
        return key[1] == 0 and key[0] in carried and program.nodes[key[0]].op != "x"

    roots: list[Key] = [(*program.result, block) for block in range(unroll)]
    return _loop(source, roots, unroll, compute, is_carried)


def across_phases(source: Source, unroll: int, load: str, carry: bool) -> Loop:
    """Lanes are consecutive frames, and each pass takes the next `unroll` oversampled samples of them.
    `load` formats an offset from the pass's first sample."""
    program = source.program
    carried = program.worth_carrying(1.5) if carry else frozenset()

    def compute(key: Key) -> tuple[str, list[Key]]:
        index, place = key
        if program.nodes[index].op == "x":
            return load.format(place), []
        inputs: list[Key] = [(arg, -lag) for arg, lag in program.args((index, -place))]
        return _call(source, index), inputs

    def is_carried(key: Key) -> bool:
        return key[0] in carried and program.nodes[key[0]].op != "x"

    roots: list[Key] = [(program.result[0], i - program.result[1]) for i in range(unroll)]
    return _loop(source, roots, unroll, compute, is_carried)


def in_two_passes(source: Source, width: int, unroll: int) -> tuple[int, list[str], list[str]]:
    """Two passes over a tile: the first stores what is costly and depends on one sample, x0, and
    the second loads that at each lag. Returns the number of rows, and the two bodies."""
    program = source.program
    kept = sorted(
        index
        for index in program.worth_carrying(1)
        if not any(lag for _, lag in program.needs([(index, 0)]))
    )

    def rule(stored: list[int]) -> _Rule:
        def compute(key: Key) -> tuple[str, list[Key]]:
            index, lag, block = key
            if index in stored:
                return (
                    f"v_load(stored[{stored.index(index)}] + i + {(block + 1) * width - lag})",
                    [],
                )
            if program.nodes[index].op == "x":
                return "x0", []
            return _call(source, index), [(*ref, block) for ref in program.args((index, lag))]

        return compute

    first, names = _schedule(source, [(index, 0, 0) for index in kept], rule([]), "s")
    first += [
        f"v_store(stored[{row}] + i, {names[index, 0, 0]});" for row, index in enumerate(kept)
    ]
    roots: list[Key] = [(*program.result, block) for block in range(unroll)]
    return len(kept), first, _loop(source, roots, unroll, rule(kept), lambda key: False).body
