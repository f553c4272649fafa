"""Turns a workbook on standard input into JSON on standard output.

It is a process of its own, with capped memory, because the reader can abort on a small but malformed file.
"""

import io
import json
import re
import sys
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

MOST_MEMORY = 1500 * 2**20
MOST_CELLS = 2_000_000  # that hold something
LARGEST_MERGE = 400
_ERROR = re.compile(rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*\br="([A-Z]{1,3})(\d+)"')


def _text(value: Any) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else f"{value:.15g}"
    if isinstance(value, datetime):
        return value.isoformat() if value.time() != time() else value.date().isoformat()
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, time):
        return f"{value:%H:%M}"
    return value.isoformat() if isinstance(value, date) else str(value)


def _errors(data: bytes) -> dict[str, list[tuple[int, int]]]:
    """The cells of an xlsx file whose formulas have failed, which the reader gives as empty."""
    found = {}
    with suppress(Exception), ZipFile(io.BytesIO(data)) as archive:
        links = {
            each.get("Id"): each.get("Target", "")
            for each in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        }
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            target = links[next(value for name, value in sheet.items() if name.endswith("}id"))]
            xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
            found[sheet.get("name", "")] = [
                (int(row) - 1, sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1)
                for letters, row in (_ERROR.findall(xml) if b't="e"' in xml else ())
            ]
    return found


def _sheets(data: bytes) -> list[Any] | str:
    book, errors, sheets, count = CalamineWorkbook.from_filelike(io.BytesIO(data)), _errors(data), [], 0
    for about in (each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet):
        sheet, rows = book.get_sheet_by_name(about.name), dict[int, dict[int, str]]()
        for number, values in enumerate(sheet.iter_rows() if sheet.start else ()):
            if values.count("") < len(values):
                left = sheet.start[1] if sheet.start else 0
                rows[number] = {place: _text(value) for place, value in enumerate(values, left) if value != ""}
                if (count := count + len(rows[number])) > MOST_CELLS:
                    return "cells"
        for row, column in errors.get(about.name, ()):
            rows.setdefault(row, {})[column] = "#VALUE!"
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
            if (value := rows.get(top, {}).get(left)) and (bottom - top + 1) * (right - left + 1) <= LARGEST_MERGE:
                for row in range(top, bottom + 1):
                    rows.setdefault(row, {}).update(dict.fromkeys(range(left, right + 1), value))
        if sum(max(each) for each in rows.values()) > 5 * MOST_CELLS:
            return "cells"
        lines = [
            (number + 1, [own.get(place, "") for place in range(max(own) + 1)]) for number, own in sorted(rows.items())
        ]
        sheets.append((about.name, lines, about.visible != SheetVisibleEnum.Visible))
    return sheets


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    try:
        result = _sheets(sys.stdin.buffer.read())
    except PasswordError:
        result = "password"
    except MemoryError:
        result = "cells"
    except Exception as error:
        result = "cells" if "limit" in str(error) else "damaged"
    sys.stdout.write(json.dumps(result))
