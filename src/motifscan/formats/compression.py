"""Compressed streams of any number of members.

The libraries' decompressors are driven directly: their file objects for bzip2 and xz take a damaged
later member for trailing garbage and end without a word.
"""

import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from motifscan.errors import InputError
from motifscan.formats.blocks import BLOCK_SIZE

_HEADER_BYTES, _SLICE = 1 << 12, 1 << 16


class Codec(NamedTuple):
    name: str
    magic: bytes  # a regular expression
    load: Callable[[], tuple[Callable[[], Any], type[Exception]]]  # decompressor, its error


def _gzip() -> tuple[Callable[[], Any], Any]:
    from isal import igzip_lib

    return lambda: igzip_lib.IgzipDecompressor(flag=igzip_lib.DECOMP_GZIP), igzip_lib.IsalError


def _bzip2() -> tuple[Callable[[], Any], type[Exception]]:
    import bz2

    return bz2.BZ2Decompressor, OSError


def _xz() -> tuple[Callable[[], Any], type[Exception]]:
    import lzma

    return lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError


def _zstd() -> tuple[Callable[[], Any], type[Exception]]:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd

    # Genomes are often packed with `zstd --long`.
    long_windows = {int(zstd.DecompressionParameter.window_log_max): 31}
    return lambda: zstd.ZstdDecompressor(options=long_windows), zstd.ZstdError


GZIP = Codec("gzip", rb"\x1f\x8b", _gzip)
CODECS = (
    GZIP,
    Codec("bzip2", rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", _bzip2),
    Codec("xz", rb"\xfd7zXZ\x00", _xz),
    Codec("zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd),
)


def inflate(blocks: Iterable[bytes], codec: Codec) -> Iterator[bytes]:
    new_decompressor, damage = codec.load()
    member = None
    inflated = 0
    rest, held = filter(None, blocks), list[bytes]()
    # A decompressor may hold output back until it is called once more.
    for block in chain(rest, [b""]):
        held.append(block)
        while held:
            data = held.pop()
            if not member:
                # isal misreads a header that comes in two parts.
                while (
                    len(data) < _HEADER_BYTES
                    and (more := held.pop() if held else next(rest, None)) is not None
                ):
                    data += more
                if data.startswith(b"\0"):  # zeros may pad the end of a member
                    held.append(data.lstrip(b"\0"))
                if not data or not data[0]:
                    continue
                member = new_decompressor()
            try:
                text = member.decompress(data, BLOCK_SIZE)
            except damage as error:
                raise broken(codec.name, f"damaged ({error})", inflated) from None
            inflated += len(text)
            yield text
            if member.eof:
                # In slices, or each small member would copy all that follows it.
                data, member = member.unused_data, None
                held += (data[at : at + _SLICE] for at in reversed(range(0, len(data), _SLICE)))
            elif not member.needs_input or len(text) == BLOCK_SIZE:
                held.append(b"")
    if member:
        raise broken(codec.name, "cut short", inflated)


def broken(name: str, how: str, inflated: int) -> InputError:
    return InputError(
        f"the {name} data is {how} after {inflated:,} bytes of text; download or copy it again"
    )
