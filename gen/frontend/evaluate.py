"""Evaluates a formula: quickly in NumPy, and in mpmath where rounding would spoil that."""

import math
import operator
from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np
from scipy.special import erf, lambertw, wrightomega

from ..errors import GeneratorError
from ..numerics import Array
from .tree import REMAINDERS, SMOOTH, TRANSCENDENTAL, UNDEFINED, Node

_MP = mpmath.mp.clone()
_MP.prec = 400  # 1 - cos(x) at the smallest float still keeps a double's worth of bits
_FINE = 1600  # bits for a limit, where both sides of a quotient may vanish to a high order
_HUGE = 1e100  # exp of more than this is infinite; mpmath would take for ever over it
_SATURATING = ("exp", "expm1", "sinh", "cosh", "tanh", "erf")
_LARGEST_PHASE = 1e30
_SMALL_POWER = 64  # others go through exp and log, as their digits could fill the memory


def _omega(a: Array) -> Array:
    """SciPy's double, and a step of Newton's method on w + log w = a for a's own precision."""
    w = wrightomega(a.astype(float)).real.astype(a.dtype)
    return np.asarray(np.where(a < -50, np.exp(a), w - (w + np.log(w) - a) * (w / (1 + w))))


def _lambert(a: Array) -> Array:
    """Likewise on w exp(w) = a, for negative a."""
    first = lambertw(np.minimum(a, 0).astype(float))
    w = np.where(first.imag == 0, first.real, np.nan).astype(a.dtype)
    return np.asarray(np.where(a > 0, _omega(np.log(a)), w - (w - a * np.exp(-w)) / (1 + w)))


def _exact_trunc(a: Any) -> Any:
    return _MP.sign(a) * _MP.floor(abs(a))


def _exact_omega(a: Any) -> Any:
    return a if a > _HUGE else _MP.lambertw(_MP.exp(max(a, -_HUGE))).real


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
    **{name: getattr(np, name) for name in (*SMOOTH, *TRANSCENDENTAL) if hasattr(np, name)},
    **{name: getattr(np, name) for name in ("sign", "where", "floor", "ceil", "trunc")},
    **{name: getattr(np, name) for name in REMAINDERS},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sinh", "cosh", "tanh")},
    **_OPERATORS,
    "round": lambda a: np.trunc(2 * a) - np.trunc(a),
    "lambertw": _lambert,
    "wrightomega": _omega,
    "erf": lambda x: erf(x.astype(float)).astype(x.dtype),
    "min": np.minimum,
    "max": np.maximum,
}
_EXACT: dict[str, Callable[..., Any]] = {
    **{name: getattr(_MP, name) for name in (*SMOOTH, *TRANSCENDENTAL) if hasattr(_MP, name)},
    **{name: getattr(_MP, name) for name in ("sign", "floor", "ceil")},
    **_OPERATORS,
    "min": min,
    "max": max,
    "trunc": _exact_trunc,
    "round": lambda a: _exact_trunc(2 * a) - _exact_trunc(a),
    "mod": lambda a, b: a - b * _MP.floor(a / b),
    "fmod": lambda a, b: a - b * _exact_trunc(a / b),
    "log2": lambda a: _MP.log(a, 2),
    "cbrt": lambda a: _MP.sign(a) * _MP.cbrt(abs(a)),
    "lambertw": lambda a: _MP.lambertw(a).real,
    "wrightomega": _exact_omega,
}
_NOT_POSITIVE = "the logarithm of a number that is not positive"
# For each function that has one: what lies outside its domain.
_DOMAINS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "sqrt": (lambda a: a < 0, "the square root of a negative number"),
    **dict.fromkeys(("log", "log2", "log10"), (lambda a: a <= 0, _NOT_POSITIVE)),
    "log1p": (lambda a: a <= -1, _NOT_POSITIVE),
    "asin": (lambda a: abs(a) > 1, "asin() of a number beyond +-1"),
    "acos": (lambda a: abs(a) > 1, "acos() of a number beyond +-1"),
    "atanh": (lambda a: abs(a) >= 1, "atanh() of a number that is not between -1 and 1"),
    "acosh": (lambda a: a < 1, "acosh() of a number under 1"),
    "lambertw": (lambda a: a < -1 / _MP.e, "lambertw() of a number under -1/e"),
}


def quick(node: Node, x: Array, strict: bool = False) -> Array:
    """The formula in x's own precision; NaN or infinite where that fails.

    A step that leaves the range of the type may still give a finite, wrong result: 1 / log(exp(x))
    becomes 0, and so does (x^1000)^0.001. If `strict`, an infinity or a root of 0 is NaN."""
    if node.op == "x":
        return x
    if node.op == "number":
        return np.full_like(x, node.value)
    args = [quick(arg, x, strict) for arg in node.args]
    with np.errstate(all="ignore"):
        result = np.asarray(_NUMPY[node.op](*args))
    if strict and result.dtype != bool:
        lost = np.isinf(result)
        if node.op in ("sqrt", "cbrt", "^"):
            lost |= (args[0] == 0) & (args[1] < 1 if node.op == "^" else True)
        return np.where(lost, np.nan, result)
    return result


