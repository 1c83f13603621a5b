"""Lets the files of a bundle share a translation unit, in any order and with the host's own code.

The sources use short names at file scope, and every instruction set spells its vocabulary alike. In
a bundle each such name gets the library's name and its scope: `v_add` of vector_avx2.h becomes
`deburr_avx2_add`, `W` becomes `DEBURR_AVX2_W`, and `tune` of osc_post.c `deburr_osc_post_tune`. The
names are read from the C, so there is no list to keep."""

import re
from collections.abc import Iterator
from functools import cache

from ..backend.isas import known_isas
from ..backend.render import Files
from ..errors import GeneratorError

_PROSE = r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\#include <[^>]*>"""
_DIRECTIVE = r"^#(?:\\\n|[^\n])*"
_RECORD = r"\b(?:struct|union)\b[\w ]*\{[^{}]*\}"
_NAME = r"(?<![\w.])(?<!->)[A-Za-z]\w*"  # neither a member that is read, nor part of a number


def _outermost(code: str) -> str:
    """Without what is inside brackets of any kind."""
    kept, depth = [], 0
    for piece in re.split(r"([][(){}])", code):
        depth -= piece in ("]", ")", "}")
        kept += [piece] if depth == 0 else []
        depth += piece in ("[", "(", "{")
    return "".join(kept)


def _declared(text: str) -> Iterator[str]:
    """The macros, and the functions, objects, types and enumerators at file scope."""
    code = re.sub(_PROSE, " ", text, flags=re.S)
    yield from re.findall(r"^#define ([A-Za-z]\w*)", code, re.M)
    code = re.sub(_DIRECTIVE, "", code, flags=re.M)
    for body in re.findall(r"^(?:typedef )?enum\b[\w ]*\{(.*?)\}", code, re.M | re.S):
        yield from re.findall(r"(?:^|,)\s*(\w+)", _outermost(body))
    yield from re.findall(r"^typedef [\w ]*\(\*(\w+)\)", code, re.M)
    code = re.sub(r"^typedef [\w ]*\(\*.*?;|\benum\b|=[^;,]*", "", _outermost(code), flags=re.M)
    yield from re.findall(r"\b([A-Za-z]\w*)\s*[([{;,]", code)


def _scope(file: str) -> str:
    """The headers of an instruction set are one vocabulary. Any other file is its own scope."""
    stem, kind = file.split(".")
    isa = stem.split("_")[-1]
    return isa if kind == "h" and isa in known_isas() else stem


def _qualified(name: str, scope: str) -> str:
    if name.isupper():
        return f"DEBURR_{scope.upper()}_{name.removeprefix('V_')}"
    return f"deburr_{scope}_{name.removeprefix('v_')}"


def _renamed(text: str, names: dict[str, str]) -> str:
    """Comments, strings and the members of structures stay as they are."""

    def replace(match: re.Match[str]) -> str:
        if match["record"]:
            not_member = rf"{_PROSE}|{_NAME}\b(?!\s*[;,:[]|\)\s*\()"
            return re.sub(not_member, lambda m: names.get(m[0], m[0]), match[0], flags=re.S)
        return names.get(match[0], match[0])

    return re.sub(rf"{_PROSE}|(?P<record>{_RECORD})|{_NAME}", replace, text, flags=re.S)


def _enclosed(text: str) -> str:
    """Between the headers that set the compiler's options and restore the host's."""
    text = re.sub(r"^#include ", '#include "begin.h"\n\\g<0>', text, count=1, flags=re.M)
    return text + '\n#include "end.h"\n'


def isolated(files: Files) -> Files:
    """`files` are a bundle's sources and private headers."""

    @cache
    def visible(file: str) -> dict[str, str]:
        short = (n for n in _declared(files[file]) if not n.lower().startswith("deburr"))
        names = {name: _qualified(name, _scope(file)) for name in short}
        for header in re.findall(r'^#include "(.*)"', files[file], re.M):
            # begin.h and platform.h include each other, and hold no short name.
            names |= visible(header) if header in files and header != "begin.h" else {}
        return names

    taken = set(re.findall(r"\b(?:deburr|DEBURR)_\w+", "".join(files.values())))
    result = {}
    for file, text in files.items():
        if clashes := taken & set(visible(file).values()):
            raise GeneratorError(f"{file}: {min(clashes)} would name two things")
        text = _renamed(text, visible(file))
        result[file] = _enclosed(text) if file.endswith(".c") else text
    return result
