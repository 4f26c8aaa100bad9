"""An Excel workbook as tab-separated text."""

import io
import warnings
import zipfile
from typing import Any

from motifscan import limits
from motifscan.errors import InputError, warn
from motifscan.paths import PathLike

_COLUMNS = 1100  # a matrix of the greatest width fits
_ROWS = 1 << 20  # as many as Excel has


def to_text(raw: bytes, path: PathLike) -> str:
    """The first sheet that is shown and not empty."""
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            _check(archive, path)
        import openpyxl

        with warnings.catch_warnings(action="ignore"):  # about styles and the like
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            texts = [(sheet.title, text) for sheet in shown if (text := _lines(sheet)).strip()]
    except InputError:
        raise
    except Exception:  # zipfile, the XML parser and openpyxl each raise many kinds
        raise InputError(
            f"{path}: this is a spreadsheet or zip archive that cannot be read; save it as CSV"
        ) from None
    if len(texts) > 1:
        warn(f"{path}: only the sheet {texts[0][0]!r} is read, and not {texts[1][0]!r}")
    return texts[0][1] if texts else ""


def _check(archive: zipfile.ZipFile, path: PathLike) -> None:
    if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_BYTES:
        raise InputError(
            f"{path}: unpacked, this workbook is larger than the limit of "
            f"{limits.WORKBOOK_BYTES >> 20} MiB; save the sheet as CSV"
        )
    if not any(name.startswith("xl/") for name in archive.namelist()):
        raise InputError(f"{path}: this is a zip archive, and no .xlsx workbook; save it as CSV")
    for member in archive.infolist():
        if b"<!ENTITY" in archive.read(member).replace(b"\0", b""):
            raise InputError(f"{path}: it defines XML entities, which are refused; save it as CSV")


def _lines(sheet: Any) -> str:
    sheet.reset_dimensions()  # the stated ones may be wrong, or vast
    lines = []
    for number, row in enumerate(sheet.iter_rows(values_only=True)):
        if number >= _ROWS or len(row) > _COLUMNS:
            raise ValueError("larger than a sheet of patterns, regions or matrices can be")
        lines.append("\t".join(map(_cell, row)))
    return "\n".join(lines)


def _cell(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = "" if value is None else " ".join(str(value).split())
    return '"{}"'.format(text.replace('"', '""')) if '"' in text else text
