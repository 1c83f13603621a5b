"""examples/juce, built as the manual says and loaded in a host, and a real ProcessorChain."""

import json
import os
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from cli_support import RATE, read, sine, succeed, write
from support import ROOT, WARNINGS, output_of, tool

from tools.measure import alias_figure

HOSTS = ROOT / "tests/hosts"
FRAMES = 4000
AUDIO = np.hstack([sine(1700, 0.5, 3 * FRAMES), sine(4300, 0.3, 3 * FRAMES)]).astype(np.float32)

# The same settings, as a host's values from 0 to 1 and as the command line's flags.
LOUD = ("Drive=0.625", "Level=0.625", "Mix=0.75", "Shaper=1", "Oversampling=1")
LOUD_FLAGS = "--drive 24 --level -8 --mix 0.75 --shaper hardclip --oversample 8".split()
# JUCE and the command line may round a gain in decibels differently.
ROUNDING = 2e-6


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    if not list(Path("/usr").glob("lib/**/cmake/JUCE-*")):
        pytest.skip("JUCE is not installed")
    out = tmp_path_factory.mktemp("juce")
    example = ("-S", ROOT / "examples/juce", "-B", out, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
    output_of(tool("cmake"), "-GNinja", *example)
    output_of("cmake", "--build", out, "-j", os.cpu_count())
    return out


def link(built, program, sources, *flags):
    """With the plug-in's own flags and modules, so that JUCE is not compiled a second time."""
    commands = json.loads((built / "compile_commands.json").read_text())
    (command,) = (each["command"] for each in commands if each["file"].endswith("/plugin.cpp"))
    compiler = shlex.split(command.split(" -o ")[0])

    def compiled(source):
        output_of(*compiler, *flags, "-c", source, "-o", built / f"{source.stem}.o")
        return built / f"{source.stem}.o"

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compiled, sources))
    archives = (*built.rglob("libSaturator_SharedCode.a"), built / "deburr/libdeburr.a")
    packages = "freetype2 libpng libjpeg zlib flac vorbisenc vorbisfile vorbis ogg".split()
    libraries = output_of("pkg-config", "--libs", *packages).split()
    output_of(compiler[0], *objects, *archives, *libraries, "-o", built / program)
    return built / program


@pytest.fixture(scope="module")
def host(built):
    """One module is compiled again, as a plug-in leaves the hosting classes out."""
    commands = json.loads((built / "compile_commands.json").read_text())
    names = ("juce_audio_processors.cpp", "juce_audio_processors_lv2_libs.cpp")
    module = {Path(each["file"]) for each in commands if each["file"].endswith(names)}
    hosting = ("-DJUCE_PLUGINHOST_VST3=1", "-DJUCE_PLUGINHOST_LV2=1")
    return link(built, "juce-host", [*sorted(module), HOSTS / "juce_host.cpp"], *hosting)


@pytest.fixture(scope="module")
def chain(built):
    return link(built, "juce-chain", [HOSTS / "juce_chain.cpp"], *WARNINGS)


def piped(command, audio, **options):
    """The audio that comes back, and each latency that is reported."""
    raw = np.asarray(audio, np.float32).tobytes()
    result = subprocess.run(command, input=raw, capture_output=True, timeout=60, **options)
    assert result.returncode == 0, result.stderr
    reports = [line.split() for line in result.stderr.decode().splitlines()]
    latencies = [float(words[1]) for words in reports if words[:1] == ["latency"]]
    return np.frombuffer(result.stdout, np.float32), latencies


def player(built, host, extension):
    (bundle,) = built.rglob(f"Saturator.{extension}")

    def play(*steps):
        environment = {**os.environ, "LV2_PATH": str(bundle.parent)}
        audio, latencies = piped([host, bundle, str(RATE), *steps], AUDIO, env=environment)
        (latency,) = set(latencies)  # whatever the steps change
        assert latency > 0
        return audio.reshape(-1, 2)[int(latency) :]

    return play


