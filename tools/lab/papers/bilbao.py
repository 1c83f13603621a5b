"""Bilbao, Esqueda and Välimäki, "Antiderivative Antialiasing, Lagrange Interpolation and Spectral
Flatness".

The input is ten harmonics of 1779 Hz, which lies on an FFT bin near the paper's 1783. Each has an
amplitude of 0.5 into hard clip, and 0.1 into tanh. Aliases are summed up to Nyquist, over the power
of the ten harmonics of the exact output. The harmonic error is the worst of those ten.

The paper's text gives the 5 dB to the Lagrange form, and its caption to the simple one. The text is
right: in the simple form, d moves only a linear term, which makes no aliases.
"""

from typing import NamedTuple

import numpy as np

from gen.numerics import Array

from ...library import Library, Shaper
from ...measure import SIZE, decibels, settled_power, tone
from ...report import Table
from ..fidelity import DENSE, exact_harmonics
from .claims import Claim, bare, claims_table, tap_error

PERIODS = 661  # 1779 Hz: near the paper's 1783, and on a bin
AMPLITUDES = {"hardclip": 0.5, "tanh": 0.1}
PARTIALS = np.arange(1, 11)
METHODS = {  # method, order, delay
    "plain": ("adaa", 0, 0),
    "adaa": ("adaa", 1, 0),
    "centered": ("centered", 1, 0),
    "flat-simple d=0": ("flat-simple", 1, 0),
    "flat-simple d=1": ("flat-simple", 1, 1),
    "flat-lagrange d=0": ("flat-lagrange", 1, 0),
    "flat-lagrange d=1": ("flat-lagrange", 1, 1),
}


class Figures(NamedTuple):
    alias: float  # up to Nyquist, in dB over the exact output's ten harmonics
    harmonic: float  # the worst error of those ten, in dB


def _signal(shaper: str, periods: int, size: int) -> Array:
    return np.asarray(AMPLITUDES[shaper] * sum(tone(periods * q, size) for q in PARTIALS))


def ten_harmonics(library: Library, shaper: str) -> dict[str, Figures]:
    exact = exact_harmonics(shaper, _signal(shaper, 1, DENSE))[PARTIALS]
    signal, results = _signal(shaper, PERIODS, SIZE), {}
    aliases = np.arange(SIZE // 2 + 1) % PERIODS != 0
    for name, method in METHODS.items():
        power = settled_power(Shaper(library, bare(shaper, *method)), signal)
        results[name] = Figures(
            float(decibels(power[aliases].sum() / exact.sum())),
            float(abs(decibels(power[PERIODS * PARTIALS] / exact)).max()),
        )
    return results


def _linear_claims(library: Library) -> list[Claim]:
    average = max(
        tap_error(library, bare("tanh", "adaa", p), [1 / (p + 1)] * (p + 1)) for p in (1, 2, 3)
    )
    delay = max(
        tap_error(library, bare("tanh", method, p, d), [0] * d + [1])
        for method, extra in (("flat-simple", 1), ("flat-lagrange", 2))
        for p in (1, 2, 3)
        for d in range(p + extra)
    )
    return [
        (
            "To a small signal, order p is a moving average of p + 1 samples",
            f"orders 1 to 3: taps within {average:.0e}",
            average < 1e-6,
        ),
        (
            "To a small signal, both flat methods are a delay of d",
            f"every order and delay: taps within {delay:.0e}",
            delay < 1e-6,
        ),
    ]


def _driven_claims(clip: dict[str, Figures], tanh: dict[str, Figures]) -> list[Claim]:
    adaa, simple, lagrange = clip["adaa"], clip["flat-simple d=1"], clip["flat-lagrange d=1"]
    gains = [case["plain"].alias - case["adaa"].alias for case in (clip, tanh)]
    by_delay = clip["flat-lagrange d=0"].alias - lagrange.alias
    simple_by_delay = clip["flat-simple d=0"].alias - simple.alias
    return [
        (
            "First-order ADAA lowers the aliases greatly",
            f"by {gains[0]:.1f} dB for hard clip, {gains[1]:.1f} for tanh",
            min(gains) > 6,
        ),
        (
            "It also dulls the upper harmonics, even at low level",
            f"by up to {adaa.harmonic:.1f} dB for hard clip, {tanh['adaa'].harmonic:.1f} for tanh",
            min(adaa.harmonic, tanh["adaa"].harmonic) > 6,
        ),
        (
            "The simple form aliases as ADAA does, and gets the harmonics wrong",
            f"aliases {simple.alias - adaa.alias:+z.1f} dB; harmonics {simple.harmonic:.1f} dB off",
            abs(simple.alias - adaa.alias) < 0.5 and simple.harmonic > 6,
        ),
        (
            "The Lagrange form keeps the harmonics better, and aliases more",
            f"aliases {lagrange.alias - adaa.alias:+.1f} dB; "
            f"harmonics {lagrange.harmonic:.1f} dB off",
            lagrange.harmonic < simple.harmonic and lagrange.alias > adaa.alias,
        ),
        (
            "With it, d = 1 aliases about 5 dB less than d = 0",
            f"{by_delay:.1f} dB less",
            abs(by_delay - 5) < 1,
        ),
        (
            "The same of the simple form, which the caption of figure 5 names",
            f"{simple_by_delay:z.1f} dB less",
            abs(simple_by_delay - 5) < 1,
        ),
    ]


def tables(library: Library) -> list[Table]:
    cases = {shaper: ten_harmonics(library, shaper) for shaper in AMPLITUDES}
    table = Table("Bilbao: ten harmonics at order 1, unequalised, in dB")
    for name in METHODS:
        table.rows.append({"method": name})
        for shaper, case in cases.items():
            table.rows[-1][f"{shaper}: aliases"] = case[name].alias
            table.rows[-1][f"{shaper}: harmonic error"] = round(case[name].harmonic, 2)
    claims = _linear_claims(library) + _driven_claims(cases["hardclip"], cases["tanh"])
    return [claims_table("Bilbao", claims), table]
