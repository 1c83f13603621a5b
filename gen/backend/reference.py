"""Prints what the C tests compare the kernels with: formulas as libm calls, and taps as doubles."""

import numpy as np

from ..filters.chains import ChainEntry
from ..frontend.curve import Curve
from ..frontend.evaluate import exact, quick
from ..frontend.model import Model, cell_nodes
from ..frontend.tree import ROUNDINGS, SMOOTH, TRANSCENDENTAL, Node
from ..frontend.shaper import Shaper
from ..numerics import Array
from ..verify.design import ShaperDesign
from .render import Files, render

_FORMATS = {
    **{name: name + "l({})" for name in (*SMOOTH, *TRANSCENDENTAL, *ROUNDINGS)},
    **{name: name + "l({}, {})" for name in ("fmod", "mod")},
    "x": "(long double)x",
    "neg": "(-{})",
    "^": "powl({}, {})",
    "abs": "fabsl({})",
    "min": "fminl({}, {})",
    "max": "fmaxl({}, {})",
    "sign": "fminl(1, fmaxl(-1, {} * 1e300L * 1e300L))",
    "where": "({} ? {} : {})",
    "and": "({} && {})",
    "or": "({} || {})",
}


def _expression(node: Node) -> str:
    if node.op == "number":
        return f"((long double){node.value!r})"
    return _FORMATS.get(node.op, f"({{}} {node.op} {{}})").format(*map(_expression, node.args))


def _beyond_libm(formula: Node, model: Model) -> Array:
    """The cells in which long double overflows or cancels, as by a removable singularity. There the
    reference takes the model's series, which came from mpmath. The model's values do not choose the
    cells, so an error of the model cannot excuse itself."""
    low, high = model.edges[:-1], model.edges[1:]
    ends = np.outer(high - low, [1e-12, 1e-9]).clip(0, 1e-6)
    x = np.column_stack([cell_nodes(low, high, 8), low[:, None] + ends, high[:, None] - ends])
    x = np.where(abs(x) < 2.0**-26, np.copysign(2.0**-26, x), x)  # the tests go no nearer to 0
    origin = float(exact(formula, 0))
    wide = quick(formula, x.astype(np.longdouble), strict=True) - origin
    with np.errstate(all="ignore"):
        sound = abs(quick(formula, x) - origin - wide) <= 1e-5 * model.scale(x, wide)
    defined = np.isfinite(quick(formula, model.edges.astype(np.longdouble)))
    return np.flatnonzero(~(sound.all(axis=1) & defined[:-1] & defined[1:]))


def shaper_files(design: ShaperDesign) -> Files:
    model, source = design.model, design.positions.ramped or design.shaper.source
    arrays = {"cuts": model.edges.tolist(), "kinks": list(model.breakpoints)}
    expression, origin = "", 0.0
    functions: set[str] = set()
    if isinstance(source, Curve):
        arrays.update(knots=source.knots(), cubics=source.cubics().T.ravel().tolist())
    else:
        expression, origin = f"(double){_expression(source)}", float(exact(source, 0))
        functions = {node.op for node in source.walk()}
        if jumps := sorted(model.jumps):
            arrays.update(jumps=jumps, on_jumps=[model.jumps[x] + origin for x in jumps])
        if len(cells := _beyond_libm(source, model)):
            rows = [model.edges[cells], model.edges[cells + 1], model.over_x[cells]]
            arrays["series"] = np.column_stack([*rows, model.series[cells]]).ravel().tolist()
    return {
        f"reference/of_{design.shaper.name}.c": render(
            "reference/shaper.c",
            shaper=design.shaper,
            model=model,
            arrays=arrays,
            expression=expression,
            origin=origin,
            functions=functions,
            slope=model.slope(),
        )
    }


def index_files(shapers: list[Shaper], entries: list[ChainEntry]) -> Files:
    taps = dict.fromkeys(stage.taps for entry in entries for stage in entry.chain.stages)
    context = {"shapers": shapers, "entries": entries, "tap_sets": list(taps)}
    return {"reference/index.c": render("reference/index.c", **context)}
