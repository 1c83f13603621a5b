"""What a host saves by naming the band that it needs."""

from collections.abc import Iterator
from dataclasses import replace

from ..library import Library, Setting, Shaper
from ..report import Table, at_most
from ..timing import race, subject

# A sample rate, a factor, and how much of the full band's cost 20 kHz may take.
TARGETS = [(48000, 4, 0.85), (96000, 2, 0.6), (96000, 4, 0), (192000, 2, 0)]


def bandwidth(library: Library) -> Iterator[Table]:
    isa = "avx2" if library.runs("avx2") else "auto"
    table = Table("Hard clip at order 2, for 20 kHz and for the full band: ns a frame, and latency")
    for rate, factor, target in TARGETS:
        full = Setting("hardclip", 2, factor, isa=isa, sample_rate=rate)
        settings = replace(full, bandwidth=20000), full
        time, full_time = race([subject(library, setting) for setting in settings])
        latency, full_latency = (Shaper(library, setting).latency for setting in settings)
        table.rows.append(
            {
                "setting": f"{factor}x at {rate // 1000} kHz",
                "ns": time,
                "ns, full": full_time,
                "ratio": at_most(time / full_time, target) if target else time / full_time,
                "latency": at_most(latency, full_latency - 1),
                "latency, full": full_latency,
            }
        )
    yield table
