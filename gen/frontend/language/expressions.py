"""The grammar of expressions, by recursive descent. From the loosest to the tightest:

    c ? a : b, a if c else b  |  or  |  and  |  not  |  comparisons  |  << >>  |  + -
    * / % // and juxtaposition  |  signs, ! and casts  |  ^  |  calls, brackets and bars

The languages collide in three places, each settled by one method here: whether a bar is `or` or
an absolute value (`_opens_bars`), whether k(x) is a call or a product (`_is_called`), and how far
a product without a sign reaches (`_product`)."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace

from ..tree import COMPARISONS
from . import names
from .syntax import MAX_NESTING, Expression
from .tokens import Token

BRACKETS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉"}
OR, AND, COMPARISON, SHIFT, SUM = range(5)
_LEVELS = {
    **{"or": OR, "|": OR, "and": AND, "&": AND, "<<": SHIFT, ">>": SHIFT},
    **dict.fromkeys(COMPARISONS, COMPARISON),
    **{"+": SUM, "-": SUM},
}
_AS_FUNCTIONS = {"%": "mod", "//": "floor_divide", "<<": "ldexp", ">>": "right_shift"}
_BOUNDS = {"min": 1, "a_min": 1, "max": 2, "a_max": 2}
_ROUNDINGS = {"⌊": "floor", "⌈": "ceil"}
_ROOTS = {"√": "sqrt", "∛": "cbrt"}


def _builtin(name: str, token: Token, *args: Expression) -> Expression:
    return Expression("call", replace(token, kind="library", text=name), args)


def operation(op: str, token: Token, left: Expression, right: Expression) -> Expression:
    if op in _AS_FUNCTIONS:
        return _builtin(_AS_FUNCTIONS[op], token, left, right)
    return Expression({"|": "or", "&": "and"}.get(op, op), token, (left, right))


class ExpressionParser:
    def __init__(self, tokens: list[Token], constants: Collection[str]) -> None:
        self.tokens, self.index = tokens, 0
        self.constants = constants
        self.nesting = self.brackets = 0
        self.by_line = False  # in a list of cases, where a line may start with a minus
        self.bars = 0  # open, inside the innermost bracket
        # What the text has defined so far. Types keep their letter case.
        self.variables = {"x", "pi", "e", *constants}
        self.functions: set[str] = set()
        self.types: set[str] = set()
        self.called: set[str] = set()
        self.time: str | None = None  # the parameter of y(t) or y(n)
        self.uncalled = {
            token.text.lower()
            for token, after in zip(tokens, tokens[1:])
            if token.is_name and not after.among("(")
        }

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self.index += 1
        return token

    def accept(self, *symbols: str) -> Token | None:
        return self.take() if self.peek().among(*symbols) else None

    def expect(self, symbol: str) -> None:
        if not self.accept(symbol):
            raise self.peek().fault(f"expected {symbol!r}, found {self.peek().shown}")

    def rest(self, ahead: int = 0) -> Iterator[tuple[int, Token]]:
        """The tokens from `ahead` to the end of their bracket, each with its depth inside that."""
        depth = 0
        for token in self.tokens[self.index + ahead :]:
            depth -= token.among(*BRACKETS.values())
            if depth < 0:
                return
            yield depth, token
            depth += token.among(*BRACKETS)

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise self.peek().fault(f"nested more than {MAX_NESTING} deep")
        yield
        self.nesting -= 1

    @contextmanager
    def bracketed(self, opening: str) -> Iterator[None]:
        self.expect(opening)
        bars, self.bars, self.brackets = self.bars, 0, self.brackets + 1
        yield
        if opening == "[" and self.peek().among(",", "for"):
            raise self.peek().memory("this is an array")
        self.expect(BRACKETS[opening])
        self.bars, self.brackets = bars, self.brackets - 1

    def group(self, opening: str) -> Expression:
        with self.bracketed(opening):
            return self.expression()

    def is_type(self, token: Token) -> bool:
        name = token.text.lower()
        builtin = names.is_type(token.text) and name not in self.variables | self.functions
        return token.is_name and (builtin or token.text in self.types)

    def expression(self) -> Expression:
        first = self.binary(OR)
        token = self.peek()
        if not token.among("?") and not (token.among("if") and self._continues()):
            return first
        self.take()
        with self.nested():
            second = self.expression()
            self.expect(":" if token.among("?") else "else")
            pair = (first, second) if token.among("?") else (second, first)
            return Expression("where", token, (*pair, self.expression()))

    def _continues(self) -> bool:
        """Outside brackets, only an operator carries an expression over to a new line."""
        return self.brackets > 0 or not self.peek().starts_line

    def binary(self, least: int) -> Expression:
        """Operators of level `least` and tighter, by precedence climbing."""
        if token := self.accept("not"):
            with self.nested():
                left = Expression("not", token, (self.binary(COMPARISON),))
        else:
            left = self._product()
        compared = None  # the right side of the last comparison, for a < x < b
        while (token := self.peek()).among(*_LEVELS) and _LEVELS[token.text] >= least:
            if (token.among("|") and self.bars) or (self.by_line and not self._continues()):
                break
            self.take()
            if token.among("|") and not self.peek().spaced:
                self.accept("|")
            right = self.binary(_LEVELS[token.text] + 1)
            if compared and token.among(*COMPARISONS):
                left = operation("and", token, left, operation(token.text, token, compared, right))
            else:
                left = operation(token.text, token, left, right)
            compared = right if token.among(*COMPARISONS) else None
        return left

    def _product(self) -> Expression:
        left, divided = self._unary(), False
        while True:
            if token := self.accept("*", "/", "%", "//"):
                left, divided = operation(token.text, token, left, self._unary()), token.text != "*"
            elif not self._juxtaposed():
                return left
            elif divided:
                raise self.peek().fault("ambiguous, as 1/2x is: write (1/2)x or 1/(2x)")
            else:
                left = operation("*", self.peek(), left, self._unary())

    def _juxtaposed(self) -> bool:
        """Whether a factor follows with no sign, as in 3x."""
        token = self.peek()
        if token.among("|"):
            return self._continues() and self._opens_bars()
        is_label = token.among("(") and self.peek(1).text.isdigit() and self.peek(3).kind == "end"
        if is_label and token.spaced:
            raise token.fault("ambiguous: write * before a factor, or drop an equation's number")
        starts = token.is_name or token.among("(", "[", r"\frac", *_ROOTS, *_ROUNDINGS)
        return starts and self._continues()

    def _opens_bars(self) -> bool:
        """Whether the bar after a value opens an absolute value, as in 5|x|."""
        after = self.peek(1)
        if after.among("|") or (after.spaced and (self.bars or self.peek(-1).kind != "number")):
            return False
        if self.bars:  # as in |2|x| - 1|
            later = sum(not depth and token.among("|") for depth, token in self.rest(1))
            is_operand = after.is_name or after.among("(")
            return self.peek(-1).kind == "number" and is_operand and later > self.bars
        for depth, token in self.rest(1):
            if token.among(*COMPARISONS):  # as in x < 0|x > 1
                return False
            if token.among("|") and not depth:
                return True
        return False

    def _unary(self) -> Expression:
        with self.nested():
            if token := self.accept("+", "-", "!"):
                value = self._unary()
                op = {"-": "neg", "!": "not"}.get(token.text)
                return Expression(op, token, (value,)) if op else value
            if self.peek().among("(") and (types := self._enclosed_type(")")):
                return self._cast(types, self._unary())
            value = self._postfixed(self._atom())
            if token := self.accept("^"):
                value = operation("^", token, value, self._unary())
                last, after = self.peek(-1), self.peek()
                if last.kind == "number" and after.is_name and not after.spaced:
                    raise after.fault("ambiguous, as e^2x is: write e^(2x) or (e^2)x")
            return value

    def _enclosed_type(self, closing: str) -> list[Token]:
        """Takes (float) or <unsigned int>, if that is what follows."""
        words: list[Token] = []
        while self.is_type(self.peek(len(words) + 1)):
            words.append(self.peek(len(words) + 1))
        if not words or not self.peek(len(words) + 1).among(closing):
            return []
        self.index += len(words) + 2
        return words

    def _cast(self, types: list[Token], value: Expression) -> Expression:
        if types[0].text == "bool":
            return Expression("not", types[0], (Expression("not", types[0], (value,)),))
        integer = names.is_integer(*(word.text for word in types))
        return Expression("int", types[0], (value,)) if integer else value

    def _postfixed(self, value: Expression) -> Expression:
        """x.abs() is abs(x)."""
        while self.peek().among(".") and self.peek(1).is_name:
            self.take()
            name = self.take()
            if name.text == "astype" and (types := self._enclosed_type(")")):
                value = self._cast(types, value)
            elif self.peek().among("("):
                value = self._call(replace(name, kind="library"), value)
            elif name.text != "real":
                raise name.fault(f"unknown member {name.shown}; use a plain name")
        return value

    def _atom(self) -> Expression:
        token = self.peek()
        if token.among(*BRACKETS):
            value = self.group(token.text)
            return (
                _builtin(_ROUNDINGS[token.text], token, value)
                if token.among(*_ROUNDINGS)
                else value
            )
        self.take()
        if token.kind == "number":
            return Expression("number", token)
        if token.is_name:
            return self._named(token)
        if token.among("|"):
            self.bars += 1
            value = self.binary(SUM)
            self.expect("|")
            self.bars -= 1
            return _builtin("abs", token, value)
        if token.among(*_ROOTS):
            return _builtin(_ROOTS[token.text], token, self._unary())
        if token.among(r"\frac"):
            return operation("/", token, self.group("{"), self.group("{"))
        raise token.fault(f"expected a value, found {token.shown}")

    def _named(self, token: Token) -> Expression:
        name = token.text.lower()
        types = self._enclosed_type(">") if self.peek().among("<") else []  # as in max<float>
        if name == "static_cast" and types:
            return self._cast(types, self.group("("))
        if self.is_type(token) and self.peek().among("(", "{"):
            return self._cast([token], self.group(self.peek().text))
        if self._is_signal(token):
            if not self.peek(2).among(")"):
                raise token.memory(f"this is {token.shown} at another time")
            self.index += 3
        elif self.peek().among("(") and self._is_called(token):
            self.called.add(name)
            return self._call(token)
        if self._is_bare_function(token):
            return self._applied(token)
        if self.peek().among("[") and (not self.peek().spaced or self.peek(2).among("]")):
            raise self.peek().memory(f"{token.shown} is an array")
        if name not in self.variables and name[-1] == "x" and name[:-1] in self.variables - {"e"}:
            x = replace(token, text="x", column=token.column + len(name) - 1, spaced=False)
            self.tokens.insert(self.index, x)  # kx is k x
            token = replace(token, text=token.text[:-1])
        return Expression("name", token)

    def _is_signal(self, token: Token) -> bool:
        """As in y(t) = tanh(x(t))."""
        name, time = token.text.lower(), self.peek(1).text
        if not self.peek().among("(") or time != self.time or name in self.functions:
            return False
        return not names.function(name) and (name == "x" or name not in self.variables)

    def _is_called(self, token: Token) -> bool:
        """A name before a bracket is a function, unless it is only known as a value."""
        name = token.text.lower()
        if name in self.functions or (names.function(name) and name not in names.LETTERS):
            return True
        return name not in self.variables and name not in self.uncalled

    def _is_bare_function(self, token: Token) -> bool:
        name, after = token.text.lower(), self.peek()
        if name in self.variables or name in names.LETTERS or not names.function(name):
            return False
        starts = after.is_name or after.kind == "number" or after.among("^", "{", "[", "|", *_ROOTS)
        return starts and self._continues()

    def _applied(self, token: Token) -> Expression:
        """As in a paper: tanh 2x, sin²(x), tan⁻¹ x."""
        exponent = None
        if self.accept("^"):
            with self.nested():
                sign = self.accept("-")
                exponent = self._atom()
            exponent = Expression("neg", sign, (exponent,)) if sign else exponent
        if self.peek().among("(", "[", "{"):
            argument = self.group(self.peek().text)
        else:
            argument = self._unary()
            while self._juxtaposed() and not self._ends_argument():
                argument = operation("*", self.peek(), argument, self._unary())
        if exponent and exponent.op == "neg" and exponent.args[0].token.text == "1":
            return _builtin("a" + token.text, token, argument)
        value = Expression("call", token, (argument,))
        return operation("^", token, value, exponent) if exponent else value

    def _ends_argument(self) -> bool:
        """At the next function, as in sin x cos x, or at a space after x."""
        token = self.peek()
        is_function = names.function(token.text) and token.text.lower() not in self.variables
        return bool(is_function) or (token.spaced and self.peek(-1).text == "x")

    def _call(self, token: Token, *given: Expression) -> Expression:
        """Only the bounds of a clip may be given by name, or left out."""
        args: dict[int, Expression | None] = dict(enumerate(given))
        clips, by_name = names.function(token.text) == "clip", False
        with self.bracketed("("):
            while not self.peek().among(")"):
                index = len(args)
                if self.peek().is_name and self.peek(1).among("="):
                    if not clips or self.peek().text not in _BOUNDS:
                        raise self.peek().fault("give the arguments in order, without their names")
                    index, by_name = _BOUNDS[self.take().text], True
                    self.take()
                if index in args or (not args and index):
                    raise self.peek().fault("give each argument once, and in order")
                if (
                    clips
                    and index in (1, 2)
                    and self.peek().text == "None"
                    and "none" not in self.variables
                ):
                    self.take()
                    args[index] = None
                else:
                    args[index] = self.expression()
                if not self.accept(","):
                    break
        present = [arg for _, arg in sorted(args.items()) if arg]
        if clips and len(present) == 2 and (len(args) == 3 or by_name):
            return _builtin("max" if args.get(1) else "min", token, *present)
        return Expression("call", token, tuple(present))
