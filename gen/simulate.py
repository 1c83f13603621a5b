"""Runs a program in NumPy with the roundings of the C that it will become."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .common import Array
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
    "fma": lambda a, b, c: c + a * b,
    "fnma": lambda a, b, c: c - a * b,
    "below": lambda a, b, then, otherwise: np.where(a < b, then, otherwise),
    "nonzero": lambda a: np.where(a == 0, np.float32(TINY), a),
    "xor": lambda a, b: (a.view(np.int32) ^ b.view(np.int32)).view(np.float32),
}


def simulate(program: Program, windows: Array, fused: bool) -> Array:
    """The output for each row of samples, newest first, on a CPU with or without FMA."""
    values: dict[Ref, Array] = {}
    refs = program.needs([program.result])
    last_use = {arg: ref for ref in refs for arg in program.args(ref)}
    with np.errstate(all="ignore"):
        for ref in refs:
            node = program.nodes[ref[0]]
            args = [values[arg] for arg in program.args(ref)]
            if node.op == "x":
                value = np.ascontiguousarray(windows[:, ref[1]])
            elif node.op == "constant":
                value = np.array([node.data])
            elif node.op == "lookup":
                value = program.tables[int(node.data)][args[0].astype(int)]
            else:
                if fused and node.op in ("fma", "fnma"):
                    args[0] = args[0].astype(float)  # the product of two floats fits a double
                    args[1] = args[1].astype(float)
                value = _OPERATIONS[node.op](*args)
            values[ref] = value.astype(np.float32, copy=False)
            for arg in program.args(ref):
                if last_use[arg] == ref:
                    values.pop(arg, None)
    return np.broadcast_to(values[program.result], len(windows))
