"""Prints the catalogue from which the run time learns its shapers, back ends and methods."""

from os.path import commonprefix

from ..methods import known_methods, plain_mean
from ..methods.interface import Method
from ..verify.design import ShaperDesign
from .isas import Isa
from .render import Files, render


def _window_taps(method: Method) -> list[int]:
    """The small-signal response over the whole window. With a delay, the run time places it."""
    if method.has_delay:
        return [0]
    zeros = [0] * ((method.window_length - len(method.small_signal)) // 2)
    return [*zeros, *method.small_signal, *zeros]


def _in_words(orders: tuple[int, ...]) -> str:
    if len(orders) > 2 and orders == tuple(range(orders[0], orders[-1] + 1)):
        return f"{orders[0]} to {orders[-1]}"
    return " or ".join(map(str, orders))


def _with_exceptions(usual: str, by_name: dict[str, str]) -> str:
    """Such as "0 to 3 (a: 1; b methods: 2)", where the last stands for b-one and b-two."""
    exceptions = []
    for words in dict.fromkeys(words for words in by_name.values() if words != usual):
        names = [name for name in by_name if by_name[name] == words]
        family = commonprefix(names)
        who = f"{family[:-1]} methods" if family.endswith("-") else ", ".join(names)
        exceptions.append(f"{who}: {words}")
    return f"{usual} ({'; '.join(exceptions)})" if exceptions else usual


def _longest_delay(method: type[Method]) -> str:
    extras = {method(order).history - order for order in method.orders}
    if len(extras) > 1:
        return "to " + " or ".join(str(method(order).history) for order in method.orders)
    return f"to the order + {max(extras)}" if max(extras) else "to the order"


def _messages() -> dict[str, str]:
    """For each status whose text depends on the methods."""
    methods = known_methods()
    orders = {name: _in_words(method.orders) for name, method in methods.items()}
    delays = {name: _longest_delay(method) for name, method in methods.items() if method.has_delay}
    usual_orders = orders[plain_mean(0).name]
    messages = {
        "DEBURR_ERROR_ORDER": ["order must be " + _with_exceptions(usual_orders, orders)],
        "DEBURR_ERROR_DELAY": ["delay must be 0 " + _with_exceptions("to the order", delays)],
    }
    for name, method in methods.items():
        if method.need:
            messages.setdefault(method.need.status, []).append(f"method {name} {method.need.words}")
    return {status: "; ".join(parts) for status, parts in messages.items()}


def catalog_files(designs: list[ShaperDesign], isas: list[Isa]) -> Files:
    """It knows every method, so that one that is left out is told apart from one that is wrong."""
    catalog = render(
        "shaper/catalog.c",
        designs=designs,
        shapers=[design.shaper for design in designs],
        isas=isas,
        methods=known_methods().values(),
        max_order=max(plain_mean(0).orders),
        window_taps=_window_taps,
        messages=_messages(),
    )
    return {"catalog.c": catalog}
