"""Arguments, help, `deburr list` and `deburr demo`."""

import re
import shlex
import subprocess

import numpy as np
import pytest
from cli_support import DEBURR, fail, listed, noise, read, run, succeed, write

SHAPERS = "hardclip cubic quadratic halfrect fullrect tanh algebraic atan asinh sine".split()
METHODS = ["adaa", "centered", "flat-simple", "flat-lagrange", "blamp"]
INSTRUCTION_SETS = ["scalar", "portable", "avx2", "avx512", "neon"]
FLAGS = """--shaper --method --order --delay --oversample --filter --no-equalize --drive --bias
    --level --mix --ceiling --dc-cutoff --isa --keep-latency --format --shape --true-peak
    --bandwidth""".split()


@pytest.fixture
def files(tmp_path):
    return write(tmp_path / "in.wav", noise(300)), tmp_path / "out.wav"


def test_version():
    assert re.fullmatch(r"deburr \d+\.\d+\.\d+\n", succeed("--version").stdout)


@pytest.mark.parametrize("arguments", [["--help"], ["-h"], ["process", "in.wav", "--help"]])
def test_help_explains_every_flag(arguments):
    text = succeed(*arguments).stdout
    assert set(FLAGS) <= set(re.findall(r"^  (--[a-z-]+) +\S", text, re.M))


@pytest.mark.parametrize("command", ["process", "amp", "osc"])
def test_help_gives_each_numbers_default_and_the_range_that_is_enforced(command):
    text = succeed(command, "--help").stdout
    numbers = re.findall(r"^  (--[a-z-]+)(?:\[=| )(?:N|D|X|S|DB|HZ)\b(.*)\n(.*)", text, re.M)
    assert len(numbers) >= 5
    for flag, meaning, values in numbers:
        assert "(default " in meaning and re.match(r" {24}(over )?-?\d", values), flag
        if ends := re.fullmatch(r" +(\S+) to (\S+)", values):
            refusal = fail(command, f"{flag}=-9999", status=2)
            enforced = re.search(r"range: (\S+) to (\S+)", refusal).groups()
            assert list(map(float, enforced)) == list(map(float, ends.groups()))


def test_the_examples_in_the_help_run(tmp_path):
    examples = re.findall(r"^    deburr (.*)", succeed("--help").stdout, re.M)
    assert {example.split()[0] for example in examples} == {"process", "amp", "osc"}
    for name in ("4x12.wav", "cycle.wav"):
        write(tmp_path / name, noise(50, 1))
    for arguments in map(shlex.split, examples):
        if arguments[0] == "osc":
            succeed(*arguments, cwd=tmp_path)
            assert read(tmp_path / arguments[1]).any()
        else:
            write(tmp_path / arguments[1], noise(300))
            succeed(*arguments, cwd=tmp_path)
            assert read(tmp_path / arguments[2]).shape == (300, 2)


@pytest.mark.parametrize(
    "arguments, expected",
    [
        ([], "process, list"),
        (["proces"], "process, list"),
        (["process", "a.wav"], "too few"),
        (["process", "a.wav", "b.wav", "c.wav"], "too many"),
        (["list", "all"], "too many"),
        (["list", "--all"], "unknown option '--all'"),
    ],
)
def test_wrong_commands(arguments, expected):
    assert expected in fail(*arguments, status=2)


@pytest.mark.parametrize(
    "flags, names",
    [
        ("--shaper tan", SHAPERS),
        ("--method adda", METHODS),
        ("--filter fir", ["linear-phase", "low-latency"]),
        ("--isa sse", INSTRUCTION_SETS),
        ("--format pcm", ["pcm16", "pcm24", "float"]),
        ("--oversample 3", ["1", "2", "4", "8", "16", "32"]),
        ("--driv 3", FLAGS),
    ],
)
def test_a_wrong_name_lists_the_right_ones(files, flags, names):
    message = fail("process", *files, *flags.split(), status=2)
    assert set(names) <= set(message.strip().rsplit(": ", 1)[1].split(", "))


@pytest.mark.parametrize(
    "flag",
    [
        *(f"--drive={x}" for x in ["", "6dB", " 6", "1,5", "nan", "inf", "0x10", "1e999", "121"]),
        *("--order=1.5 --order=-1 --order=4 --order=4294967298 --oversample=0".split()),
        *("--mix=1.01 --ceiling=-999 --dc-cutoff=-1 --dc-cutoff=12001".split()),
        *("--level --keep-latency=no --auto-gain=2 --auto-gain= --bandwidth=-1 --shape=2".split()),
    ],
)
def test_a_bad_value_names_its_flag(files, flag):
    assert flag.split("=")[0] in fail("process", *files, flag, status=2)
    assert not files[1].exists()


