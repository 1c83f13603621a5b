"""Reads users' text files, and makes their text safe in C and in messages."""

import codecs
import json
import re
import sys
from pathlib import Path

from .errors import GeneratorError

MAX_BYTES = 16_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data[:2].count(0) == 1:  # the first character of these files is ASCII
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise GeneratorError(f"cannot read it: {getattr(error, 'strerror', error)}") from None
    if len(data) > MAX_BYTES:
        raise GeneratorError(f"larger than the limit of {MAX_BYTES} bytes")
    return data


def decoded(data: bytes, errors: str = "strict") -> str:
    """With any line ending as a newline."""
    try:
        text = data.decode(_encoding(data), errors)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise GeneratorError(f"line {line}: not UTF-8 or UTF-16 text; save it as UTF-8") from None
    return re.sub(r"\r+\n?", "\n", text).rstrip("\x1a")


def unpasted(text: str) -> str:
    """Without what copying from a web page adds: Markdown's fences, and spaces that are unusual or
    invisible. The lines keep their numbers."""
    text = re.sub("[\u00a0\u2000-\u200a\u202f\u3000]", " ", text)
    text = re.sub("[\u200b\u2060\ufeff]", "", text)
    text = re.sub(r"^ *(```+|~~~+) ?[\w+#-]* *$", "", text, flags=re.M)
    quoted = re.fullmatch(r"(\s*)(`{1,3})([^`]+)\2\s*", text)
    return quoted[1] + " " * len(quoted[2]) + quoted[3] if quoted else text


def toml_string(text: str) -> str:
    """In quotes. Bytes that were not text on the command line become question marks."""
    text = text.encode(errors="replace").decode()
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def shown(value: object) -> str:
    """Short and without control characters, for a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def comment(text: str) -> str:
    """Printable ASCII that cannot open or close a C comment, or form a trigraph or a splice."""
    text = re.sub(r"[^ -\[\]-~]", "_", text)
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", text)


def string_literal(text: str) -> str:
    """A C string of the printable characters of `text`, in UTF-8."""
    data = "".join(c for c in text if c.isprintable()).encode()
    return (
        '"'
        + "".join(chr(b) if b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}" for b in data)
        + '"'
    )
