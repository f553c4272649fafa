"""A roster as a list, with a row for each worker and day."""

from datetime import date

from solver.files import words
from solver.files.dates import one_day_of
from solver.files.rosters.blocks import cell
from solver.files.rosters.found import Entry, Found
from solver.files.sheets import Sheet
from solver.files.words import bare
from solver.text import gettext as _


def read_list(sheet: Sheet, found: Found) -> list[Entry] | None:
    """None if the sheet is not one."""
    for place, (_number, top) in enumerate(sheet.lines[:10]):
        columns = [
            [column for column, text in enumerate(top) if pattern.fullmatch(bare(text))]
            for pattern in (words.NAME, words.DATE, words.CODE)
        ]
        if not all(columns):
            continue
        body = [line for line in sheet.lines[place + 1 :] if line[1] != top]
        when = max(
            columns[1],
            key=lambda column: sum(any(map(str.isdecimal, cell(cells, column))) for _number, cells in body[:20]),
        )
        read, entries, days = one_day_of([cell(cells, when) for _number, cells in body]), [], dict[str, date]()
        for number, cells in body:
            name, text, code = (cell(cells, column) for column in (columns[0][0], when, columns[2][0]))
            try:
                if not name:
                    raise ValueError(_("the name is missing"))
                found.days.add(day := days.get(text) or days.setdefault(text, read(text)))
                entries += [Entry(" ".join(name.split()), day, code)] * bool(code)
            except ValueError as error:
                found.faults.append(f"{sheet.where(number, when if name else columns[0][0])}: {error}")
        return list(dict.fromkeys(entries))
    return None
