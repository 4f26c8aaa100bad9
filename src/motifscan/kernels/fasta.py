"""FASTA text to codes and a table of records."""

from motifscan.alphabet import TEXT_CODES, N
from motifscan.kernels.protocol import (
    AT_HEADER,
    BAD_BYTE,
    DEGAP,
    DONE,
    GAPS,
    LINE_BLANK,
    LINE_IGNORED,
    LONG_HEADER,
    NAME_BYTES,
    QUESTION,
    READ,
    RECORDS,
    STOP_AT_QUESTION,
    WHOLE_NAMES,
    WRITTEN,
)
from motifscan.kernels.toolkit.jit import kernel
from motifscan.kernels.toolkit.span import Span
from motifscan.kernels.toolkit.vectors import (
    HAS_COMPRESS,
    VectorType,
    between,
    compress,
    constant_lookup,
    equal,
    load,
    prefetch,
    splat,
    store,
    where_equal,
)
from motifscan.kernels.toolkit.words import least, low_bits, popcount, quotient, trailing_zeros

NEWLINE, RETURN, SPACE, HASH, SEMICOLON, GREATER = b"\n\r #;>"
DASH, DOT, QUESTION_MARK = b"-.?"
LOWER_CASE = 32
RETRY_BYTES = 2048
AHEAD_BYTES = 2048  # mapped text comes from far memory


# By a byte's low four bits: the common letter that has them, in lower case, and its code.
_COMMON = [{letter & 15: letter for letter in b"acgtun"}.get(key, 0) for key in range(16)]
letter_of, code_of = constant_lookup(_COMMON), constant_lookup(TEXT_CODES[_COMMON].tolist())


@kernel
def common_letters(raw: VectorType) -> int:
    return equal(letter_of(raw & splat(15)) ^ (raw | splat(LOWER_CASE)), 0)


@kernel
def translate(raw: VectorType, skip_masked: int) -> VectorType:
    """The codes of the common letters, and anything for other bytes."""
    codes = code_of(raw & splat(15))
    return where_equal(raw & splat(LOWER_CASE), LOWER_CASE, N, codes) if skip_masked else codes


@kernel
def decode_plain(text: Span, stop: int, codes: Span, limit: int, masked: int, state: Span) -> int:
    """Decode until `stop`, about `limit` codes, or a byte that is not ACGTUN, space or a digit.

    The stride is a fixed 64 bytes, so no step waits for the last one's line ends to be found.
    """
    at, written = state[READ], state[WRITTEN]
    while at < stop and written < limit:
        prefetch(text, at + AHEAD_BYTES)
        raw = load(text, at)
        keep = common_letters(raw)
        taken = 64
        if keep | equal(raw, NEWLINE) != -1 or stop - at < 64:
            skipped = between(raw, 9, 13) | equal(raw, SPACE) | between(raw, 0x30, 0x39)
            taken = least(trailing_zeros(~(keep | skipped)), stop - at)
            keep &= low_bits(taken)
        if HAS_COMPRESS:
            store(codes, written, compress(translate(raw, masked), keep))
        else:
            store(codes, written, translate(raw, masked))
            # After each stretch of skipped bytes, store the rest again over it.
            resumes = keep & ~(keep << 1) & ~1
            while resumes:
                lane = trailing_zeros(resumes)
                before = popcount(keep & (1 << lane) - 1)
                store(codes, written + before, translate(load(text, at + lane), masked))
                resumes &= resumes - 1
        written += popcount(keep)
        if taken < 64:
            at += taken
            break
        at += 64
    state[READ], state[WRITTEN] = at, written
    return 0


@kernel
def line_end(text: Span, at: int, size: int) -> int:
    while at < size:
        raw = load(text, at)
        ends = equal(raw, NEWLINE) | equal(raw, RETURN)
        if ends:
            return least(at + trailing_zeros(ends), size)
        at += 64
    return size


@kernel
def decode_lines(text: Span, stop: int, codes: Span, limit: int, masked: int, state: Span) -> int:
    """Decode whole lines of common letters for as long as they are as wide as the first.

    That takes a third of the instructions of `decode_plain` where the CPU cannot compress.
    """
    at, written = state[READ], state[WRITTEN]
    width = line_end(text, at, least(at + 127, stop)) - at
    last = width & 64  # where in a line its last vector starts
    letters = low_bits(width - last)
    for _ in range(quotient(least(stop - at, limit - written), width + 1)):
        prefetch(text, at + AHEAD_BYTES)
        if last:
            raw = load(text, at)
            if common_letters(raw) != -1:
                break
            store(codes, written, translate(raw, masked))
        raw = load(text, at + last)
        if ~common_letters(raw) & letters or text[at + width] != NEWLINE:
            break
        store(codes, written + last, translate(raw, masked))
        at, written = at + width + 1, written + width
    state[READ], state[WRITTEN] = at, written
    return 0


