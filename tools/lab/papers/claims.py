"""What the reproductions share."""

from collections.abc import Sequence

import numpy as np

from ...library import Library, Setting
from ...report import Table
from ..fidelity import impulse_response

RATE = 44100
Claim = tuple[str, str, bool]  # what is claimed, what was measured, and whether that bears it out


def claims_table(author: str, claims: Sequence[Claim]) -> Table:
    return Table(
        f"{author}: the claims",
        [
            {"claim": claim, "measured": measured, "holds": "yes" if holds else "**no**"}
            for claim, measured, holds in claims
        ],
    )


def bare(shaper: str, method: str, order: int, delay: int = 1, factor: int = 1) -> Setting:
    """A method as its paper has it, without deburr's equaliser."""
    return Setting(shaper, order, factor, method, delay, equalize=False)


def tap_error(library: Library, setting: Setting, taps: Sequence[float]) -> float:
    """The furthest that the small-signal impulse response is from these taps."""
    impulse = impulse_response(library, setting, 64)
    return float(abs(impulse - np.append(taps, np.zeros(64 - len(taps)))).max())


def listed(values: Sequence[float]) -> str:
    return ", ".join(f"{value:z.1f}" for value in values)
