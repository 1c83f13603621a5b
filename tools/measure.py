"""The figures that the benchmark and the lab both report."""

from collections.abc import Callable, Iterable

import numpy as np

from gen.frontend.model import Model
from gen.methods import known_methods
from gen.numerics import Array
from gen.verify.oracle import mean_and_scale
from gen.verify.probes import exact_output

Process = Callable[[Array], Array]

SIZE = 16384
ALIAS_TONES = (373, 743, 1487, 1861, 2971, 3719)  # periods in SIZE samples: 1 to 10 kHz at 44.1


def decibels(power: Array | float) -> Array:
    return np.asarray(10 * np.log10(np.maximum(power, 1e-40)))


def tone(periods: int, size: int = SIZE) -> Array:
    return np.asarray(np.sin(2 * np.pi * (periods * np.arange(size) % size) / size))


def settled_power(process: Process, period: Array) -> Array:
    """The unwindowed power spectrum of the second repeat; a full-scale sine has a power of 1."""
    output = process(np.tile(period, 2))[len(period) :].astype(float)
    return np.asarray(abs(np.fft.rfft(output) * 2 / len(period)) ** 2)


def band_top(rate: float) -> float:
    """20 kHz, or below 44.1 kHz the same share of the rate, where the filters' passband ends."""
    return 20000 * min(1, rate / 44100)


def audible(rate: float, size: int = SIZE) -> Array:
    frequency = np.fft.rfftfreq(size, 1 / rate)
    return np.asarray((frequency >= 20) & (frequency <= band_top(rate)))


def periods_near(frequency: float, rate: float) -> int:
    """In SIZE samples. An odd count keeps aliases off the harmonics."""
    return round(frequency * SIZE / rate) | 1


def alias_ratio(power: Array, periods: int, rate: float) -> float:
    """The power off a tone's harmonics over the power on them, from 20 Hz to 20 kHz, in dB."""
    power = power * audible(rate)
    harmonic = np.arange(len(power)) % periods == 0
    return float(decibels(power[~harmonic].sum() / max(power[harmonic].sum(), 1e-300)))


def alias_of_tone(process: Process, periods: int, rate: float = 44100) -> float:
    return alias_ratio(settled_power(process, tone(periods)), periods, rate)


def alias_tones(rate: float) -> list[int]:
    """Six from 1 to 10 kHz, or those that the rate has room for."""
    tones = [periods_near(periods * 44100 / SIZE, rate) for periods in ALIAS_TONES]
    return [periods for periods in tones if periods * rate / SIZE <= band_top(rate)]


def alias_figure(process: Process, rate: float = 44100) -> float:
    """For the worst of the tones."""
    return max(alias_of_tone(process, periods, rate) for periods in alias_tones(rate))


def errors(
    output: Array,
    driven: Array,
    model: Model,
    order: int,
    tent: bool = False,
    method: str = "adaa",
    delay: int = 0,
) -> Array:
    """Against the method's definition at factor 1, relative to the scale of the error bound. With
    `tent`, order 2 is defined instead as f of the linear interpolant under a triangular kernel."""
    at_order = known_methods()[method](order)
    windows = np.lib.stride_tricks.sliding_window_view(driven, at_order.window_length)[:, ::-1]
    defined = exact_output(model, at_order, delay, windows)
    exact, scale = defined.value, defined.scale
    if tent and order == 2:
        exact = np.mean([mean_and_scale(model, windows[:, [end, 1, 1]])[0] for end in (0, 2)], 0)
    misses = abs(output[-len(exact) :] - exact) / (scale + 1e-36)
    return np.asarray(np.nan_to_num(misses, nan=np.inf))


def three_tones(frames: int, rate: float = 44100) -> Array:
    """Tones of 220, 1783 and 7001 Hz at 0.6, 0.3 and 0.1."""
    parts: Iterable[tuple[float, float]] = ((220, 0.6), (1783, 0.3), (7001, 0.1))
    time = np.arange(frames) / rate
    return np.asarray(sum(level * np.sin(2 * np.pi * f * time) for f, level in parts), np.float32)
