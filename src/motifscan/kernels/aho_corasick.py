"""A dense Aho-Corasick automaton over A, C, G, T, with every failure transition resolved.

A state is its row's place in `table`, times two, plus one if a seed ends there: 8 * number + flag.
`heads[number]` starts a list of those seeds, as pairs (row of seed, next pair) in `outputs`; 0 ends
a list. An ambiguous text letter is read as one of its bases: no hit is lost, and verifying drops
the false ones.
"""

from motifscan.alphabet import RANKS, N
from motifscan.kernels.protocol import (
    FULL,
    LANES,
    SEED_COLUMNS,
    SEED_FIRST,
    SEED_LENGTH,
    SEED_WORDS,
)
from motifscan.kernels.seeds import report
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import constant_lookup, load, store
from motifscan.kernels.toolkit.words import least, popcount, quotient

rank_of = constant_lookup(RANKS.tolist())


@kernel
def build(
    positions: Span, seeds: Span, table: Span, heads: Span, outputs: Span, letters: Span, work: Span
) -> int:
    """Fill the zeroed arrays; `letters` gets the rank that leads to each state. Returns the states.

    `work` holds two numbers a state: the breadth-first queue and the failure links.
    """
    states, pair = 1, 2
    for row in range(0, len(seeds), SEED_COLUMNS):
        first = seeds[row + SEED_FIRST]
        for word in range(seeds[row + SEED_WORDS]):
            state, digits = 0, word
            for at in range(first, first + seeds[row + SEED_LENGTH]):
                bases = positions[at] & N
                rest = quotient(digits, popcount(bases)) if digits else 0
                for _ in range(digits - rest * popcount(bases)):
                    bases &= bases - 1
                rank, digits = RANKS[bases & -bases], rest
                if not table[4 * state + rank]:
                    table[4 * state + rank], letters[states] = states, rank
                    states += 1
                state = table[4 * state + rank]
            outputs[pair], outputs[pair + 1], heads[state] = row, heads[state], pair
            pair += 2
    queued = 1
    for turn in range(states):
        state, failure = work[2 * turn], work[2 * turn + 1]
        for rank in range(4):
            child = table[4 * state + rank]
            fallback = table[4 * failure + rank] if state else 0
            if not child:
                table[4 * state + rank] = fallback
                continue
            work[2 * queued], work[2 * queued + 1] = child, fallback >> 3
            queued += 1
            pair = heads[child]
            if pair:
                while outputs[pair + 1]:
                    pair = outputs[pair + 1]
                outputs[pair + 1] = heads[fallback >> 3]
            elif fallback & 1:
                heads[child] = heads[fallback >> 3]
            table[4 * state + rank] = 8 * child + (heads[child] != 0)
    return states


@kernel
def step(table: Span, state: int, code: int) -> int:
    return table[(state >> 1) + RANKS[code]]


@kernel
def accept(sink: tuple, state: int, last: int, count: int) -> int:
    """Report the seeds that end at `last`. `sink` is (heads, outputs, seeds, begin, stop, out)."""
    heads, outputs, seeds, begin, stop, out = sink
    pair = heads[state >> 3]
    while pair:
        row = outputs[pair]
        count = report(seeds, row, last + 1 - seeds[row + SEED_LENGTH], begin, stop, out, count)
        pair = outputs[pair + 1]
    return count


@kernel
def walk(
    codes: Span, first: int, stop: int, table: Span, state: int, sink: tuple, count: int
) -> tuple[int, int]:
    for at in range(first, stop):
        state = step(table, state, codes[at])
        if state & 1:
            count = accept(sink, state, at, count)
    return state, count


@kernel
def walk_lanes(
    codes: Span, first: int, share: int, skipped: int, table: Span, lanes: tuple, sink: tuple
) -> int:
    """Walk LANES stretches of `share` codes in step, so that their waits for the table overlap.

    `lanes` is (states, 64 bytes a lane for its next ranks). Each starts `skipped` codes in, from
    its entry in `states`, and leaves its last state there.
    """
    states, ranks = lanes
    count = 0
    for origin in range(first + skipped, first + share, 64):
        for lane in range(LANES):
            store(ranks, 64 * lane, rank_of(load(codes, origin + lane * share)))
        for at in range(least(64, first + share - origin)):
            flags = 0
            for lane in range(LANES):
                state = states[lane] = table[(states[lane] >> 1) + ranks[64 * lane + at]]
                flags |= state
            if flags & 1:
                for lane in range(LANES):
                    if states[lane] & 1:
                        count = accept(sink, states[lane], origin + at + lane * share, count)
                if count == FULL:
                    return FULL
    return count
