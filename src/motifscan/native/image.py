"""A kernel as a flat image of memory, which is loaded without LLVM.

Loading LLVM to link object code takes a quarter of a small run, and 50 MB. So on x86-64 Linux, a
kernel's sections are laid out and joined once, when it is compiled. What is left for each run is to
copy the image into memory, and to fill in the addresses of the few C functions that it calls.

An image is one line of text, and then its bytes:

    image ENTRY_OFFSET pread@OFFSET memset@OFFSET
"""

import ctypes
import mmap
import struct
from typing import NamedTuple

from motifscan.native.abi import ENTRY

MARK = b"image "

# From the System V ABI and its supplement for AMD64.
_X86_64 = b"\x7fELF\x02\x01", b"\x3e\x00"
_PROGRAM, _SYMBOLS, _RELOCATIONS = 1, 2, 4  # types of section
_WRITTEN, _LOADED = 1, 2  # flags of a section
_RELATIVE, _CALL = 2, 4  # types of relocation: R_X86_64_PC32 and R_X86_64_PLT32
_THROUGH_ADDRESS = 9, 41, 42  # R_X86_64_GOTPCREL and its two relaxable forms
_JUMP = b"\xff\x25\x02\x00\x00\x00\xcc\xcc"  # to the address that follows these eight bytes

_loaded: list[mmap.mmap] = []


class _Section(NamedTuple):
    kind: int
    flags: int
    data: bytes
    link: int
    target: int  # of relocations: the section that they change
    alignment: int


def flatten(code: bytes) -> bytes:
    """The image of object code. Code of any kind that is not foreseen here is returned as it is."""
    if (code[:6], code[18:20]) != _X86_64:
        return code
    sections = _sections(code)
    memory, places = bytearray(), {}
    for number, section in enumerate(sections):
        if section.kind == _PROGRAM and section.flags & (_LOADED | _WRITTEN) == _LOADED:
            memory += bytes(-len(memory) % max(section.alignment, 1))
            places[number] = len(memory)
            memory += section.data
    table = next(section for section in sections if section.kind == _SYMBOLS)
    names = sections[table.link].data
    symbols = [
        (names[name : names.index(0, name)].decode(), home, value)
        for name, home, value in struct.iter_unpack("<I2xHQ8x", table.data)
    ]
    slots: dict[str, int] = {}  # where the address of each C function goes
    for section in sections:
        if section.kind != _RELOCATIONS or section.target not in places:
            continue
        for offset, kind, symbol, addend in struct.iter_unpack("<QIIq", section.data):
            name, home, value = symbols[symbol]
            if home in places and kind in (_RELATIVE, _CALL):
                target = places[home] + value
            elif not home and kind in (_CALL, *_THROUGH_ADDRESS):
                if name not in slots:
                    memory += bytes(-len(memory) % 16) + _JUMP + bytes(8)
                    slots[name] = len(memory) - 8
                target = slots[name] - len(_JUMP) * (kind == _CALL)
            else:
                return code
            at = places[section.target] + offset
            struct.pack_into("<i", memory, at, target + addend - at)
    entry = next(places[home] + value for name, home, value in symbols if name == ENTRY)
    words = [str(entry), *(f"{name}@{slot}" for name, slot in slots.items())]
    return MARK + " ".join(words).encode() + b"\n" + memory


def load(image: bytes) -> int:
    """The address of the kernel. Raises RuntimeError if it cannot be run from an image."""
    line, _, content = image.removeprefix(MARK).partition(b"\n")
    entry, *slots = line.decode().split()
    memory = mmap.mmap(-1, len(content), mmap.MAP_PRIVATE)
    memory.write(content)
    process = ctypes.pythonapi  # it finds any symbol that the process has
    for name, slot in (word.rsplit("@", 1) for word in slots):
        try:
            function = ctypes.cast(process[name], ctypes.c_void_p)
        except AttributeError:
            raise RuntimeError(f"there is no function {name}") from None
        struct.pack_into("<Q", memory, int(slot), function.value)
    address = ctypes.addressof(ctypes.c_char.from_buffer(memory))
    extent = ctypes.c_void_p(address), ctypes.c_size_t(len(content))
    if process["mprotect"](*extent, mmap.PROT_READ | mmap.PROT_EXEC):
        raise RuntimeError("the system does not let memory be run as code")
    _loaded.append(memory)
    return address + int(entry)


def _sections(code: bytes) -> list[_Section]:
    first, size, count = struct.unpack_from("<40xQ10xHH", code)
    headers = (struct.unpack_from("<4xIQ8xQQIIQ", code, first + n * size) for n in range(count))
    return [
        _Section(kind, flags, code[offset : offset + length], *rest)
        for kind, flags, offset, length, *rest in headers
    ]
