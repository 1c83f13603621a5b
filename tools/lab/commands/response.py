"""The magnitude, phase and delay that a small signal meets.

It sends a click at -120 dB and divides by the shaper's slope at 0, so it refuses shapers without
one. The phase is drawn without the reported latency, and without changes of sign.
"""

import numpy as np

from gen.numerics import Array

from ...library import Library, Shaper
from ...measure import band_top, decibels
from ...plotting import figure
from ...report import Table
from .. import options as shared
from ..fidelity import impulse_response, response_at
from ..result import Result

_SILENT = -60  # dB under which phase and delay mean little, and are not drawn


def configure(parser: shared.Parser) -> None:
    shared.add_settings(parser, "adaa1", "adaa2", "centered", "adaa2,4x", "adaa2,4x,low-latency")


def curves(impulse: Array, frequency: Array, latency: float) -> tuple[Array, Array, Array]:
    """Gain in dB, phase in degrees once the latency is taken out, and group delay in frames."""
    response = response_at(impulse, frequency)
    moment = response_at(impulse * np.arange(len(impulse)), frequency)
    power = np.maximum(abs(response) ** 2, 1e-40)
    # Squaring first drops the change of sign at each zero.
    phase = np.unwrap(np.angle((response * np.exp(2j * np.pi * frequency * latency)) ** 2)) / 2
    return decibels(power), np.degrees(phase), (moment * response.conj()).real / power


def run(library: Library, options: shared.Options) -> Result:
    settings, rate = shared.settings(library, options), options.rate
    frequency = np.linspace(0, rate / 2, 513)
    spots = np.array([1000, band_top(rate) / 2, band_top(rate)])
    table = Table(f"Small signals through {options.shaper} at {rate / 1000:g} kHz, over its slope")
    page, panels = figure(3, sharex=True)
    data, lowest = {}, 0.0
    for setting in settings:
        impulse, latency = impulse_response(library, setting), Shaper(library, setting).latency
        gains, _, delays = curves(impulse, spots / rate, latency)
        table.rows.append(
            {
                "setting": setting.label,
                **{f"dB at {f / 1000:.3g} kHz": round(float(g), 2) for f, g in zip(spots, gains)},
                "reported latency, frames": latency,
                "group delay at 1 kHz": float(delays[0]),
            }
        )
        lines = curves(impulse, frequency / rate, latency)
        data[setting.label] = dict(zip(("gain", "phase", "delay"), (y.tolist() for y in lines)))
        lowest = min(lowest, lines[0].min())
        panels[0].plot(frequency / 1000, lines[0], label=setting.label)
        for axes, line in zip(panels[1:], lines[1:]):
            axes.plot(frequency / 1000, np.where(lines[0] > _SILENT, line, np.nan))
    panels[0].set(ylabel="gain, dB", title=table.title, ylim=(max(lowest - 1, -30), 1))
    panels[1].set(ylabel="phase less the latency, degrees")
    panels[2].set(ylabel="group delay, frames", xlabel="frequency, kHz", xlim=(0, rate / 2000))
    for axes in panels[1:]:  # or rounding noise would fill the plot of a linear phase
        low, high = axes.get_ylim()
        axes.set_ylim(low - 0.5, high + 0.5)
    panels[0].legend(loc="lower left")
    return Result([table], page, {"frequency": frequency.tolist(), "responses": data})
