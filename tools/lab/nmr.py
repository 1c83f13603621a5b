"""The noise-to-mask ratio (NMR) of a periodic signal, after Pekonen and Välimäki.

It weighs aliases by what the harmonics mask. The steps are those of "Filter-Based Alias Reduction
for Digital Classical Waveform Synthesis", which gives no constants. These are textbook values, not
fitted to its plots, as given in J. O. Smith's "The Bark Frequency Scale" (bands), lecture 5 of
Mississippi State University's ECE 8463 (spreading and mask), and J. Beauchamp's quotation of
Terhardt on the Auditory list (threshold).

1. The reference is DC and every harmonic up to Nyquist, fitted in amplitude and phase by least
   squares. The error is what is left.
2. Both are cut into half-overlapping Hann frames of FRAME_SECONDS, and their spectra averaged.
3. Each critical band's power is divided by its width in bins.
4. The reference's bands are spread, lowered by the masking offset, and summed in power. Each
   band's lowest threshold in quiet, divided by the width too, is added. That is the mask.
5. The figure is the mean over the bands of error over mask, in dB.

The paper leaves open whether the bands are summed before or after dividing. Here it is after, so a
loud band cannot hide an alias far from it. A lone alias at the mask thus gives -14 dB, as one band
of 25. An alias within a few hertz of a harmonic counts as part of it, as all do when the pitch
divides the sample rate.
"""

import numpy as np

from gen.numerics import Array

from ..measure import decibels
from .harmonics import hann, periodic_part

# Zwicker's critical bands in Hz, and one more to reach 20 kHz.
EDGES = np.array(
    [0, 100, 200, 300, 400, 510, 630, 770, 920, 1080, 1270, 1480, 1720, 2000, 2320, 2700, 3150]
    + [3700, 4400, 5300, 6400, 7700, 9500, 12000, 15500, 20500]
)
FRAME_SECONDS = 1024 / 44100
FULL_SCALE_SPL = 96.0  # how loud a sine of amplitude 1 is played, in dB
INAUDIBLE = -10.0  # the paper takes a lower figure to be free of artefacts


def spreading(barks: Array) -> Array:
    """Schroeder's: the dB of a masker that reach a band this far above it."""
    shifted = barks + 0.474
    return np.asarray(15.81 + 7.5 * shifted - 17.5 * np.sqrt(1 + shifted**2))


def masking_offset(bark: Array) -> Array:
    """How many dB under a tone at this place its mask lies."""
    return np.asarray(6.025 + 0.275 * bark)


def threshold_in_quiet(frequency: Array) -> Array:
    """Terhardt's, in dB SPL."""
    khz = frequency / 1000
    return np.asarray(3.64 * khz**-0.8 - 6.5 * np.exp(-0.6 * (khz - 3.3) ** 2) + khz**4 / 1000)


def _power(signal: Array, size: int) -> Array:
    """The mean spectrum of half-overlapping frames. A full-scale sine's bins sum to 1."""
    window = hann(size)
    frames = np.lib.stride_tricks.sliding_window_view(signal, size)[:: size // 2]
    power = (abs(np.fft.rfft(frames * window)) ** 2).mean(axis=0)
    return np.asarray(power * 4 / (size * (window**2).sum()))


def _check(signal: Array, fundamental: float, rate: float) -> None:
    if not rate >= 8000:
        raise ValueError(f"the sample rate is {rate:g} Hz, and must be at least 8000")
    if not 0 < fundamental < rate / 2:
        raise ValueError(f"the fundamental is {fundamental:g} Hz, not between 0 and Nyquist")
    if signal.ndim != 1 or not np.isfinite(signal).all():
        raise ValueError("the signal must be one channel of finite samples")
    needed = int(np.ceil(rate * max(4 / fundamental, 2 * FRAME_SECONDS)))
    if len(signal) < needed:
        raise ValueError(f"the signal has {len(signal)} samples, and needs {needed}")


def band_ratios(
    signal: Array, fundamental: float, rate: float, level: float = FULL_SCALE_SPL
) -> Array:
    """The power off the harmonics over the mask, in each critical band below Nyquist."""
    signal = np.asarray(signal, float)
    _check(signal, fundamental, rate)
    reference = periodic_part(signal, fundamental / rate)
    size = 2 * round(FRAME_SECONDS * rate / 2)
    frequency = np.fft.rfftfreq(size, 1 / rate)
    bins = np.digitize(frequency, EDGES) - 1 == np.arange(len(EDGES) - 1)[:, None]
    bins = bins[bins.any(axis=1)]
    widths, bark = bins.sum(axis=1), np.arange(len(bins)) + 0.5

    def density(part: Array) -> Array:
        return np.asarray(bins @ _power(part, size) * 10 ** (level / 10) / widths)

    # An offset is not heard, so it masks nothing.
    masker = density(reference - np.average(reference, weights=hann(len(reference))))
    mask = 10 ** ((spreading(bark[:, None] - bark) - masking_offset(bark)) / 10) @ masker
    quiet = np.where(bins, threshold_in_quiet(np.maximum(frequency, 20)), np.inf).min(axis=1)
    return np.asarray(density(signal - reference) / (mask + 10 ** (quiet / 10) / widths))


def nmr(signal: Array, fundamental: float, rate: float, level: float = FULL_SCALE_SPL) -> float:
    """In dB, for a settled signal of at least four periods; half a second suits the whole piano.
    The fundamental must be the exact one, in Hz. `level` is a full-scale sine's dB SPL."""
    return float(decibels(band_ratios(signal, fundamental, rate, level).mean()))
