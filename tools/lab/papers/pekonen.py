"""Pekonen and Välimäki, "Filter-Based Alias Reduction for Digital Classical Waveform Synthesis".

The oscillators have the paper's settings: the approximate pole, c = 0.995, and the DC blocker after
each comb. The paper leaves much of its NMR open, and ours is not fitted to it, so here "about"
allows 3 dB. `./dev lab piano` draws every key.

The gains of the DC blocker and the FIR comb, and the pitches at which they set in, are much as the
paper has them. The IIR comb's level is far lower, and neither comb raises the NMR at low pitch, as
the paper's do. The harm that they do there is to take off upper harmonics, which this NMR does not
count, since its reference has the filtered signal's own harmonics. At the dips, such as 49, 98 and
196 Hz, a period is nearly a whole number of samples, so the aliases lie on the harmonics.
"""

import numpy as np

from gen.numerics import Array

from ...library import Library
from ...oscillators import Oscillator, Post
from ...report import Table
from ..nmr import nmr
from .claims import RATE, Claim, claims_table

KEYS = np.float32(27.5) * np.exp2(np.arange(88, dtype=np.float32) / 12)
POSTS = {"": None, " + DC blocker": "none", " + FIR comb": "fir", " + IIR comb": "iir"}
FIGURES = {"trivial": "dpw", "dpw": "dpw2x"}  # each saw, and the one that it is set beside
_SETTLING_PERIODS = 600  # three time constants of the IIR comb


def _key(library: Library, method: str, comb: str | None, hertz: float) -> float:
    frames = round(RATE * max(0.15, 8 / hertz))
    settling = round(RATE / hertz * (_SETTLING_PERIODS if comb == "iir" else 10))
    signal = Oscillator(library, method, frequency=hertz)(settling + frames)
    if comb:
        signal = Post(library, comb, hertz)(signal)
    return nmr(signal[settling:], hertz, RATE)


def curves(library: Library, keys: Array = KEYS) -> dict[str, Array]:
    """The NMR at each key, for every saw in the paper's figures 3 and 4, and the wavetable."""
    saws = {method + name: (method, comb) for method in FIGURES for name, comb in POSTS.items()}
    saws |= {method: (method, None) for method in ("dpw2x", "wavetable")}
    return {
        name: np.array([_key(library, *saw, float(hertz)) for hertz in keys])
        for name, saw in saws.items()
    }


def _claims(found: dict[str, Array]) -> list[Claim]:
    claims: list[Claim] = []
    for method, saw, start, published in (
        ("trivial", "the trivial saw", 350, (10, 15, 6)),
        ("dpw", "DPW", 1100, (7, 12, 2)),
    ):
        high = KEYS > start
        for name, figure in zip((" + DC blocker", " + FIR comb"), published):
            gain = (found[method] - found[method + name])[high]
            what = f"Above {start} Hz, {saw}{name} gains about {figure} dB"
            measured = f"{gain.mean():.1f} dB on average, from {gain.min():.1f} to {gain.max():.1f}"
            claims.append((what, measured, abs(gain.mean() - figure) <= 3))
        comb = found[method + " + IIR comb"]
        low, middle, top = np.percentile(comb, [10, 50, 90])
        what = f"With the IIR comb, {saw} has a flat NMR of about {published[2]} dB"
        measured = f"median {middle:.1f} dB; four keys in five from {low:.1f} to {top:.1f}"
        claims.append((what, measured, max(top - published[2], published[2] - low) <= 3))
    high = KEYS > 1750
    beside = [(found["dpw2x"] - found["dpw" + name])[high].mean() for name in list(POSTS)[1:]]
    best = min(found, key=lambda name: np.inf if name == "wavetable" else found[name][high].mean())
    return claims + [
        (
            "Above 1750 Hz, DPW with the DC blocker or the FIR comb is about as good as DPW2X",
            f"better by {beside[0]:z.1f} and {beside[1]:z.1f} dB",
            bool(np.abs(beside[:2]).max() <= 3),
        ),
        (
            "There, the IIR comb does best of all",
            f"the best is {best}, {beside[2]:.1f} dB under DPW2X",
            "IIR" in best,
        ),
    ]


def by_octave(found: dict[str, Array]) -> Table:
    table = Table("Pekonen: mean NMR of each octave of keys, in dB, by its lowest key in Hz")
    for name, values in found.items():
        means = {f"{KEYS[i]:.4g}": f"{values[i : i + 12].mean():z.1f}" for i in range(0, 88, 12)}
        table.rows.append({"saw": name, **means})
    return table


def tables(library: Library) -> list[Table]:
    found = curves(library)
    return [claims_table("Pekonen", _claims(found)), by_octave(found)]
