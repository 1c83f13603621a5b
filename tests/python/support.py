"""Where things are, and how to run the tools that tests depend on."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DEBURR_BUILD", ROOT / "build")).resolve()
WARNINGS = ("-Wall", "-Wextra", "-Werror")


def tool(name):
    """Skips the test, by the tool's name, where it is missing."""
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    return name


def output_of(*command, **options):
    """Fails the test, with all that the command printed, unless it succeeds."""
    words = [str(word) for word in command]
    result = subprocess.run(words, capture_output=True, text=True, **options)
    if result.returncode:
        ending = f"{' '.join(words)} ended with {result.returncode}"
        pytest.fail(f"{ending}\n{result.stdout}{result.stderr}", pytrace=False)
    return result.stdout


def copy_checkout(to):
    """The sources, without what is built from them."""
    left_out = shutil.ignore_patterns(".git", "build", "__pycache__", "*.egg-info", ".*_cache")
    return Path(shutil.copytree(ROOT, to, ignore=left_out))
