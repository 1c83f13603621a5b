"""A formula as it was written, before its names are looked up, and the limits on its size."""

from dataclasses import dataclass
from functools import cached_property

from .tokens import Token

MAX_NESTING = 50
MAX_DEPTH = 200  # of the tree, so also the number of terms in one sum


@dataclass(frozen=True)
class Expression:
    """An operation of the tree, or "name", "call", "not" or "int"."""

    op: str
    token: Token
    args: tuple["Expression", ...] = ()

    def __post_init__(self) -> None:
        if self.depth > MAX_DEPTH:
            raise self.token.fault(f"more than {MAX_DEPTH} operations in a row")

    @cached_property
    def depth(self) -> int:
        return max((1 + arg.depth for arg in self.args), default=0)


@dataclass(frozen=True)
class Assignment:
    """Also a parameter, whose value is its default."""

    token: Token
    value: Expression | None
    types: tuple[str, ...] = ()  # the words that declare it


@dataclass(frozen=True)
class Return:
    token: Token
    value: Expression


@dataclass(frozen=True)
class Branch:
    token: Token
    condition: Expression
    then: list["Statement"]
    otherwise: list["Statement"]

    @cached_property
    def returns(self) -> bool:
        """On any path."""
        return any(
            isinstance(part, Return) or (isinstance(part, Branch) and part.returns)
            for part in self.then + self.otherwise
        )


@dataclass(frozen=True)
class Function:
    token: Token
    parameters: list[Assignment]
    body: list["Statement"]
    types: tuple[str, ...] = ()


Statement = Assignment | Return | Branch | Function
