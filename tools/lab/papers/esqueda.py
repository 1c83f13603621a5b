"""Esqueda, Välimäki and Bilbao, "Aliasing Reduction in Soft-Clipping Algorithms".

The clip level is 0.6. Two points are `blamp` of order 1, and four are order 3. The paper's tone is
1245 Hz, here 1246 to lie on a bin. Its chirp runs from 20 Hz to 5 kHz in 5 seconds; the aliases are
what is left once the moving harmonics are fitted, and the floor is the median bin of that.

The paper's spectra of one tone use exact crossings and slopes. The library has only the samples,
and estimates both as the paper does for its chirp, so the cubic's small gain does not refute them.

Into the cubic, two points stop helping near 3 kHz, as the paper says. Above that the total barely
changes, since a few strong aliases rule it, but noise fills the gaps between them. Into hard clip,
two points help up to 5 kHz and do harm from 6 to 8. Four points gain on every tone tried. To see
the chirp:

    ./dev lab sweep plain blamp1 blamp3 --shaper cubic --drive 4.437 --to 5000
"""

from typing import NamedTuple

import numpy as np

from gen.numerics import Array

from ...library import Library, Shaper
from ...measure import SIZE, alias_of_tone, audible, decibels, periods_near
from ...report import Table
from ..harmonics import hann
from ..signals import chirp_phase
from .claims import RATE, Claim, bare, claims_table, listed

LEVEL = 0.6
TONES = (463, 1117, 2971)  # periods; the first is 1246 Hz, for the paper's 1245
SHAPERS = ("hardclip", "cubic")
POINTS = {0: "plain", 1: "two points", 3: "four points"}  # by order
CHIRP = (20, 5000, 5)  # from and to in Hz, and seconds
_STRETCH = 2048  # samples of the chirp that are fitted at a time


class Span(NamedTuple):
    """In dB over the harmonics, for each of POINTS."""

    aliases: list[float]
    floor: list[float]  # the noise between the strong aliases


def clipper(library: Library, shaper: str, order: int) -> Shaper:
    return Shaper(library, bare(shaper, "blamp" if order else "adaa", order), drive=1 / LEVEL)


def one_tone(library: Library, shaper: str, periods: int) -> list[float]:
    """Aliases over harmonics in dB, for each of POINTS."""
    return [alias_of_tone(clipper(library, shaper, order), periods) for order in POINTS]


def _split(outputs: Array, phase: Array) -> Array:
    """For each column of outputs in a stretch of the chirp: the power on the harmonics, off them,
    and in the median bin off them. Harmonics follow the known phase; their amplitudes may drift."""
    count = int(np.pi / (phase[1] - phase[0]))
    angles = np.outer(phase, np.arange(1, count + 1))
    waves = np.hstack([np.cos(angles), np.sin(angles)])
    window = hann(len(phase))[:, None]
    basis = window * np.hstack([waves, waves * np.linspace(-1, 1, len(phase))[:, None]])
    weights = np.linalg.lstsq(basis.T @ basis, basis.T @ (window * outputs), rcond=None)[0]
    parts = np.array([basis @ weights, window * outputs - basis @ weights])
    on, off = (abs(np.fft.rfft(parts, axis=1)) ** 2)[:, audible(RATE, len(phase))]
    return np.array([on.sum(axis=0), off.sum(axis=0), np.median(off, axis=0)])


