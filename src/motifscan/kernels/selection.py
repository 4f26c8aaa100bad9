"""Choose among rows that come in the order of their starts."""

from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span


@kernel
def without_overlaps(
    records: Span, kinds: Span, starts: Span, ends: Span, latest: Span, kept: Span
) -> int:
    """The numbers of the rows that start at or after the end of the last one kept of their kind.

    `latest` lasts from call to call, two words a kind: the record and end of that row.
    """
    count = 0
    for row in range(len(starts)):
        slot = 2 * kinds[row]
        if latest[slot] != records[row] or latest[slot + 1] <= starts[row]:
            latest[slot], latest[slot + 1] = records[row], ends[row]
            kept[count] = row
            count += 1
    return count
