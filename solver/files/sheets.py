"""Any workbook or text table as sheets of trimmed text."""

import io
import json
import subprocess
import sys
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from solver.errors import InputError
from solver.files.decoding import CODE_PAGES, check_size, decode, is_workbook, legacy_encoding
from solver.files.tables import Line, all_rows, tidy
from solver.text import gettext as _

MOST_UNPACKED = 200 * 2**20
MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 250_000, 2_000, 2_000_000
MOST_SECONDS = 30
_UNPACK = Path(__file__).with_name("unpack.py")


class Sheet(NamedTuple):
    """Only the rows that hold something. A text file's one sheet has no name."""

    name: str
    lines: list[Line]
    hidden: bool = False

    def where(self, row: int, column: int | None = None) -> str:
        words = [_("sheet “{name}”").format(name=self.name)] * bool(self.name) + [_("row {row}").format(row=row)]
        return ", ".join(words if column is None else [*words, _("column {column}").format(column=column_name(column))])


def column_name(place: int) -> str:
    return (column_name(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def read_sheets(data: bytes, encoding: str | None = None) -> list[Sheet]:
    check_size(data)
    if is_workbook(data):
        sheets = _unpacked(data)
    else:
        text = decode(data, guess=True, encoding=encoding)
        if text.count("\n") > 5 * MOST_ROWS:
            raise InputError(_("has more than the {most:,} rows allowed").format(most=MOST_ROWS))
        if text.lstrip()[:5].lower() in ("%pdf-", "<html", "<!doc", "<?xml", "<tabl"):
            raise InputError(_("is a page or a document; open it in a spreadsheet program and save it as xlsx or CSV"))
        sheets = [Sheet("", all_rows(text))]
    for sheet in sheets:
        if len(sheet.lines) > MOST_ROWS:
            raise InputError(_("has more than the {most:,} rows allowed").format(most=MOST_ROWS))
        for number, cells in sheet.lines:
            if len(cells) > MOST_COLUMNS and any(cells[MOST_COLUMNS:]):
                raise InputError(
                    _("{where}: has more than the {most:,} columns allowed").format(
                        where=sheet.where(number), most=MOST_COLUMNS
                    )
                )
    if sum(len(cells) - cells.count("") for sheet in sheets for _number, cells in sheet.lines) > MOST_CELLS:
        raise InputError(_too_many_cells())
    if not any(sheet.lines for sheet in sheets):
        raise InputError(_("is empty"))
    return sheets


def _too_many_cells() -> str:
    return _("has more than the {most:,} cells allowed, or a stray one very far out").format(most=MOST_CELLS)


def _unpacked(data: bytes) -> list[Sheet]:
    with suppress(Exception), ZipFile(io.BytesIO(data)) as archive:
        size = sum(each.file_size for each in archive.infolist())
        data = data if size <= MOST_UNPACKED else b""
    if not data:
        raise InputError(_("unpacks to more than the {size} MB allowed").format(size=MOST_UNPACKED // 2**20))
    try:
        done = subprocess.run(
            [sys.executable, "-P", _UNPACK], input=data, capture_output=True, timeout=MOST_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise InputError(_too_many_cells()) from None
    found = "cells" if done.returncode else json.loads(done.stdout)
    if isinstance(found, str):
        causes = {"password": _("has a password; save a copy without one"), "cells": _too_many_cells()}
        raise InputError(causes.get(found) or _("is damaged, or is no xlsx, xls or ods workbook"))
    sheets = []
    for name, lines, hidden in found:
        trimmed = (
            (number, [tidy(unicodedata.normalize("NFC", cell)) if cell else "" for cell in cells])
            for number, cells in lines
        )
        sheets.append(Sheet(name, [line for line in trimmed if any(line[1])], hidden))
    return sheets


def encoding_doubts(data: bytes) -> list[str]:
    if is_workbook(data) or not (guess := legacy_encoding(data)):
        return []
    words = _("The file does not say its encoding, and was read as {name}. Check the names.")
    return [words.format(name=_(CODE_PAGES[guess]))]
