"""The noise-to-mask ratio of distorted tones: how audible their aliases are.

After Pekonen and Välimäki, who take a figure under -10 dB to be free of audible artefacts. It is a
model of hearing with textbook constants, so compare its figures with each other and not with the
paper's. tools/lab/nmr.py has the steps and their sources.
"""

from ...library import Library
from ...measure import band_top
from ...plotting import figure
from ...report import Table
from .. import options as shared
from ..nmr import FULL_SCALE_SPL, INAUDIBLE, nmr
from ..result import Result
from ..signals import piano_key, settled_note


def configure(parser: shared.Parser) -> None:
    shared.add_settings(parser, "plain", "adaa2", "plain,4x", "adaa2,4x")
    shared.add_drive(parser)
    about = "pitches in Hz with commas between (default every third piano key)"
    parser.add_argument("--tones", type=shared.frequencies, help=about)
    parser.number("--spl", FULL_SCALE_SPL, 0, 140, "how loud a full-scale sine is, in dB SPL")


def run(library: Library, options: shared.Options) -> Result:
    settings, rate = shared.settings(library, options), options.rate
    keys = [f for f in map(piano_key, range(1, 89, 3)) if f <= band_top(rate)]
    pitches = options.tones or keys
    shared.check_in_band(pitches[-1], rate)
    title = f"{shared.subject_of(options)}, full scale at {options.spl:g} dB SPL"
    table = Table(f"NMR in dB of {title}", [{"Hz": float(f)} for f in pitches])
    page, (axes,) = figure(1)
    for setting in settings:
        shaper = shared.driven(library, setting, options)
        ratios = [nmr(settled_note(shaper, f, rate), f, rate, options.spl) for f in pitches]
        for row, ratio in zip(table.rows, ratios):
            row[setting.label] = ratio
        axes.semilogx(pitches, ratios, ".-", label=setting.label)
    axes.axhline(INAUDIBLE, color="black", linestyle="--", label="taken as inaudible below")
    axes.set(title=title, xlabel="fundamental, Hz", ylabel="noise-to-mask ratio, dB")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend()
    return Result([table], page)
