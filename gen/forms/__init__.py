"""Ways to compute the ADAA mean without cancellation. Each offers candidates; the cheapest that
passes the probes is kept."""

from collections.abc import Callable
from dataclasses import dataclass

from ..ir.program import Value

Mean = Callable[[list[Value]], Value]  # from a window of samples to the mean of f under it


@dataclass(frozen=True)
class Form:
    name: str
    mean: Mean
