"""Writes the results of the benchmark and the lab, all or nothing."""

import os
from contextlib import suppress
from pathlib import Path


class WriteError(Exception):
    """The message is one line that names the file and the cause."""


def write_all(files: dict[Path, bytes]) -> None:
    """No earlier file is replaced until every new one is whole."""
    drafts = {path: path.with_name(f"{path.name}.{os.getpid()}.part") for path in files}
    try:
        for path, draft in drafts.items():
            if path.exists() and not path.is_file():
                raise WriteError(f"cannot write {path}: it is not a regular file")
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(files[path])
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise WriteError(f"cannot write {path}: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
