"""Vicanek, "Note on Alias Suppression in Digital Distortion".

The responses are of the note's own shaper, `algebraic`. The note gives no figure for "hardly
matter", so the test is an NMR under -10 dB for every key in the piano's top two octaves.

The centred form aliases more than ADAA, both by the alias figure and on Bilbao's ten harmonics.
The 6 dB rule needs edges shorter than an oversampled sample; at +20 dB each doubling gains more.
ADAA with 4x is a great gain, but by the NMR the aliases of some high notes through a hard clipper
may still be heard.
"""

from dataclasses import replace

import numpy as np

from gen.numerics import Array

from ...library import FACTORS, Library, Setting, Shaper
from ...measure import alias_figure, decibels
from ...report import Table
from ..fidelity import impulse_response
from ..nmr import INAUDIBLE, nmr
from ..signals import piano_key, settled_note
from .claims import RATE, Claim, bare, claims_table, listed, tap_error

ADAA, CENTERED = bare("algebraic", "adaa", 1), bare("algebraic", "centered", 1)
DRIVES = (20, 60)  # dB. At 60, the edges of even the lowest tone fit within a sample at 32x


def gain(library: Library, setting: Setting) -> Array:
    """In dB, from 0 to Nyquist."""
    return decibels(abs(np.fft.rfft(impulse_response(library, setting))) ** 2)


def clipper(library: Library, method: str, order: int, factor: int, drive: float) -> Shaper:
    return Shaper(library, bare("hardclip", method, order, factor=factor), drive=10 ** (drive / 20))


def by_factor(library: Library, order: int, drive: float) -> list[float]:
    return [alias_figure(clipper(library, "adaa", order, factor, drive)) for factor in FACTORS]


def worst_nmr(library: Library, order: int, factor: int, drive: float) -> float:
    """Over the piano's top two octaves, where aliases are strongest."""
    shaper = clipper(library, "adaa", order, factor, drive)
    return max(nmr(settled_note(shaper, f, RATE), f, RATE) for f in map(piano_key, range(64, 89)))


def _linear_claims(library: Library) -> list[Claim]:
    two = tap_error(library, ADAA, [1 / 2, 1 / 2])
    three = tap_error(library, CENTERED, [1 / 8, 6 / 8, 1 / 8])
    nyquist = gain(library, CENTERED)[-1]
    ripple = abs(gain(library, replace(CENTERED, equalize=True))).max()
    return [
        ("To a small signal, ADAA is (1, 1)/2", f"taps off by {two:.1g}", two < 1e-6),
        ("The centred form is (1, 6, 1)/8", f"taps off by {three:.1g}", three < 1e-6),
        ("It loses 6 dB at Nyquist", f"{-nyquist:.2f} dB", abs(nyquist + 6) < 0.1),
        ("Two one-poles make it flat", f"within {ripple:.0e} dB up to Nyquist", ripple < 0.01),
    ]


def tables(library: Library) -> list[Table]:
    figures = {(p, drive): by_factor(library, p, drive) for drive in DRIVES for p in (0, 1)}
    claims = _linear_claims(library)
    plain, adaa = figures[0, 20][0], figures[1, 20][0]
    centered = alias_figure(clipper(library, "centered", 1, 1, 20))
    measured = f"hard clip at +20 dB: {centered:.1f} dB, ADAA {adaa:.1f}, plain {plain:.1f}"
    claims += [("The centred form suppresses aliases as well", measured, centered < adaa + 1)]
    steps = -np.diff(figures[0, 60])
    claims += [
        (
            "Driven hard, a clipper gains 6 dB for each doubling of the factor",
            f"at +60 dB: {listed(steps.tolist())} dB, {steps.mean():.1f} on average",
            abs(steps.mean() - 6) < 1,
        )
    ]
    for drive in DRIVES:
        worst, figure = worst_nmr(library, 1, 4, drive), figures[1, drive][FACTORS.index(4)]
        claims += [
            (
                f"With ADAA and 4x, a hard clipper's aliases hardly matter (at +{drive} dB)",
                f"alias figure {figure:.1f} dB; NMR up to {worst:.1f} dB",
                worst < INAUDIBLE,
            )
        ]
    table = Table("Vicanek: alias figure of hard clip, unequalised, in dB")
    for (order, drive), row in figures.items():
        name = f"{'ADAA' if order else 'plain'} at +{drive} dB"
        table.rows.append({"method": name, **{f"{n}x": x for n, x in zip(FACTORS, row)}})
    return [claims_table("Vicanek", claims), table]
