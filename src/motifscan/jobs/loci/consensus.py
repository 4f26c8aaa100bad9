"""The consensus of an allele's reads, by majority at each place of a draft."""

import re
from collections import Counter

import edlib

_ROUNDS = 3


def consensus(draft: bytes, reads: list[bytes]) -> bytes:
    """The draft is changed only where more than half of the reads agree on the change."""
    for _ in range(_ROUNDS):
        draft, before = _polish(draft, reads) or draft, draft
        if draft == before:
            break
    return draft


def _polish(draft: bytes, reads: list[bytes]) -> bytes:
    changes: Counter[tuple[int, bool, bytes]] = Counter()  # place, whether it is a base's, new text
    for read in reads:
        place = taken = 0
        cigar = edlib.align(read, draft, task="path")["cigar"]
        for digits, operation in re.findall(r"(\d+)(\D)", cigar):
            count = int(digits)
            if operation == "I":
                changes[place, False, read[taken : taken + count]] += 1
            elif operation != "=":
                for index in range(count):
                    base = read[taken + index : taken + index + 1] * (operation == "X")
                    changes[place + index, True, base] += 1
            place += count * (operation != "I")
            taken += count * (operation != "D")
    parts, done = list[bytes](), 0
    for place, replaces, text in sorted(
        key for key, count in changes.items() if 2 * count > len(reads)
    ):
        parts += draft[done:place], text
        done = place + replaces
    return b"".join([*parts, draft[done:]])
