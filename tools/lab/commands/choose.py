"""The cheapest setting on this CPU that meets a limit on aliasing.

It measures every method, order, delay, factor and filter that the build offers for the shaper, all
equalised: up to about 300 settings. It times them as the benchmark does, briefly at first and then
the leaders in full. The cheapest that qualifies is printed as flags for `deburr process` and as C.
Settings that cost nearly the same can swap places between runs.

  alias figure    the worst of six tones, leaving out any with no strong harmonic in the band
  treble error    the furthest from flat that a small signal gets in the band
  harmonic error  the furthest that a strong harmonic of those tones is from its level in
                  continuous time; strong is within 40 dB of the strongest
  colouring       the larger of the two errors

The alias figure is a ratio, so a setting can improve it by boosting the tone, as flat-simple does
at high drive, or by dulling the treble. If the winner colours by more than 1 dB, the cheapest that
does not is named too. --colouring makes that a limit.

If nothing qualifies, it exits with 1 and names the nearest: the one that comes closest to the
latency limit, then the colouring limit, then the alias limit.
"""

from typing import Any

from ...library import Library, Setting
from ...plotting import figure
from ...report import Table
from .. import options as shared
from ..result import LabError, Result
from ..survey import Candidate, Limits, rank, survey

FAITHFUL = 1.0  # dB of colouring above which the winner gets a warning
_SHOWN = 6


def configure(parser: shared.Parser) -> None:
    shared.add_shaper(parser)
    shared.add_drive(parser, bias=False)
    parser.number("--alias", None, -400, 0, "the highest alias figure, in dB; required")
    parser.number("--latency", None, 0, 1e6, "the longest latency, in frames")
    parser.number("--colouring", None, 0, 400, "the largest error of treble or harmonics, in dB")


def flags(setting: Setting, drive: float) -> str:
    words = [f"--shaper {setting.shaper} --method {setting.method} --order {setting.order}"]
    words += [f"--delay {setting.delay}"] if setting.method.startswith("flat") else []
    words += [f"--oversample {setting.oversample} --filter {setting.filter}"]
    words += [f"--isa {setting.isa}"] if setting.isa != "auto" else []
    return " ".join([*words, f"--drive {drive:g}"])


def c_code(setting: Setting, drive: float) -> str:
    def constant(kind: str) -> str:
        return f"DEBURR_{kind}_{getattr(setting, kind)}".upper().replace("-", "_")

    fields = {"shaper": f'"{setting.shaper}"', "method": constant("method"), "order": setting.order}
    fields |= {"delay": setting.delay} if setting.method.startswith("flat") else {}
    fields |= {"oversample": setting.oversample, "filter": constant("filter")}
    fields |= {"isa": constant("isa")} if setting.isa != "auto" else {}
    fields |= {"sample_rate": f"{setting.sample_rate:g}"}
    lines = ["deburr_config config = deburr_config_default();"]
    lines += [f"config.{name} = {value};" for name, value in fields.items()]
    lines += ["deburr *d;", "if (deburr_create(&d, &config) == DEBURR_OK)"]
    return "\n".join([*lines, f"    deburr_set(d, DEBURR_DRIVE, {10 ** (drive / 20):#.7g}f);"])


def recipe(item: Candidate, drive: float) -> dict[str, str]:
    setting = item.setting
    return {"setting": setting.label, "flags": flags(setting, drive), "c": c_code(setting, drive)}


def verdict(best: Candidate, faithful: Candidate | None, drive: float) -> str:
    """A setting can win by boosting or dulling what should be left alone, so that is told."""
    usage = "\n\ndeburr process IN OUT {flags}\n\n{c}"
    text = f"The cheapest is {best.setting.label}"
    if faithful is not best:
        text += f", but it colours the sound by {best.colouring:.1f} dB"
    text += ":" + usage.format(**recipe(best, drive))
    if faithful is None:
        text += f"\n\nNone that qualifies colours it by {FAITHFUL:g} dB or less."
    elif faithful is not best:
        text += f"\n\nThe cheapest within {FAITHFUL:g} dB is {faithful.setting.label}:"
        text += usage.format(**recipe(faithful, drive))
    return text


def nearest(item: Candidate, limits: Limits) -> str:
    label, shortfall = item.setting.label, limits.shortfall(item)
    return f"Nothing qualifies. The nearest is {label}, which misses by {shortfall}."


def _plot(candidates: list[Candidate], limits: Limits, marked: Candidate, title: str) -> Any:
    page, (axes,) = figure(1)
    for method in dict.fromkeys(item.setting.method for item in candidates):
        group = [item for item in candidates if item.setting.method == method]
        x, y = [item.cost for item in group], [item.alias for item in group]
        shade = [1 if limits.admit(item) else 0.2 for item in group]
        colour = axes.semilogx([], [], "o", markersize=4, label=method)[0].get_color()
        axes.scatter(x, y, 14, colour, alpha=shade, linewidths=0)
    ring = {"markersize": 11, "fillstyle": "none", "label": marked.setting.label}
    axes.plot(marked.cost, marked.alias, "ko", **ring)
    axes.axhline(limits.alias, color="black", linestyle="--", label="the limit")
    axes.set(title=f"{title}; faint points do not qualify", xlabel="time, ns a frame")
    axes.set(ylabel="alias figure, dB")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend(loc="best")
    return page


def run(library: Library, options: shared.Options) -> Result:
    if options.alias is None:
        raise LabError("choose needs a limit on the alias figure, such as --alias -80")
    limits = Limits(options.alias, options.latency, options.colouring)
    drive, title = 10 ** (options.drive / 20), shared.subject_of(options)
    candidates = survey(library, shared.base_setting(library, options), drive)
    ranked = rank(library, [item for item in candidates if limits.admit(item)], drive, FAITHFUL)
    best = next(iter(ranked), None)
    faithful = next((item for item in ranked if item.colouring <= FAITHFUL), None)
    if best:
        shown = [item for at, item in enumerate(ranked) if at < _SHOWN or item is faithful]
        heading = f"{len(ranked)} of {len(candidates)} settings qualify; the cheapest"
        text = verdict(best, faithful, options.drive)
    else:
        shown = sorted(candidates, key=limits.distance)[:_SHOWN]
        heading = f"none of {len(candidates)} settings qualifies; the nearest"
        text = nearest(shown[0], limits)
    if options.curve:
        text += f"\n\n{options.shaper} was timed as a curve made at run time. To use it by name, "
        text += "build it in with ./configure.py --shaper."
    data: dict[str, object] = {
        "cheapest": best and recipe(best, options.drive),
        "cheapest_faithful": faithful and recipe(faithful, options.drive),
        "settings": [item.row() for item in candidates],
    }
    table = Table(f"For {title}, {heading}", [item.row() for item in shown])
    return Result([table], _plot(candidates, limits, shown[0], title), data, text, bool(best))
