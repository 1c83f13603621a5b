"""One look for every plot."""

from io import BytesIO
from typing import Any

import matplotlib
from matplotlib.figure import Figure

matplotlib.rcParams.update(
    {
        "axes.grid": True,
        "grid.alpha": 0.3,
        "font.size": 9,
        "svg.hashsalt": "deburr",
        "svg.fonttype": "none",
    }
)


def figure(count: int, columns: int = 1, **shared: bool) -> tuple[Any, list[Any]]:
    """A page of `count` axes."""
    columns = min(columns, count)
    rows = -(-count // columns)
    size = (8 if columns == 1 else 5 * columns, 4.5 if count == 1 else 2.9 * rows + 0.4)
    page = Figure(figsize=size, layout="constrained")
    axes = list(page.subplots(rows, columns, squeeze=False, **shared).ravel())
    for spare in axes[count:]:
        spare.set_visible(False)
    return page, axes[:count]


def render(page: Any, suffix: str) -> bytes:
    """The file's contents, for ".png" or ".svg"."""
    kind, file = suffix[1:].lower(), BytesIO()
    page.savefig(file, format=kind, dpi=110, metadata={"Date": None} if kind == "svg" else None)
    return file.getvalue()
