"""Memeti and Pllana's K-mers CoEx: the automaton with guessed start states instead of overlap.

A lane may start in any state that the letter before it leads to. All of these are run until they
converge; from there one run serves for all. Then the lanes are joined, each one's last state being
the next one's true first, from which the few letters before the converging point are read again.
"""

from motifscan.alphabet import RANKS
from motifscan.kernels.aho_corasick import step, walk, walk_lanes
from motifscan.kernels.protocol import LANES
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import most


@kernel
def converge(codes: Span, first: int, table: Span, letters: Span, path: Span) -> int:
    """Letters after which all guesses have met the run from the root, whose states fill `path`."""
    path[0] = 0
    for taken in range(len(path) - 1):
        path[taken + 1] = step(table, path[taken], codes[first + taken])
    point, before = 0, RANKS[codes[first - 1]]
    for number in range(1, len(letters)):
        if letters[number] == before:
            state, taken = 8 * number, 0
            while state >> 3 != path[taken] >> 3:
                state = step(table, state, codes[first + taken])
                taken += 1
            point = most(point, taken)
    return point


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
    letters: Span,
    path: Span,
    states: Span,
    ranks: Span,
    out: Span,
) -> int:
    """As dfa.find. `path` is scratch, one longer than the longest seed."""
    sink = heads, outputs, seeds, begin, stop, out
    share = (end - begin) // LANES
    state = count = 0
    if share < len(path):  # too short to be sure of converging: one run does it all
        share = 0
    else:
        # With more states than a lane has letters, take the point by which all must have met.
        point = len(path) - 1 if len(letters) > share else 0
        for lane in range(1, 1 if point else LANES):
            point = most(point, converge(codes, begin + lane * share, table, letters, path))
        for lane in range(LANES):
            states[lane] = 0
            for at in range(begin + lane * share, begin + lane * share + point):
                states[lane] = step(table, states[lane], codes[at])
        count = walk_lanes(codes, begin, share, point, table, (states, ranks), sink)
        for lane in range(LANES):
            first = begin + lane * share
            count = walk(codes, first, first + point, table, state, sink, count)[1]
            state = states[lane]
    return walk(codes, begin + LANES * share, end, table, state, sink, count)[1]
