"""Makes the nodes of a tree: puts numbers and conditions where each belongs, within the limits."""

import math
from dataclasses import replace

from ..tree import CONDITIONS, ROUNDINGS, UNDEFINED, Node
from .syntax import MAX_DEPTH
from .tokens import Token

MAX_SIZE = 10_000  # nodes, counting a local name's formula at each use
_OPPOSITES = {"<": ">=", "<=": ">", "==": "!=", "and": "or"}
_OPPOSITES |= {second: first for first, second in _OPPOSITES.items()}


def number(value: float, token: Token) -> Node:
    return Node("number", value=value, column=token.column, line=token.line)


def make(op: str, token: Token, *args: Node) -> Node:
    if op in ("and", "or"):
        if any(arg.op not in CONDITIONS for arg in args):
            raise token.fault(f"'{op}' needs a comparison on each side, such as x < 0")
    elif op == "where":
        args = (as_condition(args[0], token), *(as_number(arg, token) for arg in args[1:]))
    else:
        args = tuple(as_number(arg, token) for arg in args)
    depth = max((1 + arg.depth for arg in args), default=0)
    node = Node(op, args, column=token.column, line=token.line, depth=depth)
    if depth > MAX_DEPTH:
        raise token.fault(f"more than {MAX_DEPTH} operations in a row")
    if node.size > MAX_SIZE:
        raise token.fault(f"more than {MAX_SIZE} operations, once its names are written out")
    return node


def as_number(node: Node, token: Token) -> Node:
    if node.op not in CONDITIONS:
        return node
    return make("where", token, node, number(1.0, token), number(0.0, token))


def as_condition(node: Node, token: Token) -> Node:
    return node if node.op in CONDITIONS else make("!=", token, node, number(0.0, token))


def negated(node: Node, token: Token) -> Node:
    """By De Morgan's laws, so that the tree needs no `not`."""
    node = as_condition(node, token)
    args = [negated(arg, token) if node.op in ("and", "or") else arg for arg in node.args]
    return make(_OPPOSITES[node.op], token, *args)


def _is_whole(node: Node) -> bool:
    if node.op in ("+", "-", "*", "neg", "abs", "min", "max", "where"):
        return all(map(_is_whole, node.args))
    if node.op == "number":
        return node.value.is_integer()
    return node.op in (*ROUNDINGS, *CONDITIONS, "sign")


def truncated(node: Node, token: Token) -> Node:
    if node.op == "number":
        return number(float(math.trunc(node.value)), token)
    return node if _is_whole(node) else make("trunc", token, node)


def chosen(condition: Node, then: Node, otherwise: Node, token: Token) -> Node:
    """where(), which is still a condition if both of its sides are."""
    if then is otherwise:
        return then
    node = make("where", token, condition, then, otherwise)
    both = then.op in CONDITIONS and otherwise.op in CONDITIONS
    return as_condition(node, token) if both else node


def undefined(token: Token) -> Node:
    return replace(UNDEFINED, column=token.column, line=token.line)
