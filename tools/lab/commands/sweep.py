"""The spectrogram of a sweep, in which aliases are the lines that fall.

The sweep is linear, from 20 Hz. The table comes from steady tones at five points on the way.
"""

import numpy as np

from gen.numerics import Array

from ...library import Library
from ...measure import SIZE, alias_of_tone, band_top, decibels, periods_near
from ...plotting import figure
from ...report import Table
from .. import options as shared
from ..result import Result
from ..signals import chirp_phase

START = 20
_COLUMNS = 500


def configure(parser: shared.Parser) -> None:
    shared.add_settings(parser, "plain", "adaa2", "plain,4x", "adaa2,4x")
    shared.add_drive(parser)
    parser.number("--to", None, 200, 20000, "where it ends, in Hz (default half of the band)")
    parser.number("--seconds", 5, 0.5, 30, "how long it takes")
    parser.number("--floor", -120, -200, -20, "the lowest level that is drawn, in dB")


def spectrogram(signal: Array, size: int) -> Array:
    """In dB re a full-scale sine, with a column for each frame."""
    window = np.kaiser(size, 18)
    starts = np.linspace(0, len(signal) - size, _COLUMNS).astype(int)
    frames = np.lib.stride_tricks.sliding_window_view(signal, size)[starts]
    return decibels(abs(np.fft.rfft(frames * window) * 2 / window.sum()) ** 2).T


def run(library: Library, options: shared.Options) -> Result:
    settings, rate = shared.settings(library, options), options.rate
    end = options.to or band_top(rate) / 2
    shared.check_in_band(end, rate)
    signal = np.sin(chirp_phase(START, end, options.seconds, rate))
    size = 1 << round(np.log2(rate / 43))
    extent = (size / 2 / rate, options.seconds - size / 2 / rate, 0, rate / 2000)
    stops = sorted({periods_near(end * share, rate) for share in (0.1, 0.3, 0.5, 0.7, 0.9)})
    title = f"{START} to {end:.0f} Hz into {shared.subject_of(options)}"
    table = Table(f"{title}: aliases over harmonics of steady tones on the way, dB")
    page, panels = figure(len(settings), 2)
    for setting, axes in zip(settings, panels):
        shaper = shared.driven(library, setting, options)
        levels = spectrogram(shaper(signal), size)
        image = axes.imshow(
            levels,
            "magma",
            origin="lower",
            aspect="auto",
            extent=extent,
            vmin=options.floor,
            vmax=0,
        )
        axes.set(title=setting.label, xlabel="time, s", ylabel="frequency, kHz")
        axes.set(ylim=(0, min(rate / 2000, 24)))
        axes.grid(False)
        figures = {f"{k * rate / SIZE:.0f} Hz": alias_of_tone(shaper, k, rate) for k in stops}
        table.rows.append({"setting": setting.label, **figures})
    page.colorbar(image, ax=panels, label="level, dB re full scale")
    page.suptitle(title)
    return Result([table], page)
