"""Writes users' text into spreadsheets so that it stays text."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from solver.files.tables import FORMULA_SIGNS

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
Rows = Iterable[Sequence[Any]]


def as_csv(rows: Rows) -> str:
    """With the mark that makes Excel read it as UTF-8."""

    def inert(value: Any) -> Any:
        return f"'{value}" if isinstance(value, str) and value.strip() and value.lstrip()[0] in FORMULA_SIGNS else value

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(inert, row) for row in rows)
    return f"\ufeff{text.getvalue()}"


def put(sheet: Worksheet, row: int, column: int, value: Any) -> Cell:
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"
        if value[:1] and value[0] in FORMULA_SIGNS:
            cell.quotePrefix = True  # or editing the cell would make it a formula
    return cell


def as_workbook(tables: dict[str, Rows]) -> bytes:
    """A sheet for each, with its first row as the header."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in tables.items():
        sheet, widths = book.create_sheet(name[:31]), dict[int, int]()
        for number, row in enumerate(rows, 1):
            for place, value in enumerate(row, 1):
                if value is not None and value != "":
                    cell, widths[place] = put(sheet, number, place, value), max(widths.get(place, 8), len(str(value)))
                    if number == 1:
                        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E2F1EF")
        for place, width in widths.items():
            sheet.column_dimensions[get_column_letter(place)].width = min(45, width + 2)
        sheet.freeze_panes = "A2"
    return saved(book)


def saved(book: Workbook) -> bytes:
    book.save(data := io.BytesIO())
    return data.getvalue()
