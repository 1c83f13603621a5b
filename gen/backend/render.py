"""Fills in the templates: the Jinja environment, with the filters that they all may use."""

import re
from collections.abc import Iterable
from functools import cache
from textwrap import fill

import jinja2

from .. import __version__, text
from ..paths import TEMPLATES
from . import emit
from .isas import Isa, known_isas

Files = dict[str, str]  # text by file name


def _listed(items: Iterable[str]) -> str:
    return fill(
        ", ".join(items),
        100,
        initial_indent="    ",
        subsequent_indent="    ",
        break_on_hyphens=False,
    )


def _field(value: str, label: str) -> str:
    """A labelled paragraph inside a block comment."""
    first = f" * {label + ':':9}"
    indent = " *".ljust(len(first))
    return fill(text.comment(value), 100, initial_indent=first, subsequent_indent=indent)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(version=__version__)
    environment.globals.update(known_isas=list(known_isas().values()))
    environment.filters.update(
        comment=text.comment,
        field=_field,
        string_literal=text.string_literal,
        constant=lambda name, kind: f"DEBURR_{kind}_{name.upper().replace('-', '_')}",
        literal=emit.literal,
        floats=lambda values: _listed(map(emit.literal, values)),
        doubles=lambda values: _listed(repr(float(value)) for value in values),
        listed=_listed,
        index_of=list.index,
    )
    return environment


def render(template: str, **context: object) -> str:
    code = _environment().get_template(template + ".j2").render(context)
    isa = context.get("isa")
    if isinstance(isa, Isa) and isa.clean_exit:
        # Every function that is not inlined and returns no vector.
        opening = r"^(?:[\w ]*V_TARGET|STEP) (?:void|size_t|DEBURR_KERNEL)\b[^;{]*\{\n"
        code = re.sub(opening, r"\g<0>    V_CLEAN_EXIT;\n", code, flags=re.M)
    return code
