"""Runs a program in NumPy with the roundings of the C that it will become."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..numerics import Array
from .program import TINY, Program, Ref

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
    "below": lambda a, b, then, otherwise: np.where(a < b, then, otherwise),
    "nonzero": lambda a: np.where(a == 0, np.float32(TINY), a),
    "xor": lambda a, b: (a.view(np.int32) ^ b.view(np.int32)).view(np.float32),
}
_NO_TAPS = np.zeros(0)


def _evaluate(
    program: Program, windows: Array, fused: bool | Array, taps: Array, values: dict[Ref, Array]
) -> Iterator[Ref]:
    """Computes each value in turn into `values`, for all windows at once, and yields its Ref.

    `fused` says whether multiply-adds round once or twice: for all windows, or for each."""
    for ref in program.needs([program.result]):
        node = program.nodes[ref[0]]
        args = [values[arg] for arg in program.args(ref)]
        if node.op == "x":
            value = np.ascontiguousarray(windows[:, ref[1]])
        elif node.op == "constant":
            value = np.array([node.data])
        elif node.op == "tap":
            value = taps[int(node.data)]
        elif node.op in ("fma", "fnma"):
            # The product of two floats fits a double.
            product = args[0] * args[1] if fused is False else args[0].astype(float) * args[1]
            if not isinstance(fused, bool):
                product = np.where(fused, product, product.astype(np.float32))
            value = args[2] + product if node.op == "fma" else args[2] - product
        else:
            value = _OPERATIONS[node.op](*args)
        values[ref] = value.astype(np.float32, copy=False)
        yield ref


def trace(program: Program, windows: Array, fused: Array) -> dict[Ref, Array]:
    """Every value, in the order of computing. `fused` says which windows have FMA."""
    values: dict[Ref, Array] = {}
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        return {ref: values[ref] for ref in _evaluate(program, windows, fused, _NO_TAPS, values)}


def simulate(program: Program, windows: Array, fused: bool, taps: Array = _NO_TAPS) -> Array:
    """The output for each row of samples, newest first, on a CPU with or without FMA.

    taps[k] holds the k-th run-time tap for each row."""
    values: dict[Ref, Array] = {}
    # Values are dropped after their last use, to bound memory.
    last_use = {arg: ref for ref in program.needs([program.result]) for arg in program.args(ref)}
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        for ref in _evaluate(program, windows, fused, taps, values):
            for arg in program.args(ref):
                if last_use[arg] == ref:
                    values.pop(arg, None)
    return np.broadcast_to(values[program.result], len(windows))
