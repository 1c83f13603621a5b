"""The grammar of a body: assignments, branches, returns, and the heads of functions."""

from collections.abc import Collection
from dataclasses import replace

from ..tree import COMPARISONS
from . import names
from .expressions import OR, SUM, ExpressionParser, operation
from .syntax import Assignment, Branch, Expression, Function, Return, Statement
from .tokens import Token

_ASSIGNMENTS = ("=", "+=", "-=", "*=", "/=", "%=", "^=")
_CASE_MARKS = (",", "for", "when", "otherwise")


class BodyParser(ExpressionParser):
    def __init__(self, tokens: list[Token], constants: Collection[str]) -> None:
        super().__init__(tokens, constants)
        self.scopes: list[set[str]] = [set()]  # what each open block of this function declares

    def body(self) -> list[Statement]:
        statements = self._statements()
        if self.peek().kind != "end":
            raise self.peek().fault(f"expected an operator, found {self.peek().shown}")
        return statements

    def _statements(self, indent: int = 0) -> list[Statement]:
        """Up to a closing brace, or to a line that is indented no more than `indent`."""
        found: list[Statement] = []
        while (token := self.peek()).kind != "end" and not token.among("}"):
            if token.starts_line and token.column <= indent:
                break
            if self.accept(";"):
                continue
            if found and isinstance(found[-1], Return):
                raise token.fault(f"{token.shown} comes after the result")
            found += self._statement()
        return found

    def _statement(self) -> list[Statement]:
        token = self.peek()
        if token.among("for", "while", "do"):
            raise token.memory("this is a loop")
        if token.among("global", "nonlocal"):
            raise token.memory("this keeps state")
        if token.among("switch"):
            raise token.fault("write a switch with if and else")
        if token.among("*") and self.peek(1).is_name:
            raise token.memory("this is a pointer")
        if token.among("if"):
            return [self._branch()]
        if token.among("#define"):
            return [self._macro()]
        if token.text == "template" and self.peek(2).text in ("typename", "class"):
            self.types.add(self.peek(3).text)
            self.index += 4
            self.expect(">")
            return []
        if function := self._function():
            return [function]
        if token.is_name and self.peek(1).among("=") and self._has_cases(2):
            self.index += 2
            return self._cases()
        if self.accept("return"):
            found: list[Statement] = [Return(token, self.expression())]
        else:
            found = [*self._assignments()] or [Return(token, self.expression())]
        after = self.peek()
        ends = after.kind == "end" or after.starts_line or after.among("}", "else")
        marks = ";.," if self.peek(1).kind == "end" else ";"  # the end of a sentence
        if not self.accept(*marks) and not ends:
            raise after.fault(f"expected an operator, found {after.shown}")
        return found

    def _block(self, head: Token) -> list[Statement]:
        """What an if, an else or a function's head governs."""
        self.scopes.append(set())
        with self.nested():
            if self.accept(":"):
                found = self._statements(head.indent)
            elif self.accept("{"):
                found = self._statements()
                self.expect("}")
            else:
                found = self._statement()
        self.scopes.pop()
        return found

    def _branch(self) -> Branch:
        token = self.take()
        condition = self.group("(") if self._has_c_condition() else self.expression()
        indented = self.peek().among(":")
        then = self._block(token)
        otherwise: list[Statement] = []
        if not indented or self.peek().indent == token.indent:
            if self.peek().among("elif"):
                with self.nested():
                    otherwise = [self._branch()]
            elif head := self.accept("else"):
                otherwise = self._block(head)
        return Branch(token, condition, then, otherwise)

    def _has_cases(self, ahead: int) -> bool:
        """Whether all the rest is a paper's list of values, each with its condition."""
        braced = self.peek(ahead).among("{")
        outer = []
        for depth, token in self.rest(ahead + braced):
            if token.among(*_ASSIGNMENTS, "return", "?", ":"):
                return False
            if not depth and token.kind == "symbol":
                outer.append(token.text)
        listed = outer.count("if") > outer.count("else") or set(outer) & set(_CASE_MARKS)
        return bool((listed or (braced and "&" in outer)) and set(outer) & set(COMPARISONS))

    def _cases(self) -> list[Statement]:
        """f(x) = { x if |x| < 1; sgn x otherwise }, where the first case that holds counts."""
        found: list[Statement] = []
        braced, self.by_line = self.accept("{"), True
        while self.peek().kind != "end" and not self.peek().among("}"):
            result = Return(self.peek(), self.binary(SUM))
            while self.accept(",", "&", "if", "for", "when"):
                pass
            if self.accept("otherwise", "else"):
                found.append(result)
                self.accept(",", ";", ".")
                break
            found.append(Branch(result.token, self.binary(OR), [result], []))
            while self.accept(",", ";", "."):
                pass
        if braced:
            self.accept("}")
        self.by_line = False
        return found

    def _has_c_condition(self) -> bool:
        """Whether a bracket holds all of the condition, unlike in: if (a) and (b):"""
        if not self.peek().among("("):
            return False
        after = self.peek(self._past_bracket(0))
        return after.kind != "symbol" or after.among("{", "return", "if", "for", "while")

    def _past_bracket(self, ahead: int) -> int:
        return ahead + 2 + sum(1 for _ in self.rest(ahead + 1))

    def _words(self, ahead: int = 0) -> int:
        """How far a run of names on one line reaches, as in: static const float& gain"""
        start = ahead
        while self.peek(ahead).is_name and (ahead == start or not self.peek(ahead).starts_line):
            ahead += 2 if self.peek(ahead + 1).among("&") else 1
        return ahead

    def _declared(self, count: int) -> tuple[Token, tuple[str, ...]]:
        """Takes a run of names: the last one, and the types before it."""
        *types, name = (word for word in [self.take() for _ in range(count)] if word.is_name)
        self.types.update(word.text for word in types[-1:] if word.text[0].isupper())
        return name, tuple(word.text for word in types)

    def _annotation(self) -> None:
        """Skips Python's and TypeScript's, which convert nothing."""
        if self.peek().among(":", "->") and self.peek(1).is_name:
            if self.peek(2).among("=", ",", ")", ":", "{", "=>"):
                self.index += 2

    def _assignments(self) -> list[Assignment]:
        """None if the statement is not of this kind."""
        count, first = self._words(), self.peek()
        after = self.peek(count)
        declares = count > 1 and (self.is_type(first) or first.text in names.QUALIFIERS)
        if declares and after.among("[", "*"):
            raise after.memory("this is an array")
        if not count or not (declares or after.among(*_ASSIGNMENTS, ":", ",")):
            return []
        if count == 1 and after.among(","):
            return self._unpacking()
        name, types = self._declared(count)
        found = [self._assignment(name, types)]
        while self.peek().among(",") and self.peek(1).is_name:
            self.take()
            found.append(self._assignment(self.take(), types))
        return found

    def _assignment(self, name: Token, types: tuple[str, ...]) -> Assignment:
        self._annotation()
        if types and "var" not in types:
            if any(name.text in scope for scope in self.scopes[:-1]):
                raise name.fault(f"{name.shown} hides another of that name; rename one")
            self.scopes[-1].add(name.text)
        self.variables.add(name.text.lower())
        value = None
        if sign := self.accept(*_ASSIGNMENTS):
            value = self.expression()
            if sign.text != "=":
                value = operation(sign.text[:-1], sign, Expression("name", name), value)
        elif types and self.peek().among("{", "("):
            value = self.group(self.peek().text)
        elif not types:
            self.expect("=")
        return Assignment(name, value, types)

    def _unpacking(self) -> list[Assignment]:
        """a, b = 1, 2. All values are taken before any name changes."""
        targets = [self.take()]
        while self.peek().among(",") and self.peek(1).is_name:
            self.take()
            targets.append(self.take())
        self.expect("=")
        reads, writes = [], []
        for index, target in enumerate(targets):
            if index:
                self.expect(",")
            held = replace(target, text=f"value {index}")
            reads.append(Assignment(held, self.expression()))
            writes.append(Assignment(target, Expression("name", held)))
        self.variables.update(target.text.lower() for target in targets)
        return reads + writes

    def _macro(self) -> Statement:
        self.take()
        name = self.take()
        if not name.is_name:
            raise name.fault(f"expected a name, found {name.shown}")
        if self.peek().among("(") and not self.peek().spaced:
            self.functions.add(name.text.lower())
            return Function(name, self._parameters(), [Return(name, self.expression())])
        self.variables.add(name.text.lower())
        return Assignment(name, self.expression())

    def _head(self, ahead: int) -> tuple[int, int] | None:
        """If a function starts there, where its words and its parameters start."""
        first, words = self.peek(ahead), self._words(ahead)
        if first.text == "lambda" and words == ahead + 2 and self.peek(words).among(":", ",", "="):
            return ahead + 1, ahead + 1
        if words == ahead + 1 and self.peek(words).among("=>"):
            return ahead, ahead
        if first.among("["):  # the captures of C++
            ahead = words = self._past_bracket(ahead)
        if not self.peek(words).among("("):
            return None
        end = self._past_bracket(words)
        while self.peek(end).text in ("const", "noexcept", "override", "final", "mutable"):
            end += 1
        annotated = self.peek(end).among(":", "->")
        named = words > ahead or first.among("[")
        is_head = self.peek(end).among("=>", *(("{", "=") if named else ()))
        return (ahead, words) if is_head or annotated else None

    def _function(self) -> Function | None:
        """float f(float x) {...}, def f(x): ..., f(x) = ..., or a nameless one after any `f =`."""
        first, target = self.peek(), self._words()
        while target and self.peek(target).among(".") and self.peek(target + 1).is_name:
            target += 2
        target = target if target and self.peek(target).among("=") else 0
        head = self._head(target + bool(target))
        if not head:
            return None
        words = [self.peek(ahead) for ahead in range(*head) if self.peek(ahead).is_name]
        name = self.peek(target - 1) if target else words[-1] if words else replace(first, text="")
        self.functions.add(name.text.lower())
        self.index += head[1]
        parameters = self._parameters()
        while self.peek().is_name:
            self.take()
        if first.text != "lambda" and not self.peek(1).starts_line:
            self._annotation()
        outer, self.scopes = self.scopes, [{parameter.token.text for parameter in parameters}]
        sign = self.accept("=>", "=")
        if sign and sign.text == "=" and [each.token.text for each in parameters] in (["t"], ["n"]):
            self.time = parameters[0].token.text
        body = self._cases() if sign and self._has_cases(0) else self._block(first)
        self.scopes = outer
        return Function(name, parameters, body, tuple(word.text for word in words[:-1]))

    def _parameters(self) -> list[Assignment]:
        bracketed, found = self.accept("("), []
        while count := self._words():
            name, types = self._declared(count)
            if self.peek().among("*", "[", "<"):
                raise self.peek().memory("this is an array")
            if bracketed:
                self._annotation()
            default = self.expression() if self.accept("=") else None
            if name.text not in ("self", "void"):
                self.variables.add(name.text.lower())
                found.append(Assignment(name, default, types))
            if not self.accept(",", ";"):
                break
        if bracketed:
            self.expect(")")
        return found
