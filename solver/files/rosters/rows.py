"""Tells a block's workers from its totals, legend and notes, and reads their cells."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from solver.files import words
from solver.files.figures import read_span
from solver.files.rosters.blocks import Block, cell
from solver.files.rosters.dating import is_named
from solver.files.rosters.found import Corrections, Entry, Found
from solver.files.tables import Line
from solver.files.words import bare
from solver.text import gettext as _

_FIGURE = re.compile(r"[-+]?\d{1,4}([.,]\d+)?%?")
_MEANING = re.compile(r"(\S{1,12}?)\s*(?:=|:(?!\d\d)| [-–] )\s*(\S.*)", re.DOTALL)
_BETWEEN_NAMES = r"\s*(?:[/;\n+&|、،]| and | und )\s*"
LONGEST_CODE = 12  # longer text in a lone cell is a note


class _Row(NamedTuple):
    number: int
    label: str
    id: str
    codes: dict[int, str]  # by column
    cells: list[str]
    after_gap: bool


def read_block(block: Block, corrections: Corrections, found: Found) -> list[Entry]:
    rows = list(_workers(block, _rows(block, corrections, found), found))
    in_cells = _has_names_in_cells(block, rows) if corrections.names_in_cells is None else corrections.names_in_cells
    found.names_in_cells |= in_cells
    return list(_by_shift(block, rows) if in_cells else _by_worker(block, rows, found))


def read_legend(lines: list[Line], found: Found) -> None:
    """From titles, or from a sheet with no days."""
    for number, cells in lines[:200]:
        for code, meaning in _meanings(_Row(number, "", "", {}, cells, False)).items():
            found.legend.setdefault(code, meaning)


def _rows(block: Block, corrections: Corrections, found: Found) -> list[_Row]:
    names, ids = _name_columns(block, corrections, found)
    rows, before = [], block.top[0]
    for number, cells in block.body:
        label = " ".join(" ".join(cell(cells, column) for column in names).split())
        codes = {column: text for column in block.days if column < len(cells) and (text := cells[column])}
        rows.append(_Row(number, label, "".join(cell(cells, each) for each in ids), codes, cells, number > before + 1))
        before = number
    return rows


def _name_columns(block: Block, corrections: Corrections, found: Found) -> tuple[list[int], list[int]]:
    """Those of the name, which may be in two parts, and that of an id."""
    tops = [cells for _number, cells in (*block.above[-1:], block.top, *block.body[:1])]
    filled = [cells for _number, cells in block.body if any(cell(cells, column) for column in block.days)]
    first, last = min(block.header.heads), max(block.header.heads)
    width = max((len(cells) for cells in filled), default=0)
    values = {
        column: list(dict.fromkeys(filter(None, (cell(cells, column) for cells in filled))))
        for column in (*range(first), *range(last + 1, width))
    }

    def titled(pattern: re.Pattern[str]) -> list[int]:
        return [
            column
            for column, own in values.items()
            if own and any(pattern.fullmatch(bare(cell(top, column)).rstrip(":")) for top in tops)
        ][:1]

    def merit(column: int) -> tuple[float, ...]:
        wordy = [text for text in values[column] if re.search(r"[^\W\d]", text) and not words.ERROR.fullmatch(text)]
        other = any(words.OTHER_TITLE.fullmatch(bare(cell(top, column))) for top in tops) and column > last
        letters = sum(len(re.findall(r"[^\W\d]", text)[:12]) for text in wordy)
        return (
            not other,
            len(wordy) > 0 and (column < first or 2 * len(wordy) >= len(filled)),
            len(wordy) // max(1, len(filled) // 4),
            letters,
            len(values[column]),
        )

    offered = {block.column_label(column): column for column, own in values.items() if own}
    given, surname, name = titled(words.GIVEN_NAME), titled(words.SURNAME), titled(words.NAME)
    if corrections.name_column in offered:
        names = [offered[corrections.name_column]]
    elif len(parts := sorted({*given, *surname} if given and surname else {*given, *surname, *name})) > 1:
        names = parts
    else:
        names = parts or sorted(offered.values(), key=merit, reverse=True)[:1]
    if not found.name_columns:
        found.name_columns = {label: ", ".join(values[column][:3])[:60] for label, column in offered.items()}
        found.name_column = block.column_label(names[0]) if names else ""
    return names, [column for column in titled(words.ID) if column not in names]


def _workers(block: Block, rows: list[_Row], found: Found) -> Iterator[_Row]:
    lettered = [row for row in rows if row.label and not all(map(_is_figure, row.codes.values()))]
    lettered = [row for row in lettered if not _is_heading(block, row)]
    usage = Counter(code for row in lettered for code in set(row.codes.values()))
    numbered = not lettered or 4 * sum(any(map(_is_figure, row.codes.values())) for row in lettered) > len(lettered)
    kept: list[_Row] = []
    in_legend = False
    for row in rows:
        label, figures = bare(row.label), row.codes and all(map(_is_figure, row.codes.values()))
        first = bare(next(filter(None, row.cells)))
        in_legend = (in_legend and len(row.codes) < 5) or bool(
            kept and words.LEGEND.fullmatch(first) and ":" in first[-1:] + ":" * (len(first.split()) == 1)
        )
        if _is_heading(block, row):
            continue
        meanings = _meanings(row) if in_legend or _is_aside(row, usage, kept) else None
        if meanings is not None:
            found.legend |= meanings
            why = "" if meanings or in_legend else _("a note")
        elif not row.codes:
            found.idle += [row.label] * bool(row.label)
            continue
        elif (figures and (not numbered or not row.label or words.TOTAL.fullmatch(label) or _counts(row, kept))) or (
            words.TOTAL.fullmatch(label)
            and all(usage[code] <= 1 for code in row.codes.values())
            and not _is_shift(label)
        ):
            why = _("figures, not shifts")
        else:
            kept.append(row)
            yield row
            continue
        if why:
            found.notes.append(
                _("Left out as {why}: {where} (“{text}”).").format(
                    why=why, where=block.where(row.number), text=(row.label or next(filter(None, row.cells)))[:40]
                )
            )


def _is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text) or words.ERROR.fullmatch(text))


def _is_heading(block: Block, row: _Row) -> bool:
    """Weekdays, the header again, or one title across the whole row."""
    if row.codes and row.label and set(row.codes.values()) == {row.label}:
        return True
    if is_named(block, row.cells):
        return False
    by_weekday = {(block.days[column].weekday(), code) for column, code in row.codes.items()}
    weekdays = len(by_weekday) == len(dict(by_weekday)) and len({code for _day, code in by_weekday}) >= min(
        4, len(block.days)
    )
    return bool(row.label) or (weekdays and len(row.codes) == len(block.days))


def _is_aside(row: _Row, usage: Counter[str], kept: list[_Row]) -> bool:
    """Whether it is a legend's line or a note, and no worker's."""
    texts = list(dict.fromkeys(filter(None, row.cells)))
    if all(_MEANING.fullmatch(text) for text in texts):
        return True
    own = [code for code in set(row.codes.values()) if usage[code] <= bool(row.label) and not _is_figure(code)]
    if not row.codes or len(set(row.codes.values())) > 4 or (row.label and not (kept and own)):
        return False
    if not row.label:
        return bool(own) and len(row.codes) < 5 + 400 * (len(texts) == 1) and len(kept) > 0
    explains = usage[row.label] > 0 and len(texts) <= 3
    return explains or (
        len(own) == len(set(row.codes.values()))
        and all(len(code) > LONGEST_CODE and not read_span(code) for code in own)
        and row.after_gap
    )


def _meanings(row: _Row) -> dict[str, str]:
    texts = [
        text
        for text in dict.fromkeys(filter(None, row.cells))
        if not words.LEGEND.fullmatch(bare(text)) or _MEANING.search(text)
    ]
    parts = [
        part
        for text in texts
        for part in re.split(r"[;,]\s*(?=\S{1,6}\s*=)", re.sub(r"(?i)^(key|legend\w*):\s*", "", text))
    ]
    if found := {match[1]: match[2] for part in parts if (match := _MEANING.fullmatch(part))}:
        return found
    return {texts[0]: " ".join(texts[1:])} if len(texts) > 1 and len(texts[0]) <= 6 else {}


def _counts(row: _Row, above: list[_Row]) -> bool:
    """Whether it is, on every day, the number of some code above it, or their sum."""
    if len(above) < 2 or len(row.codes) < 5:
        return False
    columns = {column: Counter(each.codes[column] for each in above if column in each.codes) for column in row.codes}
    tallies = [{column: own[code] for column, own in columns.items()} for code in set().union(*columns.values())]
    tallies.append({column: own.total() for column, own in columns.items()})
    tallies.append(
        {column: sum(count for code, count in own.items() if code.isdecimal()) for column, own in columns.items()}
    )
    tallies.append(
        {
            column: sum(int(code) * count for code, count in own.items() if code.isdecimal())
            for column, own in columns.items()
        }
    )
    return any({column: str(count) for column, count in each.items()} == row.codes for each in tallies)


def _by_worker(block: Block, rows: list[_Row], found: Found) -> Iterator[Entry]:
    ids = Counter(label for label, _id in {(row.label, row.id) for row in rows})
    seen: dict[str, list[_Row]] = {}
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
        for column, code in row.codes.items():
            if code[0] == "#" and words.ERROR.fullmatch(code):
                note = _("Left empty, since its formula has failed: {where} ({name}, {day}).")
                found.notes.append(
                    note.format(where=block.where(row.number, column), name=name, day=block.days[column])
                )
            else:
                yield Entry(name, block.days[column], code)


def _is_shift(text: str) -> bool:
    return bool(words.SHIFT.fullmatch(bare(text)) or read_span(text))


def _has_names_in_cells(block: Block, rows: list[_Row]) -> bool:
    labels, texts = {row.label for row in rows if row.label}, {text for row in rows for text in row.codes.values()}
    names = {name for text in texts for name in re.split(rf"{_BETWEEN_NAMES}|,\s*", text) if name}
    if not labels or not names or any(words.NAME.fullmatch(bare(text)) for text in block.top[1]):
        return False
    as_shifts, as_codes = (sum(map(_is_shift, each)) / len(each) for each in (labels, names))
    if as_shifts >= 0.5 or as_codes >= 0.3:
        return as_shifts > as_codes
    days = [
        [name for row in rows for name in re.split(_BETWEEN_NAMES, row.codes.get(column, "")) if name]
        for column in block.days
    ]
    once_a_day = sum(len(set(day)) for day in days) > 0.95 * sum(map(len, days))
    name_like = sum(len(name) > 2 and not name.isupper() and not _FIGURE.fullmatch(name) for name in names) > 0.7 * len(
        names
    )
    return (
        name_like
        and once_a_day
        and (len(names) > len(labels) or any(words.CODE.fullmatch(bare(text)) for text in block.top[1]))
    )


def _by_shift(block: Block, rows: list[_Row]) -> Iterator[Entry]:
    """A comma parts names only if some word is found beside different ones: “Lee, Min” is one person."""
    pieces = {piece for row in rows for text in row.codes.values() for piece in re.split(_BETWEEN_NAMES, text)}
    company = Counter(word for piece in pieces for word in set(re.split(r",\s*", piece)))
    commas = 2 * sum(count > 1 for count in company.values()) > len(company) or any(
        each.count(",") > 1 for each in pieces
    )
    label = ""
    for row in rows:
        label = row.label or label
        for column, text in row.codes.items():
            for name in re.split(_BETWEEN_NAMES + r"|,\s*" * commas, text):
                if name.strip("-–— ") and not words.ERROR.fullmatch(name):
                    yield Entry(" ".join(name.split()), block.days[column], label)
