"""Turns a body into one tree, by following it with trees in place of values.

A name stands for the tree last assigned to it, and a call for its function's body. After
`if (c) y = a;`, y is where(c, a, y). A branch that may return cannot be merged like that, so the
statements after it are followed once for each side."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache

from ..tree import Node
from . import names
from .operations import as_number, chosen, make, negated, number, truncated, undefined
from .statements import BodyParser
from .syntax import MAX_DEPTH, Assignment, Branch, Expression, Function, Return, Statement
from .tokens import Token, tokenize

MAX_STEPS = 50_000
_PARAMETERS = "abcdf"  # of names.DERIVED

# A name's tree; or its declaration, as a parameter that nothing defines; or None before it is set.
Values = dict[str, Node | Token | None]


@dataclass
class _Frame:
    """The names of one call, or of the text outside any function."""

    outer: "_Frame | None"
    values: Values = field(default_factory=dict)
    types: dict[str, tuple[str, ...]] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)
    borrowed: set[str] = field(default_factory=set)  # read here, but not defined here
    assigned: Token | None = None  # the last, which is the result if nothing is returned
    caller: Token | None = None  # of a built-in function, whose own text the user never sees

    def chain(self) -> Iterator["_Frame"]:
        frame: _Frame | None = self
        while frame:
            yield frame
            frame = frame.outer


@cache
def _derived(name: str, count: int) -> list[Statement]:
    return BodyParser(tokenize(names.DERIVED[name][count], ()), ()).body()


class Lowering:
    def __init__(self, constants: Mapping[str, float]) -> None:
        self.constants = constants
        self.inputs: dict[str, Token] = {}  # the names that nothing defines
        self.calling: list[Function] = []
        self.steps = self.depth = 0

    def shaper(self, body: list[Statement], called: set[str], end: Token) -> Node:
        """The body's result, or else that of its one function which nothing calls."""
        frame = _Frame(None)
        result = self._follow(body, frame)
        if not result and frame.functions and not self.inputs:
            functions = list(frame.functions.values())
            unused = [each for each in functions if each.token.text.lower() not in called]
            if len(unused) > 1:
                raise unused[1].token.fault(f"is the shaper this or {unused[0].token.shown}?")
            result = self._enter((unused or functions)[-1], frame)
        return as_number(result or self._last_assigned(frame, end), end)

    @contextmanager
    def _step(self, token: Token) -> Iterator[None]:
        self.steps, self.depth = self.steps + 1, self.depth + 1
        if self.steps > MAX_STEPS:
            raise token.fault(f"more than {MAX_STEPS} steps to follow its calls and branches")
        if self.depth > MAX_DEPTH + 10:  # the room of a built-in function at the deepest place
            raise token.fault(f"more than {MAX_DEPTH} operations in a row")
        yield
        self.depth -= 1

    def _follow(self, body: list[Statement], frame: _Frame) -> Node | None:
        """What the statements return, if any does."""
        frame.functions |= {part.token.text: part for part in body if isinstance(part, Function)}
        for index, part in enumerate(body):
            with self._step(frame.caller or part.token):
                if isinstance(part, Return):
                    return self._value(part.value, frame)
                if isinstance(part, Assignment):
                    self._assign(part, frame)
                elif isinstance(part, Branch) and part.returns:
                    return self._fork(part, body[index + 1 :], frame)
                elif isinstance(part, Branch):
                    self._merge(part, frame)
        return None

    def _fork(self, branch: Branch, rest: list[Statement], frame: _Frame) -> Node:
        condition, before = self._value(branch.condition, frame), frame.values
        results = []
        for side in (branch.then, branch.otherwise):
            frame.values = dict(before)
            results.append(self._follow(side + rest, frame) or undefined(branch.token))
        return chosen(condition, results[0], results[1], branch.token)

    def _merge(self, branch: Branch, frame: _Frame) -> None:
        condition, before = self._value(branch.condition, frame), frame.values
        sides, last = [], []
        for side in (branch.then, branch.otherwise):
            frame.values = dict(before)
            self._follow(side, frame)
            sides.append(frame.values)
            last += [frame.assigned] if frame.assigned else []
        on_both = [token for token in last if all(side.get(token.text) for side in sides)]
        frame.assigned = on_both[-1] if on_both else frame.assigned
        merged: Values = {}
        for name in sides[0] | sides[1]:
            if sides[0].get(name) is sides[1].get(name):
                merged[name] = sides[0].get(name)
                continue
            token, pair = replace(branch.token, kind="name", text=name), []
            for frame.values in sides:
                value = self._known(token, frame)
                pair.append(value or undefined(token))
            merged[name] = chosen(condition, pair[0], pair[1], token)
        frame.values = merged

    def _assign(self, assignment: Assignment, frame: _Frame) -> None:
        token, name = assignment.token, assignment.token.text
        value = self._value(assignment.value, frame) if assignment.value else None
        if assignment.types:
            frame.types[name] = assignment.types
        elif token.kind == "member" or "static" in frame.types.get(name, ()):
            raise token.memory(f"{token.shown} keeps state")
        elif name in frame.borrowed and name not in frame.values and self._is_state(name, frame):
            raise token.memory(f"{token.shown} keeps state, as it is read before it is set")
        if value and names.is_integer(*frame.types.get(name, ())):
            value, self.steps = truncated(value, token), self.steps + value.size
        frame.values[name], frame.assigned = value, token

    def _is_state(self, name: str, frame: _Frame) -> bool:
        """Of a name that is read and then set. The input and the constants may be."""
        if name.lower() in self.inputs:
            return name.lower() != "x" and len(self.inputs) > 1
        return any(name in outer.values for outer in frame.chain())

    def _last_assigned(self, frame: _Frame, end: Token) -> Node:
        if not frame.assigned:
            raise end.fault("expected a value, found none")
        return self._name(frame.assigned, frame)

    def _value(self, expression: Expression, frame: _Frame) -> Node:
        op, token = expression.op, expression.token
        if frame.caller:
            token = replace(token, line=frame.caller.line, column=frame.caller.column)
        with self._step(token):
            args = [self._value(arg, frame) for arg in expression.args]
            if op == "call":
                return self._call(token, args, frame)
        if op == "number":
            return number(float(token.text), token)
        if op == "name":
            return self._name(token, frame)
        if op in ("not", "int"):
            self.steps += args[0].size  # either may visit all of it
            return (negated if op == "not" else truncated)(args[0], token)
        return make(op, token, *args)

    def _input(self, token: Token) -> Node:
        self.inputs.setdefault(token.text.lower(), token)
        return make("x", token)

    def _known(self, token: Token, frame: _Frame) -> Node | None:
        """None for a name that is not set, or is not yet known to be the input."""
        name, lower = token.text, token.text.lower()
        for owner in frame.chain() if token.kind != "library" else ():
            if name in owner.values:
                value = owner.values[name]
                return self._input(value) if isinstance(value, Token) else value
        if lower == "x" or lower in self.inputs:
            return self._input(token)
        numbers = {} if frame.caller or token.kind == "library" else self.constants
        known = numbers.get(lower, names.NUMBERS.get(lower))
        return None if known is None else number(known, token)

    def _name(self, token: Token, frame: _Frame) -> Node:
        if token.text not in frame.values:
            frame.borrowed.add(token.text)
        if value := self._known(token, frame):
            return value
        defined = [name for owner in frame.chain() for name in owner.values]
        if token.text in defined:
            raise token.fault(f"{token.shown} has no value yet")
        if token.kind == "library":
            raise token.fault(f"unknown name {token.shown}")
        for name in defined:
            if name.lower() == token.text.lower():
                return self._name(replace(token, text=name), frame)
        if names.function(token.text) and token.text.lower() not in names.LETTERS:
            raise token.fault(f"{token.shown} is a function, and needs an argument")
        return self._input(token)

    def _call(self, token: Token, args: list[Node], frame: _Frame) -> Node:
        for owner in frame.chain() if token.kind != "library" else ():
            if function := owner.functions.get(token.text):
                return self._inline(function, token, list(args), owner)
        name = names.function(token.text)
        if not name:
            known = ", ".join(sorted({*names.PRIMITIVES, *names.DERIVED}))
            raise token.fault(f"unknown function {token.shown}; there are {known}")
        while name in ("min", "max") and len(args) > 2:
            args[:2] = [make(name, token, *args[:2])]
        if len(args) == names.PRIMITIVES.get(name):
            return make(name, token, *args)
        if len(args) not in names.DERIVED.get(name, ()):
            count = names.PRIMITIVES.get(name) or min(names.DERIVED[name])
            raise token.fault(f"{token.text}() takes {count} argument(s), not {len(args)}")
        inner = _Frame(None, dict(zip(_PARAMETERS, args)), caller=token)
        return self._follow(_derived(name, len(args)), inner) or undefined(token)

    def _enter(self, function: Function, outer: _Frame) -> Node:
        """Calls the shaper itself. A constant overrides the default of a parameter."""
        args: list[Node | Token | None] = []
        for parameter in function.parameters:
            token = parameter.token
            if token.text.lower() in self.constants:
                args.append(number(self.constants[token.text.lower()], token))
            else:
                args.append(None if parameter.value else token)
        if args and not any(isinstance(arg, Token) for arg in args):
            args[0] = function.parameters[0].token
        return self._inline(function, function.token, args, outer)

    def _inline(
        self, function: Function, token: Token, args: list[Node | Token | None], outer: _Frame
    ) -> Node:
        if any(function is other for other in self.calling):
            raise token.memory(f"{token.shown} calls itself, which is a loop")
        frame, count = _Frame(outer), len(function.parameters)
        if len(args) > count or not all(each.value for each in function.parameters[len(args) :]):
            raise token.fault(f"{token.text}() takes {count} argument(s), not {len(args)}")
        self.calling.append(function)
        for parameter, arg in zip(function.parameters, args + [None] * count):
            if not arg and parameter.value:
                arg = self._value(parameter.value, frame)
            if isinstance(arg, Node) and names.is_integer(*parameter.types):
                arg = truncated(arg, token)
            frame.values[parameter.token.text] = arg
            frame.types[parameter.token.text] = parameter.types
        result = self._follow(function.body, frame) or self._last_assigned(frame, function.token)
        self.calling.pop()
        return truncated(result, token) if names.is_integer(*function.types) else result
