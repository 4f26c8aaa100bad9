"""Copy many ranges of bytes at once."""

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