@pytest.fixture(params=["vst3", "lv2"])
def play(request, built, host):
    """Takes the host's steps, and gives the output less the latency that the plug-in reports."""
    return player(built, host, request.param)


@pytest.fixture
def command_line(tmp_path):
    def process(*flags):
        succeed("process", write(tmp_path / "in.wav", AUDIO, "FLOAT"), tmp_path / "out.wav", *flags)
        return read(tmp_path / "out.wav")

    return process


def expect(got, wanted, start=0, end=FRAMES - 200):
    assert len(got) >= end
    np.testing.assert_allclose(got[start:end], wanted[start:end], rtol=0, atol=ROUNDING)


def test_the_defaults_are_the_command_lines(play, command_line):
    expect(play(f"run:{FRAMES}"), command_line())


def test_every_parameter_is_the_command_lines(play, command_line):
    expect(play(*LOUD, f"run:{FRAMES}"), command_line(*LOUD_FLAGS))


def test_vst3_in_double_precision(built, host, command_line):
    got = player(built, host, "vst3")("double", *LOUD, f"run:{FRAMES}")
    expect(got, command_line(*LOUD_FLAGS))


def test_automation_glides(play, command_line):
    got = play(f"run:{FRAMES}", "Level=0.5", f"run:{FRAMES}")
    loud, quiet = command_line(), command_line("--level", -16)
    expect(got, loud)
    expect(got, quiet, FRAMES + 600, 2 * FRAMES - 200)
    heard = np.flatnonzero(abs(loud[: len(got), 0]) > 0.1)
    gain = got[heard, 0] / loud[heard, 0]
    assert abs(np.diff(gain)).max() < 0.02


def test_oversampling_switches_while_it_plays(play, command_line):
    """The change never strays from between the two sounds, so it neither clicks nor drops out."""
    run = f"run:{FRAMES}"
    got = play("Drive=0.625", "Oversampling=0.333", run, "Oversampling=1", run)
    before, after = (command_line("--drive", 24, "--oversample", n)[: len(got)] for n in (2, 8))
    assert abs(before - after)[FRAMES:].max() > 1000 * ROUNDING
    expect(got, before)
    expect(got, after, FRAMES + 1200, 2 * FRAMES - 200)
    assert (abs(got - (before + after) / 2) <= abs(before - after) / 2 + ROUNDING).all()


def test_bypass_keeps_the_latency(play):
    got = play(*LOUD, f"run:{FRAMES}", "Bypass=1", f"run:{FRAMES}")
    assert abs(got - AUDIO[: len(got)])[: FRAMES - 200].max() > 0.1
    expect(got, AUDIO, FRAMES + 600, 2 * FRAMES - 200)


def test_state_is_restored_in_another_process(play, command_line, tmp_path):
    play(*LOUD, "run:200", f"save:{tmp_path}/state")
    expect(play(f"load:{tmp_path}/state", f"run:{FRAMES}"), command_line(*LOUD_FLAGS))


def test_lilv_reads_the_lv2_bundle(built):
    (bundle,) = built.rglob("Saturator.lv2")
    environment = {**os.environ, "LV2_PATH": str(bundle.parent)}
    (uri,) = output_of(tool("lv2ls"), env=environment).split()
    assert uri == "https://example.org/plugins/saturator"
    assert "yes, reported by port" in output_of("lv2info", uri, env=environment)


def test_in_a_processor_chain(chain):
    assert output_of(chain).split() == ["float-0", "float-1", "double-0", "double-1"]


def test_the_recipe_keeps_the_sound_and_loses_the_aliases(chain):
    def recipe(name):
        return lambda audio: piped([chain, name, "16"], audio)[0]

    def harmonics(name):
        return abs(np.fft.rfft(recipe(name)(sine(500, 1)[:, 0])[-4800:]))[50:1000:100]

    np.testing.assert_allclose(harmonics("after"), harmonics("before"), rtol=0.01)
    before, after = (alias_figure(recipe(name)) for name in ("before", "after"))
    print(f"alias figures: {before:.1f} dB before, and {after:.1f} dB after")
    assert after < before - 20
