"""Finds a Python that can run the generator. This module itself runs on any Python 3."""

import os
import subprocess
import sys
from importlib.util import find_spec

_NEEDED = ("tomllib", "jinja2", "mpmath", "numpy", "scipy")
_PROBE = "import " + ", ".join(_NEEDED)
_FOUND = "DEBURR_PYTHON_FOUND"


def succeeds(command: "list[str]", text: str = "") -> bool:
    try:
        return subprocess.run(command, input=text.encode(), capture_output=True).returncode == 0
    except OSError:
        return False


def find_python() -> str:
    """The first python3 on PATH is often not the one that the system's packages are for."""
    found = [os.path.join(folder, "python3") for folder in (*os.get_exec_path(), "/usr/bin")]
    chosen = os.environ.get("PYTHON")
    for python in [chosen] if chosen else dict.fromkeys([sys.executable, *found]):
        if succeeds([python, "-c", _PROBE]):
            return python
    sys.exit(
        "error: found no Python 3.11 or later with Jinja2, mpmath, NumPy and SciPy; "
        "./dev build installs them on Debian"
    )


def ensure_python(arguments: "list[str]") -> None:
    """Returns in a Python that will do, which may mean starting again with `arguments`."""
    will_do = "PYTHON" not in os.environ and all(map(find_spec, _NEEDED))
    python = sys.executable if os.environ.pop(_FOUND, "") or will_do else find_python()
    if python != sys.executable:
        sys.exit(subprocess.call([python, *arguments], env={**os.environ, _FOUND: "1"}))
