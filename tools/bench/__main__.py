"""Prints the tables and writes build/bench/results.json."""

import argparse
import json
import os
import platform
import re
from pathlib import Path

from ..files import write_all
from ..library import BUILD, Library
from . import (
    bandwidth,
    calls,
    curves,
    facts,
    frontier,
    hosts,
    inline,
    live,
    methods,
    neon,
    oscillators,
    shapers,
)
from . import versus

SECTIONS = {
    "speed": versus.speed,
    "quality": versus.quality,
    "frontier": frontier.frontier,
    "oversampler": versus.oversampler,
    "narrow": versus.narrow,
    "oscillators": oscillators.oscillators,
    "blocks": hosts.blocks,
    "calls": calls.calls,
    "inputs": hosts.inputs,
    "live": live.live,
    "inline": inline.inline,
    "bandwidth": bandwidth.bandwidth,
    "shapers": shapers.shapers,
    "cheapest": shapers.cheapest,
    "cost-model": shapers.cost_model,
    "curves": curves.curves,
    "methods": methods.methods,
    "neon": neon.estimates,
    "aliasing": facts.aliasing,
    "size": facts.size,
}


def _processor() -> str:
    facts = dict(re.findall(r"^(.+?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.M))
    name = facts.get("model name", platform.machine())
    return f"{name}, family {facts.get('cpu family')}, model {facts.get('model')}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; by default all")
    parser.add_argument("--json", type=Path, default=BUILD / "bench/results.json")
    options = parser.parse_args()
    for name in set(options.sections) - set(SECTIONS):
        parser.error(f"no section '{name}'; there are {', '.join(SECTIONS)}")
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    library = Library()
    results: dict[str, object] = {"processor": _processor()}
    print(results["processor"], end="\n\n")
    for name in options.sections or SECTIONS:
        for table in SECTIONS[name](library):
            print(table.markdown(), flush=True)
            results[table.title] = table.json()
    write_all({options.json: f"{json.dumps(results, indent=1)}\n".encode()})
    print(f"Wrote {options.json}")


if __name__ == "__main__":
    main()
