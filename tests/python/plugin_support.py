"""Runs the plug-ins in the two hosts: lv2apply, and tests/hosts/lv2_host.c."""

import os
import subprocess
from typing import NamedTuple

import numpy as np
from cli_support import RATE, read, write
from support import BUILD, output_of, tool

BUNDLE = BUILD / "lv2/deburr.lv2"
AMP, SHAPER = "urn:deburr:amp", "urn:deburr:shaper"
CHANNELS = {AMP: 1, SHAPER: 2}

# Hosts save these numbers, so they must never change.
SHAPERS = """tanh tube quadratic cubic softknee hardclip diode atan algebraic asinh sine fold
    halfrect fullrect knee lopsided crease""".split()


class Played(NamedTuple):
    audio: np.ndarray
    latencies: list[float]  # after each run
    heap_calls: list[int]  # during each run


def finding(bundle=BUNDLE):
    return {**os.environ, "LV2_PATH": str(bundle.parent)}


def setting(controls):
    """The host's steps for controls in which a shaper may go by its name."""
    return [
        f"{name}={SHAPERS.index(value) if value in SHAPERS else value}"
        for name, value in controls.items()
    ]


def host(uri, audio, *steps, rate=RATE, bundle=BUNDLE):
    result = subprocess.run(
        [BUILD / "testing/lv2-host", uri, str(rate), *steps],
        input=np.asarray(audio, np.float32).tobytes(),
        capture_output=True,
        env=finding(bundle),
    )
    assert result.returncode == 0, result.stderr
    reports = [line.split() for line in result.stderr.decode().splitlines()]
    return Played(
        np.frombuffer(result.stdout, np.float32).reshape(-1, CHANNELS[uri]),
        [float(latency) for latency, _ in reports],
        [int(calls) for _, calls in reports],
    )


def latency_of(uri, rate=RATE):
    return int(host(uri, [], "run:0", rate=rate).latencies[0])


def ports_of(uri):
    """The Turtle of each port, by its symbol."""
    turtle = (BUNDLE / "deburr.ttl").read_text().split(f"<{uri}>")[1].split(" .\n")[0]
    return {port.split('"')[1]: port for port in turtle.split("lv2:port [")[1:]}


def takes(uri, audio, scripts, **options):
    """Plays the same audio for each script, with the plug-in activated anew in between."""
    steps = [step for script in scripts for step in ("reactivate", *script)]
    played = host(uri, np.tile(audio, (len(scripts), 1)), *steps, **options)
    return np.split(played.audio, len(scripts))


def lv2apply(folder, uri, audio, controls, rate=RATE, bundle=BUNDLE):
    files = ["-i", write(folder / "dry.wav", audio, "FLOAT", rate), "-o", folder / "wet.wav"]
    values = [word for step in setting(controls) for word in ("-c", *step.split("="))]
    output_of(tool("lv2apply"), *files, *values, uri, env=finding(bundle))
    return read(folder / "wet.wav")
