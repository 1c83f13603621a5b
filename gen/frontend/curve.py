"""Drawn and measured curves: reading their points, and joining them."""

import csv
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..errors import GeneratorError
from ..limits import INPUT_LIMIT, REACH
from ..numerics import Array
from ..text import read_text, shown
from .model import Model, cell_nodes, series_through

MAX_POINTS = 4097
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
# A line with a number in either column is data: a damaged first row must not pass for a header.
_FIGURES = r"[ \"'(]*[-+\u2212\uff0d]?\.?\d[-+\d.,eE)\uff0e]*"
_DATA = re.compile(rf"^[\s;,|]*{_FIGURES}([\s;,|\"']|$)|(^\S+ |[\t;,|]){_FIGURES}[\"']?$")
_SWAPPED = re.compile(r"\W*(y|v?out(put)?)\b.*\b(x|v?in(put)?)\b", re.IGNORECASE)
Point = tuple[str, float, float]  # its place, x and y


@dataclass(frozen=True)
class Curve:
    x: tuple[float, ...]
    y: tuple[float, ...]
    cubic: bool
    path: Path | None

    def cubics(self) -> Array:
        """For each segment, descending powers of the distance from its start."""
        if self.cubic:
            from scipy.interpolate import PchipInterpolator  # slow to load

            return np.asarray(PchipInterpolator(self.x, self.y).c)
        slopes = np.diff(self.y) / np.diff(self.x)
        return np.array([0 * slopes, 0 * slopes, slopes, self.y[:-1]])

    def model(self) -> Model:
        from scipy.interpolate import PPoly

        curve = PPoly(self.cubics(), self.x)

        def f(x: Array) -> Array:
            low, high = self.x[0], self.x[-1]
            return np.asarray(curve(np.clip(x, low, high)) - curve(np.clip(0, low, high)))

        edges = np.union1d([-REACH, 0, REACH], self.x)
        model = Model.sample(f, edges, 3 if self.cubic else 1, (True, True))
        flat = [i for i, empty in ((0, self.x[0] != 0), (-1, self.x[-1] != 0)) if empty]
        nodes = cell_nodes(edges[:-1], edges[1:], 1)
        for i in flat:  # exactly, or the far end would show the rounding of a slope
            model.series[i] = 0
            model.series[i, 0] = series_through(f(nodes[[i]]))[0, 0]
        return replace(model, breakpoints=self.x).with_single_breakpoints().measured()


def _fields(line: str, delimiter: str) -> list[str]:
    line = line.replace("\u2212", "-").replace("\u00a0", " ")
    parts = line.split() if delimiter == " " else next(csv.reader([line], delimiter=delimiter))
    parts = [part.strip().strip("'\"").strip() for part in parts]
    # Without a comma between the columns, one inside a number is its decimal sign.
    return [part if delimiter == "," else part.replace(",", ".") for part in parts if part]


def _pair(line: str, delimiter: str) -> tuple[float, float] | None:
    try:
        fields = _fields(line, delimiter)
    except csv.Error:
        return None
    if delimiter == "," and len(fields) == 2 and '"' in line:  # quoted, as in "0,5","0,25"
        fields = [field.replace(",", ".") for field in fields]
    if len(fields) != 2 or not all(_NUMBER.fullmatch(field) for field in fields):
        return None
    return float(fields[0]), float(fields[1])


def _from_file(path: Path) -> list[Point]:
    # Only headers and comments can hold other characters than ASCII, and those are skipped.
    text = read_text(path, errors="replace")
    lines = [
        (n, re.sub(r"#(?![A-Z/0]+[!?;,\t]).*", "", line[:1000]).strip())
        for n, line in enumerate(text.split("\n"), 1)
    ]
    lines = [(n, line) for n, line in lines if line.strip(";,|\t \"'")]
    start = next((i for i, (_, line) in enumerate(lines) if _DATA.search(line)), len(lines))
    if start and _SWAPPED.match(lines[start - 1][1]):
        raise GeneratorError(f"line {lines[start - 1][0]}: the input (x) must be the first column")
    lines = lines[start : start + MAX_POINTS + 1]
    readings = [[_pair(line, delimiter) for _, line in lines] for delimiter in ";\t,| "]
    pairs = min(readings, key=lambda reading: reading.count(None))
    points = []
    for (number, line), pair in zip(lines, pairs):
        if pair is None:
            raise GeneratorError(
                f"line {number}: expected two numbers, found {shown(line)}; with decimal commas, "
                "separate the columns by semicolons or tabs"
            )
        points.append((f"line {number}", *pair))
    return points


def _inline(rows: list[object]) -> list[Point]:
    points = []
    for number, row in enumerate(rows[: MAX_POINTS + 1], 1):
        if not isinstance(row, list) or [type(v) in (int, float) for v in row] != [True, True]:
            raise GeneratorError(f"point {number}: expected [x, y], found {shown(row)}")
        x, y = (float(max(min(value, 1e300), -1e300)) for value in row)
        points.append((f"point {number}", x, y))
    return points


def _checked(points: list[Point], cubic: bool, path: Path | None) -> Curve:
    if not 2 <= len(points) <= MAX_POINTS:
        count = f"over {MAX_POINTS}" if len(points) > 2 else len(points)
        raise GeneratorError(f"a curve has 2 to {MAX_POINTS} points, and this has {count}")
    xs: list[float] = []
    for place, x, y in points:
        if not (abs(x) <= INPUT_LIMIT and abs(y) <= INPUT_LIMIT):
            raise GeneratorError(f"{place}: x and y must be within +-{INPUT_LIMIT:.0f}")
        x = 0.0 if abs(x) < 1e-12 else x  # where evenly spaced points miss 0 by rounding
        if xs and x <= xs[-1]:
            raise GeneratorError(
                f"{place}: not sorted: x must ascend, but {x:g} follows {xs[-1]:g}"
            )
        if xs and np.float32(x) == np.float32(xs[-1]):
            raise GeneratorError(f"{place}: x = {x!r} is the same as the last in single precision")
        xs.append(x)
    return Curve(tuple(xs), tuple(y for _, _, y in points), cubic, path)


def read_curve(points: object, folder: Path, cubic: bool) -> Curve:
    """From a list of pairs, or from a file's path relative to `folder`."""
    if isinstance(points, list):
        return _checked(_inline(points), cubic, None)
    if not isinstance(points, str):
        raise GeneratorError("must be a list of [x, y] pairs or the name of a file")
    try:
        return _checked(_from_file(folder / points), cubic, folder / points)
    except GeneratorError as error:
        raise GeneratorError(f"{shown(points)}: {error}") from None
