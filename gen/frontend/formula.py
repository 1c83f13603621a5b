"""Parses a formula, in any of the spellings of docs/formulas.md. Nothing in it is ever executed."""

from collections.abc import Mapping

from ..errors import GeneratorError
from .language.lowering import Lowering
from .language.statements import BodyParser
from .language.tokens import tokenize
from .tree import SMOOTH, Node

MAX_LENGTH = 4000
# No constant may have these names. It may have any other, even that of a function or a keyword.
RESERVED = ("x", "and", "or", "pi", "e", *SMOOTH, "abs", "sign", "min", "max", "clip", "where")


def parse(text: str, constants: Mapping[str, float], any_input: bool = True) -> Node:
    """The tree of `text`; `constants` has lower-case keys. The input is x or, with `any_input`,
    the one name that nothing defines."""
    if len(text) > MAX_LENGTH:
        raise GeneratorError(f"{len(text)} characters long; the limit is {MAX_LENGTH}")
    tokens = tokenize(text, constants)
    parser, lowering = BodyParser(tokens, constants), Lowering(constants)
    node = lowering.shaper(parser.body(), parser.called, tokens[-1])
    unknown = [token for name, token in lowering.inputs.items() if name != "x"]
    if unknown and ("x" in lowering.inputs or not any_input):
        known = ", ".join(["x", "pi", "e", *constants])
        raise unknown[0].fault(
            f"unknown name {unknown[0].shown}; there are {known}, and [constants] can add more"
        )
    if len(unknown) > 1:
        listed = ", ".join(token.shown for token in unknown)
        raise unknown[1].fault(f"unknown names {listed}; put all but the input in [constants]")
    return node
