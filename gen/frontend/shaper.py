"""Shaper files."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomllib

from ..errors import GeneratorError
from ..limits import TOLERANCE
from ..paths import SHAPERS
from ..text import read_text, shown
from . import evaluate, formula
from .curve import Curve, read_curve

FORMAT_VERSION = 1
MAX_DESCRIPTION = 200
MAX_CONSTANTS = 100
_NAME = re.compile(r"[a-z][a-z0-9]*(_[a-z0-9]+)*")
_MAX_NAME = 32
_KEYS = (
    "version",
    "name",
    "description",
    "f",
    "constants",
    "period",
    "points",
    "interpolation",
    "tolerance",
)


@dataclass(frozen=True)
class Shaper:
    path: Path
    name: str
    summary: str
    source: formula.Node | Curve
    period: float
    tolerance: float

    @property
    def files(self) -> list[Path]:
        """All that it was read from."""
        curve = self.source.path if isinstance(self.source, Curve) else None
        return [self.path, *([curve] if curve else [])]


@contextmanager
def located(place: object) -> Iterator[None]:
    """Puts the place before the message of any fault inside."""
    try:
        yield
    except GeneratorError as error:
        raise GeneratorError(f"{place}: {error}") from None


def _lowered(table: dict[str, Any]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in table.items():
        if key.lower() in result:
            raise GeneratorError(f"key {shown(key)} is given twice, in different letter case")
        result[key.lower()] = value
    return result


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise GeneratorError("must be text in quotes")
    return value


def _number(value: object, constants: dict[str, float]) -> float:
    """A number, or a formula without x, such as "2 * pi"."""
    if isinstance(value, str):
        node = formula.parse(value, constants)
        if node.varies():
            raise GeneratorError("cannot depend on x")
        value = float(evaluate.exact(node, 0))
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise GeneratorError("must be a number")
    if abs(value) > 1e300 or math.isnan(value):
        raise GeneratorError("must be finite")
    return float(value)


def _constants(table: object) -> dict[str, float]:
    if not isinstance(table, dict) or len(table) > MAX_CONSTANTS:
        raise GeneratorError(f"must be a table of at most {MAX_CONSTANTS} numbers")
    constants: dict[str, float] = {}
    for name, value in _lowered(table).items():
        with located(shown(name)):
            if name in formula.RESERVED:
                raise GeneratorError("the name clashes with a built-in one")
            if name in _KEYS and name != "f":
                raise GeneratorError("this key belongs above the [constants] line")
            if not re.fullmatch(r"[a-z_][a-z0-9_]*", name):
                raise GeneratorError("a name is letters, digits and underscores")
            constants[name] = _number(value, constants)
    return constants


def _bounded(
    table: dict[str, Any], key: str, low: float, high: float, constants: dict[str, float]
) -> float:
    with located(key):
        value = _number(table[key], constants)
        if not low <= value <= high:
            raise GeneratorError(f"must be from {low:g} to {high:g}")
        return value


def _table(path: Path) -> dict[str, Any]:
    try:
        table = _lowered(tomllib.loads(read_text(path)))
    except (tomllib.TOMLDecodeError, ValueError) as error:
        raise GeneratorError(f"not valid TOML: {error}") from None
    except RecursionError:
        raise GeneratorError("not valid TOML: nested too deeply") from None
    version = table.get("version", 1)
    if type(version) is not int or not 1 <= version <= FORMAT_VERSION:
        raise GeneratorError(f"version: is {shown(version)}; this generator reads {FORMAT_VERSION}")
    for key in table:
        if key not in _KEYS:
            raise GeneratorError(f"unknown key {shown(key)}; there are {', '.join(_KEYS)}")
    if ("f" in table) == ("points" in table):
        raise GeneratorError("needs either f (a formula) or points (a curve), above any [table]")
    for key, needs in (("interpolation", "points"), ("period", "f")):
        if key in table and needs not in table:
            raise GeneratorError(f"{key}: only goes with {needs}")
    return table


def load(path: Path) -> Shaper:
    with located(path):
        table = _table(path)
        with located("name"):
            name = _text(table.get("name", path.stem)).strip().lower()
            if not _NAME.fullmatch(name) or len(name) > _MAX_NAME:
                raise GeneratorError(
                    f"{shown(name)} cannot be part of a C identifier: use up to {_MAX_NAME} "
                    "letters, digits and single underscores, starting with a letter"
                )
        with located("constants"):
            constants = _constants(table.get("constants", {}))
        source: formula.Node | Curve
        if "f" in table:
            with located("f"):
                source = formula.parse(_text(table["f"]), constants)
            summary = table["f"]
        else:
            with located("interpolation"):
                joining = _text(table.get("interpolation", "linear")).strip().lower()
                if joining not in ("linear", "cubic"):
                    raise GeneratorError(f'is {shown(joining)}; use "linear" or "cubic"')
            with located("points"):
                source = read_curve(table["points"], path.parent, joining == "cubic")
            summary = f"a curve of {len(source.x)} points"
        with located("description"):
            summary = " ".join(_text(table.get("description", summary)).split())[:MAX_DESCRIPTION]
        period = _bounded(table, "period", 0.1, 1000, constants) if "period" in table else 0.0
        table.setdefault("tolerance", TOLERANCE)
        tolerance = _bounded(table, "tolerance", 1e-7, 0.1, constants)
        return Shaper(path, name, summary, source, period, tolerance)


def built_in() -> list[Path]:
    return sorted(SHAPERS.glob("*.toml"))


def load_all(references: list[str]) -> list[Shaper]:
    """Each is a file, the name of a built-in shaper, or "all" for every one of those."""
    known = {path.stem: path for path in built_in()}
    shapers: dict[str, Shaper] = {}
    if "all" in references:
        references = [*known, *(other for other in references if other != "all")]
    for reference in references:
        path = known.get(reference.lower(), Path(reference))
        if not path.suffix and not path.exists():
            raise GeneratorError(f"{reference}: no such file, and not one of {', '.join(known)}")
        shaper = load(path)
        other = shapers.setdefault(shaper.name, shaper)
        if other.path.resolve() != path.resolve():
            raise GeneratorError(f"{path}: name: '{shaper.name}' clashes with {other.path}")
    return list(shapers.values())
