"""Parses a formula against a whitelist. Nothing in it is ever executed."""

import math
import re
from collections.abc import Mapping

from ..errors import GeneratorError
from .tree import COMPARISONS, CONDITIONS, SMOOTH, Node

MAX_LENGTH = 4000
MAX_NESTING = 50
MAX_DEPTH = 200  # of the tree, so also the number of terms in one sum
MAX_EXPONENT = 64

ARITY = {**dict.fromkeys(SMOOTH, 1), "abs": 1, "sign": 1, "min": 2, "max": 2, "clip": 3, "where": 3}
NUMBERS = {"pi": math.pi, "e": math.e}
RESERVED = ("x", "and", "or", *NUMBERS, *ARITY)

_TOKEN = re.compile(
    r"\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z_]\w*|\*\*|[<>=!]=|&&|\|\||[-+*/^(),<>&|])"
    r"|(\S))",
    re.ASCII,
)
_SPELLINGS = {"**": "^", "&": "and", "&&": "and", "|": "or", "||": "or"}
# What word processors and web pages put in place of the ASCII characters.
_TYPOGRAPHY = str.maketrans("\u2212\u00d7\u00b7\u00a0", "-** ")


def _fault(column: int, cause: str) -> GeneratorError:
    return GeneratorError(f"column {column}: {cause}")


def _make(op: str, column: int, *args: Node) -> Node:
    for index, arg in enumerate(args):
        wants_condition = op in ("and", "or") or (op == "where" and index == 0)
        if wants_condition and arg.op not in CONDITIONS:
            raise _fault(arg.column, f"'{op}' needs a comparison here, such as x < 0")
        if not wants_condition and arg.op in CONDITIONS:
            raise _fault(arg.column, "a comparison can only be the first argument of where()")
    depth = 1 + max(arg.depth for arg in args)
    if depth > MAX_DEPTH:
        raise _fault(column, f"more than {MAX_DEPTH} operations in a row")
    return Node(op, args, column=column, depth=depth)


class _Parser:
    def __init__(self, text: str, constants: Mapping[str, float]) -> None:
        self.numbers = {**NUMBERS, **constants}
        self.tokens: list[tuple[str, int]] = []
        for match in _TOKEN.finditer(text):
            if match[2]:
                raise _fault(match.start(2) + 1, f"unexpected character {match[2]!r}")
            self.tokens.append((_SPELLINGS.get(match[1], match[1].lower()), match.start(1) + 1))
        self.tokens.append(("", len(text) + 1))
        self.tokens.reverse()
        self.nesting = 0

    def at(self, *tokens: str) -> bool:
        return self.tokens[-1][0] in tokens

    def expect(self, token: str) -> None:
        found, column = self.tokens.pop()
        if found != token:
            wanted = repr(token) if token else "an operator"
            raise _fault(column, f"expected {wanted}, found {repr(found) if found else 'the end'}")

    def binary(self, level: int = 0) -> Node:
        levels = (("or",), ("and",), COMPARISONS, ("+", "-"), ("*", "/"))
        if level == len(levels):
            return self.unary()
        left = last = self.binary(level + 1)
        while self.at(*levels[level]):
            op, column = self.tokens.pop()
            right = self.binary(level + 1)
            if op in COMPARISONS and left is not last:  # a < x < b
                left = _make("and", column, left, _make(op, column, last, right))
            else:
                left = _make(op, column, left, right)
            last = right
        return left

    def unary(self) -> Node:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise _fault(self.tokens[-1][1], f"nested more than {MAX_NESTING} deep")
        if self.at("+", "-"):
            op, column = self.tokens.pop()
            node = self.unary() if op == "+" else _make("neg", column, self.unary())
        else:
            node = self.atom()
            if self.at("^"):
                node = _make("^", self.tokens.pop()[1], node, self.unary())
        self.nesting -= 1
        return node

    def atom(self) -> Node:
        token, column = self.tokens.pop()
        if token == "(":
            node = self.binary()
            self.expect(")")
            return node
        if token[:1].isdigit() or token[:1] == ".":
            if math.isinf(float(token)):
                raise _fault(column, "the number is too large")
            return Node("number", value=float(token), column=column)
        if not token.isidentifier():
            raise _fault(column, f"expected a value, found {repr(token) if token else 'the end'}")
        if token == "x":
            return Node("x", column=column)
        if token in self.numbers:
            return Node("number", value=self.numbers[token], column=column)
        if token in ARITY:
            return self.call(token, column)
        if self.at("("):
            raise _fault(column, f"unknown function '{token}'; there are {', '.join(ARITY)}")
        raise _fault(column, f"unknown name '{token}'; there are x, {', '.join(self.numbers)}")

    def call(self, name: str, column: int) -> Node:
        self.expect("(")
        args = [self.binary()]
        while self.at(","):
            self.tokens.pop()
            args.append(self.binary())
        self.expect(")")
        while name in ("min", "max") and len(args) > 2:
            args[:2] = [_make(name, column, *args[:2])]
        if len(args) != ARITY[name]:
            raise _fault(column, f"{name}() takes {ARITY[name]} argument(s), not {len(args)}")
        if name == "clip":
            return _make("min", column, _make("max", column, *args[:2]), args[2])
        return _make(name, column, *args)


def parse(text: str, constants: Mapping[str, float]) -> Node:
    """The tree of `text`. Names are read in any letter case; `constants` has lower-case keys."""
    if len(text) > MAX_LENGTH:
        raise GeneratorError(f"{len(text)} characters long; the limit is {MAX_LENGTH}")
    parser = _Parser(text.translate(_TYPOGRAPHY), constants)
    node = parser.binary()
    parser.expect("")
    _make("neg", 1, node)  # refuses a bare comparison
    return node
