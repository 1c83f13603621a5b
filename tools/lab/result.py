"""What a command gives back, and how it reaches the terminal and the disk."""

import json
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..files import write_all
from ..plotting import render
from ..report import Table

ROOT = Path(__file__).resolve().parents[2]  # files are named relative to it


class LabError(Exception):
    """A fault in what the user asked for. The message is one line that names the cause."""


@dataclass
class Result:
    tables: list[Table]
    page: Any = None  # a Matplotlib figure
    data: dict[str, object] = field(default_factory=dict)  # for the JSON alone
    verdict: str = ""  # printed after the tables
    satisfied: bool = True
    prefaces: dict[str, str] = field(default_factory=dict)  # printed before the table of that title
    files: dict[Path, bytes] = field(default_factory=dict)  # besides the JSON and the plot


def publish(result: Result, json_path: Path, plot_path: Path | None) -> None:
    tables = [{"title": table.title, "rows": table.json()} for table in result.tables]
    text = json.dumps({"tables": tables, **result.data}, allow_nan=False)
    files = {json_path: f"{text}\n".encode()}
    if plot_path:
        files[plot_path] = render(result.page, plot_path.suffix)
    files |= result.files
    write_all(files)
    parts = [result.prefaces.get(table.title, "") + table.markdown() for table in result.tables]
    print("\n".join(part for part in [*parts, result.verdict] if part), flush=True)
    print(f"Wrote {' and '.join(map(str, files))}", file=sys.stderr)
