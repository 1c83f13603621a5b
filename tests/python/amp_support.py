"""Runs `deburr amp`, and models its filters with SciPy from their analogue prototypes."""

import numpy as np
from cli_support import RATE, read, succeed, write
from scipy import signal

# With these the shaper is the identity within ±1, and only the fixed filters act.
FLAT = dict(gate=-100, emphasis=0, gain=0, bias=0, bass=0, mid=0, treble=0, level=0)
FLAT.update(shaper="hardclip", order=0, oversample=1)


def flags(controls):
    return [f"--{name.replace('_', '-')}={value}" for name, value in controls.items()]


def amp(folder, audio, *more, rate=RATE, **controls):
    source = write(folder / "in.wav", audio, "FLOAT", rate)
    succeed("amp", source, folder / "out.wav", *more, *flags(controls))
    return read(folder / "out.wav")


def analogue(audio, rate, hertz, numerator, denominator):
    """Filters by polynomials in s, with s = j at `hertz`."""
    warped = np.tan(np.pi * min(hertz / rate, 0.45))
    return signal.lfilter(*signal.bilinear(numerator, denominator, 0.5 / warped), audio, axis=0)


def block_dc(audio, rate=RATE):
    return analogue(audio, rate, 10, [1, 0], [1, 1])


def shelf(audio, rate, hertz, decibels, low):
    a = 10 ** (decibels / 40)
    rising = np.array([1, np.sqrt(2 * a), a])
    top, bottom = (rising, rising[::-1]) if low else (rising[::-1], rising)
    return analogue(audio, rate, hertz, a * top, bottom)


def preamp(audio, rate, emphasis):
    audio = shelf(block_dc(audio, rate), rate, 250, -emphasis, low=True)
    return shelf(audio, rate, 3500, -emphasis, low=False)


def tone(audio, rate, bass, mid, treble):
    a = 10 ** (mid / 40)
    audio = shelf(block_dc(audio, rate), rate, 150, bass, low=True)
    audio = analogue(audio, rate, 700, [1, a / 0.7, 1], [1, 1 / (a * 0.7), 1])
    return shelf(audio, rate, 2500, treble, low=False)


def low_pass(audio, rate=RATE):
    sections = signal.butter(4, min(5000, 0.45 * rate), fs=rate, output="sos")
    return signal.sosfilt(sections, audio, axis=0)
