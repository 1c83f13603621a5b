"""How far a setting is from the continuous-time shaper, for small signals and for tones."""

import pickle
from functools import cache

import numpy as np

from gen.frontend.model import Model
from gen.numerics import Array

from ..library import BUILD, Instance, Library, Setting, Shaper
from ..measure import SIZE, alias_ratio, alias_tones, audible, decibels, settled_power, tone
from .result import LabError
from .unbuilt import Unbuilt

QUIET = 2.0**-20  # the error bound is relative down here, and a curve's bend is 120 dB down
DENSE = 1 << 18  # points in a period that stands in for continuous time
STRONG = 1e-4  # harmonics with less of the strongest one's power are not judged


@cache
def model_of(shaper: str | Instance) -> Model:
    """f(x) - f(0) in double precision, as the generator analysed it."""
    if isinstance(shaper, Unbuilt):
        return shaper.model
    path = BUILD / "design" / f"{shaper}.shaper"
    try:
        model: Model = pickle.loads(path.read_bytes()).model
    except OSError as error:
        raise LabError(f"cannot read {path}: {error.strerror}; run ./dev build") from None
    return model


def impulse_response(library: Library, setting: Setting, size: int = 4096) -> Array:
    """To a small signal, over the slope at 0, which the shaper must have."""
    slope = model_of(setting.source).slope()
    if not slope:
        raise LabError(f"{setting.shaper} has no small-signal response: it has no slope at 0")
    click = QUIET * (np.arange(size) == 0)
    return np.asarray(Shaper(library, setting)(click).astype(float) / (QUIET * slope))


def response_at(impulse: Array, frequency: Array) -> Array:
    """Complex, at frequencies over the sample rate."""
    time = np.flatnonzero(impulse)
    return np.asarray(np.exp(-2j * np.pi * np.outer(frequency, time)) @ impulse[time])


def treble_error(library: Library, setting: Setting) -> float | None:
    """The small-signal gain's furthest from flat in the band, in dB. None without a slope."""
    if not model_of(setting.source).slope():
        return None
    impulse = impulse_response(library, setting)
    gain = decibels(abs(np.fft.rfft(impulse)) ** 2)
    return float(abs(gain[audible(setting.sample_rate, len(impulse))]).max())


def exact_harmonics(shaper: str | Instance, period: Array) -> Array:
    """The power of each harmonic, from 0 up, of f of a densely sampled period."""
    return np.asarray(abs(np.fft.rfft(model_of(shaper)(period)) * 2 / len(period)) ** 2)


@cache
def _judged(
    shaper: str | Instance, drive: float, rate: float
) -> list[tuple[int, Array, Array, Array]]:
    """Each tone's periods and samples, and the bins and exact dB of its strong harmonics. A tone
    with none in the band, as 10 kHz into a full-wave rectifier, has no alias figure."""
    exact = exact_harmonics(shaper, drive * tone(1, DENSE))
    strong = 1 + np.flatnonzero(exact[1:] >= STRONG * exact[1:].max())
    tones = []
    for periods in alias_tones(rate):
        numbers = strong[strong * periods <= SIZE // 2]
        numbers = numbers[audible(rate)[numbers * periods]]
        if len(numbers):
            tones.append((periods, tone(periods), numbers * periods, decibels(exact[numbers])))
    if not tones:
        name = shaper.name if isinstance(shaper, Unbuilt) else shaper
        raise LabError(f"at this drive, {name} leaves no strong harmonic in the band")
    return tones


def tone_errors(
    library: Library, setting: Setting, drive: float, quick: bool = False
) -> tuple[float, float]:
    """The alias figure, and the furthest that a strong harmonic of its tones is from its level in
    continuous time. Both in dB. If `quick`, of the highest tone alone."""
    shaper, rate, figures = Shaper(library, setting, drive=drive), setting.sample_rate, []
    tones = _judged(setting.source, drive, rate)
    for periods, signal, bins, exact in tones[-1:] if quick else tones:
        power = settled_power(shaper, signal)
        figures.append(
            (alias_ratio(power, periods, rate), abs(decibels(power[bins]) - exact).max())
        )
    alias, harmonic = np.max(figures, axis=0)
    return float(alias), float(harmonic)
