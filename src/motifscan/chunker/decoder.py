"""Decode FASTA text, which may be cut at any two bytes, into a chunk of class codes."""

import numpy as np

from motifscan import limits
from motifscan.alphabet import PADDING, Array
from motifscan.charsets import to_utf8
from motifscan.chunker.chunk import NO_NAME, Chunk, Layout, Provenance
from motifscan.formats.fasta import LONG_HEADER, describe_bad_byte
from motifscan.kernels import protocol
from motifscan.kernels.protocol import (
    READ,
    WRITTEN,
)
from motifscan.native import Kernel
from motifscan.scratch import Scratch
from motifscan.strings import PackedStrings
from motifscan.structs import struct

_decode = Kernel("fasta.decode")
_NO_LIMIT = 1 << 62
_LEAD = 2 * PADDING  # the text starts this far ahead of the codes, which must never overtake it
_FIRST_RECORDS = 64


@struct
class Decoding:
    overlap: int = 0  # bases to see past the end of a chunk
    skip_masked: bool = False
    whole_names: bool = False  # not just a header's first word


class Decoder:
    """Decodes the first `stop` of `size` bytes, and the overlap after them. Fill `text` first."""

    def __init__(
        self, size: int, stop: int, line: int, decoding: Decoding, scratch: Scratch
    ) -> None:
        self.stop, self._line, self.decoding = stop, line, decoding
        # The codes overwrite the text behind the decoder, which halves what the cache must hold.
        self.codes = scratch.array("codes", _LEAD + size + PADDING, np.uint8)
        self._padded = self.codes[_LEAD:]
        self._names = scratch.array("names", size + 2 * PADDING, np.uint8)
        self.starts, self._name_ends = np.empty((2, _FIRST_RECORDS + stop // 1024), np.int64)
        self.starts = self.starts[:-1]
        self.starts[0] = self._name_ends[:2] = 0
        self.state = np.array([0, 0, 1, 0])

    @property
    def text(self) -> Array:
        return self._padded[:-PADDING]

    def bind(self, text: Array, stop: int, size: int, codes: Array) -> Array:
        """The kernel, for another one to call on other buffers."""
        return _decode.bind(*self._arguments(text, stop, size, codes, _NO_LIMIT))

    def skip(self, size: int, line: int) -> None:
        """So many bytes have been decoded through `bind`."""
        self._padded, self.stop, self._line = self._padded[size:], self.stop - size, line

    def finish(self, provenance: Provenance) -> tuple[Chunk, bool]:
        """Also tells whether the text ran out before the overlap did."""
        state, size = self.state, len(self._padded) - PADDING
        while (result := self._run(self.stop, _NO_LIMIT)) == protocol.AT_HEADER:
            more = np.empty(7 * len(self.starts), np.int64)
            self.starts = np.concatenate([self.starts, more])
            self._name_ends = np.concatenate([self._name_ends, more])

        read, own, count, name_bytes = state.tolist()
        starts = self.starts = self.starts[:count]
        fault = None
        if result == protocol.LONG_HEADER:
            fault = f"next, {LONG_HEADER}"
        elif result == protocol.BAD_BYTE:
            fault = describe_bad_byte(self.text[read : read + 200].tobytes())
        elif own:  # with no room for another record, it stops at the next header
            self._run(size, own + self.decoding.overlap)
        end = min(int(state[WRITTEN]), own + self.decoding.overlap)
        self.codes[end : end + PADDING] = 0

        lengths = np.empty(count, np.int64)
        lengths[-1] = own - starts[-1]
        names = NO_NAME
        if count > 1:
            lengths[:-1] = starts[1:] - starts[:-1] - 1
            blob, ends = self._names[: name_bytes + PADDING], self._name_ends[: count + 1]
            names = _in_utf8(PackedStrings(blob.copy(), ends.copy()))
        layout = Layout(
            provenance, names, np.zeros(count, np.int64), lengths, np.arange(count), fault
        )
        chunk = Chunk(self.codes[: end + PADDING], own, starts, layout)
        return chunk, bool(own and state[READ] >= size)

    def _run(self, stop: int, limit: int) -> int:
        size = len(self._padded) - PADDING
        return _decode(*self._arguments(self._padded, stop, size, self.codes, limit))

    def _arguments(self, text: Array, stop: int, size: int, codes: Array, limit: int) -> tuple:
        options = self.decoding.skip_masked, self.decoding.whole_names, limits.HEADER_BYTES
        records = self.starts, self._names, self._name_ends, self.state
        return text, stop, size, self._line, *options, codes, limit, *records


def _in_utf8(names: PackedStrings) -> PackedStrings:
    if names.joined().isascii():
        return names
    return PackedStrings.of_bytes([to_utf8(name) for name in names.split()])
