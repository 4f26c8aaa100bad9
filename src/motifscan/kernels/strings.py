"""Copy many ranges of bytes at once."""

from motifscan.alphabet import CODE_LETTERS
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import load_within, store


@kernel
def gather(source: Span, firsts: Span, ends: Span, out: Span) -> int:
    """out[ends[i]:ends[i + 1]] gets the bytes of `source` from firsts[i] on.

    `out` needs 64 bytes of slack, and `source` none.
    """
    for index in range(len(firsts)):
        shift = firsts[index] - ends[index]
        for at in range(ends[index], ends[index + 1], 64):
            store(out, at, load_within(source, at + shift))
    return 0


@kernel
def spell(
    codes: Span, origins: Span, lengths: Span, firsts: Span, minus: Span, ends: Span, text: Span
) -> int:
    """text[ends[i]:ends[i + 1]] gets the letters from base firsts[i] of a record, on either strand.

    The record is lengths[i] codes from origins[i]. Past its end it starts again, as a circle does.
    """
    for row in range(len(firsts)):
        base, other = firsts[row], 16 * minus[row]
        for index in range(ends[row + 1] - ends[row]):
            at = ends[row + 1] - 1 - index if other else ends[row] + index
            text[at] = CODE_LETTERS[codes[origins[row] + base] + other]
            base = base + 1 if base + 1 < lengths[row] else 0
    return 0
