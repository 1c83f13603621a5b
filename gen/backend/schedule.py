"""Puts a program's nodes in the order in which a loop computes them. emit.py prints the result.

A program says "this node, so many samples ago". A loop has two ways to get such a past value:
compute it again from older samples, or carry it in a register from the iteration before. How a lag
turns into vectors depends on what the lanes hold, so each layout has its own function here:
along_time, across_phases and in_two_passes. Each gives a rule that says where one vector comes
from, and `_ordered` follows that rule back from the results to the inputs."""

from collections.abc import Callable
from dataclasses import dataclass

from ..ir.program import Program

# Names one vector: a node, then where in time. The last number counts vectors or phases from the
# start of the iteration. A node's arguments have lower indices, so keys sort in a computable order.
Key = tuple[int, ...]


class Operand:
    """A vector that is at hand without a statement."""


@dataclass(frozen=True)
class Constant(Operand):
    value: float


@dataclass(frozen=True)
class Tap(Operand):
    """A coefficient that is known only at run time."""

    index: int


@dataclass(frozen=True)
class Input(Operand):
    """A vector of samples that the loop holds: new ones count up from 0, old ones down from -1."""

    block: int


@dataclass(frozen=True)
class Carried(Operand):
    """A value that an earlier iteration left in a variable."""


@dataclass(frozen=True)
class Compute:
    """The operation of the key's node, on these vectors."""

    inputs: tuple[Key, ...]


@dataclass(frozen=True)
class Delay:
    """A signal `lanes` samples earlier. The inputs are the vector before and the vector itself, or
    for no lanes the second alone."""

    inputs: tuple[Key, ...]
    lanes: int


@dataclass(frozen=True)
class LoadPhase:
    """The samples that lie `offset` oversampled steps after the iteration's first."""

    offset: int


@dataclass(frozen=True)
class LoadStored:
    """What the first of two passes stored in an array, at an offset from the loop's index."""

    array: int
    offset: int


Instruction = Operand | Compute | Delay | LoadPhase | LoadStored
_Rule = Callable[[Key], Instruction]


@dataclass(frozen=True)
class Block:
    """Straight-line code: instructions in the order in which they run, and the keys it is for."""

    instructions: dict[Key, Instruction]
    results: list[Key]


@dataclass(frozen=True)
class Loop:
    """The results of `setup` are the first values of the carried variables. After `body`, each
    update (variable, value) is assigned in turn."""

    setup: Block
    body: Block
    updates: list[tuple[Key, Key]]


def _inputs(instruction: Instruction) -> tuple[Key, ...]:
    return instruction.inputs if isinstance(instruction, Compute | Delay) else ()


def _ordered(program: Program, results: list[Key], rule: _Rule) -> dict[Key, Instruction]:
    """All that the results need, in the order of recording, except that divisions and square roots
    go as early as they can: they are slow, and the rest can run while they do."""
    needed: dict[Key, Instruction] = {}
    pending = list(results)
    while pending:
        key = pending.pop()
        if key not in needed:
            node = program.nodes[key[0]]
            if node.op == "constant":
                needed[key] = Constant(node.data)
            elif node.op == "tap":
                needed[key] = Tap(int(node.data))
            else:
                needed[key] = rule(key)
            pending += _inputs(needed[key])
    early: set[Key] = set()
    for key in sorted(needed, reverse=True):
        is_slow = isinstance(needed[key], Compute) and program.nodes[key[0]].op in ("div", "sqrt")
        if is_slow or key in early:
            early.update([key, *_inputs(needed[key])])
    return {key: needed[key] for key in sorted(needed, key=lambda key: (key not in early, key))}


