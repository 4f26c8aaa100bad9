"""From candidates to hits, for the patterns that are automata (see patterns/automata.py)."""

from motifscan.kernels.hits import pack
from motifscan.kernels.protocol import ACCEPT, FULL, PROBE_BITS
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least

UNREACHED = 1 << 20


@kernel
def reach(state: int, cost: int, follows: tuple, costs: Span, queue: Span, size: int) -> int:
    """Queue the states that follow this one, each once and with its lowest cost."""
    ends, lists = follows
    for at in range(ends[state], ends[state + 1]):
        following = lists[at]
        if costs[following] == UNREACHED and following != ACCEPT:
            queue[size] = following
            size += 1
        costs[following] = least(costs[following], cost)
    return size


@kernel
def verify(
    codes: Span,
    begin: int,
    candidates: Span,
    entries: Span,
    ranks: Span,
    classes: Span,
    ends: Span,
    lists: Span,
    span: int,
    allowed: int,
    shifts: Span,
    costs: Span,
    queue: Span,
    active: Span,
    keys: Span,
) -> int:
    """Write a key (see hits.py) for each length that matches, with its fewest mismatches.

    `costs` and `queue` need a word for each state, and `active` two.
    """
    count = 0
    for state in range(len(costs)):
        costs[state] = UNREACHED
    for index in range(len(candidates)):
        start, probe = candidates[index] >> PROBE_BITS, candidates[index] & (1 << PROBE_BITS) - 1
        size, length = reach(entries[probe], 0, (ends, lists), costs, queue, 0), 0
        while size:
            live, size = size, 0
            for place in range(live):
                active[2 * place], active[2 * place + 1] = queue[place], costs[queue[place]]
                costs[queue[place]] = UNREACHED
            code = codes[start + length]
            for place in range(live if code and length < span else 0):
                state = active[2 * place]
                cost = active[2 * place + 1] + (code | classes[state] != classes[state])
                if cost <= allowed:
                    size = reach(state, cost, (ends, lists), costs, queue, size)
            length += 1
            if costs[ACCEPT] != UNREACHED:
                if count == len(keys):
                    return FULL
                keys[count] = pack(shifts, start - begin, length, ranks[probe], costs[ACCEPT])
                count += 1
                costs[ACCEPT] = UNREACHED
    return count
