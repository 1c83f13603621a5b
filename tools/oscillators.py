"""The oscillators, wavetables and post-filters of the shared library, through ctypes."""

import ctypes
from ctypes import byref, c_bool, c_double, c_float, c_int, c_size_t, c_void_p
from typing import Any

import numpy as np

from gen.numerics import Array

from .library import Instance, Library, index_of

COMBS = ("none", "fir", "iir")
PARAMETERS = ("frequency", "pulse_width", "start_phase")


class _TableConfig(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("cycle", c_void_p),
        ("cycle_length", c_size_t),
        ("wave", c_int),
        ("length", c_int),
    ]


class _OscConfig(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("table", c_void_p),
        *((name, c_int) for name in ("method", "wave", "isa")),
        ("sample_rate", c_double),
    ]


class _PostConfig(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("comb", c_int),
        *((name, c_bool) for name in ("odd_harmonics", "block_dc", "exact_pole", "normalize")),
        *(
            (name, c_double)
            for name in ("feedback", "lowest_frequency", "comb_from", "sample_rate")
        ),
    ]


def _address(samples: Array | None) -> c_void_p:
    return c_void_p(None if samples is None else samples.ctypes.data)


class _Configured(Instance):
    """From the library's defaults, and the fields that differ."""

    def __init__(
        self, library: Library, kind: str, config: ctypes.Structure, **fields: Any
    ) -> None:
        fill = library.function(f"{kind}_config_init", None, c_void_p, c_size_t)
        fill(byref(config), ctypes.sizeof(config))
        for name, value in fields.items():
            getattr(config, name)  # or a misspelt one would be ignored
            setattr(config, name, value)
        super().__init__(library, kind + "_", config)

    def set(self, **parameters: float) -> None:
        for name, value in parameters.items():
            self.library.check(self.call("set", c_int, PARAMETERS.index(name), c_float(value)))


class Wavetable(_Configured):
    def __init__(self, library: Library, wave: str | Array = "saw", **fields: Any) -> None:
        """`wave` is a name, or one cycle."""
        if isinstance(wave, str):
            fields.update(wave=index_of("wave", wave, library.names("wave")))
        else:
            cycle = np.array(wave, np.float32)
            fields.update(cycle=_address(cycle), cycle_length=len(cycle))
        super().__init__(library, "wavetable", _TableConfig(), **fields)


class Oscillator(_Configured):
    def __init__(
        self,
        library: Library,
        method: str,
        wave: str | Wavetable = "saw",
        isa: str = "auto",
        sample_rate: float = 44100,
        **parameters: float,
    ) -> None:
        if method == "wavetable" and isinstance(wave, str):
            wave = Wavetable(library, wave)
        self.wave = wave  # a table must outlive its voices
        fields: dict[str, Any] = {
            "method": index_of("method", method, library.names("osc_method")),
            "isa": index_of("isa", isa, library.isas),
        }
        if isinstance(wave, str):
            fields["wave"] = index_of("wave", wave, library.names("wave"))
        else:
            fields["table"] = wave.handle
        super().__init__(library, "osc", _OscConfig(), sample_rate=sample_rate, **fields)
        self.set(**parameters)

    def __call__(self, frames: int | Array) -> Array:
        """So many frames, or one for each of these frequencies."""
        pitches = None if isinstance(frames, int) else np.array(frames, np.float32)
        out = np.empty(frames if isinstance(frames, int) else len(frames), np.float32)
        self.call("process", None, _address(pitches), _address(out), c_size_t(len(out)))
        return out


class Post(_Configured):
    def __init__(self, library: Library, comb: str, frequency: float, **fields: Any) -> None:
        fields = {"sample_rate": 44100, "comb": index_of("comb", comb, COMBS), **fields}
        super().__init__(library, "post", _PostConfig(), **fields)
        self.set(frequency=frequency)

    def __call__(self, signal: Array, frequencies: Array | None = None) -> Array:
        samples = np.array(signal, np.float32)
        pitches = None if frequencies is None else np.array(frequencies, np.float32)
        at = _address(samples)
        self.call("process", None, _address(pitches), at, at, c_size_t(len(samples)))
        return samples