@pytest.mark.parametrize("flag", ["--drive=120", "--level=120", "--ceiling=-120", "--ceiling=120"])
def test_the_ends_of_a_range_are_in_it(files, flag):
    assert run("process", *files, flag).returncode == 0


def test_spellings_of_one_command_agree(tmp_path):
    write(tmp_path / "-in.wav", noise(300), "FLOAT")
    succeed("process", "./-in.wav", "a.wav", "--drive", "-6", cwd=tmp_path)
    succeed("process", "--drive=-.6e1", "--", "-in.wav", "b.wav", cwd=tmp_path)
    succeed("process", "./-in.wav", "other.wav", cwd=tmp_path)
    a, b, other = ((tmp_path / f"{name}.wav").read_bytes() for name in ["a", "b", "other"])
    assert a == b != other


def test_list_describes_the_build():
    text = succeed("list").stdout
    for shaper in SHAPERS:
        assert re.search(rf"^  {shaper} +\S", text, re.M)
    assert re.search(r"^  adaa +orders 0, 1, 2, 3$", text, re.M)
    assert listed("factors") == ["1", "2", "4", "8", "16", "32"]


@pytest.mark.parametrize(
    "heading, flag, names",
    [
        ("instruction sets", "--isa", INSTRUCTION_SETS),
        ("filters", "--filter", ["linear-phase", "low-latency"]),
    ],
)
def test_exactly_what_is_listed_runs(files, heading, flag, names):
    working = [name for name in names if run("process", *files, flag, name).returncode == 0]
    assert working == listed(heading)


def test_exactly_the_listed_methods_run_without_an_order(files):
    flags = ["--shaper", "hardclip", "--oversample", "1", "--method"]
    working = [name for name in METHODS if run("process", *files, *flags, name).returncode == 0]
    assert working == re.findall(r"^  (\S+) +orders ", succeed("list").stdout, re.M)


def test_an_unavailable_instruction_set_lists_the_available(files):
    available = listed("instruction sets")
    missing = next(name for name in INSTRUCTION_SETS if name not in available)
    assert ", ".join(available) in fail("process", *files, "--isa", missing, status=2)


def test_a_failure_to_print_is_an_error():
    with open("/dev/full", "w") as full:
        result = subprocess.run([DEBURR, "list"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1 and "No space left" in result.stderr


def plain_clip_alias_figure():
    bins = np.arange(8193)
    audible = (bins * 44100 >= 20 * 16384) & (bins * 44100 <= 20000 * 16384)
    figures = []
    for periods in [373, 743, 1487, 1861, 2971, 3719]:
        tone = np.sin(2 * np.pi * periods * np.arange(16384) / 16384)
        power = np.abs(np.fft.rfft(np.clip(10 * tone, -1, 1))) ** 2
        harmonic = bins % periods == 0
        figures.append(power[audible & ~harmonic].sum() / power[audible & harmonic].sum())
    return 10 * np.log10(max(figures))


def power_below_the_sweep(path):
    """In dB of the total, late in the sweep, where anything under 5 kHz is an alias."""
    audio = read(path)[-16384:-8192, 0]
    power = np.abs(np.fft.rfft(audio * np.blackman(len(audio)))) ** 2
    return 10 * np.log10(power[np.fft.rfftfreq(len(audio), 1 / 44100) < 5000].sum() / power.sum())


def test_demo(tmp_path):
    text = succeed("demo", tmp_path / "new").stdout
    plain, smooth = map(float, re.findall(r"alias figure +(\S+) dB", text))
    assert plain == pytest.approx(plain_clip_alias_figure(), abs=0.06)
    assert smooth == pytest.approx(-73.9, abs=1.5)  # order 2 at 4x with ideal filters
    assert f"deburr_hardclip_adaa2_x4_{listed('instruction sets')[-1]}" in text
    assert re.search(r"speed +\d+\.\d+ ns", text)
    assert power_below_the_sweep(tmp_path / "new/sweep-plain.wav") > -25
    assert power_below_the_sweep(tmp_path / "new/sweep-deburr.wav") < -60
