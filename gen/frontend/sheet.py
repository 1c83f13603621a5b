"""Reads a curve file as rows and columns, whether it is delimited text, JSON or WAV."""

import csv
import io
import json
import re
import warnings
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..errors import GeneratorError
from ..text import decoded, read_bytes, shown, unpasted, warn

MAX_ROWS = 65536
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", re.ASCII)
# A line with a number at either end is data: a damaged first row must not pass for a header.
_FIGURES = r"[ \"'(]*[-+\u2212\uff0d]?\.?\d[-+\d.,eE)\uff0e]*"
_DATA = re.compile(rf"^[\s;,|]*{_FIGURES}([\s;,|\"']|$)|(^\S+ |[\t;,|]){_FIGURES}[\"']?$")
_NO_VALUE = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|null)|#[A-Z/0]+[!?]", re.IGNORECASE)
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?;,\t]).*")  # but not a spreadsheet's #DIV/0!
_DECIMAL_COMMA = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")
_SAMPLE = 4097  # lines that choose the delimiter
_COMMAS = "with decimal commas, separate the columns by semicolons or tabs"

Cell = float | str  # a number, or what stands in its place


@dataclass(frozen=True)
class Sheet:
    """Every row has the same length, and so have the headers, if there are any."""

    rows: Sequence[Sequence[Cell]]
    places: Sequence[str]  # of each row, for messages
    headers: Sequence[str] = ()
    heading: str = ""  # the line above the first row

    def column(self, index: int) -> list[float]:
        values = []
        for place, row in zip(self.places, self.rows):
            cell = row[index]
            if isinstance(cell, str):
                raise GeneratorError(
                    f"{place}: expected a number in column {index + 1}, found {shown(cell)}"
                )
            values.append(cell)
        return values


def _check_count(count: int) -> None:
    if not 2 <= count <= MAX_ROWS:
        raise GeneratorError(f"a curve has 2 to {MAX_ROWS} points, and this has {count}")


def _places(word: str, count: int) -> list[str]:
    return [f"{word} {number}" for number in range(1, count + 1)]


