"""Writes the header over an earlier one, all or nothing."""

import tempfile
from pathlib import Path

from ..errors import GeneratorError


def check(out: Path, inputs: list[Path]) -> None:
    """Refuses, before the slow work, to replace what the header must not."""
    if not out.exists():
        return
    if not out.is_file():
        raise GeneratorError(f"{out}: is not a regular file; --out names the header to write")
    if any(out.samefile(path) for path in inputs):
        raise GeneratorError(f"{out}: is one of the inputs; give --out another name")


def write(out: Path, text: str) -> None:
    target, data = out.resolve(), text.encode()
    try:
        if target.exists() and target.read_bytes() == data:
            return  # so that the host's build does not compile again
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".deburr") as drafts:
            draft = Path(drafts, "header")
            draft.write_bytes(data)
            draft.replace(target)
    except OSError as error:
        raise GeneratorError(f"{out}: cannot write it: {error.strerror}") from None
