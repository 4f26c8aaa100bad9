"""What was noticed in the input, and is worth telling: above all, why an answer is empty."""

from motifscan import messages
from motifscan.chunker.chunk import Layout
from motifscan.errors import warn
from motifscan.formats.sources import Source
from motifscan.requests.common import Request


class Remarks:
    def __init__(self, request: Request, sources: list[Source]) -> None:
        self._request, self._sources = request, sources
        self._first_in: dict[str, str] = {}  # each remark, and the first input that it is about
        self._has_records = False

    def see(self, layout: Layout) -> None:
        provenance = layout.provenance
        name = self._sources[provenance.source].name
        self._has_records |= len(layout.lengths) > 1
        if provenance.format:
            others = f", and so were the next {provenance.inputs - 1:,} inputs" * (
                provenance.inputs > 1
            )
            messages.detail(f"{name}: read as {provenance.format}{others}")
        for remark in sorted(provenance.remarks - self._first_in.keys()):
            self._first_in[remark] = name
            if remark == "gaps" and not self._request.degap:
                messages.note(f"{name}: it has gaps, which count as N; --degap drops them")
            elif remark == "note":
                warn(f"{name}: a record with a note such as 'Sequence unavailable' has no bases")

    def explain_empty_answer(self, is_circular: bool | None) -> bool:
        """Returns whether it knew a cause. `is_circular` is None if there is no --circular."""
        first_in = self._first_in
        if not self._has_records and not self._request.has_regions and self._sources:
            name = "standard input" if self._sources[0].name == "-" else self._sources[0].name
            cause = f"{name} is empty" if len(self._sources) == 1 else "all inputs are empty"
        elif "masked" in first_in and "unmasked" not in first_in:
            cause = "nearly all bases are in lower case, and --skip-masked hides them"
        elif "circular" in first_in and is_circular is False:
            cause = (
                f"{first_in['circular']} says that it is circular; to search across its "
                "origin, add --circular"
            )
        else:
            return False
        messages.note(f"nothing was found; {cause}")
        return True