@kernel
def is_filler(byte: int) -> bool:
    """White space, DOS's end-of-file mark, or a byte of the byte-order mark of a joined file."""
    return byte == SPACE or 9 <= byte <= 13 or byte == 0x1A or byte == 0xEF or byte | 4 == 0xBF


@kernel
def opens_line(text: Span, at: int, line: int) -> bool:
    """Whether only filler stands before `at` on its line; `line` speaks for earlier text."""
    while at > 0:
        at -= 1
        if text[at] == NEWLINE or text[at] == RETURN:
            return True
        if not is_filler(text[at]):
            return False
    return line == LINE_BLANK


@kernel
def add_record(
    text: Span, end: int, whole: int, starts: Span, names: Span, ends: Span, state: Span
) -> int:
    """Open the record whose header runs from state[READ] to `end`.

    Its name is the first word, or with `whole` all of the line.
    """
    at = state[READ] + 1
    while at < end and text[at] <= SPACE:
        at += 1
    size = state[NAME_BYTES]
    while at < end:
        raw = load(text, at)
        store(names, size, raw)
        taken = least(64 if whole else trailing_zeros(between(raw, 0, SPACE)), end - at)
        size += taken
        at = at + 64 if taken == 64 else end
    record = state[RECORDS]
    starts[record] = state[WRITTEN]
    ends[record + 1] = state[NAME_BYTES] = size
    state[RECORDS] = record + 1
    return 0


@kernel
def decode(
    text: Span,
    stop: int,
    size: int,
    line: int,
    skip_masked: int,
    options: int,
    longest_header: int,
    codes: Span,
    limit: int,
    starts: Span,
    names: Span,
    name_ends: Span,
    state: Span,
) -> int:
    """Decode from state[READ] to `stop`, or until `limit` codes are written.

    A header or comment that opens before `stop` is read to its end, or to `size`. Returns
    AT_HEADER, standing on the ">", when `starts` is full; and QUESTION at ">?", which may be a gap
    line. Needs 128 bytes of slack after `text` and `codes`. They may share memory, if `text` starts
    256 bytes on.
    """
    if line == LINE_IGNORED and state[READ] == 0:
        state[READ] = line_end(text, 0, size)
    until = stop if HAS_COMPRESS else 0
    while state[READ] < stop and state[WRITTEN] < limit:
        if not HAS_COMPRESS and state[READ] >= until:
            # Lines are tried again from the end of one a little further on.
            decode_lines(text, stop, codes, limit, skip_masked, state)
            until = least(state[READ] + RETRY_BYTES, stop)
            until = least(line_end(text, until, least(until + 128, stop)) + 1, stop)
        decode_plain(text, until, codes, limit, skip_masked, state)
        at = state[READ]
        if at >= until or state[WRITTEN] >= limit:
            continue
        byte = text[at]
        code = TEXT_CODES[byte]
        if code:
            written = state[WRITTEN]
            # Rare letters come in stretches, as the gaps of an alignment do.
            for _ in range(least(64, stop - at)):
                byte = text[at]
                code = TEXT_CODES[byte]
                if code == 0:
                    break
                codes[written] = N if skip_masked and byte >= 0x61 else code
                is_gap = byte == DASH or byte == DOT
                state[GAPS] |= is_gap
                written += not (is_gap and options & DEGAP)
                at += 1
            state[READ], state[WRITTEN] = at, written
        elif byte == 0x1A:
            state[READ] = at + 1
        elif not opens_line(text, at, line):
            return BAD_BYTE
        elif byte == GREATER or byte == SEMICOLON or byte == HASH:
            end = line_end(text, at, size)
            if end - at > longest_header + 1:
                return LONG_HEADER
            if byte == GREATER:
                if options & STOP_AT_QUESTION and at + 1 < end and text[at + 1] == QUESTION_MARK:
                    return QUESTION
                if state[RECORDS] == len(starts):
                    return AT_HEADER
                codes[state[WRITTEN]] = 0
                state[WRITTEN] += 1
                add_record(text, end, options & WHOLE_NAMES, starts, names, name_ends, state)
            state[READ] = end
        elif is_filler(byte):
            state[READ] = at + 1
        else:
            return BAD_BYTE
    return DONE
