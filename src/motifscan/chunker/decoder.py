"""Decode FASTA text, which may be cut at any two bytes, into a chunk of class codes."""

from dataclasses import replace

import numpy as np

from motifscan import limits
from motifscan.alphabet import PADDING, Array
from motifscan.charsets import to_utf8
from motifscan.chunker.chunk import NO_NAME, Chunk, Layout, Provenance
from motifscan.errors import InputError
from motifscan.formats import fasta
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
_MAYBE_ODD_LINE = (protocol.BAD_BYTE, protocol.QUESTION)
_SAMPLE_BYTES = 1 << 14


@struct
class Decoding:
    overlap: int = 0  # bases to see past the end of a chunk
    skip_masked: bool = False
    whole_names: bool = False  # not just a header's first word
    degap: bool = False
    has_odd_lines: bool = False  # whether the text may have them: see fasta.with_odd_lines_mended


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
        self.needs_mending = False
        self.state = np.array([0, 0, 1, 0, 0])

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
        if self.decoding.skip_masked:
            sample = self.text[: self.stop : self.stop // _SAMPLE_BYTES + 1].tobytes()
            provenance.remarks.add(fasta.masking_of(sample))
        while (result := self._run(self.stop, _NO_LIMIT)) == protocol.AT_HEADER:
            more = np.empty(7 * len(self.starts), np.int64)
            self.starts = np.concatenate([self.starts, more])
            self._name_ends = np.concatenate([self._name_ends, more])

        read, own, count, name_bytes, has_gaps = state.tolist()
        starts = self.starts = self.starts[:count]
        fault = None
        if result == protocol.LONG_HEADER:
            fault = f"next, {LONG_HEADER}"
        elif result == protocol.BAD_BYTE:
            fault = describe_bad_byte(self.text[read : read + 200].tobytes())
        elif own and result == protocol.DONE:
            # With no room for another record, it stops at the next header.
            result = self._run(size, own + self.decoding.overlap)
            result = protocol.DONE if result == protocol.BAD_BYTE else result
        self.needs_mending = self.decoding.has_odd_lines and result in _MAYBE_ODD_LINE
        if has_gaps:
            provenance.remarks.add("gaps")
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
        decoding = self.decoding
        flags = protocol.WHOLE_NAMES * decoding.whole_names | protocol.DEGAP * decoding.degap
        flags |= protocol.STOP_AT_QUESTION * decoding.has_odd_lines
        options = decoding.skip_masked, flags, limits.HEADER_BYTES
        records = self.starts, self._names, self._name_ends, self.state
        return text, stop, size, self._line, *options, codes, limit, *records


def decode_mended(
    text: bytes, stop: int, line: int, decoding: Decoding, provenance: Provenance, scratch: Scratch
) -> tuple[Chunk, bool]:
    """The slow way, for text in which a Decoder met what may be an odd line."""
    fault = None
    try:
        own, remarks = fasta.with_odd_lines_mended(text[:stop], line)
        ahead, _ = fasta.with_odd_lines_mended(text[stop:], fasta.line_after(line, text[:stop]))
        provenance.remarks |= remarks
    except InputError as error:
        own, ahead, fault = text[:stop].partition(b">?")[0], b"", str(error)
    decoding = replace(decoding, has_odd_lines=False)
    decoder = Decoder(len(own) + len(ahead), len(own), line, decoding, scratch)
    decoder.text[:] = np.frombuffer(own + ahead, np.uint8)
    chunk, ran_out = decoder.finish(provenance)
    chunk.layout.fault = chunk.layout.fault or fault
    return chunk, ran_out


def _in_utf8(names: PackedStrings) -> PackedStrings:
    if names.joined().isascii():
        return names
    return PackedStrings.of_bytes([to_utf8(name) for name in names.split()])
