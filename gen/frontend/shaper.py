"""Shaper files."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import tomllib

from ..errors import GeneratorError
from ..limits import INPUT_LIMIT, TOLERANCE
from ..paths import SHAPERS
from ..text import decoded, read_bytes, shown, toml_string, unpasted
from . import evaluate, formula
from .curve import Curve
from .points import Columns, Span, read_curve
from .sheet import is_wav
from .tree import Node, held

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
_LATER_KEYS = ("range", "columns", "knob")  # unlike the keys above, these may also name a constant
# Saved settings name a shaper by its number. So these built-in ones come after users' shapers, and
# give way to one of the same name. Add to the end only.
_AFTER_USERS = ("knee", "lopsided", "crease")


@dataclass(frozen=True)
class Knob:
    """A constant that goes from `low` to `high` as DEBURR_SHAPE goes from 0 to 1."""

    name: str
    low: float
    high: float
    file: dict[str, Any]  # to read again at each value

    def value(self, shape: float) -> float:
        return self.low * (1 - shape) + self.high * shape


@dataclass(frozen=True)
class Shaper:
    path: Path | None  # None for a formula from the command line
    text: str  # of its shaper file, or of one that says the same
    name: str
    summary: str
    source: Node | Curve
    period: float
    tolerance: float
    knob: Knob | None = None  # the source and the period are those at 0

    def at(self, shape: float) -> "Shaper":
        """With its knob held at a position."""
        if not self.knob:
            return self
        knob = {self.knob.name: self.knob.value(shape)}
        return _read(self.path, self.text, self.knob.file, knob)

    def within(self, low: float, high: float) -> "Shaper":
        """As it would be with this range in its file."""
        table = {**_table(self.text), "range": [low, high]}
        knob = self.knob and replace(self.knob, file=table)
        turned = {knob.name: knob.low} if knob else {}
        return replace(_read(self.path, self.text, table, turned), knob=knob)

    @property
    def place(self) -> str:
        """For messages."""
        return str(self.path or self.name)

    @property
    def files(self) -> list[Path]:
        """All that it was read from."""
        curve = self.source.path if isinstance(self.source, Curve) else None
        return [path for path in dict.fromkeys([self.path, curve]) if path]


@contextmanager
def located(place: object) -> Iterator[None]:
    """Puts the place before the message of any fault inside."""
    try:
        yield
    except GeneratorError as error:
        error.args = (f"{place}: {error}",)
        raise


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
        node = formula.parse(value, constants, any_input=False)
        if node.varies():
            raise GeneratorError("cannot depend on x")
        value = float(evaluate.exact(node, 0))
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise GeneratorError("must be a number")
    if abs(value) > 1e300 or math.isnan(value):
        raise GeneratorError("must be finite")
    return float(value)


def _check_name(name: str) -> None:
    if name in formula.RESERVED:
        raise GeneratorError("the name clashes with a built-in one")
    if not re.fullmatch(r"[a-z_][a-z0-9_]*", name):
        raise GeneratorError("a name is letters, digits and underscores")


def _knob(file: dict[str, Any]) -> Knob:
    table = file["knob"]
    if not isinstance(table, dict) or len(table) != 1:
        raise GeneratorError("must be a table with one name, as in [knob] and then k = [1, 4]")
    ((name, ends),) = _lowered(table).items()
    with located(shown(name)):
        _check_name(name)
        if not isinstance(ends, list) or len(ends) != 2:
            raise GeneratorError("must be its values at 0 and at 1, such as [1, 4]")
        low, high = (_number(end, {}) for end in ends)
        if low == high:
            raise GeneratorError("its two ends are the same")
    return Knob(name, low, high, file)


def _constants(table: object, knob: dict[str, float]) -> dict[str, float]:
    if not isinstance(table, dict) or len(table) > MAX_CONSTANTS:
        raise GeneratorError(f"must be a table of at most {MAX_CONSTANTS} numbers")
    constants = dict(knob)
    for name, value in _lowered(table).items():
        with located(shown(name)):
            _check_name(name)
            if name in knob:
                raise GeneratorError("the name clashes with the knob's")
            if name in _KEYS and name != "f" or name in _LATER_KEYS and isinstance(value, list):
                raise GeneratorError("this key belongs above the [constants] line")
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


def _span(ends: object, constants: dict[str, float]) -> Span:
    if not isinstance(ends, list) or len(ends) != 2:
        raise GeneratorError("must be the least x and the greatest, such as [-1, 1]")
    low, high = (_number(end, constants) for end in ends)
    if not -INPUT_LIMIT <= low < high <= INPUT_LIMIT:
        raise GeneratorError(f"must ascend, within +-{INPUT_LIMIT:.0f}")
    return low, high


def _columns(value: object) -> Columns:
    columns = value if isinstance(value, list) else [value]
    if len(columns) not in (1, 2) or any(type(column) not in (int, str) for column in columns):
        raise GeneratorError(
            'must be the input and the output, such as [2, 3] or ["in", "out"], or the output alone'
        )
    return columns


def _toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return tomllib.loads(unpasted(text))


def _table(text: str) -> dict[str, Any]:
    try:
        table = _lowered(_toml(text))
    except (tomllib.TOMLDecodeError, ValueError) as error:
        raise GeneratorError(f"not valid TOML: {error}") from None
    except RecursionError:
        raise GeneratorError("not valid TOML: nested too deeply") from None
    version = table.get("version", 1)
    if type(version) is not int or not 1 <= version <= FORMAT_VERSION:
        raise GeneratorError(f"version: is {shown(version)}; this generator reads {FORMAT_VERSION}")
    for key in table:
        if key not in _KEYS + _LATER_KEYS:
            known = ", ".join(_KEYS + _LATER_KEYS)
            raise GeneratorError(f"unknown key {shown(key)}; there are {known}")
    if ("f" in table) == ("points" in table):
        raise GeneratorError("needs either f (a formula) or points (a curve), above any [table]")
    if "range" in table and "period" in table:
        raise GeneratorError("range: holds f outside it, where period repeats f; give only one")
    partners = {"interpolation": "points", "columns": "points", "period": "f", "knob": "f"}
    for key, needs in partners.items():
        if key in table and needs not in table:
            raise GeneratorError(f"{key}: only goes with {needs}")
    return table


def _read(path: Path | None, text: str, table: dict[str, Any], knob: dict[str, float]) -> Shaper:
    with located("name"):
        name = _text(table.get("name", path and path.stem)).strip().lower()
        if not _NAME.fullmatch(name) or len(name) > _MAX_NAME:
            raise GeneratorError(
                f"{shown(name)} cannot be part of a C identifier: use up to {_MAX_NAME} "
                "letters, digits and single underscores, starting with a letter"
            )
    with located("constants"):
        constants = _constants(table.get("constants", {}), knob)
    with located("range"):
        span = _span(table["range"], constants) if "range" in table else None
    source: Node | Curve
    if "f" in table:
        with located("f"):
            summary = unpasted(_text(table["f"]))
            source = formula.parse(summary, constants)
        source = held(source, *span) if span else source
    else:
        with located("interpolation"):
            joining = _text(table.get("interpolation", "linear")).strip().lower()
            if joining not in ("linear", "cubic"):
                raise GeneratorError(f'is {shown(joining)}; use "linear" or "cubic"')
        with located("columns"):
            columns = _columns(table["columns"]) if "columns" in table else None
        folder = path.parent if path else Path()
        with located("points"):
            source = read_curve(table["points"], folder, joining == "cubic", span, columns)
        summary = f"a curve of {len(source.x)} points"
    with located("description"):
        summary = " ".join(_text(table.get("description", summary)).split())[:MAX_DESCRIPTION]
    period = _bounded(table, "period", 0.1, 1000, constants) if "period" in table else 0.0
    table.setdefault("tolerance", TOLERANCE)
    tolerance = _bounded(table, "tolerance", 1e-7, 0.1, constants)
    return Shaper(path, text, name, summary, source, period, tolerance)


def _from_text(path: Path | None, text: str) -> Shaper:
    table = _table(text)
    if "knob" not in table:
        return _read(path, text, table, {})
    with located("knob"):
        knob = _knob(table)
    shaper = replace(_read(path, text, table, {knob.name: knob.low}), knob=knob)
    turned = (shaper.at(shape) for shape in (1, 1 / math.pi))
    if all((other.source, other.period) == (shaper.source, shaper.period) for other in turned):
        raise GeneratorError(f"knob: {shown(knob.name)}: neither f nor the period uses it")
    return shaper


def _is_curve_file(path: Path, data: bytes) -> bool:
    """A shaper file may have any suffix, but it has one of two keys."""
    if path.suffix.lower() == ".toml":
        return False
    key = re.compile(r"^ *[\"']?(f|points)[\"']?[ \t]*=", re.I | re.M)
    return is_wav(data) or not key.search(unpasted(decoded(data, "replace")).expandtabs())


def load(path: Path) -> Shaper:
    """From a shaper file, or from a curve file as it stands."""
    with located(path):
        data = read_bytes(path)
        if not _is_curve_file(path, data):
            return _from_text(path, decoded(data))
        words = re.findall(r"[a-z0-9]+", path.stem.lower())
        name = re.sub(r"^(?![a-z])", "curve_", "_".join(words))[:_MAX_NAME].rstrip("_")
        return _from_text(path, f'name = "{name}"\npoints = {toml_string(path.name)}\n')


def from_formula(name: str, f: str) -> Shaper:
    with located(name if name.isidentifier() else shown(name)):
        return _from_text(None, f"name = {toml_string(name)}\nf = {toml_string(f)}\n")


def named_formula(reference: str) -> tuple[str, str] | None:
    """The two sides of NAME=FORMULA, unless a file is called that."""
    match = re.fullmatch(r"\s*([\w-]+)\s*=(.*)", reference, re.S)
    return (match[1], match[2]) if match and not os.path.isfile(reference) else None


def built_in() -> list[Path]:
    """In the order of their numbers."""
    ranks = {name: rank for rank, name in enumerate(_AFTER_USERS)}
    return sorted(SHAPERS.glob("*.toml"), key=lambda path: (ranks.get(path.stem, -1), path))


def _gives_way(shaper: Shaper) -> bool:
    path = shaper.path
    return path is not None and path.stem in _AFTER_USERS and path.resolve().parent == SHAPERS


def _identity(shaper: Shaper) -> Path | str:
    return shaper.path.resolve() if shaper.path else shaper.text


def load_all(references: list[str]) -> list[Shaper]:
    """Each is a file, NAME=FORMULA, the name of a built-in shaper, or "all" for all of those."""
    known = {path.stem: path for path in built_in()}

    def one(reference: str) -> Shaper:
        path = known.get(reference.lower())
        if path and not (path.stem in _AFTER_USERS and os.path.isfile(reference)):
            return load(path)
        if sides := named_formula(reference):
            return from_formula(*sides)
        if not os.path.exists(reference) and not Path(reference).suffix[1:].isalnum():
            raise GeneratorError(
                f"{reference}: no such file, and not one of {', '.join(known)}; "
                "a formula needs a name, as in 'warm=tanh(x)'"
            )
        return load(Path(reference))

    loaded = [one(reference) for reference in references if reference != "all"]
    if "all" in references:
        loaded = sorted([*map(load, known.values()), *loaded], key=_gives_way)
    taken = {shaper.name for shaper in loaded if not _gives_way(shaper)}
    shapers: dict[str, Shaper] = {}
    for shaper in loaded:
        if not (_gives_way(shaper) and shaper.name in taken):
            other = shapers.setdefault(shaper.name, shaper)
            if _identity(other) != _identity(shaper):
                raise GeneratorError(
                    f"{shaper.place}: name: '{shaper.name}' clashes with "
                    f"{other.path or 'an earlier formula'}"
                )
    return list(shapers.values())
