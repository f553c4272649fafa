"""Turns a user's file into text, however it was saved."""

import codecs
import re
import unicodedata
from contextlib import suppress
from pathlib import Path

from solver.errors import InputError
from solver.text import gettext as _
from solver.text import gettext_noop

MOST_BYTES = 20 * 2**20

CODE_PAGES = {
    "cp1252": gettext_noop("Western European (Windows)"),
    "cp1250": gettext_noop("Central European (Windows)"),
    "cp1254": gettext_noop("Turkish (Windows)"),
    "mac_roman": gettext_noop("Western European (Mac)"),
    "cp850": gettext_noop("Western European (DOS)"),
    "cp1251": gettext_noop("Cyrillic (Windows)"),
    "cp1253": gettext_noop("Greek (Windows)"),
    "cp1255": gettext_noop("Hebrew (Windows)"),
    "cp1256": gettext_noop("Arabic and Persian (Windows)"),
    "cp932": gettext_noop("Japanese (Shift JIS)"),
    "gb18030": gettext_noop("Chinese, simplified"),
    "big5": gettext_noop("Chinese, traditional"),
    "cp949": gettext_noop("Korean"),
}
_LATIN = list(CODE_PAGES)[:5]
# In the right Latin code page, words have no signs or capitals inside them, and few accents in a row.
_SIGN, _LETTER = r"(?:[^\w\x00-\x7f’–—\xa0°€£]|[¹²³¼½¾ªºƒ])", r"[^\W\d_]"
_ODD = re.compile(
    rf"\ufffd|{_SIGN}|[a-z][–—£°€][a-z]|[a-z][À-ÞŠŽŒŸ]|[^\x00-\x7f]{{3}}|(?<!{_LETTER})[^\x00-\x7f]{{2}}(?!{_LETTER})|[ðþÐÞ]"
)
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


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def check_size(data: bytes) -> None:
    if len(data) > MOST_BYTES:
        raise InputError(_("is larger than the {size} MB allowed").format(size=MOST_BYTES // 2**20))


def legacy_encoding(data: bytes) -> str | None:
    """A guess at the code page of a text that is not Unicode. Whoever relies on it should say so."""
    with suppress(UnicodeDecodeError):
        data.decode(_encoding(data))
        return None
    lenient = data[: 2**20].decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", lenient)) > 3 * lenient.count("\ufffd"):
        return None  # it is UTF-8, with a damaged byte
    sample = b"\n".join(dict.fromkeys(re.findall(rb"[^\s,;]*[\x80-\xff][^\n,;\t]*", data[: 2**20])))[:20_000]
    oddities = {name: len(_ODD.findall(sample.decode(name, "replace"))) for name in _LATIN}
    if not min(oddities.values()) or not re.search(rb"[\x80-\xff].?[\x80-\xff]", sample):
        return min(oddities, key=oddities.__getitem__)
    from charset_normalizer import from_bytes

    found = from_bytes(sample, cp_isolation=list(CODE_PAGES), threshold=0.5).best()
    return next(
        (name for name in CODE_PAGES if found and codecs.lookup(name) == codecs.lookup(found.encoding)), "cp1252"
    )


def decode(data: bytes, guess: bool = False, encoding: str | None = None) -> str:
    """With `guess`, a legacy file is read by `legacy_encoding`: safe where every word must match a known id."""
    check_size(data)
    if is_workbook(data):
        raise InputError(_("is a workbook, where a text file is needed"))
    try:
        text = data.decode(encoding or _encoding(data))
    except UnicodeDecodeError as error:
        if encoding or not guess or not (encoding := legacy_encoding(data)):
            line = data[: error.start].count(b"\n") + 1
            words = _("line {line}: the text is not in {encoding}; save the file as UTF-8")
            raise InputError(words.format(line=line, encoding=encoding or "UTF-8")) from None
        text = data.decode(encoding, errors="replace")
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
