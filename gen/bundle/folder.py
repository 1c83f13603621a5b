"""Writes a bundle over an earlier one, all or nothing, and leaves other people's files alone."""

import re
import signal
import tempfile
from pathlib import Path

from ..errors import GeneratorError

RECORD = "BUNDLE.txt"  # lists the bundle's files, each on a line after "- "


def _earlier(out: Path) -> set[str]:
    record = out / RECORD
    text = record.read_text("utf-8", "replace") if record.is_file() else ""
    return set(re.findall(r"^- ((?:shapers/)?\w[\w.]*)$", text, re.M))


def write(out: Path, files: dict[str, str], inputs: list[Path]) -> None:
    """Any of `inputs` that lies in the bundle stays as it is."""
    if out.exists() and not out.is_dir():
        raise GeneratorError(f"{out}: is not a folder")
    earlier = _earlier(out)
    changed = {}
    for name, text in files.items():
        path = out / name
        if path.resolve() in inputs and name.endswith(".toml"):
            continue
        if path.is_file() and path.read_bytes() == text.encode():
            continue  # so that the host's build does not compile it again
        if path.exists() and (name not in earlier or not path.is_file()):
            raise GeneratorError(f"{path}: is in the way, and no earlier bundle wrote it")
        changed[path] = text.encode()
    near = next(path for path in (out, *out.absolute().parents) if path.exists())
    with tempfile.TemporaryDirectory(dir=near, prefix=".deburr") as drafts:
        for number, (path, data) in enumerate(changed.items()):
            Path(drafts, str(number)).write_bytes(data)
        for path in changed:
            path.parent.mkdir(parents=True, exist_ok=True)
        # What is left needs no room on the disk, and must not stop half way.
        before = {
            kind: signal.signal(kind, signal.SIG_IGN) for kind in (signal.SIGINT, signal.SIGTERM)
        }
        try:
            for number, path in enumerate(changed):
                Path(drafts, str(number)).replace(path)
            for name in earlier - set(files):
                if name.endswith((".c", ".h", ".hpp")):  # a shaper file may be the only copy
                    (out / name).unlink(missing_ok=True)
        finally:
            for kind, handler in before.items():
                signal.signal(kind, handler)
