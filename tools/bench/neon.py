"""NEON's inner loops, read from the cross-compiled assembly. Cycles are llvm-mca's estimates.

Its models are rough, the Apple M1's most of all."""

import re
import subprocess
from collections.abc import Iterator
from functools import cache

from ..library import BUILD, Library
from ..report import Table

CORES = ("cortex-a55", "cortex-a57", "apple-m1")
# A function, and the file that it is in.
LOOPS = [
    ("hardclip_adaa1_x1", "shaper_hardclip"),
    ("hardclip_adaa2_x1", "shaper_hardclip"),
    ("hardclip_adaa2_phases", "shaper_hardclip"),
    ("tanh_adaa1_x1", "shaper_tanh"),
    ("tanh_adaa2_x1", "shaper_tanh"),
    ("tanh_adaa2_phases", "shaper_tanh"),
    ("halfband135_1to2", "filters"),
    ("fir17_2to4", "filters"),
    ("fir17_4to2", "filters"),
]
Line = tuple[int, str]


@cache
def _listing(source: str) -> str:
    path = BUILD / f"aarch64/obj/gen/{source}_neon.c.o"
    command = ["aarch64-linux-gnu-objdump", "-d", "--no-show-raw-insn", str(path)]
    return subprocess.check_output(command, text=True)


def _target(text: str) -> int | None:
    match = re.match(r"(?:b|b\.\w+|cbn?z|tbn?z)\s.*?\b([0-9a-f]+) <", text)
    return int(match[1], 16) if match else None


def _cycle(code: list[Line], start: int) -> list[str]:
    """The shortest way from an instruction back to itself: so without a glide or a part vector."""
    index = {address: i for i, (address, _) in enumerate(code)}
    paths, seen = [[start]], set()
    for path in paths:
        text = code[path[-1]][1]
        steps = [] if re.match(r"(b|ret)\b(?!\.)", text) else [path[-1] + 1]
        steps += [index[target]] if (target := _target(text)) in index else []
        if start in steps:
            return [code[i][1] for i in path]
        paths += [[*path, step] for step in steps if step not in seen and step < len(code)]
        seen.update(steps)
    return []


def _inner_loops(function: str, source: str) -> list[list[str]]:
    """The busiest, and before it the one that takes the roots, if that is a pass of its own."""
    # gcc may split a function's body off, as NAME.part.0.
    parts = rf"<deburr_{function}_neon(?:\.part\.\d+)?>:\n((?:.+\n)+)"
    body = "".join(re.findall(parts, _listing(source)))
    code = [(int(a, 16), text) for a, text in re.findall(r"^ *(\w+):\t([^/\n]*)", body, re.M)]
    loops = [
        _cycle(code, i) for i, (_, text) in enumerate(code) if text.startswith(("fml", "fdiv"))
    ]
    if "halfband" in function:  # the loop over groups, not the one around it
        loops = [loop for loop in loops if not any(text.startswith("st") for text in loop)]
    busiest = max(loops, key=lambda loop: sum(text.startswith("f") for text in loop))
    roots = [_cycle(code, i) for i, (_, text) in enumerate(code) if text.startswith("fsqrt")]
    return (
        [busiest]
        if "fsqrt" in "".join(busiest) or not any(roots)
        else [max(roots, key=len), busiest]
    )


def _cycles(loop: list[str], core: str) -> float:
    text = "\n".join(line for line in loop if _target(line) is None and not line.startswith("adrp"))
    command = ["llvm-mca", "-mtriple=aarch64", f"-mcpu={core}", "-iterations=100"]
    output = subprocess.run(command, input=text, text=True, capture_output=True, check=True).stdout
    return int(output.split("Total Cycles:")[1].split()[0]) / 100


def _stacked(loop: list[str]) -> list[str]:
    return [line for line in loop if re.match(r"(ld|st)\w*\s+[qvd]\d.*\[sp", line)]


def _samples(loop: list[str]) -> float:
    if "fsqrt" in "".join(loop):
        return 4 * sum(line.startswith("fsqrt") for line in loop)
    stores = [line for line in loop if re.match(r"st\w*\s+q", line) and line not in _stacked(loop)]
    # A pass of the loop over groups does an eighth of the work on each vector that it adds to.
    vectors = sum(2 if line.startswith("stp") else 1 for line in stores)
    return 4 * (vectors or sum(line.startswith("fadd") for line in loop) / 8)


def estimates(_: Library) -> Iterator[Table]:
    table = Table("NEON inner loops: cycles an output sample, estimated by llvm-mca, not measured")
    for function, source in LOOPS:
        loops = _inner_loops(function, source)
        table.rows.append(
            {
                "loop": function,
                "spills and reloads": sum(len(_stacked(loop)) for loop in loops),
                **{core: sum(_cycles(x, core) / _samples(x) for x in loops) for core in CORES},
            }
        )
    yield table
