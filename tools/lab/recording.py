"""A recording through a setting, as a float WAV file."""

from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import numpy as np

from gen.numerics import Array

from ..library import Library, Setting, Shaper
from .result import LabError


@dataclass(frozen=True)
class Recording:
    samples: Array  # [frame, channel]
    rate: int

    @staticmethod
    def read(path: Path) -> "Recording":
        import soundfile  # only this needs it

        try:
            with path.open("rb") as file:
                samples, rate = soundfile.read(file, dtype="float32", always_2d=True)
        except OSError as error:
            raise LabError(f"cannot read {path}: {error.strerror}") from None
        except soundfile.LibsndfileError as error:
            raise LabError(f"cannot read {path}: {error.error_string}") from None
        return Recording(samples, rate)

    def through(self, library: Library, setting: Setting, **parameters: float) -> "Recording":
        """As long as before, and in time with it to the nearest frame."""
        channels = []
        for channel in self.samples.T:
            shaper = Shaper(library, setting, **parameters)
            delay = round(shaper.latency)
            channels.append(shaper(np.pad(channel, (0, delay)))[delay:])
        return Recording(np.column_stack(channels), self.rate)

    def wav(self) -> bytes:
        import soundfile

        file = BytesIO()
        soundfile.write(file, self.samples, self.rate, "FLOAT", format="WAV")
        return file.getvalue()
