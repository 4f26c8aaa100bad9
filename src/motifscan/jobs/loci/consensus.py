"""The consensus of an allele's reads, by majority at each place of a draft."""

from collections import Counter
from collections.abc import Iterator

from rapidfuzz.distance import Levenshtein

_ROUNDS = 3
_Change = tuple[int, bool, bytes]  # a place, whether its base is replaced, and the new text


def consensus(draft: bytes, reads: list[bytes]) -> bytes:
    """The draft is changed only where more than half of the reads agree on the change."""
    for _ in range(_ROUNDS):
        draft, before = _polish(draft, reads) or draft, draft
        if draft == before:
            break
    return draft


def _changes(draft: bytes, read: bytes) -> Iterator[_Change]:
    """Each gap is moved as far left as it fits, so that reads agree on its place in a repeat."""
    free = 0
    for edit in Levenshtein.opcodes(draft, read, score_hint=len(draft) // 16):
        if edit.tag == "equal":
            continue
        start, end = edit.src_start, edit.src_end
        text = read[edit.dest_start : edit.dest_end]
        if edit.tag == "insert":
            while start > free and draft[start - 1] == text[-1]:
                start, text = start - 1, text[-1:] + text[:-1]
            end = start
            yield start, False, text
        else:
            while not text and start > free and draft[start - 1] == draft[end - 1]:
                start, end = start - 1, end - 1
            for index in range(end - start):
                yield start + index, True, text[index : index + 1]
        free = end


def _polish(draft: bytes, reads: list[bytes]) -> bytes:
    changes = Counter(change for read in reads for change in set(_changes(draft, read)))
    parts, done = list[bytes](), 0
    for place, replaces, text in sorted(
        key for key, count in changes.items() if 2 * count > len(reads)
    ):
        parts += draft[done:place], text
        done = place + replaces
    return b"".join([*parts, draft[done:]])
