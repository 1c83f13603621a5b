"""Evaluates a formula: quickly in NumPy, and in mpmath where rounding would spoil that."""

import operator
from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np
from scipy.special import erf

from ..errors import GeneratorError
from ..numerics import Array
from .formula import MAX_EXPONENT
from .tree import SMOOTH, Node

_MP = mpmath.mp.clone()
_MP.prec = 400  # 1 - cos(x) at the smallest float still keeps a double's worth of bits
_HUGE = 1e12  # exp of more than this is infinite; mpmath would take for ever over it

_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "and": operator.and_,
    "or": operator.or_,
    "neg": operator.neg,
    "abs": abs,
}
_NUMPY: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in (*SMOOTH, "sign", "where") if hasattr(np, name)},
    **_OPERATORS,
    "atan": np.arctan,
    "asinh": np.arcsinh,
    "erf": lambda x: erf(x.astype(float)).astype(x.dtype),
    "min": np.minimum,
    "max": np.maximum,
}
_EXACT: dict[str, Callable[..., Any]] = {
    **{name: getattr(_MP, name) for name in (*SMOOTH, "sign")},
    **_OPERATORS,
    "min": min,
    "max": max,
}


def quick(node: Node, x: Array) -> Array:
    """The formula in x's own precision; NaN or infinite where that fails."""
    if node.op == "x":
        return x
    if node.op == "number":
        return np.full_like(x, node.value)
    with np.errstate(all="ignore"):
        return np.asarray(_NUMPY[node.op](*(quick(arg, x) for arg in node.args)))


def _domain_fault(op: str, args: list[Any]) -> str | None:
    if (op == "/" and args[1] == 0) or (op == "^" and args[0] == 0 and args[1] < 0):
        return "a pole: division by zero"
    if op == "sqrt" and args[0] < 0:
        return "outside the domain: the square root of a negative number"
    if (op == "log" and args[0] <= 0) or (op == "log1p" and args[0] <= -1):
        return "outside the domain: the logarithm of a number that is not positive"
    if op == "^" and args[0] < 0 and not _MP.isint(args[1]):
        return "outside the domain: a negative number to a fractional power"
    if op in ("sin", "cos") and abs(args[0]) > 1e30:
        return f"the argument of {op}() overflows"
    return None


def exact(node: Node, x: Any) -> Any:
    """The formula at one point in 400 bits. Only the chosen side of a where() must be defined."""
    if node.op in ("x", "number"):
        return _MP.mpf(x if node.op == "x" else node.value)
    if node.op == "where":
        return exact(node.args[1 if exact(node.args[0], x) else 2], x)
    op, args = node.op, [exact(arg, x) for arg in node.args]
    fault = _domain_fault(op, args)
    if op == "^" and abs(args[1]) > MAX_EXPONENT:
        if not node.args[1].varies():
            fault = f"the exponent is over the limit of {MAX_EXPONENT}"
        elif args[0] > 0:
            op, args = "exp", [args[1] * _MP.log(args[0])]
        else:
            fault = "outside the domain: a varying power of a number that is not positive"
    if not fault:
        if op in ("exp", "expm1", "tanh", "erf") and abs(args[0]) > _HUGE:
            args = [_MP.inf * _MP.sign(args[0])]
        result = _EXACT[op](*args)
        if not _MP.isnan(result):
            return result
        fault = "overflow"
    raise GeneratorError(f"{node.place}: {fault}, at x = {float(x):.7g}")


def _to_exact(value: Any) -> Any:
    return _MP.mpf(float(value)) + float(value - float(value))


class Evaluator:
    """f(x) - f(0) for a formula, good to about 1e-14 of max(|result|, size * min(1, |x|))."""

    MAX_WORK = 1_000_000  # operations in mpmath, some ten seconds

    def __init__(self, formula: Node) -> None:
        self.formula = formula
        self.origin = exact(formula, 0)
        self.length = sum(1 for _ in formula.walk())
        self.work = 0
        self.size = 1.0  # of the curve, once that is known

    def at(self, x: Any) -> float:
        self.work += self.length
        if self.work > self.MAX_WORK:
            raise GeneratorError(f"too long or too ill-conditioned near x = {float(x):.7g}")
        value = exact(self.formula, _to_exact(x)) - self.origin
        return float(max(-1e300, min(1e300, value)))

    def __call__(self, x: Array) -> Array:
        """`x` is long double. Where double disagrees with that, digits were lost."""
        with np.errstate(all="ignore"):
            origin = float(self.origin)
            wide = quick(self.formula, x) - origin - float(self.origin - origin)
            narrow = quick(self.formula, x.astype(float)) - origin
            scale = np.maximum(abs(wide), self.size * np.minimum(1, abs(x)))
            sound = (abs(wide - narrow) <= 1e-12 * scale) & (abs(x) > 1e-6) & (scale < 1e300)
            values = wide.astype(float)
        if np.finfo(np.longdouble).eps > 1e-18:  # no second opinion on this platform
            sound[...] = False
        values[~sound] = [self.at(point) for point in x[~sound]]
        return values
