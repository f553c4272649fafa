"""Writes workbooks for tests."""

import io
import struct
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook


def xlsx(hidden=(), merged=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append([None if each == "" else each for each in row])
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(data := io.BytesIO())
    return data.getvalue()


def zipped(parts):
    with ZipFile(data := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return data.getvalue()


def rewritten(data, name, change):
    with ZipFile(io.BytesIO(data)) as archive:
        return zipped({each: (change if each == name else bytes)(archive.read(each)) for each in archive.namelist()})


def ods(rows):
    """With the million empty rows that LibreOffice declares."""

    def cell(text):
        filled = f'<table:table-cell office:value-type="string"><text:p>{escape(str(text))}</text:p></table:table-cell>'
        return filled if text else "<table:table-cell/>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    body += '<table:table-row table:number-rows-repeated="1048000">'
    body += '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"' for each in ("office", "table", "text")
    )
    table = f'<office:spreadsheet><table:table table:name="Plan">{body}</table:table></office:spreadsheet>'
    content = f"<office:document-content {spaces}><office:body>{table}</office:body></office:document-content>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest xmlns:manifest='m'/>",
            "content.xml": content,
        }
    )


def xls(rows):
    """The least that BIFF8 and its compound file need."""

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def opening(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    def head(sheet_at):
        return opening(5) + record(0x85, struct.pack("<IHBB", sheet_at, 0, 4, 0) + b"Plan") + record(0xA)

    cells = b"".join(
        record(0x204, struct.pack("<HHHHB", down, across, 0, len(text), 1) + text.encode("utf-16-le"))
        for down, row in enumerate(rows)
        for across, text in enumerate(map(str, row))
        if text
    )
    stream = head(len(head(0))) + opening(0x10) + cells + record(0xA)
    count, end, free = max(8, -(-len(stream) // 512)), 0xFFFFFFFE, 0xFFFFFFFF

    def entry(name, kind, child, start, size):
        title = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBBIII36xIQ", title, len(title), kind, 1, free, free, child, start, size)

    header = struct.pack(
        "<8s16xHHHHH6x9I", bytes.fromhex("d0cf11e0a1b11ae1"), 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0
    )
    chains = struct.pack("<128I", 0xFFFFFFFD, end, *range(3, count + 2), end, *[free] * (126 - count))
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 2, 512 * count)
    return (
        header
        + struct.pack("<109I", 0, *[free] * 108)
        + chains
        + directory.ljust(512, b"\0")
        + stream.ljust(512 * count, b"\0")
    )
