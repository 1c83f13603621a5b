"""The deburr generator: from a shaper's formula to checked, vectorised C."""

import os

# The matrices are tiny: threads only cost time, and could change the last bit of a fit.
for _library in ("OPENBLAS", "OMP", "MKL"):
    os.environ[f"{_library}_NUM_THREADS"] = "1"

__version__ = "0.2.0"
