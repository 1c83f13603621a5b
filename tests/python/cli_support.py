"""What the tests of the command line share."""

import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from numpy.typing import NDArray
from support import BUILD

DEBURR = BUILD / "deburr"
RATE = 48000

# The plain hard clipper: no latency, and the identity within ±1.
PLAIN_CLIP = ("--shaper", "hardclip", "--order", "0", "--oversample", "1")

Audio = NDArray[np.float64]


def run(*arguments: object, **options: Any) -> subprocess.CompletedProcess[str]:
    command = [str(argument) for argument in (DEBURR, *arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, **options)


def succeed(*arguments: object, **options: Any) -> subprocess.CompletedProcess[str]:
    result = run(*arguments, **options)
    assert result.returncode == 0, result.stderr
    return result


def fail(*arguments: object, status: int = 1, **options: Any) -> str:
    """Returns the error message."""
    result = run(*arguments, **options)
    assert result.returncode == status, result.stderr
    assert result.stderr.startswith("deburr: ")
    return result.stderr


def noise(frames: int = 5000, channels: int = 2, peak: float = 0.5) -> Audio:
    return np.random.default_rng(1).uniform(-peak, peak, (frames, channels))


def sine(hertz: float, peak: float, frames: int = 9600, delay: float = 0) -> Audio:
    return peak * np.sin(2 * np.pi * hertz / RATE * (np.arange(frames) - delay))[:, None]


def write(
    path: Path, audio: Audio, subtype: str | None = None, rate: int = RATE, **more: Any
) -> Path:
    soundfile.write(path, audio, rate, subtype, **more)
    return path


def read(path: Any) -> Audio:
    audio: Audio = soundfile.read(path, always_2d=True)[0]
    return audio


def process(folder: Path, audio: Audio, *flags: object) -> Audio:
    """Runs float audio through `deburr process`."""
    succeed("process", write(folder / "in.wav", audio, "FLOAT"), folder / "out.wav", *flags)
    return read(folder / "out.wav")


def convert(folder: Path, data: bytes, name: str = "o.wav", warning: str = "") -> bytes:
    """Passes a file through unprocessed, with no warning but the one expected."""
    (folder / "in").write_bytes(data)
    result = succeed("process", folder / "in", folder / name, *PLAIN_CLIP, "--mix=0")
    assert warning in result.stderr if warning else result.stderr == ""
    return (folder / name).read_bytes()


def contents(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def listed(heading: str) -> list[str]:
    """The values on one line of `deburr list`."""
    lines = succeed("list").stdout.splitlines()
    (line,) = [line for line in lines if line.startswith(heading + ":")]
    return line.split(":")[1].strip().split(", ")