def _loop(
    program: Program,
    results: list[Key],
    stride: int,
    compute: _Rule,
    can_carry: Callable[[Key], bool],
) -> Loop:
    """Each iteration moves the last number of every key on by `stride`."""

    def rule(key: Key) -> Instruction:
        return Carried() if key[-1] < 0 and can_carry(key) else compute(key)

    # The next value of one carried variable may read another, so repeat until none is new.
    carried: list[Key] = []
    while True:
        next_values = [(*key[:-1], key[-1] + stride) for key in carried]
        body = _ordered(program, results + next_values, rule)
        found = sorted(key for key in body if isinstance(body[key], Carried))
        if found == carried:
            break
        carried = found
    # The oldest first, so that no variable is overwritten before it has been passed on.
    updates = sorted(zip(carried, next_values), key=lambda update: update[0][-1])
    return Loop(Block(_ordered(program, carried, compute), carried), Block(body, results), updates)


def along_time(program: Program, width: int, unroll: int) -> Loop:
    """Lanes are consecutive samples, and an iteration takes `unroll` vectors of them.

    A key is (node, lag, vector). A carried node's past is a shift across two of its vectors."""
    carried = program.worth_carrying(2)
    old_vectors = -(-program.history // width)

    def compute(key: Key) -> Instruction:
        index, lag, block = key
        if lag and index in carried:
            back, lanes = divmod(lag, width)
            now, before = (index, 0, block - back), (index, 0, block - back - 1)
            return Delay((before, now) if lanes else (now,), lanes)
        if program.nodes[index].op == "x":
            # Lanes further back than the history only feed lanes that nothing reads.
            return Input(max(block, -old_vectors))
        return Compute(tuple((*ref, block) for ref in program.args((index, lag))))

    def can_carry(key: Key) -> bool:
        return key[1] == 0 and key[0] in carried and program.nodes[key[0]].op != "x"

    results: list[Key] = [(*program.result, block) for block in range(unroll)]
    return _loop(program, results, unroll, compute, can_carry)


def across_phases(program: Program, unroll: int, carry: bool) -> Loop:
    """Lanes are consecutive frames, and an iteration takes the next `unroll` phases of them.

    A key is (node, phase). The sample before is a whole vector of its own, so nothing shifts."""
    carried = program.worth_carrying(1.5) if carry else frozenset()

    def compute(key: Key) -> Instruction:
        index, phase = key
        if program.nodes[index].op == "x":
            return LoadPhase(phase)
        return Compute(tuple((arg, -lag) for arg, lag in program.args((index, -phase))))

    def can_carry(key: Key) -> bool:
        return key[0] in carried and program.nodes[key[0]].op != "x"

    results: list[Key] = [(program.result[0], i - program.result[1]) for i in range(unroll)]
    return _loop(program, results, unroll, compute, can_carry)


def in_two_passes(program: Program, width: int, unroll: int) -> tuple[Block, Block]:
    """Lanes and keys as in along_time. The first pass computes what is costly and depends on one
    sample; its n-th result is stored in array n, which starts one vector before the tile. The
    second pass loads those at each lag, in place of shifting them."""
    stored = sorted(
        index
        for index in program.worth_carrying(1)
        if not any(lag for _, lag in program.needs([(index, 0)]))
    )

    def compute(key: Key) -> Instruction:
        index, lag, block = key
        if program.nodes[index].op == "x":
            return Input(0)
        return Compute(tuple((*ref, block) for ref in program.args((index, lag))))

    def load_or_compute(key: Key) -> Instruction:
        index, lag, block = key
        if index in stored:
            return LoadStored(stored.index(index), (block + 1) * width - lag)
        return compute(key)

    first: list[Key] = [(index, 0, 0) for index in stored]
    second: list[Key] = [(*program.result, block) for block in range(unroll)]
    return (
        Block(_ordered(program, first, compute), first),
        Block(_ordered(program, second, load_or_compute), second),
    )


def straight(program: Program, results: list[int]) -> Block:
    """For nodes that read no past: a key is just (node,)."""

    def compute(key: Key) -> Instruction:
        return Compute(tuple((arg,) for arg, _ in program.nodes[key[0]].args))

    keys: list[Key] = [(result,) for result in results]
    return Block(_ordered(program, keys, compute), keys)
