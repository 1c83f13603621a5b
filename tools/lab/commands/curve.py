"""The transfer curve, and each method's error against its definition.

For the curve, each input is held until the output settles. For the error, tones, noise and
creeping samples are sent at -60 to +90 dB, and the error is divided by the scale of the bound in
docs/numerics.md. It works at 1x and without the equaliser, as the definitions have no filters.
"""

from dataclasses import replace

import numpy as np

from gen.limits import TOLERANCE
from gen.numerics import Array

from ...library import Library, Setting, Shaper
from ...measure import errors, three_tones
from ...plotting import figure
from ...report import Table
from .. import options as shared
from ..fidelity import model_of
from ..result import LabError, Result

LEVELS = range(-60, 91, 10)  # dB
_HOLD = 8  # samples, which fill any method's window


def configure(parser: shared.Parser) -> None:
    shared.add_settings(parser, "plain", "adaa1", "adaa2", "adaa3")
    parser.number("--span", 4, 1e-3, 1e6, "the curve is drawn from -SPAN to SPAN")


def _probe() -> Array:
    """Tones, noise, a creep and a hold: wide steps, and those that ruin the textbook formula."""
    noise = np.random.default_rng(1).uniform(-1, 1, 96)
    return np.concatenate([three_tones(200), noise, 0.7 + 1e-6 * noise[:24], [0.3] * _HOLD])


def _worst_errors(library: Library, setting: Setting) -> list[float]:
    signals = np.outer(10 ** (np.array(LEVELS) / 20), _probe()).astype(np.float32)
    x = np.append(np.zeros(_HOLD, np.float32), signals)
    output, model = Shaper(library, setting)(x), model_of(setting.source)
    misses = errors(output, x, model, setting.order, method=setting.method, delay=setting.delay)
    return [float(row.max()) for row in misses[-signals.size :].reshape(signals.shape)]


def run(library: Library, options: shared.Options) -> Result:
    settings = shared.settings(library, options)
    for setting in settings:
        if setting.oversample > 1:
            raise LabError(f"setting '{setting.label}': the definitions hold at 1x only")
    x = np.linspace(-options.span, options.span, 801).astype(np.float32)
    exact = model_of(settings[0].source)(x.astype(float))
    table = Table(f"{options.shaper} against the definitions, where the bound is {TOLERANCE:g}")
    page, (left, right) = figure(2, 2)
    left.plot(x, exact, color="0.8", linewidth=6, label="f(x) - f(0)")
    data = {}
    for setting in settings:
        bare = replace(setting, equalize=False)
        held = Shaper(library, bare)(np.repeat(x, _HOLD))[_HOLD - 1 :: _HOLD]
        worst = _worst_errors(library, bare)
        table.rows.append(
            {
                "setting": setting.label,
                "largest miss of the curve": float(abs(held - exact).max()),
                "worst error over the scale": max(worst),
                "at level, dB": str(LEVELS[int(np.argmax(worst))]),
            }
        )
        data[setting.label] = {"output": held.tolist(), "errors": worst}
        left.plot(x, held, linewidth=1)
        right.semilogy(LEVELS, np.maximum(worst, 1e-9), ".-", label=setting.label)
    right.axhline(TOLERANCE, color="black", linestyle="--", label="the bound")
    left.set(xlabel="held input", ylabel="output", title=options.shaper)
    right.set(xlabel="input level, dB", ylabel="worst error over the scale")
    right.set(title="against the definition", ylim=(8e-10, 2 * right.get_ylim()[1]))
    left.legend()
    right.legend(ncols=2, fontsize=8, loc="lower left")
    return Result([table], page, {"input": x.tolist(), "levels": list(LEVELS), "curves": data})