def chirp(library: Library, shaper: str) -> dict[int, Span]:
    """While the paper's chirp climbs 1 kHz from each whole kHz."""
    low, high, seconds = CHIRP
    phase = chirp_phase(low, high, seconds, RATE)
    outputs = np.transpose([clipper(library, shaper, order)(np.sin(phase)) for order in POINTS])
    results = {}
    for khz in range(1, high // 1000):
        first, last = ((1000 * k - low) * len(phase) // (high - low) for k in (khz, khz + 1))
        starts = np.linspace(first, last - _STRETCH, 2 * (last - first) // _STRETCH).astype(int)
        parts = [_split(outputs[n : n + _STRETCH], phase[n : n + _STRETCH]) for n in starts]
        on, off, floor = np.sum(parts, axis=0)
        results[khz] = Span(decibels(off / on).tolist(), decibels(floor / on).tolist())
    return results


def gains(library: Library, shaper: str) -> tuple[Array, Array]:
    """Steady tones every 100 Hz from 1 to 10 kHz, and the dB that two and four points gain."""
    tones = np.array([periods_near(f, RATE) for f in range(1000, 10000, 100)])
    figures = np.array([one_tone(library, shaper, k) for k in tones])
    return tones * RATE / SIZE, figures[:, :1] - figures[:, 1:]


def _claims(tone: dict[str, list[float]], swept: dict[int, Span]) -> list[Claim]:
    hard, soft = tone["hardclip"], tone["cubic"]
    gain = [span.aliases[0] - span.aliases[1] for span in swept.values()]
    further = [span.aliases[1] - span.aliases[2] for span in swept.values()]
    noise = [span.floor[1] - span.floor[0] for span in swept.values()]
    return [
        (
            "At 1245 Hz, the cubic aliases far less than hard clip",
            f"{hard[0] - soft[0]:.1f} dB less",
            hard[0] - soft[0] > 6,
        ),
        (
            "Two points lower hard clip's aliases greatly",
            f"by {hard[0] - hard[1]:.1f} dB",
            hard[0] - hard[1] > 6,
        ),
        (
            "They lower the cubic's considerably",
            f"by {soft[0] - soft[1]:.1f} dB, with estimated crossings",
            soft[0] - soft[1] > 6,
        ),
        (
            "On the chirp into the cubic, they help up to about 3 kHz",
            f"gains of {listed(gain)} dB in the four spans from 1 to 5 kHz",
            min(gain[:2]) > 1 > max(gain[2:]),
        ),
        (
            "Above that, they add severe noise",
            f"the floor between the aliases rises by {listed(noise)} dB in those spans",
            min(noise[2:]) > 6,
        ),
        (
            "More points and a better estimate should help (left as further work)",
            f"four points gain {listed(further)} dB more in those spans",
            min(further) > 0,
        ),
    ]


def _figures(title: str, key: str, rows: dict[str, dict[str, list[float]]]) -> Table:
    table = Table(f"Esqueda: aliases over harmonics {title}, in dB")
    for name, shapers in rows.items():
        table.rows.append({key: name})
        for shaper, row in shapers.items():
            table.rows[-1].update(zip([shaper, *(f"{shaper}, {POINTS[p]}" for p in (1, 3))], row))
    return table


def _reach(library: Library) -> Table:
    table = Table("Esqueda: median gain over plain of steady tones 100 Hz apart, in dB")
    for shaper in SHAPERS:
        frequency, both = gains(library, shaper)
        for order, gain in zip((1, 3), both.T):
            medians = np.median(gain.reshape(-1, 10), axis=1)
            harmed = frequency[gain < 0]
            table.rows.append(
                {
                    "kHz": f"{shaper}, {POINTS[order]}",
                    **{f"{k}–{k + 1}": f"{x:z.1f}" for k, x in enumerate(medians, 1)},
                    "first loss at": f"{harmed[0] / 1000:.1f}" if len(harmed) else "none",
                }
            )
    return table


def tables(library: Library) -> list[Table]:
    tones = {k: {shaper: one_tone(library, shaper, k) for shaper in SHAPERS} for k in TONES}
    chirps = {shaper: chirp(library, shaper) for shaper in SHAPERS}
    spans = {f"{k}–{k + 1}": {s: chirps[s][k].aliases for s in SHAPERS} for k in chirps["cubic"]}
    return [
        claims_table("Esqueda", _claims(tones[TONES[0]], chirps["cubic"])),
        _figures("of one tone", "Hz", {f"{k * RATE / SIZE:.0f}": row for k, row in tones.items()}),
        _figures("along the chirp", "kHz", spans),
        _reach(library),
    ]
