"""Prints what the C tests compare the kernels with: formulas as libm calls, and taps as doubles."""

from ..filters.chains import ChainEntry
from ..frontend.curve import Curve
from ..frontend.evaluate import exact
from ..frontend.tree import SMOOTH, Node
from ..frontend.shaper import Shaper
from ..verify.design import ShaperDesign
from .render import Files, render

_FORMATS = {
    **{name: name + "l({})" for name in SMOOTH},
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


def shaper_files(design: ShaperDesign) -> Files:
    model, source = design.model, design.shaper.source
    arrays = {"cuts": model.edges.tolist(), "kinks": list(model.breakpoints)}
    expression, origin = "", 0.0
    if isinstance(source, Curve):
        arrays.update(knots=source.knots(), cubics=source.cubics().T.ravel().tolist())
    else:
        expression, origin = f"(double){_expression(source)}", float(exact(source, 0))
    return {
        f"reference/of_{design.shaper.name}.c": render(
            "reference/shaper.c",
            shaper=design.shaper,
            model=model,
            arrays=arrays,
            expression=expression,
            origin=origin,
            slope=model.slope(),
        )
    }


def index_files(shapers: list[Shaper], entries: list[ChainEntry]) -> Files:
    taps = dict.fromkeys(stage.taps for entry in entries for stage in entry.chain.stages)
    context = {"shapers": shapers, "entries": entries, "tap_sets": list(taps)}
    return {"reference/index.c": render("reference/index.c", **context)}
