"""The C checks on CPUs that this machine is not: NEON, AVX-512, and x86 from before AVX2."""

import functools
import os
import platform
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import BUILD, output_of, tool

from tools.bench import neon as neon_estimates
from tools.library import Library

NATIVE = (str(BUILD / "checks"),)
SHARDS = min(os.cpu_count() or 1, 8)

Command = tuple[str, ...]


def run(command: Command, *options: str) -> list[str]:
    return output_of(*command, *options).splitlines()


def run_sharded(command: Command, *options: str) -> list[str]:
    def run_shard(shard: int) -> list[str]:
        return run(command, *options, "--shard", f"{shard}/{SHARDS}")

    with ThreadPoolExecutor(SHARDS) as pool:
        return [line for lines in pool.map(run_shard, range(SHARDS)) for line in lines]


def values(lines: list[str], key: str) -> list[str]:
    """The second word of each line whose first word is `key`."""
    return [line.split()[1] for line in lines if line.startswith(key + " ")]


def trials(lines: list[str], check: str) -> int:
    return sum(map(int, values(lines, check)))


@functools.cache
def digests(command: Command, isa: str) -> dict[str, str]:
    lines = run_sharded(command, "--digests", "--brief", "--isa", isa)
    return {kernel: digest for kernel, digest in map(str.split, lines)}


@pytest.fixture(scope="module")
def neon() -> Command:
    if platform.machine() in ("aarch64", "arm64"):
        pytest.skip("neon runs natively here, in the Criterion suite")
    checks = BUILD / "aarch64" / "checks"
    if not checks.exists() and not shutil.which("aarch64-linux-gnu-gcc"):
        pytest.skip("neon needs aarch64-linux-gnu-gcc")
    return (tool("qemu-aarch64"), str(checks))


@pytest.fixture(scope="module")
def avx512() -> Command:
    """The hardware where it is there, and else the emulation."""
    if "avx512" in values(run(NATIVE, "--variants"), "runs"):
        if not os.environ.get("DEBURR_EMULATE_AVX512"):
            return NATIVE
    checks = BUILD / "emulated" / "checks"
    if not checks.exists():
        pytest.skip("emulating avx512 needs an x86-64 machine with SIMDe")
    return (str(checks),)


@pytest.fixture(scope="module")
def kernel_count() -> int:
    others = ("oscillator/", "curve/")
    count = sum(not name.startswith(others) for name in digests(NATIVE, "auto"))
    assert count > 0
    return count


def test_neon_passes_the_checks(neon: Command, kernel_count: int) -> None:
    lines = run_sharded(neon, "--brief", "--isa", "neon")
    assert all(name.endswith("_neon") for name in values(lines, "default"))
    assert trials(lines, "dispatch") == kernel_count


def test_emulated_avx512_passes_the_checks(avx512: Command, kernel_count: int) -> None:
    if avx512 == NATIVE:
        pytest.skip("avx512 runs natively here, in the Criterion suite")
    lines = run_sharded(avx512, "--brief", "--isa", "avx512")
    assert trials(lines, "dispatch") == kernel_count
    for isa in {"avx2", "avx512"} & set(values(run(NATIVE, "--variants"), "runs")):
        assert digests(avx512, "avx512") == digests(NATIVE, isa)


@pytest.mark.parametrize("isa", ["avx2", "avx512"])
def test_neon_makes_the_same_bits(neon: Command, isa: str, request: pytest.FixtureRequest) -> None:
    command = request.getfixturevalue("avx512") if isa == "avx512" else NATIVE
    if isa not in values(run(command, "--variants"), "runs"):
        pytest.skip(f"{isa} does not run on this machine")
    native, emulated = digests(command, isa), digests(neon, "neon")
    assert native.keys() == emulated.keys()
    # Each kernel has its own input, so equal digests would mean that they hash no audio.
    assert len(set(native.values())) == len(native) > 0
    differing = [kernel for kernel in native if native[kernel] != emulated[kernel]]
    assert not differing, f"{len(differing)} of {len(native)} kernels differ: {differing[:20]}"


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the x86 variants are not built here")
@pytest.mark.parametrize(
    ("cpu", "widest"),
    [
        ("core2duo", "portable"),
        ("Nehalem", "portable"),
        ("SandyBridge", "portable"),
        ("Haswell", "avx2"),
        ("Haswell,-xsave", "portable"),
        ("Haswell,-fma", "portable"),
    ],
)
def test_dispatch(cpu: str, widest: str, kernel_count: int) -> None:
    command = (tool("qemu-x86_64"), "-cpu", cpu, *NATIVE)
    lines = run_sharded(command, "--brief", "--only", "dispatch")
    assert set(values(lines, "runs")) == {"scalar", "portable", widest}
    assert set(values(lines, "default")) == {f"deburr_tanh_adaa2_x4_{widest}"}
    assert trials(lines, "dispatch") == kernel_count
    # Forcing a variant that the CPU lacks must be an error, and the right one.
    for check in ("detection", "bad-configs"):
        assert trials(run(command, "--only", check), check) == 1


def test_the_benchmark_finds_neons_inner_loops(neon: Command) -> None:
    tool("llvm-mca")
    (table,) = neon_estimates.estimates(Library())
    assert len(table.rows) == len(neon_estimates.LOOPS)
    assert all(0 < row[core] < 200 for row in table.rows for core in neon_estimates.CORES)
