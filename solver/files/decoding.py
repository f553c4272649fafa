"""Turns a user's file into text, however it was saved."""

import codecs
import unicodedata
from pathlib import Path

from solver.errors import InputError
from solver.text import gettext as _

MOST_BYTES = 20 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(_("can't be read: {cause}").format(cause=error.strerror)) from None


def decode(data: bytes, guess: bool = False) -> str:
    """With `guess`, a legacy file is read as Windows-1252: safe where every word must match a known id."""
    if len(data) > MOST_BYTES:
        raise InputError(_("is larger than the {size} MB allowed").format(size=MOST_BYTES // 2**20))
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(_("is a workbook, which can't be read: save a plan as CSV, and a problem as JSON"))
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        if not guess:
            line = data[: error.start].count(b"\n") + 1
            raise InputError(
                _("line {line}: the text is not in UTF-8; save the file as UTF-8").format(line=line)
            ) from None
        text = data.decode("cp1252", errors="replace")
    if "\x00" in text:
        raise InputError(_("is not a text file"))
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError(_("is empty"))
    return unicodedata.normalize("NFC", text)


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    return "utf-16-be" if data[:1] == b"\x00" else "utf-16-le" if data[1:2] == b"\x00" else "utf-8"
