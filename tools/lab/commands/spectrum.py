"""The spectrum of a tone or chord, with what belongs marked apart from aliases.

Each tone moves by about 1 Hz at most, onto a grid of every 11th FFT bin, and there is no window.
All that a curve makes of the tones stays on the grid, and aliases fall between. A product that
coincides with a harmonic is drawn as a harmonic. Rounding noise counts as aliasing.
"""

from typing import Any

import numpy as np

from gen.numerics import Array

from ...library import Library, Setting
from ...measure import audible, band_top, decibels, settled_power, tone
from ...plotting import figure
from ...report import Table
from .. import options as shared
from ..result import Result

# Every tone is a multiple of GRID bins, and so is whatever a curve makes of them. The sample rate
# is not, so aliases fall between, but for the faint ones that have folded GRID times.
GRID = 11
COLOURS = {"intermodulation": "#9fd39f", "aliases": "tab:red", "harmonics": "tab:blue"}
_COLUMNS = 1024  # lines drawn across a plot
_LISTED = 200  # components of each kind in the JSON


def configure(parser: shared.Parser) -> None:
    shared.add_settings(parser, "plain", "adaa2", "plain,4x", "adaa2,4x")
    shared.add_drive(parser)
    add_tones(parser)


def add_tones(parser: shared.Parser) -> None:
    about = "frequencies in Hz with commas between, which share full scale (default 1245)"
    parser.add_argument("--tones", type=shared.frequencies, default=[1245], help=about)
    parser.number("--floor", -140, -200, -20, "the lowest level that is drawn, in dB")


def kinds(periods: list[int], size: int) -> dict[str, Array]:
    """Which bins hold each kind of component, in the order that they are drawn."""
    index = np.arange(size // 2 + 1)
    harmonic = np.any([index % k == 0 for k in periods], axis=0)
    product = index % np.gcd.reduce(periods) == 0
    return {"intermodulation": product & ~harmonic, "aliases": ~product, "harmonics": harmonic}


def _draw(axes: Any, frequency: Array, parts: dict[str, Array], floor: float) -> None:
    for name, power in parts.items():
        columns = power[1:].reshape(_COLUMNS, -1)
        peaks = 1 + columns.argmax(axis=1) + np.arange(_COLUMNS) * columns.shape[1]
        peaks = peaks[decibels(power[peaks]) > floor]
        x, y = frequency[peaks] / 1000, decibels(power[peaks])
        axes.vlines(x, floor, y, COLOURS[name], linewidth=0.8, label=name)
        if name == "harmonics":
            axes.plot(x, y, "o", color=COLOURS[name], markersize=2.5)
    axes.set(xlabel="frequency, kHz", ylabel="level, dB re full scale")


def _strongest(frequency: Array, power: Array, floor: float) -> list[list[float]]:
    bins = np.flatnonzero(decibels(power) > floor)
    bins = np.sort(bins[np.argsort(-power[bins])[:_LISTED]])
    return [[float(frequency[k]), float(decibels(power[k]))] for k in bins]


def compare(
    library: Library, settings: list[Setting], options: shared.Options, panels: list[Any]
) -> tuple[Table, dict[str, object]]:
    """Draws each setting's spectrum on its panel."""
    rate = options.rate
    shared.check_in_band(options.tones[-1], rate)
    size = 1 << round(np.log2(6 * rate))
    frequency, in_band = np.fft.rfftfreq(size, 1 / rate), audible(rate, size)
    grid = GRID * np.flatnonzero(in_band[::GRID])
    periods = sorted({int(grid[abs(frequency[grid] - f).argmin()]) for f in options.tones})
    signal = np.mean([tone(k, size) for k in periods], axis=0)
    masks = {name: mask for name, mask in kinds(periods, size).items() if mask.any()}
    tones = ", ".join(f"{frequency[k]:.0f}" for k in periods)
    table = Table(f"{tones} Hz into {shared.subject_of(options)}")
    components, peak = {}, 0.0
    for setting, axes in zip(settings, panels):
        power = settled_power(shared.driven(library, setting, options), signal) * in_band
        parts = {name: power * mask for name, mask in masks.items()}
        aliases, wanted = parts["aliases"], power[~masks["aliases"]].sum()
        ratio = float(decibels(aliases.sum() / max(wanted, 1e-300)))
        table.rows.append(
            {
                "setting": setting.label,
                "aliases over the rest, dB": ratio,
                "strongest alias, dB": float(decibels(aliases.max())),
                "at Hz": float(frequency[aliases.argmax()]),
            }
        )
        components[setting.label] = {
            name: _strongest(frequency, part, options.floor) for name, part in parts.items()
        }
        peak = max(peak, float(decibels(power.max())))
        _draw(axes, frequency, parts, options.floor)
        axes.set(title=f"{setting.label}: aliases at {ratio:.0f} dB")
        axes.set(xlim=(0, band_top(rate) / 1000), ylim=(options.floor, peak + 8))
    panels[0].legend(loc="upper right", ncols=3, fontsize=8, columnspacing=1, handlelength=1)
    return table, {"tones": frequency[periods].tolist(), "components": components}


def run(library: Library, options: shared.Options) -> Result:
    settings = shared.settings(library, options)
    page, panels = figure(len(settings), 2, sharey=True)
    table, data = compare(library, settings, options, panels)
    page.suptitle(table.title)
    return Result([table], page, data)
