"""Prints the kernels that read their curve from a table. Shapers and curves share them."""

from ..forms import table_programs
from ..methods import can_read_table, known_methods
from ..methods.interface import Method
from . import emit
from .render import render


def table_kernels(methods: list[Method], **context: object) -> str:
    """For those of `methods` that can run on a table."""
    suited = list(filter(can_read_table, methods))
    return render(
        "curve/table.c",
        orders=sorted({method.order for method in suited}),
        kernels=[(method, method.around_mean()) for method in suited],
        unsuited=[m for m in known_methods().values() if not can_read_table(m(m.orders[0]))],
        in_cell=lambda *choice: emit.straight(table_programs.in_cell(*choice)),
        fraction=lambda *choice: emit.straight(table_programs.fraction(*choice)),
        quotient=lambda repeats: emit.straight(table_programs.quotient(repeats)),
        cell_share=lambda order: emit.straight(table_programs.cell_share(order)),
        **context,
    )
