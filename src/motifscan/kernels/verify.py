"""From any engine's candidates to hits: every length that matches, with its fewest mismatches."""

from motifscan.alphabet import OPTIONAL, STRICT
from motifscan.kernels.hits import pack
from motifscan.kernels.protocol import FULL, PROBE_BITS
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import equal, load, load_word, nonzero, splat
from motifscan.kernels.toolkit.words import least, low_bits, popcount, trailing_zeros

TOO_MANY = 1 << 20
EACH_BYTE = 0x0101010101010101


@kernel
def mismatches_of(
    codes: Span, at: int, positions: Span, first: int, length: int, allowed: int
) -> int:
    """Above `allowed`, only some number that is."""
    count = done = 0
    while done < length and count <= allowed:
        text, pattern = load(codes, at + done), load(positions, first + done)
        inside = low_bits(length - done)
        wrong = nonzero((text | pattern) ^ pattern) & inside
        if ~nonzero(text) & inside | wrong & nonzero(pattern & splat(STRICT)):
            return TOO_MANY
        count += popcount(wrong)
        done += 64
    return count


@kernel
def stretch_end(positions: Span, at: int, end: int) -> int:
    """Where the required positions from `at` end, or the optional ones of one class."""
    position, taken = positions[at], 64
    while taken == 64 and at < end:
        pattern = load(positions, at)
        optional = nonzero(pattern & splat(OPTIONAL))
        taken = trailing_zeros(~equal(pattern, position) if position & OPTIONAL else optional)
        at += taken
    return least(at, end)


@kernel
def cross_gap(
    codes: Span, start: int, position: int, gap: int, low: int, high: int, costs: Span, queue: Span
) -> int:
    """Let lengths `low` to `high` take up to `gap` more letters. Returns the new highest.

    A minimum over a sliding window; `queue` holds the pairs (length, cost) that may yet be it.
    """
    front = back = spent = 0
    for length in range(low, high + gap + 1):
        if length > low:
            letter = codes[start + length - 1]
            if not letter:
                return length - 1
            spent += letter | position != position
        if length <= high:
            while back > front and queue[back - 1] >= costs[length] - spent:
                back -= 2
            queue[back], queue[back + 1] = length, costs[length] - spent
            back += 2
        if queue[front] < length - gap:
            front += 2
        costs[length] = queue[front + 1] + spent
    return high + gap


@kernel
def fits_word(text: int, pattern: int, inside: int) -> bool:
    """For up to eight exact letters. `inside` has the lowest bit of each of their bytes."""
    is_letter = text + 15 * EACH_BYTE >> 4
    return not (text & ~pattern & 15 * inside | ~is_letter & inside)


@kernel
def verify(
    codes: Span,
    begin: int,
    candidates: Span,
    positions: Span,
    ends: Span,
    ranks: Span,
    allowed: int,
    shifts: Span,
    costs: Span,
    queue: Span,
    keys: Span,
) -> int:
    """Write a key (see hits.py) for each hit.

    costs[n], for n from `low` to `high`, is the fewest mismatches with which the probe so far
    matches n letters. `costs` needs span + 1 words, `queue` twice that.
    """
    count, short, start_shift = 0, -1, shifts[2]
    word = inside = key = 0
    for index in range(len(candidates)):
        start, probe = candidates[index] >> PROBE_BITS, candidates[index] & (1 << PROBE_BITS) - 1
        # Only a short probe has dense hits, and its candidates mostly come in a row.
        if probe == short and count < len(keys):
            keys[count] = start - begin << start_shift | key
            count += fits_word(load_word(codes, start), word, inside)
            continue
        at, end = ends[probe], ends[probe + 1]
        low = high = costs[0] = 0
        if stretch_end(positions, at, end) == end:  # no gap, which is the usual case
            low = high = end - at
            if low <= 8 and not allowed:
                short, key = probe, pack(shifts, 0, low, ranks[probe], 0)
                word, inside = load_word(positions, at), EACH_BYTE & low_bits(8 * low)
            costs[low], at = mismatches_of(codes, start, positions, at, low, allowed), end
        while at < end and low <= high:
            size = stretch_end(positions, at, end) - at
            if positions[at] & OPTIONAL:
                high = cross_gap(codes, start, positions[at], size, low, high, costs, queue)
            else:
                length, shortest, longest = high, TOO_MANY, -1
                while length >= low:
                    cost = costs[length]
                    cost += mismatches_of(
                        codes, start + length, positions, at, size, allowed - cost
                    )
                    costs[length + size] = cost
                    if cost <= allowed:
                        shortest = length + size
                        longest = shortest if longest < 0 else longest
                    length -= 1
                low, high = shortest, longest
            at += size
        while low <= high:
            if costs[low] <= allowed:
                if count == len(keys):
                    return FULL
                keys[count] = pack(shifts, start - begin, low, ranks[probe], costs[low])
                count += 1
            low += 1
    return count