def _domain_fault(op: str, args: list[Any]) -> str | None:
    if (op in ("/", *REMAINDERS) and args[1] == 0) or (op == "^" and args[0] == 0 and args[1] < 0):
        return "a pole: division by zero"
    if op in _DOMAINS and _DOMAINS[op][0](args[0]):
        return f"outside the domain: {_DOMAINS[op][1]}"
    if op == "^" and args[0] < 0 and not _MP.isint(args[1]):
        return "outside the domain: a negative number to a fractional power"
    if op in ("sin", "cos", "tan", *REMAINDERS) and abs(args[0]) > _LARGEST_PHASE:
        return f"the argument of {op}() overflows"
    return None


def _applied(op: str, args: list[Any]) -> Any:
    if op == "exp2":
        return _applied("^", [_MP.mpf(2), args[0]])
    if op == "^" and abs(args[1]) > _SMALL_POWER and args[0] != 0:
        odd = args[0] < 0 and not _MP.isint(args[1] / 2)
        return _applied("exp", [args[1] * _MP.log(abs(args[0]))]) * (-1 if odd else 1)
    if op == "^" and args[0] == 0:
        return _MP.mpf(args[1] == 0)
    if op in _SATURATING and abs(args[0]) > _HUGE:
        args = [_MP.inf * _MP.sign(args[0])]
    return _EXACT[op](*args)


def _as_written(node: Node, x: Any) -> Any:
    """Only the chosen side of a where() must be defined."""
    if node.op in ("x", "number"):
        return _MP.mpf(x if node.op == "x" else node.value)
    if node.op == "where":
        return _as_written(node.args[1 if _as_written(node.args[0], x) else 2], x)
    if node.op in ("and", "or"):  # as in C, the first may guard the second
        first = _as_written(node.args[0], x)
        return first if first == (node.op == "or") else _as_written(node.args[1], x)
    args = [_as_written(arg, x) for arg in node.args]
    fault = _domain_fault(node.op, args)
    if fault and node == UNDEFINED:
        fault = "no value: an else is missing, or this is 0/0"
    if not fault:
        result = _applied(node.op, args)
        if not _MP.isnan(result):
            return result
        fault = "overflow"
    raise GeneratorError(f"{node.place}: {fault}, at x = {float(x):.7g}")


def _limit(node: Node, x: Any) -> Any:
    """The mean of the limits from both sides, or None unless both exist."""
    with _MP.workprec(_FINE):
        try:
            near, nearer = (
                [_as_written(node, x + _MP.ldexp(side, -bits)) for side in (-1, 1)]
                for bits in (200, 300)
            )
        except GeneratorError:
            return None
        if all(abs(a - b) <= 1e-12 * max(abs(b), 1e-6) < math.inf for a, b in zip(near, nearer)):
            return (nearer[0] + nearer[1]) / 2
    return None


def exact(node: Node, x: Any) -> Any:
    """The formula at one point in 400 bits, or its limit where that is removably singular."""
    try:
        with _MP.workprec(_FINE if 0 < abs(x) < 1e-20 else _MP.prec):
            return _as_written(node, x)
    except GeneratorError:
        if (limit := _limit(node, x)) is None:
            raise
        return limit


def _to_exact(value: Any) -> Any:
    return _MP.mpf(float(value)) + float(value - float(value))


class Evaluator:
    """f(x) - f(0) for a formula, good to about 1e-14 of max(|result|, size * min(1, |x|))."""

    MAX_WORK = 1_000_000  # operations in mpmath, some ten seconds
    _FEW = 5000  # points; rather than so many in mpmath, three digits fewer will do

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
            wide = quick(self.formula, x, strict=True) - origin - float(self.origin - origin)
            narrow = quick(self.formula, x.astype(float)) - origin
            scale = np.maximum(abs(wide), self.size * np.minimum(1, abs(x)))
            doubt = np.where((abs(x) > 1e-6) & (scale < 1e300), abs(wide - narrow) / scale, np.inf)
            sound = doubt <= (1e-12 if (doubt > 1e-12).sum() < self._FEW else 1e-9)
            values = wide.astype(float)
        if np.finfo(np.longdouble).eps > 1e-18:  # no second opinion on this platform
            sound[...] = False
        values[~sound] = [self.at(point) for point in x[~sound]]
        return values
