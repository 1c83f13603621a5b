"""Bundles: what is in them, and that they build and run. tests/foreign/ has the other targets."""

import re
import resource
import shlex
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hosting import HOST, bundle, compile_all, contents, generate
from support import ROOT, output_of, tool
from vendoring import STRICT, expect_to_run_here, tanh_bundle

from tools.library import Library, LibraryError, Setting, Shaper

SMALL = ("--shaper", "hardclip", "--orders", "1", "--factors", "1")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tanh_bundle(tmp_path_factory.mktemp("vendor"))


def test_runs_here_under_fast_math(folder, tmp_path):
    expect_to_run_here(f"clang -std=c99 {STRICT} -ffast-math -march=native", folder, tmp_path)


def test_stops_where_fast_math_cannot_be_undone(folder):
    command = [tool("clang"), "--target=arm-none-eabi", "-ffreestanding", "-ffast-math"]
    source = folder / "deburr_process.c"
    result = subprocess.run([*command, "-fsyntax-only", source], capture_output=True, text=True)
    assert result.returncode and "add -fno-fast-math" in result.stderr


def test_links_for_cortex_m7_in_16_kb(tmp_path):
    out = tmp_path / "bundle"
    bundle(out, *"--shaper tanh --orders 2 --factors 4 --isas scalar".split())
    compiler = f"arm-none-eabi-gcc -mcpu=cortex-m7 -mfloat-abi=hard -ffreestanding {STRICT}"
    objects = compile_all(compiler, out, tmp_path)
    flags = [*compiler.split(), f"-I{out}", "-nostdlib", "-Wl,-e,reset_handler"]
    host = (ROOT / "tests/hosts/firmware.c", ROOT / "tests/foreign/freestanding.c")
    output_of(*flags, *host, *objects, "-lgcc", "-o", tmp_path / "elf")
    text, data = output_of("arm-none-eabi-size", tmp_path / "elf").splitlines()[1].split()[:2]
    assert 4000 < int(text) + int(data) < 16384


FEATURE_PROBE = """
#include <deburr.h>
#include <stdio.h>
int main(void) {
    deburr_config config = deburr_config_default();
    config.shaper = "hardclip";
    config.order = config.oversample = 1;
    deburr_config switching = config, limiting = config;
    switching.max_oversample = 1;
    limiting.true_peak = true;
    deburr *d;
    if (deburr_create(&d, &config)) return 1;
    printf("%d %d %d", !deburr_size(NULL, &switching), !deburr_size(NULL, &limiting),
           !deburr_set(d, DEBURR_AUTO_GAIN, 1));
    float audio[] = {0.01f, 0.01f, 0.01f};
    deburr_set(d, DEBURR_DRIVE, 0.5f);
    deburr_process_mono(d, audio, audio, 3);
    printf(" %.3f", (double)audio[2]);
    deburr_destroy(d);
    return 0;
}
"""


@pytest.mark.parametrize(
    ("without", "printed", "absent"),
    [
        ("all", "0 0 0 0.005", "switch|auto_gain|gaussian|true_peak"),
        ("switch", "0 1 1 0.010", "switch"),
    ],
)
def test_leaves_features_out(tmp_path, without, printed, absent):
    out = tmp_path / "b"
    bundle(out, *SMALL, "--isas", "scalar", "--without", without)
    (tmp_path / "probe.c").write_text(FEATURE_PROBE)
    sources = [tmp_path / "probe.c", *out.glob("*.c")]
    output_of("cc", *STRICT.split(), "-O0", f"-I{out}", *sources, "-o", tmp_path / "probe")
    assert output_of(tmp_path / "probe") == printed
    assert not re.search(rf" [TR] deburr_({absent})", output_of("nm", tmp_path / "probe"))


@pytest.mark.parametrize("factors", ["1", "1,4"])
def test_narrow_bands_are_left_out_or_kept(tmp_path, factors):
    choice = f"--shaper hardclip --orders 2 --factors {factors} --filters linear-phase"
    bundle(tmp_path / "b", *choice.split(), "--isas", "scalar")
    narrow = Setting("hardclip", 2, int(factors[-1]), isa="scalar")
    narrow = replace(narrow, sample_rate=96000, bandwidth=20000)
    signal = np.random.default_rng(0).normal(size=300)
    for kept in (0, 1):
        to = tmp_path / str(kept)
        to.mkdir()
        flags = f"-DDEBURR_COMPACT=1 -DDEBURR_HAS_BANDWIDTH={kept}"
        objects = compile_all(f"cc -fPIC {STRICT} -O0 {flags}", tmp_path / "b", to)
        output_of("cc", "-shared", "-Wl,--no-undefined", *objects, "-o", to / "b.so")
        want = Shaper(Library(), narrow if kept else replace(narrow, bandwidth=0))(signal)
        assert np.array_equal(Shaper(Library(to / "b.so"), narrow)(signal), want)


