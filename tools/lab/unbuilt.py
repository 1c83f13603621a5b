"""Shapers that the build lacks: a formula or a file becomes a curve at run time."""

import os
from bisect import bisect_right
from ctypes import CFUNCTYPE, c_double, c_void_p
from pathlib import Path
from typing import Any

import numpy as np

from gen.errors import GeneratorError
from gen.forms.cells import Cells, fit_cells
from gen.frontend.curve import Curve as Points
from gen.frontend.formula_text import formula_text
from gen.frontend.knob import positions_of
from gen.frontend.model import Model
from gen.frontend.points import Span
from gen.frontend.shaper import Shaper, from_formula, load, load_all, located, named_formula
from gen.frontend.sheet import MAX_ROWS
from gen.limits import INPUT_LIMIT
from gen.text import warn

from ..curves import Curve
from ..library import Library, LibraryError
from .result import ROOT, LabError

_FIT = 2e-8  # far finer than the library's own fit, which follows this one
_LARGEST = 1e12  # of a curve's values, as deburr_curve.h has it
_MANY_CELLS = 8192  # more than the library is sure to fit
_HEADROOM = 2  # for the overshoot of the filters
_UNNAMED = "mine"


def _callback(cells: Cells) -> Any:
    """The library asks for one value at a time, at which plain Python is quicker than NumPy."""
    inner = cells.edges[1:-1].tolist()
    rows = np.column_stack([cells.anchors, cells.cubics]).tolist()

    def f(x: float, shape: float, context: int) -> float:
        anchor, a, b, c, d = rows[bisect_right(inner, x)]
        z = x - anchor
        return float(a + z * (b + z * (c + z * d)))

    return CFUNCTYPE(c_double, c_double, c_double, c_void_p)(f)


def _reach(model: Model) -> float:
    """The largest power of two up to which f fits a curve. Beyond it the curve is held."""
    x = model.grid(-INPUT_LIMIT, INPUT_LIMIT)
    nearest = abs(x[abs(model(x)) > _LARGEST / 2]).min(initial=INPUT_LIMIT)
    return float(2 ** np.floor(np.log2(nearest)))


def _detailed(model: Model, cells: Cells, reach: float) -> dict[str, Any]:
    """For more detail than the library will fit, as a crusher has: its steps, or else samples."""
    inside = (cells.edges[1:] > -reach) & (cells.edges[:-1] < reach)
    x = np.unique(np.clip(cells.edges, -reach, reach).astype(np.float32)).astype(float)
    y = model(np.append((x[:-1] + x[1:]) / 2, reach))
    kept = np.append(np.diff(y[:-1], prepend=np.inf) != 0, True)
    if not cells.cubics[inside, 1:].any() and kept.sum() <= MAX_ROWS:
        return {"x": x[kept], "y": y[kept], "interpolation": "step"}
    warn(f"f is only sampled, at {MAX_ROWS} points; build it in for exact figures")
    return {"y": model(np.linspace(-reach, reach, MAX_ROWS)), "span": (-reach, reach)}


def _description(shaper: Shaper, model: Model, peak: float) -> dict[str, Any]:
    """The arguments of a Curve, for inputs up to `peak`."""
    if isinstance(points := shaper.source, Points):
        joining = "cubic" if points.cubic else "linear"
        return {"x": np.array(points.x), "y": np.array(points.y), "interpolation": joining}
    reach, cells = model.period / 2 or _reach(model), fit_cells(model, _FIT)
    outside = "repeat" if model.period else "hold"
    if len(cells.cubics) > _MANY_CELLS and not model.period and _HEADROOM * peak < reach:
        reach = _HEADROOM * peak
        warn(f"f has much detail, so it is read only from {-reach:.3g} to {reach:.3g}")
    if (abs(cells.edges) < reach).sum() > _MANY_CELLS:
        return {**_detailed(model, cells, reach), "outside": outside}
    return {"function": _callback(cells), "span": (-reach, reach), "outside": outside}


class Unbuilt(Curve):
    """The library's curve, with the model that a build would have made."""

    def __init__(self, library: Library, shaper: Shaper, peak: float) -> None:
        self.name, self.understood = shaper.name, formula_text(shaper)
        with located(shaper.place):
            self.model = positions_of(shaper).models[0]
            description = _description(shaper, self.model, peak)
        try:
            super().__init__(library, **description)
        except LibraryError as error:
            raise LabError(
                f"{shaper.place}: no curve made at run time can hold it ({error}); "
                "build it in with ./configure.py --shaper"
            ) from None


def _read(library: Library, reference: str) -> Shaper:
    if reference in library.shapers:
        return load_all([reference])[0]
    if os.path.isfile(ROOT / reference):
        return load(ROOT / reference)
    if Path(reference).suffix[1:].isalpha() and not set("()=") & set(reference):
        raise LabError(f"{reference}: no such file")
    sides = named_formula(reference)
    if not sides:
        return from_formula(_UNNAMED, reference)
    try:
        return from_formula(*sides)
    except GeneratorError as error:
        try:  # the first statement of a body looks like a name too
            return from_formula(_UNNAMED, reference)
        except GeneratorError:
            raise error from None


def resolve(
    library: Library, reference: str, peak: float, span: Span | None = None, shape: float = 0
) -> tuple[str, Unbuilt | None]:
    """The shaper's name, and its curve unless the name is all that the library needs. `peak` is
    the largest input that the curve is to meet."""
    if reference in library.shapers:
        if not span and not shape:
            return reference, None
    elif reference.isidentifier() and reference != "x" and not os.path.isfile(ROOT / reference):
        return reference, None  # for the library to refuse, with the names that it has
    try:
        shaper = _read(library, reference)
        with located(shaper.place):
            shaper = shaper.within(*span) if span else shaper
        if shape and not shaper.knob:
            raise LabError(f"--shape: {shaper.name} has no knob")
        curve = Unbuilt(library, shaper.at(shape), peak)
    except GeneratorError as error:
        hint = "; `try` also takes --range LOW HIGH" * ("range = [" in str(error))
        raise LabError(f"{error}{hint}") from None
    return curve.name, curve
