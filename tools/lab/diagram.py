"""Draws the picture in docs/how-it-works.md: python3 -m tools.lab.diagram FILE, a .svg or .png."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np

from ..files import write_all
from ..plotting import figure, render

PLAIN, ADAA = "tab:red", "tab:blue"
BEFORE, AFTER = -0.2, 1.9  # two consecutive samples, on either side of the clip level
FACTOR, BAND = 4, 20 / 44.1


def _one_step(axes: Any) -> None:
    time = np.linspace(0, 1, 211)
    line = BEFORE + (AFTER - BEFORE) * time
    clipped = np.clip(line, -1, 1)
    axes.plot(time, line, "o--", color="grey", markevery=[0, -1], label="input, joined by a line")
    axes.plot(time, clipped, color="black", label="the line, clipped")
    axes.fill_between(time, clipped, color=ADAA, alpha=0.15)
    axes.plot([0, 1], clipped[[0, -1]], "o", color=PLAIN, label="plain: blind to the corner")
    axes.plot(0.5, clipped.mean(), "s", color=ADAA, label="ADAA: the mean, area over width")
    axes.set_xticks([0, 1], ["previous sample", "this sample"])
    axes.set(title="In time: a mean in place of a point", ylabel="amplitude", ylim=(-0.4, 2.4))
    axes.legend(loc="upper left")


def _weighting(axes: Any) -> None:
    frequency = np.linspace(0, 2.4 * FACTOR, 961)
    axes.axvspan(0, BAND, color="tab:green", alpha=0.2, label="the audio band")
    for centre, label in ((FACTOR, "folds into it"), (2 * FACTOR, None)):
        axes.axvspan(centre - BAND, centre + BAND, color=PLAIN, alpha=0.15, label=label)
    axes.plot(frequency, 0 * frequency, color=PLAIN, label="plain")
    for order, style in ((1, ":"), (2, "--"), (3, "-")):
        gain = order * 20 * np.log10(abs(np.sinc(frequency / FACTOR)))
        axes.plot(frequency, gain, style, color=ADAA, label=f"order {order}")
    axes.set(title=f"In frequency, at {FACTOR}x: notches where aliases come from")
    axes.set(xlabel="a harmonic's frequency, over the host's sample rate", ylabel="its gain, dB")
    axes.set(xlim=(0, frequency[-1]), ylim=(-100, 5))
    axes.legend(loc="lower left")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    path = parser.parse_args().file
    page, (left, right) = figure(2, columns=2)
    _one_step(left)
    _weighting(right)
    write_all({path: render(page, path.suffix)})


if __name__ == "__main__":
    main()
