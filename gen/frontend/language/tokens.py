"""Splits a formula into tokens, and gives each symbol one spelling."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from ...errors import GeneratorError
from ..tree import Node

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣⁿᵏ"
# What word processors and web pages put in place of ASCII, one character for one.
_TYPOGRAPHY = str.maketrans("−–×·⋅∙∗÷⁄∣│₀₁₂₃₄₅₆₇₈₉", "--*****//||0123456789")
_ITALICS = re.compile("[\\u00b5\\u210e\\U0001d400-\\U0001d7ff]")  # and the micro sign
_SPELLINGS = {
    **{"**": "^", ".^": "^", ".*": "*", "./": "/", "**=": "^=", "===": "==", "!==": "!="},
    **{"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", ":=": "=", "≔": "=", "↦": "=>"},
    **{"&&": "and", "∧": "and", "∨": "or", "~": "!", "¬": "!"},
    **{r"\cdot": "*", r"\times": "*", r"\le": "<=", r"\leq": "<=", r"\ge": ">=", r"\geq": ">="},
    **{r"\lvert": "|", r"\rvert": "|", r"\dfrac": r"\frac", r"\tfrac": r"\frac"},
    **{r"\begin{cases}": "{", r"\end{cases}": "}", "\\\\": ";"},
}
_KEYWORDS = (
    *("and", "or", "not", "if", "elif", "else", "when", "otherwise", "return"),
    *("for", "while", "do", "switch", "global", "nonlocal"),
)
_MODULES = "math|mathf|np|numpy|jnp|scipy|sp|special|torch|mpmath|mp"
_WORD = r"[A-Za-z_][A-Za-z0-9_]*"
_TYPE_ARGUMENT = r"(?:\s*<\s*(?:float|double|int|T|\w*Type)\s*>)?"
_TOKEN = re.compile(
    rf"""(?P<skip> \s | [\u200b\ufeff$] | ```\w* | ` | \\(?:left|right)\b
            | \\[\s,;!] | /\*(?s:.*?)\*/ | \"\"\"(?s:.*?)\"\"\" | '''(?s:.*?)'''
            | \#(?!(?:define|if|ifdef|ifndef|else|endif)\b).* | \[\[\w+\]\]
            | @\w.* | (?:from\ +[\w.]+\ +)?import\ +(?!(?i:and|or)\b)\w.*
            | using\ +(?:namespace|std)\b[^;\n]*; | j?assert\ *\([^;\n]*; )
        | (?P<number> 0[xX][0-9a-fA-F]{{1,16}}\b |
            (?:[0-9]+(?:_[0-9]{{3}})*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)? )
        | \\(?:text|mathrm|operatorname)\{{\ *(?P<text> [a-z]+ )\ *\}}
        | (?P<library> (?:(?:{_WORD}{_TYPE_ARGUMENT})?::|(?i:{_MODULES})\.)+ (?={_WORD}) )
        | (?P<member> (?:self\.|this\.|this->) (?={_WORD}) )
        | (?P<name> [A-Za-z]_\{{[A-Za-z0-9]+\}} | {_WORD} )
        | (?P<greek> [α-ωΑ-Ω] )
        | (?P<fraction> [¼-¾⅐-⅞] )
        | (?P<superscript> [{_SUPERSCRIPTS}]+ )
        | (?P<symbol> \#define | \\(?:begin|end)\{{cases\}} | \\[A-Za-z]+ | \\\\
            | [=!]== | \*\*=? | [-+*/%<>=!:]= | => | -> | && | << | >> | // | \.[*/^]
            | [-+*/%^()\[\]{{}},;:?<>=!~&|.√∛⌊⌋⌈⌉≤⩽≥⩾≠≔↦∧∨¬] )""",
    re.VERBOSE,
)
_SUFFIX = re.compile(r"(?:[fFL]|_?f32|_?f64|[uU](?= *<<))\b")
_PYTHON = re.compile(r"\b(?:def|lambda) |\b(?:np|numpy|math|torch)\.")
_C_OR_JAVASCRIPT = re.compile(r"[{?]|::|=>|\bMath\.|[0-9.]f\b|;\s*(?://|$)", re.MULTILINE)
# Not a divisor: nothing, one word, words with no sign between them, or x itself.
_PROSE = re.compile(rf"^(?:{_WORD})?$|\w +\w|^[0-9]*x\b|\.\.|[\[=:]")


@dataclass(frozen=True)
class Token:
    kind: str  # number, name, library (as std::abs), member (as this->gain), symbol or end
    text: str  # without any namespace
    line: int  # 0 in a formula of one line
    column: int
    indent: int  # the column of its line's first token
    spaced: bool  # apart from the token before

    @property
    def starts_line(self) -> bool:
        return self.column == self.indent and self.spaced

    @property
    def is_name(self) -> bool:
        return self.kind in ("name", "library", "member")

    @property
    def shown(self) -> str:
        return "the end" if self.kind == "end" else repr(self.text)

    def among(self, *symbols: str) -> bool:
        return self.kind == "symbol" and self.text in symbols

    def fault(self, cause: str) -> GeneratorError:
        return GeneratorError(f"{Node('x', column=self.column, line=self.line).place}: {cause}")

    def memory(self, what: str) -> GeneratorError:
        return self.fault(f"{what}, but a shaper has no memory: it maps one sample to one sample")


def _divides(text: str, start: int, before: list[Token], constants: Collection[str]) -> bool:
    """Whether the // at `start` is Python's floored division rather than a comment."""
    if not before or (before[-1].kind == "symbol" and not before[-1].among(")")):
        return False
    if not text[:start].rpartition("\n")[2].strip():
        return False
    code = re.sub(r"(//|#).*", "", text)
    if _PYTHON.search(code) or _C_OR_JAVASCRIPT.search(code):
        return bool(_PYTHON.search(code))
    rest = text[start + 2 :].partition("\n")[0].partition("#")[0]
    known = {*constants, "pi", *(token.text.lower() for token in before)}
    words = re.findall(rf"(?<![0-9.])({_WORD})\b(?!\()", rest.lower())
    return known.issuperset(words) and not _PROSE.search(rest.strip())


def _spelled(kind: str, text: str, constants: Collection[str]) -> Iterator[tuple[str, str]]:
    """The kind and text of each token that one match stands for."""
    kind, text = "name" if kind == "text" else kind, _SPELLINGS.get(text, text)
    if kind == "superscript":
        yield from (("symbol", "^"), ("symbol", "("))
        plain = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
        for part in re.findall("[0-9]+|.", plain):
            yield "number" if part.isdigit() else "name" if part.isalpha() else "symbol", part
        yield "symbol", ")"
    elif kind == "fraction":
        yield "number", repr(unicodedata.numeric(text))
    elif kind == "greek":
        yield "name", unicodedata.name(text).split()[-1].lower().replace("lamda", "lambda")
    elif kind == "number" and text[:2].lower() == "0x":
        yield kind, str(int(text, 16))
    elif kind == "name" and text.lower() in _KEYWORDS and text.lower() not in constants:
        yield "symbol", text.lower()
    elif text.startswith("\\") and text != r"\frac":
        yield "name", text[1:]
    else:
        yield kind, text


def _suffix(number: re.Match[str], constants: Collection[str]) -> str:
    """The f of 1.0f, and its like. But 2f is a product if f is a constant."""
    found = _SUFFIX.match(number.string, number.end())
    suffix = found[0].lower() if found else ""
    return suffix if suffix not in constants or (suffix == "f" and "." in number[0]) else ""


def tokenize(text: str, constants: Collection[str]) -> list[Token]:
    """The last token is the end. A word that names a constant is never a keyword."""
    text = _ITALICS.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub(r"\r\n?", "\n", text).translate(_TYPOGRAPHY).rstrip()
    tokens: list[Token] = []
    position = last_end = 0
    namespace = ""

    def token_at(start: int) -> Token:
        line = text.count("\n", 0, start) + 1 if "\n" in text else 0
        column = start - text.rfind("\n", 0, start)
        indent = tokens[-1].indent if tokens and tokens[-1].line == line else column
        return Token("end", "", line, column, indent, start > last_end or not tokens)

    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match:
            raise token_at(position).fault(f"unexpected character {text[position]!r}")
        kind, position = str(match.lastgroup), match.end()
        if match[0] == "//" and not _divides(text, match.start(), tokens, constants):
            position = (text + "\n").index("\n", position)
        elif kind != "skip":
            if not namespace:
                place = token_at(match.start())
            if kind in ("library", "member"):
                namespace = kind
                continue
            for kind, spelling in _spelled(namespace or kind, match[kind], constants):
                tokens.append(replace(place, kind=kind, text=spelling))
            if kind == "number":
                if math.isinf(float(tokens[-1].text)):
                    raise place.fault("the number is too large")
                position += len(_suffix(match, constants))
            last_end, namespace = position, ""
    return [*tokens, token_at(len(text))]
