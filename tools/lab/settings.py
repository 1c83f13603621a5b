"""Settings as the user writes them, and all that a build offers."""

import re
from dataclasses import replace
from itertools import product
from typing import Any

from ..library import FACTORS, Library, LibraryError, Setting
from .result import LabError

ORDERS = range(4)
DELAYS = range(5)


def _field(library: Library, word: str) -> tuple[str, Any]:
    if match := re.fullmatch(r"(\d{1,4})x", word):
        return "oversample", int(match[1])
    if match := re.fullmatch(r"d=(\d{1,4})", word):
        return "delay", int(match[1])
    if word in library.filters:
        return "filter", word
    if word in ("unequalised", "unequalized"):
        return "equalize", False
    known = ", ".join(["a factor such as 4x", "d=N", *library.filters])
    raise LabError(f"'{word}' is not {known} or unequalised")


def _parse(library: Library, base: Setting, text: str) -> Setting:
    match = re.fullmatch(r"([a-z-]+) ?(\d{1,4})?((?:[, ].*)?)", text.strip())
    if not match or match[1] not in ("plain", *library.methods):
        raise LabError(f"it must start with one of plain, {', '.join(library.methods)}")
    name, order, rest = match.groups()
    pairs = [_field(library, word) for word in rest.replace(",", " ").split()]
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise LabError("it gives the same thing twice")
    if "delay" in fields and not name.startswith("flat"):
        raise LabError("only the flat methods take a delay")
    if name == "plain":
        if order:
            raise LabError("plain takes no order")
        name, order = "adaa", "0"
    setting = replace(base, method=name, **fields)
    if order:
        return replace(setting, order=int(order))
    usual = replace(setting, order=2)
    return usual if library.offers(usual) else replace(setting, order=1)


def parse_setting(library: Library, base: Setting, text: str) -> Setting:
    """Such as "flat-simple2,d=1,4x". A setting's label is understood too."""
    try:
        setting = _parse(library, base, text)
        library.size(setting)
    except (LabError, LibraryError) as error:
        raise LabError(f"setting '{text}': {error}") from None
    return setting


def every_setting(library: Library, base: Setting) -> list[Setting]:
    """Each distinct one that is built for this shaper. Factor 1 has no filter to choose."""
    settings = (
        replace(base, method=method, order=order, delay=delay, oversample=factor, filter=name)
        for method, order, factor in product(library.methods, ORDERS, FACTORS)
        for delay in (DELAYS if method.startswith("flat") else [base.delay])
        for name in (library.filters if factor > 1 else [base.filter])
    )
    return [setting for setting in settings if library.offers(setting)]
