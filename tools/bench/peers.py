"""The peers, as subjects to time. Their drive is applied beforehand, and costs them nothing."""

import ctypes
from ctypes import c_bool, c_float, c_void_p
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..library import BUILD
from ..timing import LENGTH, Subject


@cache
def _peers() -> ctypes.CDLL:
    return ctypes.CDLL(str(BUILD / "bench/libpeers.so"))


@dataclass
class _State:
    handle: c_void_p | None = None


def _create(name: str, *arguments: Any) -> _State:
    function = getattr(_peers(), f"{name}_create")
    function.restype = c_void_p
    return _State(c_void_p(function(*arguments)))


def faust(program: str, drive: float = 4, precision: str = "double") -> Subject:
    name = f"faust_{program}_{precision}"
    return Subject(getattr(_peers(), f"{name}_process"), [_create(name)], gain=drive)


def juce(
    kind: str, factor: int, inner: Subject | None, rejection_db: float = 0, block: int = 256
) -> Subject:
    nested = (inner.function, inner.instances[0].handle) if inner else (None, None)
    stages, iir = factor.bit_length() - 1, c_bool(kind == "IIR")
    state = _create("juce", stages, iir, c_float(rejection_db), *nested)
    return Subject(_peers().juce_process, [state], block, gain=inner.gain if inner else 1)


def sleef(isa: str, drive: float = 4) -> Subject:
    return Subject(getattr(_peers(), f"sleef_tanh_{isa}"), [_State()], gain=drive)


def fma_peak(isa: str) -> tuple[Subject, int]:
    """A subject, and the multiply-adds that it does for each frame."""
    subject = Subject(getattr(_peers(), f"fma_peak_{isa}"), [_State()], block=LENGTH)
    return subject, 12 * (16 if isa == "avx512" else 8)
