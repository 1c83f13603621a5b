"""From a sheet to a curve: which columns are the input and the output, and in what order."""

import re
from pathlib import Path

import numpy as np

from ..errors import GeneratorError
from ..limits import INPUT_LIMIT
from ..numerics import single
from ..text import shown, warn
from .curve import Curve
from .sheet import Sheet, from_file, from_list

Span = tuple[float, float]
Columns = list[int | str]  # counted from 1, or headers: the output's, after any for the input

_ROLES = {"input": r"x|[vu]?in(put)?|vi", "output": r"y|f|[vu]?out(put)?|vo", "sweep": "sweep"}
# Release 0.1.0 read two columns in their order, unless they had this heading, or more rows than
# this, or the first did not ascend. What it accepted must keep its meaning.
_SWAPPED = re.compile(r"\W*(y|v?out(put)?)\b.*\b(x|v?in(put)?)\b", re.IGNORECASE)
_FIRST_LIMIT = 4097


def _role(header: str) -> str | None:
    """By the first word that tells. SPICE's I(...) is a current, whatever it flows through."""
    if header.lower().startswith("i("):
        return None
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).lower())
    return next((r for word in words for r in _ROLES if re.fullmatch(_ROLES[r], word)), None)


def _listed(sheet: Sheet) -> str:
    names = ", ".join(map(shown, sheet.headers[:12]))
    count = len(sheet.rows[0])
    return f"{count} column{'s' * (count > 1)}" + (f" ({names})" if names else "")


def _index(sheet: Sheet, column: int | str) -> int:
    def plain(header: str) -> str:
        return "".join(header.lower().split())

    if isinstance(column, int):
        found = [column - 1] * (1 <= column <= len(sheet.rows[0]))
    else:
        found = [i for i, header in enumerate(sheet.headers) if plain(header) == plain(column)]
    if len(found) != 1:
        raise GeneratorError(f"columns: {shown(column)} does not name one of its {_listed(sheet)}")
    return found[0]


def _with_role(sheet: Sheet, among: list[int], role: str) -> list[int]:
    """A column that repeats another counts once."""
    named = [i for i in among if sheet.headers and _role(sheet.headers[i]) == role]
    return list({tuple(row[i] for row in sheet.rows): i for i in named}.values())


def _guessed(sheet: Sheet) -> list[int]:
    among = list(range(len(sheet.rows[0])))
    if len(among) == 1:
        if _role(re.split(r"[\s,;|]", sheet.heading)[0]) == "input":
            raise GeneratorError(
                f"its one column, under {shown(sheet.heading)}, seems to hold inputs; "
                "if these are the outputs, say columns = [1]"
            )
        return among
    # Columns of remarks do not count, unless the headers say that they should hold the points.
    remarks = [i for i in among if all(isinstance(row[i], str) for row in sheet.rows)]
    if sheet.headers and remarks:
        among = [i for i in among if i not in remarks or _role(sheet.headers[i])]
        if len(among) == 1 and _role(sheet.headers[among[0]]) == "output":
            return among
    elif len(among) > 2:
        among = [i for i in among if i not in remarks]
    inputs = _with_role(sheet, among, "input") or _with_role(sheet, among, "sweep")
    outputs = _with_role(sheet, among, "output")
    if len(among) == 2 and sheet.headers[:1] != ["channel 1"]:
        if _SWAPPED.match(sheet.heading):
            return among[::-1]
        if inputs != among[1:] or outputs != among[:1]:
            return among
        if len(sheet.rows) <= _FIRST_LIMIT and np.all(np.diff(sheet.column(among[0])) > 0):
            warn(
                f"{shown(sheet.headers[among[0]])} is read as the input, being the first "
                "of two columns; say columns = [2, 1] to swap them, or [1, 2] to keep them"
            )
            return among
    if len(inputs) == len(outputs) == 1:
        return inputs + outputs
    raise GeneratorError(
        f"it is ambiguous which of its {_listed(sheet)} to read: name the input and the output, "
        "as in columns = [1, 2], or the output alone"
        + ("" if sheet.headers else "; with decimal commas, separate the columns by semicolons")
    )


def _in_order(places: list[str], xs: list[float], ys: list[float]) -> list[tuple[float, float]]:
    """Ascending. Two points that share an x in single precision are a jump, exactly there."""
    sign = -1 if xs[-1] < xs[0] else 1
    points: list[tuple[float, float]] = []
    for place, x, y in zip(places, xs, ys):
        if not (abs(x) <= INPUT_LIMIT and abs(y) <= INPUT_LIMIT):
            raise GeneratorError(f"{place}: x and y must be within +-{INPUT_LIMIT:.0f}")
        x = 0.0 if abs(x) < 1e-12 else x  # where evenly spaced points miss 0 by rounding
        if points and single(x) == single(points[-1][0]):
            if y == points[-1][1]:
                continue
            x = single(x)
            if len(points) > 1 and points[-2][0] == x:
                raise GeneratorError(f"{place}: x = {x:g} has a third value, where a jump has two")
            points[-1] = x, points[-1][1]
        elif points and sign * x < sign * points[-1][0]:
            raise GeneratorError(
                f"{place}: not sorted: x must ascend or descend throughout, "
                f"but {x:g} follows {points[-1][0]:g}"
            )
        points.append((x, y))
    if points[0][0] == points[-1][0]:
        raise GeneratorError(f"every point has x = {points[0][0]:g}")
    return points[::sign]


def _curve(
    sheet: Sheet, cubic: bool, path: Path | None, span: Span | None, columns: Columns | None
) -> Curve:
    chosen = [_index(sheet, column) for column in columns] if columns else _guessed(sheet)
    if len(set(chosen)) < len(chosen):
        raise GeneratorError("columns: the input and the output are the same column")
    *inputs, ys = map(sheet.column, chosen)
    low, high = span or (-1, 1)
    xs = inputs[0] if inputs else np.linspace(low, high, len(ys)).tolist()
    if not inputs and len(np.unique(np.array(xs, np.float32))) < len(xs):
        raise GeneratorError(f"range: too narrow for {len(xs)} points in single precision")
    x, y = zip(*_in_order(list(sheet.places), xs, ys))
    curve = Curve(x, y, cubic, path)
    return curve.between(*span) if span and inputs else curve


def read_curve(
    points: object, folder: Path, cubic: bool, span: Span | None, columns: Columns | None
) -> Curve:
    """From a list, or from a file's path relative to `folder`."""
    if isinstance(points, list):
        return _curve(from_list(points), cubic, None, span, columns)
    if not isinstance(points, str):
        raise GeneratorError("must be a list of [x, y] pairs or of y, or the name of a file")
    try:
        return _curve(from_file(folder / points), cubic, folder / points, span, columns)
    except GeneratorError as error:
        raise GeneratorError(f"{shown(points)}: {error}") from None
