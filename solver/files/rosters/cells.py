"""Reads a block's cells: codes for each worker, or names for each shift."""

import re
from collections import Counter
from collections.abc import Iterator

from solver.files import words
from solver.files.rosters.blocks import Block
from solver.files.rosters.found import Corrections, Entry, Found
from solver.files.rosters.rows import Row, is_figure, is_shift, rows_of, weekly_hours, without_subtitles
from solver.files.rosters.sifting import only_people, with_work
from solver.files.words import bare
from solver.text import gettext as _

_BETWEEN_NAMES = r"\s*(?:[/;\n+&|、،]| and | und )\s*"


def read_block(block: Block, corrections: Corrections, found: Found) -> list[Entry]:
    rows = list(with_work(block, without_subtitles(block, rows_of(block, corrections, found)), found))
    in_cells = _has_names_in_cells(block, rows) if corrections.names_in_cells is None else corrections.names_in_cells
    found.names_in_cells |= in_cells
    return list(
        _by_shift(block, rows, found) if in_cells else _by_worker(block, only_people(block, rows, found), found)
    )


def _by_worker(block: Block, rows: list[Row], found: Found) -> Iterator[Entry]:
    ids = Counter(label for label, _id in {(row.label, row.id) for row in rows})
    seen: dict[str, list[Row]] = {}
    hours = weekly_hours(block, rows)
    for row in rows:
        name = f"{row.label} ({row.id})" if ids[row.label] > 1 and row.id else row.label or row.id
        if not name:
            found.faults.append(_("{where}: has shifts, but no name").format(where=block.where(row.number)))
            continue
        if twin := next((each for each in seen.get(name, ()) if each.codes.keys() & row.codes.keys()), None):
            fault = _("{where}: “{name}” is also at {other}, with work on the same days; tell the two apart")
            found.faults += [
                fault.format(where=block.where(row.number), name=name[:60], other=block.where(twin.number))
            ] * (twin.codes != row.codes)
            found.notes += [_("Left out as a copy: {where}.").format(where=block.where(row.number))] * (
                twin.codes == row.codes
            )
            continue
        seen.setdefault(name, []).append(row)
        found.ids |= {name: row.id} if row.id else {}
        found.hours |= {name: hours[row.number]} if row.number in hours else {}
        for column, code in row.codes.items():
            if code[0] == "#" and words.ERROR.fullmatch(code):
                note = _("Left empty, since its formula has failed: {where} ({name}, {day}).")
                found.notes.append(
                    note.format(where=block.where(row.number, column), name=name, day=block.days[column])
                )
            else:
                yield Entry(name, block.days[column], code)


def _has_names_in_cells(block: Block, rows: list[Row]) -> bool:
    labels, texts = {row.label for row in rows if row.label}, {text for row in rows for text in row.codes.values()}
    names = {name for text in texts for name in re.split(rf"{_BETWEEN_NAMES}|,\s*", text) if name}
    if not labels or not names or any(words.NAME.fullmatch(bare(text)) for text in block.top[1]):
        return False
    as_shifts, as_codes = (sum(map(is_shift, each)) / len(each) for each in (labels, names))
    if as_shifts >= 0.5 or as_codes >= 0.3:
        return as_shifts > as_codes
    days = [
        [name for row in rows for name in re.split(_BETWEEN_NAMES, row.codes.get(column, "")) if name]
        for column in block.days
    ]
    once_a_day = sum(len(set(day)) for day in days) > 0.95 * sum(map(len, days))
    name_like = sum(len(name) > 2 and not name.isupper() and not is_figure(name) for name in names) > 0.7 * len(names)
    return (
        name_like
        and once_a_day
        and (len(names) > len(labels) or any(words.CODE.fullmatch(bare(text)) for text in block.top[1]))
    )


def _by_shift(block: Block, rows: list[Row], found: Found) -> Iterator[Entry]:
    """A comma parts names only if some word is found beside different ones: “Lee, Min” is one person."""
    pieces = {piece for row in rows for text in row.codes.values() for piece in re.split(_BETWEEN_NAMES, text)}
    company = Counter(word for piece in pieces for word in set(re.split(r",\s*", piece)))
    commas = 2 * sum(count > 1 for count in company.values()) > len(company) or any(
        each.count(",") > 1 for each in pieces
    )
    listed = [re.split(r",\s*", piece) for piece in pieces if "," in piece]
    commas = commas or (bool(listed) and all(" " in part for parts in listed for part in parts))
    if listed and not commas:
        found.notes.append(
            _("“{name}” is read as one person. Part two people with a slash.").format(name=", ".join(min(listed))[:60])
        )
    label = ""
    for row in rows:
        label = row.label or label
        for column, text in row.codes.items():
            for name in re.split(_BETWEEN_NAMES + r"|,\s*" * commas, text):
                if name.strip("-–— ") and not words.ERROR.fullmatch(name):
                    yield Entry(" ".join(name.split()), block.days[column], label)
