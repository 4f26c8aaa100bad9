"""The automaton with overlap: each lane first reads the letters before it, to learn its state."""

from motifscan.kernels.aho_corasick import step, walk, walk_lanes
from motifscan.kernels.protocol import LANES
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import most


@kernel
def find(
    codes: Span,
    begin: int,
    stop: int,
    end: int,
    table: Span,
    heads: Span,
    outputs: Span,
    seeds: Span,
    depth: int,
    states: Span,
    ranks: Span,
    out: Span,
) -> int:
    """Read codes[begin:end] for the candidates that start before `stop`."""
    sink = heads, outputs, seeds, begin, stop, out
    share = (end - begin) // LANES
    for lane in range(LANES):
        states[lane] = 0
        for at in range(most(begin + lane * share - depth, begin), begin + lane * share):
            states[lane] = step(table, states[lane], codes[at])
    count = walk_lanes(codes, begin, share, 0, table, (states, ranks), sink)
    return walk(codes, begin + LANES * share, end, table, states[LANES - 1], sink, count)[1]
