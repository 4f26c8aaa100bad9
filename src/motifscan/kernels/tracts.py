"""Tracts: runs of one kind with short gaps between them, and their structure in words."""

from motifscan.alphabet import CODE_LETTERS
from motifscan.kernels.protocol import (
    COPIES,
    KIND,
    LAST_RUN,
    LONGEST,
    NOTE,
    RUN_COLUMNS,
    SEGMENT,
    START,
    STOP,
    TRACT_COLUMNS,
)
from motifscan.kernels.rendering import put_integer
from motifscan.kernels.runs import copies_in
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.words import least, most, quotient

OPENING, CLOSING = b"()"


@kernel
def excerpt(codes: Span, origins: Span, runs: Span, gap: int, letters: Span) -> int:
    """Copy what the runs and the gaps after them cover, once. NOTE gets the place of STOP in it."""
    size = copied = 0
    for row in range(0, len(runs), RUN_COLUMNS):
        origin = origins[runs[row + SEGMENT]]
        copied = most(copied, origin + runs[row + START])
        stop = origin + runs[row + STOP]
        runs[row + NOTE] = size + stop - copied
        while copied < least(stop + gap, len(codes)):
            letters[size] = codes[copied]
            size, copied = size + 1, copied + 1
    return size


@kernel
def link(
    runs: Span, kinds: Span, gap: int, heads: Span, chain: Span, links: Span, tracts: Span
) -> int:
    """Each run joins the earliest tract of its kind that ends at most `gap` before it.

    `links` gets three words a run: its tract, and the runs before and after it, or -1. `heads`,
    which starts as -1, and `chain` list for each kind the tracts that can still grow, latest first.
    """
    count = 0
    for run in range(quotient(len(runs), RUN_COLUMNS)):
        row = run * RUN_COLUMNS
        kind, start = runs[row + KIND], runs[row + START]
        chosen, later, tract = -1, -1, heads[kind]
        while tract >= 0:
            at = tract * TRACT_COLUMNS
            if tracts[at + SEGMENT] == runs[row + SEGMENT] and start - tracts[at + STOP] <= gap:
                later = tract
                chosen = tract if tracts[at + STOP] <= start else chosen
            elif later < 0:
                heads[kind] = chain[tract]
            else:
                chain[later] = chain[tract]
            tract = chain[tract]
        if chosen < 0:
            chosen, count = count, count + 1
            chain[chosen], heads[kind] = heads[kind], chosen
            at = chosen * TRACT_COLUMNS
            tracts[at + SEGMENT], tracts[at + KIND] = runs[row + SEGMENT], kind
            tracts[at + START], tracts[at + NOTE] = start, run
            tracts[at + COPIES], tracts[at + LONGEST], tracts[at + LAST_RUN] = 0, 0, -1
        at, copies = chosen * TRACT_COLUMNS, copies_in(runs, row, kinds)
        before = tracts[at + LAST_RUN]
        links[3 * run], links[3 * run + 1], links[3 * run + 2] = chosen, before, -1
        if before >= 0:
            links[3 * before + 2] = run
        tracts[at + STOP], tracts[at + LAST_RUN] = runs[row + STOP], run
        tracts[at + COPIES] += copies
        tracts[at + LONGEST] = most(tracts[at + LONGEST], copies)
    return count


@kernel
def describe(
    tracts: Span,
    runs: Span,
    links: Span,
    kinds: Span,
    letters: Span,
    units: Span,
    unit_ends: Span,
    text: Span,
    ends: Span,
) -> int:
    """Each tract as (CAG)19CAA(CAG)1, read in its own direction."""
    size = ends[0] = 0
    for tract in range(len(ends) - 1):
        at = tract * TRACT_COLUMNS
        unit, minus = tracts[at + KIND] >> 1, tracts[at + KIND] & 1
        run = tracts[at + LAST_RUN] if minus else tracts[at + NOTE]
        while run >= 0:
            text[size] = OPENING
            for letter in range(unit_ends[unit], unit_ends[unit + 1]):
                size += 1
                text[size] = units[letter]
            text[size + 1] = CLOSING
            size = put_integer(text, size + 2, copies_in(runs, run * RUN_COLUMNS, kinds))
            following = links[3 * run + 2 - minus]
            if following >= 0:
                left, right = (
                    least(run, following) * RUN_COLUMNS,
                    most(run, following) * RUN_COLUMNS,
                )
                first, length = runs[left + NOTE], runs[right + START] - runs[left + STOP]
                for index in range(length):
                    code = letters[first + (length - 1 - index if minus else index)]
                    text[size + index] = CODE_LETTERS[code + 16 * minus]
                size += length
            run = following
        ends[tract + 1] = size
    return size
