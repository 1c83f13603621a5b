"""The shared library, through ctypes."""

import ctypes
import os
from collections.abc import Callable, Sequence
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_float, c_int, c_size_t, c_void_p
from dataclasses import dataclass
from itertools import count, takewhile
from pathlib import Path
from typing import Any

import numpy as np

from gen.numerics import Array

BUILD = Path(os.environ.get("DEBURR_BUILD", Path(__file__).resolve().parent.parent / "build"))
FACTORS = (1, 2, 4, 8, 16, 32)


class LibraryError(Exception):
    """What the library refused, in its own words."""


class Config(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("shaper", c_char_p),
        ("method", c_int),
        ("order", c_int),
        ("delay", c_int),
        ("oversample", c_int),
        ("filter", c_int),
        ("equalize", c_bool),
        ("channels", c_int),
        ("isa", c_int),
        ("sample_rate", c_double),
        ("curve", c_void_p),
        ("max_oversample", c_int),
        ("bandwidth", c_double),
        ("true_peak", c_bool),
    ]


@dataclass(frozen=True)
class Setting:
    shaper: str = "tanh"
    order: int = 2
    oversample: int = 4
    method: str = "adaa"
    delay: int = 1
    filter: str = "linear-phase"
    equalize: bool = True
    isa: str = "auto"
    sample_rate: float = 44100
    curve: "Instance | None" = None  # in place of the shaper
    max_oversample: int = 0
    bandwidth: float = 0
    true_peak: bool = False
    channels: int = 1

    @property
    def source(self) -> "str | Instance":
        return self.curve or self.shaper

    @property
    def label(self) -> str:
        words = [f"{self.method} {self.order}" if self.order else "plain"]
        words += [f"d={self.delay}"] if self.method.startswith("flat") else []
        words += [f"{self.oversample}x"]
        words += [self.filter] if self.filter != "linear-phase" and self.oversample > 1 else []
        return " ".join(words + ([] if self.equalize else ["unequalised"]))


def index_of(kind: str, name: str, names: Sequence[str]) -> int:
    if name not in names:
        raise LibraryError(f"unknown {kind} {name!r}; there are {', '.join(names)}")
    return names.index(name)


def pointer_to(samples: Array) -> Any:
    """One channel, as the planar calls take it."""
    return byref(c_void_p(samples.ctypes.data))


class Library:
    def __init__(self, path: Path = BUILD / "libdeburr.so") -> None:
        self.c = ctypes.CDLL(str(path))
        self.shapers = self.names("shaper")
        describe = self.function("shaper_description", c_char_p, c_size_t)
        self.descriptions = [describe(index).decode() for index in range(len(self.shapers))]
        self.methods = self.names("method")
        self.filters = self.names("filter")
        self.isas = self.names("isa")
        self.parameters = [name.replace("-", "_") for name in self.names("parameter")]

    def function(self, name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
        function = getattr(self.c, "deburr_" + name)
        function.restype, function.argtypes = result, arguments
        return function  # type: ignore[no-any-return]

    def names(self, kind: str) -> list[str]:
        name = self.function(f"{kind}_name", c_char_p, c_size_t if kind == "shaper" else c_int)
        return [text.decode() for text in takewhile(bool, map(name, count()))]

    def check(self, status: int) -> None:
        if status:
            raise LibraryError(self.function("strerror", c_char_p, c_int)(status).decode())

    def runs(self, isa: str) -> bool:
        return not self.function("isa_status", c_int, c_int)(self.isas.index(isa))

    def config(self, setting: Setting) -> Config:
        def index(kind: str, names: list[str]) -> int:
            return index_of(kind, getattr(setting, kind), names)

        if not setting.curve:
            index("shaper", self.shapers)
        return Config(
            ctypes.sizeof(Config),
            setting.shaper.encode(),
            index("method", self.methods),
            setting.order,
            setting.delay,
            setting.oversample,
            index("filter", self.filters),
            setting.equalize,
            setting.channels,
            index("isa", self.isas),
            setting.sample_rate,
            setting.curve.handle if setting.curve else None,
            setting.max_oversample,
            setting.bandwidth,
            setting.true_peak,
        )

    def size(self, setting: Setting) -> int:
        """The bytes that an instance needs. Raises the reason if the setting is refused."""
        size = self.function("size", c_int, POINTER(c_size_t), POINTER(Config))
        result = c_size_t()
        self.check(size(result, self.config(setting)))
        return result.value

    def offers(self, setting: Setting) -> bool:
        return not self.function("size", c_int, c_void_p, POINTER(Config))(
            None, self.config(setting)
        )


class Instance:
    """Any of the library's objects: `kind` is what its functions' names start with."""

    def __init__(self, library: Library, kind: str, config: ctypes.Structure) -> None:
        self.library, self.kind, self.handle = library, kind, c_void_p()
        create = library.function(kind + "create", c_int, c_void_p, c_void_p)
        library.check(create(byref(self.handle), byref(config)))

    def __del__(self) -> None:
        if getattr(self, "handle", None):
            self.call("destroy", None)

    def call(self, name: str, result: Any, *arguments: Any) -> Any:
        """The arguments are ctypes values."""
        function = getattr(self.library.c, f"deburr_{self.kind}{name}")
        function.restype, function.argtypes = result, None
        return function(self.handle, *arguments)

    @property
    def latency(self) -> float:
        return float(self.call("latency", c_double))


class Shaper(Instance):
    """One channel. Calling it continues the stream."""

    def __init__(self, library: Library, setting: Setting, **parameters: float) -> None:
        super().__init__(library, "", library.config(setting))
        self.setting = setting  # which keeps its curve alive
        for name, value in parameters.items():
            self.set(name, value)

    def set(self, name: str, value: float) -> None:
        index = index_of("parameter", name, self.library.parameters)
        self.library.check(self.call("set", c_int, index, c_float(value)))

    @property
    def kernel(self) -> str:
        return str(self.call("kernel_name", c_char_p).decode())

    def __call__(self, signal: Array) -> Array:
        samples = np.array(signal, np.float32)
        self.call("process", None, pointer_to(samples), pointer_to(samples), c_size_t(len(samples)))
        return samples