def _fields(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        parts = line.split()
    else:
        try:
            parts = next(csv.reader([line.strip("|")], delimiter=delimiter), [])
        except csv.Error:
            parts = [line]
    return [part.strip().strip("'\"").strip() for part in parts]


def _cells(line: str, delimiter: str) -> list[Cell]:
    """A comma that does not split the columns is a decimal sign."""
    fields = _fields(line.replace("\u2212", "-"), delimiter)
    pointed = (field.replace(",", ".") for field in fields)
    return [float(p) if _NUMBER.fullmatch(p) else field for p, field in zip(pointed, fields)]


def _filled(cells: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def _delimiter(lines: list[str]) -> str:
    """The first that makes every line two numbers. Or else the one that makes most lines several
    numbers, and then the one that leaves least besides numbers."""
    if any(line.startswith("-0,") for line in lines) and all(map(_DECIMAL_COMMA.fullmatch, lines)):
        starts = [float(line.partition(",")[0]) for line in lines]
        if not (all("," in line for line in lines) and starts == sorted(set(starts))):
            return ";"  # -0,5 is minus a half

    def merit(delimiter: str) -> tuple[bool, int, int]:
        pairs, whole, numbers = True, 0, 0
        for line in lines[:: (len(lines) - 1) // _SAMPLE + 1]:
            kinds = [isinstance(cell, float) for cell in _filled(_cells(line, delimiter))]
            pairs &= kinds == [True, True]
            whole += all(kinds) and len(kinds) > 1
            numbers += 2 * sum(kinds) - len(kinds)
        return pairs, whole, numbers

    return max(";\t,| ", key=merit)


def _headers(above: list[str], delimiter: str, width: int, packed: bool) -> list[str]:
    """From the last line that has a name for each column. It may be a comment."""
    for line in reversed(above):
        line = line.lstrip("#% ")
        if delimiter == " ":  # a unit stays with its name
            line = re.sub(r"\s+(?=[(\[])", "", line)
        fields = _fields(line, delimiter)
        fields = [field for field in fields if field] if packed else fields
        if len(fields) >= width and not any(fields[width:]) and re.search(r"\w", line):
            return fields[:width]
    return []


def _check_no_gap(whole: list[str], numbers: list[int]) -> None:
    """In a single column, skipping a missing value would move every point. `numbers` are those of
    the lines that have one. A blank line may be either, unless the file is double-spaced."""
    for number, line in enumerate(whole[: numbers[-1]], 1):
        if _NO_VALUE.fullmatch(line.strip()) or line.strip() == '""':
            raise GeneratorError(f"line {number}: expected a number, found {shown(line)}")
    blank = [n for n in range(numbers[0], numbers[-1]) if not whole[n - 1].strip()]
    if blank and len(set(np.diff(numbers))) > 1:
        warn(f"line {blank[0]} of the curve is blank, and is not counted as a point")


def _from_text(text: str) -> Sheet:
    whole = text.split("\n")
    stripped = (_COMMENT.sub("", line).strip() for line in whole)
    lines = [(n, line) for n, line in enumerate(stripped, 1) if line.strip(";,|\t \"'")]
    is_data = (_DATA.search(line[:1000]) for _, line in lines)
    start = next((i for i, found in enumerate(is_data) if found), len(lines))
    heading = lines[start - 1][1] if start else ""
    data = [line for _, line in lines[start:]]
    places = [f"line {number}" for number, _ in lines[start:]]
    if len(data) != 1:
        _check_count(len(data))
    delimiter = _delimiter(data)
    rows = [_cells(line, delimiter) for line in data]
    if len(rows) == 1:  # a row of outputs
        cells = _filled(rows[0])
        _check_count(len(cells) if len(cells) > 2 else 1)
        return Sheet([[cell] for cell in cells], _places(f"{places[0]}, value", len(cells)))
    # Beside one or two columns, empty cells are only padding.
    packed = {len(_filled(row)) for row in rows} in ({1}, {2})
    rows = list(map(_filled, rows)) if packed else rows
    width = Counter(map(len, rows)).most_common(1)[0][0]
    for place, line, row in zip(places, data, rows):
        if len(row) < width or _filled(row[width:]):
            raise GeneratorError(
                f"{place}: expected {width} column{'s' * (width > 1)} like the rest, "
                f"found {shown(line)}; {_COMMAS}"
            )
    if width == 1:
        _check_no_gap(whole, [number for number, _ in lines[start:]])
    above = whole[: lines[start][0] - 1][-20:]
    headers = _headers(above, delimiter, width, packed)
    if delimiter == "\t" and not headers:  # ngspice lines its headers up with spaces
        headers = _headers(above, " ", width, packed)
    return Sheet([row[:width] for row in rows], places, headers, heading)


def _cell(value: object) -> Cell:
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        return float(value)
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        return str(value)
    return float(max(min(value, 1e300), -1e300))


def from_list(items: list[object]) -> Sheet:
    """Of numbers, of rows, or of records with the same keys."""
    _check_count(len(items))
    places, rows = _places("point", len(items)), []
    headers = list(items[0]) if isinstance(items[0], dict) else []
    for place, item in zip(places, items):
        values = item if isinstance(item, list) else [item]
        if isinstance(item, dict):
            values = [item.get(header) for header in headers]
        rows.append(list(map(_cell, values)))
        if not values or len(values) != len(rows[0]):
            raise GeneratorError(f"{place}: expected [x, y] or y in all, found {shown(item)}")
    return Sheet(rows, places, headers, " ".join(headers))


def _from_json(value: object) -> Sheet:
    if isinstance(value, list):
        return from_list(value)
    assert isinstance(value, dict)
    if list(value) == list(map(str, range(len(value)))):  # as JavaScript writes a Float32Array
        return from_list(list(value.values()))
    arrays = {key: item for key, item in value.items() if isinstance(item, list)}
    if len(set(map(len, arrays.values()))) != 1:
        raise GeneratorError("a JSON object must hold one array, or several of the same length")
    if len(arrays) == 1:
        return from_list(*arrays.values())
    return from_list([dict(zip(arrays, row)) for row in zip(*arrays.values())])


def _from_wav(data: bytes) -> Sheet:
    from scipy.io import wavfile  # slow to load

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.filterwarnings("error", "Reached EOF")
            samples = wavfile.read(io.BytesIO(data))[1]
    except Exception as error:  # SciPy raises many kinds for a damaged file
        raise GeneratorError(f"not a whole WAV file of PCM or float samples: {error}") from None
    _check_count(len(samples))
    values = samples.astype(float).reshape(len(samples), -1)
    if samples.dtype.kind != "f":  # 8 bits are unsigned, and 24 come in the top of 32
        values = values / 2.0 ** (8 * samples.itemsize - 1) - (samples.dtype.kind == "u")
    if np.all(values == values[:, :1]):
        values = values[:, :1]
    headers = _places("channel", values.shape[1])
    return Sheet(values.tolist(), _places("sample", len(values)), headers)


def is_wav(data: bytes) -> bool:
    return data[:4] in (b"RIFF", b"RIFX", b"RF64") and data[8:12] == b"WAVE"


def from_file(path: Path) -> Sheet:
    data = read_bytes(path)
    if is_wav(data):
        return _from_wav(data)
    # Only headers and comments can hold other characters than ASCII.
    text = unpasted(decoded(data, errors="replace"))
    code = re.sub(r"^ *(//|#).*", "", text.replace("\u2212", "-"), flags=re.M)
    if not code.lstrip().startswith(("[", "{")):
        return _from_text(text)
    try:
        value = json.loads(re.sub(r",(?=\s*[\]}])", " ", code))
    except (ValueError, RecursionError) as error:
        with suppress(GeneratorError):
            sheet = _from_text(text)
            if sheet.heading not in ("", "[") and len(sheet.rows[0]) > 1 and sheet.column(0):
                return sheet  # under a header such as [V],[V]
        raise GeneratorError(f"not valid JSON: {error}") from None
    return _from_json(value)