def test_holds_only_what_was_chosen(tmp_path):
    report = bundle(tmp_path / "b", *SMALL, "--without", "bandwidth")
    assert re.search(r"hardclip adaa1: error \d\.\de-0[78], \d+ operations", report)
    files = contents(tmp_path / "b")
    assert files["LICENSE"] == (ROOT / "LICENSE").read_bytes()
    code = b"".join(data for name, data in files.items() if name != "deburr.h")
    assert b"<simde" not in code and b"_tanh_" not in code
    assert not [name for name in files if re.match("deburr_(tables_|methods_|chains)", name)]
    head = r"Shaper: +f\(x\) = .*Output: .*Form: .*Error: +\d.*Cost: +\d+ operations"
    assert re.search(head, files["deburr_shaper_hardclip_avx2.c"].decode(), re.S)
    objects = compile_all("cc -O2 -fPIC", tmp_path / "b", tmp_path)
    output_of("cc", "-shared", "-Wl,--no-undefined", *objects, "-o", tmp_path / "b.so")
    library = Library(tmp_path / "b.so")
    assert library.shapers == ["hardclip"]
    for setting, cause in (
        (Setting("hardclip", 2, 1), "order is not in this build"),
        (Setting("hardclip", 1, 2), "factor is not in this build"),
        (Setting("hardclip", 1, 1, "centered"), "method is not in this build"),
        (Setting("hardclip", 1, 1, isa="portable"), "not in this build"),
    ):
        with pytest.raises(LibraryError, match=cause):
            Shaper(library, setting)


def test_two_copies_live_in_one_program(tmp_path):
    objects = []
    for name, gain in (("one", 2), ("two", 3)):
        (tmp_path / "mine.toml").write_text(f'f = "{gain} * x"')
        out = tmp_path / name
        choice = "--orders 0 --factors 1 --oversampler --oscillators all --isas scalar".split()
        bundle(out, "--shaper", tmp_path / "mine.toml", "--prefix", name, *choice)
        shutil.copy(HOST, out / f"{name}.c")
        objects += compile_all(f"cc -O1 -I{out} -Dmain={name}", out, tmp_path)
    main = "int one(int, char **), two(int, char **);\n"
    main += "int main(int n, char **v) { return (v[1][0] == '1' ? one : two)(n - 1, v + 1); }"
    output_of("cc", *objects, "-xc", "-", "-o", tmp_path / "both", input=main)
    for copy, want in (("1", 8), ("2", 12)):
        command = [tmp_path / "both", copy, "mine", "0", "1", "auto"]
        result = subprocess.run(command, input=np.float32(1).tobytes(), capture_output=True)
        assert np.frombuffer(result.stdout, np.float32) == [want]


def test_the_record_makes_the_same_bytes(tmp_path):
    (tmp_path / "curve.csv").write_text("-1;-0,5\n0;0\n2;1\n")
    (tmp_path / "drawn.toml").write_text('points = "curve.csv"\ndescription = "\\"é\\""')
    out = tmp_path / "first"
    bundle(out, "--shaper", tmp_path / "drawn.toml", "cubic", "--orders", "1", "--factors", "2,1")
    record = (out / "BUNDLE.txt").read_text().replace("\\\n", "")
    arguments = shlex.split(re.search(r"deburr-gen bundle --out \.(.*)", record)[1])
    again = [str(out / word) if word.endswith(".toml") else word for word in arguments]
    bundle(tmp_path / "second", *again)
    assert contents(tmp_path / "second") == contents(out)


def test_replaces_its_own_files_only(tmp_path):
    bundle(tmp_path, *SMALL)
    (tmp_path / "notes.c").write_text("mine")
    before = contents(tmp_path)
    (tmp_path / "shapers/bad.toml").write_text('f = "1 / x"')
    assert generate("--out", tmp_path, *SMALL, "--shaper", tmp_path / "shapers/bad.toml").returncode
    (tmp_path / "shapers/bad.toml").unlink()

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    command = [sys.executable, "-B", "-m", "gen", "bundle", "--out", tmp_path, *SMALL, "--orders=0"]
    result = subprocess.run(command, capture_output=True, cwd=ROOT, preexec_fn=small_disk)
    assert result.returncode and b"too large" in result.stderr and b"Traceback" not in result.stderr
    assert contents(tmp_path) == before
    bundle(tmp_path, "--shaper", "halfrect", *SMALL[2:])
    after = contents(tmp_path)
    assert after["notes.c"] == b"mine" and not [n for n in after if re.search("hardclip.*c$", n)]


def test_leaves_a_strangers_file_alone(tmp_path):
    (tmp_path / "LICENSE").write_text("the host's")
    assert "LICENSE: is in the way" in generate("--out", tmp_path, *SMALL).stderr
    assert contents(tmp_path) == {"LICENSE": b"the host's"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--shaper tahn", "not one of algebraic"),
        ("--shaper tanh --factors 3", "'3' is not one of 1, 2, 4"),
        ("--shaper tanh --prefix 1;x", "letters, digits"),
    ],
)
def test_wrong_arguments(tmp_path, arguments, message):
    result = generate("--out", tmp_path / "out", *arguments.split())
    assert result.returncode and message in result.stderr and "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())
