"""Prints a FIR stage for voices: one frame, with a channel in each lane.

The sums and their order are those of fir.py, so the bits are too. Only the addresses differ: a lag
is `count` floats, and a branch `stride`. A long filter's whole groups go to `add_groups`, in
templates/filters/voices.c.j2."""

from .fir import GROUPS, Fir, Term


def _address(term: Term) -> str:
    return f"in + {term.branch} * stride - {term.lag} * count"


def _sum(fir: Fir, terms: list[Term]) -> list[str]:
    """Leaves it in `part`."""
    products = [f"taps[{fir.order.index(term.tap)}], {_address(term)}" for term in terms]
    rest = [f"part = add_product(part, {product});" for product in products[1:]]
    return [f"part = product({products[0]});", *rest]


def voices_frame(fir: Fir) -> list[str]:
    lines = []
    for output in range(len(fir.outputs)):
        runs, rest = fir.runs(output) if fir.is_long else ([], [])
        sums = [rest] * bool(rest) if fir.is_long else fir.sums(output)
        lines += [] if sums else ["y = empty_sum();"]
        for terms in sums:
            lines += [*_sum(fir, terms), "y = part;" if terms is sums[0] else "y = add(y, part);"]
        for run in runs:
            taps, steps = f"taps + {fir.order.index(run[0].tap)}", len(run) // GROUPS
            lines.append(f"y = add_groups(y, {taps}, {_address(run[0])}, {steps}, count);")
        lines.append(f"store(out + {output} * stride, y);")
    return lines
