"""Where the generator's data is: beside it in a checkout, inside it once installed."""

from importlib import metadata
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
TEMPLATES = ROOT / "templates"
SHAPERS = PACKAGE / "shapers"


def licence() -> str:
    if ROOT != PACKAGE:
        return (ROOT / "LICENSE").read_text("utf-8")
    (path,) = (path for path in metadata.files("deburr-gen") or () if path.name == "LICENSE")
    return path.read_text("utf-8")
