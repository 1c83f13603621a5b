"""Prints a FIR stage for a single frame, with the sums of fir.py and so with the same bits.

A vector along time would hold one useful lane. A short filter therefore takes its samples singly,
and a long one gives each of its groups a lane.

The newest sample of a branch has only just been stored, and a load of it together with older ones
would wait until that store has reached the cache. So it stays out of the vectors: it is the last
product of the last group, and is added singly."""

from itertools import product

from .fir import GROUPS, Block, Fir, Term, stores
from .isas import Isa

# Short filters beyond these would gain little for their code. They run as in any other block.
_HIGHEST_RATE = 4
_MOST_MULTIPLIES = 40


def has_one_frame(fir: Fir, isa: Isa) -> bool:
    rate = max(fir.inputs, len(fir.outputs))
    small = rate <= _HIGHEST_RATE and fir.multiplies <= _MOST_MULTIPLIES
    # A set that never shifts lanes has a pass for one vector that is as short.
    return isa.width > 1 and (fir.is_long or (small and isa.shuffle_block > 0))


def one_frame(fir: Fir, isa: Isa) -> list[str]:
    """The body of a deburr_fir. Every lane of y{o}_0 becomes output o."""
    block = Block(isa.width, False)
    if fir.is_long:
        _in_groups(fir, block)
    else:
        _singly(fir, block)
    places = {f"y{o}_0": f"{o} * DEBURR_STRIDE" for o in range(len(fir.outputs))}
    return block.lines + stores(places, isa.width)


def _place(term: Term, older: int = 0) -> str:
    return f"{term.branch} * DEBURR_STRIDE - {term.lag + older}"


def _accumulate(fir: Fir, block: Block, total: str, first: bool, term: Term) -> None:
    block.accumulate(total, first, fir.tap(term), block.once(f"v_set(in[{_place(term)}])"))


def _singly(fir: Fir, block: Block) -> None:
    """The sums advance side by side, and end together."""
    outputs = range(len(fir.outputs))
    sums = {f"y{o}_{s}": terms for o in outputs for s, terms in enumerate(fir.sums(o))}
    for left in range(max(map(len, sums.values())), 0, -1):
        for total, terms in sums.items():
            if left <= len(terms):
                _accumulate(fir, block, total, left == len(terms), terms[-left])
    block.lines += [f"y{o}_0 = v_add(y{o}_0, y{o}_1);" for o in outputs if f"y{o}_1" in sums]


def _in_groups(fir: Fir, block: Block) -> None:
    """parts[r] has the sums of the groups of run r, and after them the last vector of those as it
    was a step earlier, which has the last group without the newest sample."""
    lanes = min(block.width, GROUPS)
    load = "v_load({})" if lanes == block.width else f"v_load_part({{}}, {lanes})"
    outputs = range(len(fir.outputs))
    runs = [(o, run) for o in outputs for run in fir.runs(o)[0]]
    earlier = max(block.width, GROUPS)
    size = earlier + block.width
    block.lines.append(f"DEBURR_ALIGNED float parts[{len(runs) * size}];")
    for step in range(0, max(len(run) for _, run in runs), GROUPS):
        for (r, (_, run)), lane in product(enumerate(runs), range(0, GROUPS, lanes)):
            if step >= len(run):
                continue
            term, part = run[step + lane], f"part{r}_{lane}"
            has_newest = term is run[-lanes]
            x = block.once(load.format(f"in + {_place(term, has_newest)}"))
            if has_newest:
                block.lines.append(f"v_store(parts + {r * size + earlier}, {part});")
                x = block.once(f"V_SHIFT({x}, {x}, W - 1)")
            pair = f"{load.format(f'taps + {fir.tap(term)}')}, {x}"
            block.lines.append(
                f"{part} = v_fma({pair}, {part});" if step else f"vf {part} = v_mul({pair});"
            )
            if step + GROUPS == len(run):
                block.lines.append(f"v_store(parts + {r * size + lane}, {part});")
    for o in outputs:
        rest = fir.runs(o)[1]
        block.lines += [] if rest else [f"vf y{o}_0 = v_set(-0.0f);"]
        for term in rest:
            _accumulate(fir, block, f"y{o}_0", term is rest[0], term)
    block.lines.append("const float *sums = v_unknown(parts); /* or shuffles replace the loads */")
    for r, (o, run) in enumerate(runs):
        block.lines.append(f"vf last{r} = v_set(sums[{r * size + earlier + lanes - 1}]);")
        _accumulate(fir, block, f"last{r}", False, run[-1])
        groups = [f"v_set(sums[{r * size + group}])" for group in range(GROUPS - 1)]
        block.lines += [f"y{o}_0 = v_add(y{o}_0, {group});" for group in (*groups, f"last{r}")]
