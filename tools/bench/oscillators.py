"""The oscillators beside Faust's, at a steady pitch."""

from collections.abc import Iterator

from ..library import Library
from ..measure import three_tones
from ..oscillators import Oscillator, Post
from ..report import Table, at_least
from ..timing import LENGTH, Subject, harness, race
from . import peers

MATCHES = [("dpw", "saw2", 4), ("dpw2x", "saw2", 0), ("wavetable", "osci", 2)]


def oscillators(library: Library) -> Iterator[Table]:
    isa = "avx2" if library.runs("avx2") else "auto"
    table = Table("Saw oscillators: ns a frame, and how many times as fast")
    for method, program, target in MATCHES:
        # At 400 Hz a wavetable is between two levels, which is its slower case.
        voices = [Oscillator(library, method, isa=isa, frequency=hertz) for hertz in (440, 400)]
        ours = [Subject(harness().process_steady, [voice]) for voice in voices]
        pitches = 440 + 20 * three_tones(LENGTH)
        ours.append(Subject(harness().process_moving, voices[:1], signal=pitches))
        theirs = [peers.faust(program, 1, precision) for precision in ("single", "double")]
        one, other, moving, *peer = race(ours + theirs)
        ratio = min(peer) / max(one, other)
        table.rows.append(
            {
                "deburr": method,
                "peer": f"os.{program}",
                "ns": max(one, other),
                "peer, ns": min(peer),
                "ratio": at_least(ratio, target) if target else ratio,
                "a pitch for each frame, ns": moving,
            }
        )
    yield table
    posts = {f"comb: {comb}": Post(library, comb, 440) for comb in ("none", "fir", "iir")}
    times = race([Subject(harness().process_post, [post]) for post in posts.values()])
    yield Table("Post-filters, with the DC blocker: ns a frame", [dict(zip(posts, times))])
