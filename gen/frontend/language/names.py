"""The numbers, functions and types that a formula may name, in lower case."""

import math
import re

from ..tree import REMAINDERS, ROUNDINGS, SMOOTH, TRANSCENDENTAL

_PI, _ROOT2 = math.pi, math.sqrt(2)
_MATH_H = {
    **{"pi": _PI, "pi_2": _PI / 2, "pi_4": _PI / 4, "1_pi": 1 / _PI, "2_pi": 2 / _PI},
    **{"2_sqrtpi": 2 / math.sqrt(_PI), "sqrt2": _ROOT2, "sqrt1_2": _ROOT2 / 2, "e": math.e},
    **{"ln2": math.log(2), "ln10": math.log(10)},
    **{"log2e": math.log2(math.e), "log10e": math.log10(math.e)},
}
NUMBERS = {
    **{f"m_{name}{suffix}": value for name, value in _MATH_H.items() for suffix in ("", "f")},
    **{name: value for name, value in _MATH_H.items() if name.isalnum()},
    **dict.fromkeys(("tau", "twopi", "two_pi"), 2 * _PI),
    **dict.fromkeys(("halfpi", "half_pi", "frac_pi_2"), _PI / 2),
    **dict.fromkeys(("pi_v", "float_pi", "double_pi"), _PI),
    **{"sqrt1_2": _ROOT2 / 2, "inv_pi": 1 / _PI, "euler": math.e, "true": 1.0, "false": 0.0},
    **{"flt_epsilon": 2.0**-23, "dbl_epsilon": 2.0**-52},
}

# The functions that are operations of the tree, and how many arguments each takes.
PRIMITIVES = {
    **dict.fromkeys((*SMOOTH, *TRANSCENDENTAL, *ROUNDINGS, "abs", "sign"), 1),
    **dict.fromkeys((*REMAINDERS, "min", "max"), 2),
    "where": 3,
}
# The other functions, as formulas in their arguments a, b, c, d and f: by name, then by count.
DERIVED = {
    "clip": {3: "min(max(a, b), c)"},
    "jlimit": {3: "clip(c, a, b)"},
    "saturate": {1: "clip(a, 0, 1)"},
    "pow": {2: "a^b"},
    "square": {1: "a^2"},
    "rsqrt": {1: "1 / sqrt(a)"},
    "hypot": {2: "sqrt(a^2 + b^2)"},
    "exp10": {1: "10^a"},
    "ldexp": {2: "a * 2^b"},
    "log": {2: "log(a) / log(b)"},
    "copysign": {2: "where(b < 0, -abs(a), abs(a))"},
    "signbit": {1: "a < 0"},
    "step": {2: "b >= a"},
    "heaviside": {1: "(1 + sign(a)) / 2", 2: "where(a == 0, b, a > 0)"},
    "smoothstep": {3: "t = clip((c - a) / (b - a), 0, 1); t^2 * (3 - 2 * t)"},
    "mix": {3: "a + (b - a) * c"},
    "jmap": {3: "mix(b, c, a)", 5: "mix(d, f, (a - b) / (c - b))"},
    "fma": {3: "a * b + c"},
    "fdim": {2: "max(a - b, 0)"},
    "fract": {1: "mod(a, 1)"},
    "remainder": {2: "a - b * round(a / b)"},
    "round": {2: "round(a * 10^b) / 10^b"},
    "floor_divide": {2: "floor(a / b)"},
    "right_shift": {2: "floor(a / 2^b)"},
    "coth": {1: "1 / tanh(a)"},
    "sech": {1: "1 / cosh(a)"},
    "erfc": {1: "1 - erf(a)"},
    "sigmoid": {1: "1 / (1 + exp(-a))"},
    "logaddexp": {2: "max(a, b) + log1p(exp(-abs(a - b)))"},
    "atan2": {2: "b == 0 ? sign(a) * pi / 2 : atan(a / b) + (b < 0) * copysign(pi, a)"},
    "decibelstogain": {1: "10^(a / 20)"},
    "logical_and": {2: "a and b"},
    "logical_or": {2: "a or b"},
    "logical_not": {1: "not a"},
    "isnan": {1: "0 > 1"},
    "isfinite": {1: "0 < 1"},
    "real": {1: "a"},
}
_SYNONYMS = {
    "abs": "fabs absolute",
    "sign": "sgn signum",
    "min": "fmin jmin minimum",
    "max": "fmax jmax maximum",
    "clip": "clamp constrain",
    "log": "ln",
    "log10": "log_10",
    "log2": "log_2",
    "pow": "power powi",
    "round": "rint lrint lround nearbyint around roundtoint",
    "trunc": "fix",
    "mix": "lerp",
    "fract": "frac",
    "rsqrt": "inversesqrt",
    "sigmoid": "expit",
    "lambertw": "w w0 w_0 lambert_w lambert_w0",
    "wrightomega": "omega wright_omega",
    "isnan": "isinf",
    "real": "asarray",
    "atan2": "arctan2",
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan")},
    **{f"a{name}": f"arc{name} ar{name}" for name in ("sinh", "cosh", "tanh")},
}
_FUNCTIONS = {
    **{name: name for name in (*PRIMITIVES, *DERIVED)},
    **{synonym: name for name, synonyms in _SYNONYMS.items() for synonym in synonyms.split()},
}
LETTERS = ("w", "w0", "w_0", "omega")  # functions only where no value has the name

_INTEGER = re.compile(r"u?int(\d+(_t)?)?|long|short|char|signed|unsigned|i16|i32|i64")
_REAL = re.compile(r"float(32|64)?(_t)?|double|f32|f64|vec[234]|bool|Number|T|[A-Z]\w*Type")
QUALIFIERS = ("const", "constexpr", "static", "auto", "let", "var", "mut")


def function(name: str) -> str | None:
    """The key in PRIMITIVES or DERIVED. C's forms for float, such as tanhf, are the same."""
    name = name.lower()
    short = name.removesuffix("f")
    return _FUNCTIONS.get(name) or (None if short in (*LETTERS, "mod") else _FUNCTIONS.get(short))


def is_integer(*types: str) -> bool:
    return "double" not in types and any(map(_INTEGER.fullmatch, types))


def is_type(name: str) -> bool:
    return is_integer(name) or bool(_REAL.fullmatch(name))
