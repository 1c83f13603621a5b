"""Gathers the generated sources and the core into one flat folder for a host to vendor."""

import os
import re
import signal
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial

from ..backend.catalog import catalog_files
from ..backend.isas import known_isas
from ..backend.render import Files, render
from ..backend.shaper_files import shaper_files
from ..backend.shared_files import Contents, shared_files
from ..errors import GeneratorError
from ..filters.chains import design_chains
from ..frontend.curve import Curve
from ..frontend.shaper import Shaper
from ..methods import known_methods
from ..methods.interface import Method
from ..paths import ROOT, licence
from ..text import toml_string
from ..verify.design import design_shaper
from . import single_file, unity
from .folder import RECORD


@dataclass(frozen=True)
class Choice:
    shapers: list[Shaper]
    methods: list[str]
    orders: list[int]
    factors: list[int]
    filters: list[str]
    isas: list[str]
    oversampler: bool
    curves: bool
    oscillators: list[str]
    prefix: str
    float32: bool
    without: list[str]
    single_file: bool

    def methods_at_orders(self) -> list[Method]:
        """A method that has none of the orders is an error, unless all methods were asked for."""
        if not self.shapers and not self.curves:
            return []
        chosen = [known_methods()[name] for name in self.methods]
        for method in chosen if len(chosen) < len(known_methods()) else ():
            if not set(method.orders) & set(self.orders):
                orders = ", ".join(map(str, method.orders))
                raise GeneratorError(f"--orders: {method.name} needs one of {orders}")
        return [method(p) for method in chosen for p in method.orders if p in self.orders]

    def arguments(self) -> list[str]:
        """What makes the same bundle again, from inside it."""
        lists = ("methods", "orders", "factors", "filters", "isas", "oscillators", "without")
        words = ["--shaper " + " ".join(f"shapers/{s.name}.toml" for s in self.shapers)]
        words = words if self.shapers else []
        chosen = {name: getattr(self, name) for name in lists if getattr(self, name)}
        words += [f"--{name} {','.join(map(str, values))}" for name, values in chosen.items()]
        words += ["--oversampler"] if self.oversampler else []
        words += ["--curves"] if self.curves else []
        words += ["--float32"] if self.float32 else []
        words += ["--single-file"] if self.single_file else []
        return words + ([f"--prefix {self.prefix}"] if self.prefix else [])


def _generated(choice: Choice, report: Callable[[str], None]) -> Files:
    isas = [known_isas()[name] for name in choice.isas]
    methods = choice.methods_at_orders()
    files: Files = {}
    workers = min(os.cpu_count() or 1, len(choice.shapers) + 1)
    quietly = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    pool = ProcessPoolExecutor(workers, initializer=quietly)
    try:
        pending = [pool.submit(design_shaper, s, methods, choice.float32) for s in choice.shapers]
        narrow = "bandwidth" not in choice.without
        entries = pool.submit(
            design_chains, methods, choice.factors, choice.filters, choice.oversampler, narrow
        )
        designs = []
        for design in (future.result() for future in pending):
            designs.append(design)
            report(design.report())
            for method in (m for m in design.unsuited if m.name in choice.methods):
                if method not in design.omissions:
                    name = design.shaper.name
                    report(f"{name}: left out {method.name}, which {method.refusal()}")
            files |= shaper_files(design, isas, choice.factors)
        files |= catalog_files(designs, isas)
        contents = Contents(
            methods,
            choice.factors,
            choice.oversampler,
            choice.oscillators,
            choice.curves or any(design.tables for design in designs),
            choice.curves,
            choice.without,
        )
        return files | shared_files(entries.result(), isas, contents)
    finally:
        pool.shutdown(cancel_futures=True)


def _copied(folder: str, choice: Choice, tables: bool) -> Files:
    """The hand-written files, without those of the parts that were not chosen."""
    optional = {"oversampler": choice.oversampler, "osc": bool(choice.oscillators)}
    optional |= {"curve": choice.curves, "table": tables}
    unwanted = tuple(part for part, chosen in optional.items() if not chosen)
    paths = sorted(p for p in (ROOT / folder).rglob("*") if p.suffix in (".c", ".h", ".hpp"))
    wanted = [p for p in paths if not p.name.removeprefix("deburr_").startswith(unwanted)]
    # The core names a feature's types even where it is left out, so its header stays.
    features = tuple(feature.replace("-", "_") for feature in choice.without)
    wanted = [p for p in wanted if not (p.suffix == ".c" and p.name.startswith(features))]
    return {path.name: path.read_text("utf-8") for path in wanted}


def _standalone(shaper: Shaper) -> str:
    """The shaper's file, with a curve's points inside it."""
    curve = shaper.source
    if not isinstance(curve, Curve) or not curve.path:
        return shaper.text
    summary = toml_string("".join(filter(str.isprintable, shaper.summary)))
    joining = "cubic" if curve.cubic else "linear"
    points = "".join(f"    [{x!r}, {y!r}],\n" for x, y in zip(curve.x, curve.y))
    return (
        f'name = "{shaper.name}"\ndescription = {summary}\ntolerance = {shaper.tolerance!r}\n'
        f'interpolation = "{joining}"\npoints = [\n{points}]\n'
    )


def _with_defines(header: str, names: set[str], prefix: str) -> str:
    """After the include guard."""
    defines = "".join(f"#define {name} {prefix}_{name}\n" for name in sorted(names))
    return re.sub(r"^(#define \w+\n)", rf"\1\n{defines}", header, count=1, flags=re.M)


def _rename_symbols(public: Files, private: Files, prefix: str) -> None:
    """By macros, so that the host's code keeps the usual names."""

    def names(pattern: str, *texts: str) -> set[str]:
        code = re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\])*"', "", "".join(texts), flags=re.S)
        return set(re.findall(pattern, code))

    inner = names(r"\bdeburr_\w+", *private.values()) - names(r"\w+", *public.values())
    private["platform.h"] = _with_defines(private["platform.h"], inner, prefix)
    for name, text in public.items():
        public[name] = _with_defines(text, names(r"\nDEBURR_API [^(]*?(\w+)\(", text), prefix)


def _under_own_names(private: Files, prefix: str) -> Files:
    """Hosts put the folder on their include path, where a plain memory.h would hide another."""
    stem = f"{prefix}_deburr_" if prefix else "deburr_"
    return {
        stem + name: re.sub(r'^#include "(?!deburr)', rf"\g<0>{stem}", text, flags=re.M)
        for name, text in private.items()
    }


def files(choice: Choice, report: Callable[[str], None]) -> Files:
    generated = _generated(choice, report)
    tables = any(name.startswith("tabled_") for name in generated)
    public = _copied("include", choice, tables)
    private = _copied("kernels", choice, tables) | generated
    if choice.prefix:
        _rename_symbols(public, private, choice.prefix)
    private = unity.isolated(private)
    result = public | {"LICENSE": licence()}
    if choice.single_file:
        result["deburr.c"] = single_file.joined(private)
    else:
        result |= _under_own_names(private, choice.prefix)
    result |= {f"shapers/{shaper.name}.toml": _standalone(shaper) for shaper in choice.shapers}
    result[RECORD] = render("bundle/record.txt", choice=choice, names=sorted([*result, RECORD]))
    return result
