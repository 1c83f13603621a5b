"""deburr_curve.h, through ctypes."""

import ctypes
from ctypes import byref, c_double, c_int, c_size_t, c_void_p
from typing import Any

import numpy as np

from gen.numerics import Array

from .library import Instance, Library

OUTSIDES = ("hold", "slope", "repeat")
INTERPOLATIONS = ("linear", "cubic", "step")


class CurveConfig(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("x", c_void_p),
        ("y", c_void_p),
        ("count", c_size_t),
        ("low", c_double),
        ("high", c_double),
        ("outside", c_int),
        ("interpolation", c_int),
        ("function", c_void_p),
        ("context", c_void_p),
        ("shapes", c_int),
    ]


class Curve(Instance):
    """From `y`, which has a row for each position of the knob, or from a C function."""

    def __init__(
        self,
        library: Library,
        y: Array | None = None,
        x: Array | None = None,
        function: Any = None,
        span: tuple[float, float] = (-1, 1),
        outside: str = "hold",
        interpolation: str = "linear",
    ) -> None:
        config = self.config = CurveConfig()
        library.function("curve_config_init", None, c_void_p, c_size_t)(
            byref(config), ctypes.sizeof(config)
        )
        config.low, config.high = span
        config.outside = OUTSIDES.index(outside)
        config.interpolation = INTERPOLATIONS.index(interpolation)
        config.function = ctypes.cast(function, c_void_p)
        if y is not None:
            self.y = np.ascontiguousarray(np.atleast_2d(y), np.float32)
            config.y, (config.shapes, config.count) = self.y.ctypes.data, self.y.shape
        if x is not None:
            self.x = np.ascontiguousarray(x, np.float32)
            config.x = self.x.ctypes.data
        super().__init__(library, "curve_", config)

    @property
    def bytes(self) -> int:
        size = c_size_t()
        ask = self.library.function("curve_size", c_int, c_void_p, c_void_p)
        self.library.check(ask(byref(size), byref(self.config)))
        return size.value
