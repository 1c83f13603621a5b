"""The antialiasing methods, one file each.

DEBURR_METHOD_FLAT_SIMPLE in include/deburr.h is the class `METHOD` of flat_simple.py, and so on.
interface.py says what such a class provides; around_mean.py is for those that call an ADAA mean."""

import re
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from ..errors import GeneratorError
from ..paths import ROOT
from .interface import Method


@cache
def known_methods() -> dict[str, type[Method]]:
    """By name, in the order of their values in C."""
    header = (ROOT / "include/deburr.h").read_text("utf-8")
    values = [name.lower() for name in re.findall(r"^ +DEBURR_METHOD_(\w+)", header, re.M)]
    modules = {
        file.name: import_module(f".{file.name}", __name__) for file in iter_modules(__path__)
    }
    classes = {name: module.METHOD for name, module in modules.items() if hasattr(module, "METHOD")}
    if unpaired := set(values) ^ set(classes):
        name = min(unpaired)
        raise GeneratorError(
            f"a method needs both DEBURR_METHOD_{name.upper()} in include/deburr.h "
            f"and METHOD in gen/methods/{name}.py"
        )
    return {classes[value].name: classes[value] for value in values}


def all_methods() -> list[Method]:
    """Each method at each of its orders."""
    return [method(order) for method in known_methods().values() for order in method.orders]


def plain_mean(order: int) -> Method:
    """The first method, and the default: the ADAA mean itself, on which the others build."""
    return next(iter(known_methods().values()))(order)


def can_read_table(method: Method) -> bool:
    return method == plain_mean(method.order) or method.around_mean() is not None
