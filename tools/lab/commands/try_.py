"""A formula or a file, with no rebuild: its curve, spectrum, cheapest setting and sound.

The shaper is a formula, NAME=FORMULA, a shaper file, a curve file or a built one's name. It becomes
a curve at run time (docs/curves.md), so the times are those of the table kernel. Generated code
aliases the same and is often faster; once it is built in, `choose` times that.

Every setting is timed, and then measured as in `choose`, from the cheapest up until a few qualify.
If none does, it uses the nearest and exits with 1. --input is processed with that setting, at its
own sample rate, and written in floats so that nothing clips.
"""

import os
from typing import Any

import numpy as np

from ...library import BUILD, Library, Setting
from ...measure import decibels
from ...plotting import figure
from ...report import Table
from .. import options as shared
from ..fidelity import model_of
from ..recording import Recording
from ..result import ROOT, LabError, Result
from ..survey import Limits, cheapest_few
from . import choose, spectrum


def configure(parser: shared.Parser) -> None:
    parser.add_argument("shaper", metavar="FORMULA_OR_FILE")
    parser.add_argument(
        "--range",
        type=shared.number(-1e6, 1e6),
        nargs=2,
        metavar=("LOW", "HIGH"),
        help="read f between these, and hold it outside",
    )
    parser.number("--shape", 0, 0, 1, "the position of its knob")
    shared.add_drive(parser, bias=False)
    parser.number("--alias", -80, -400, 0, "the highest alias figure, in dB")
    parser.number("--latency", None, 0, 1e6, "the longest latency, in frames")
    about = "the largest error of treble or harmonics, in dB"
    parser.number("--colouring", choose.FAITHFUL, 0, 400, about)
    parser.number("--rate", None, 8000, 384000, "in Hz (default the recording's, or 44100)")
    spectrum.add_tones(parser)
    parser.add_argument("--input", type=ROOT.joinpath, metavar="FILE", help="a recording")
    about = "a .wav file (default build/lab/try.wav)"
    parser.add_argument("--output", type=shared.path_of(".wav"), metavar="FILE", help=about)
    parser.number("--level", 0, -200, 60, "the gain after the shaper in the recording, in dB")
    parser.set_defaults(isa="auto", bias=0)


def _recording(options: shared.Options) -> Recording | None:
    if not options.input:
        if options.output:
            raise LabError("--output needs a recording, given with --input")
        return None
    recording = Recording.read(options.input)
    options.output = options.output or BUILD.resolve() / "lab" / "try.wav"
    if os.path.exists(options.output) and options.output.samefile(options.input):
        raise LabError(f"{options.output} is the input; give another --output")
    if options.rate not in (None, recording.rate):
        raise LabError(f"--rate: the recording's is {recording.rate}")
    return recording


def _draw_curve(axes: Any, setting: Setting, drive: float) -> None:
    x = np.linspace(-drive, drive, 4001)
    axes.plot(x, model_of(setting.source)(x))
    axes.set(title="the curve, as far as full scale drives it", xlabel="x", ylabel="f(x) - f(0)")


def run(library: Library, options: shared.Options) -> Result:
    recording = _recording(options)
    options.rate = recording.rate if recording else options.rate or 44100
    base, drive = shared.base_setting(library, options), 10 ** (options.drive / 20)
    limits = Limits(options.alias, options.latency, options.colouring)
    found = cheapest_few(library, base, drive, limits)
    best, satisfied = found[0], limits.admit(found[0])
    heading = "the cheapest that qualify" if satisfied else "the nearest"
    table = Table(f"For {shared.subject_of(options)}, {heading}", [item.row() for item in found])
    lines = [options.curve.understood] if options.curve else []
    if satisfied:
        lines += [f"The cheapest for aliases under {limits.alias:g} dB is {best.setting.label}."]
    else:
        lines += [choose.nearest(best, limits)]
    page, (left, *panels) = figure(3, 3)
    _draw_curve(left, base, drive)
    spectra, data = spectrum.compare(library, [base, best.setting], options, panels)
    page.suptitle(spectra.title)
    data["cheapest"] = choose.recipe(best, options.drive) if satisfied else None
    files = {}
    if recording:
        level = 10 ** (options.level / 20)
        heard = recording.through(library, best.setting, drive=drive, level=level)
        files[options.output] = heard.wav()
        peak = decibels(float(abs(heard.samples).max(initial=0)) ** 2)
        lines += [f"The recording peaks at {peak:+.1f} dB; --level changes that."]
    return Result([table, spectra], page, data, "\n".join(lines), satisfied, files=files)
