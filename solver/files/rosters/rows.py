"""Reads a block's lines as rows, each with a name and its codes."""

import re
from contextlib import suppress
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from solver.files import words
from solver.files.figures import read_number, read_span
from solver.files.rosters.blocks import Block, cell
from solver.files.rosters.dating import is_named
from solver.files.rosters.found import Corrections, Found
from solver.files.words import bare

_FIGURE = re.compile(r"[-+]?\d{1,4}([.,]\d+)?%?")


_HOURS = re.compile(r"(weekly )?(contract(ed)?( h(ou)?rs)?|h(ou)?rs|h)( ?(/|a|per) ?(week|wk))?|wochenstunden")


class Row(NamedTuple):
    number: int
    label: str
    id: str
    codes: dict[int, str]  # by column
    cells: list[str]
    after_gap: bool


def rows_of(block: Block, corrections: Corrections, found: Found) -> list[Row]:
    names, ids = _name_columns(block, corrections, found)
    rows, before = [], block.top[0]
    for number, cells in block.body:
        label = " ".join(" ".join(cell(cells, column) for column in names).split())
        codes = {column: text for column in block.days if column < len(cells) and (text := cells[column])}
        rows.append(Row(number, label, "".join(cell(cells, each) for each in ids), codes, cells, number > before + 1))
        before = number
    return rows


def without_subtitles(block: Block, rows: list[Row]) -> list[Row]:
    """A date may stand over two columns: a start and an end, or a shift each with ticks."""
    twins = [(one, other) for one, other in pairwise(block.days) if block.days[one] == block.days[other]]
    if not twins or not rows or is_named(block, rows[0].cells) or len(set(rows[0].codes.values())) > 4:
        return rows
    titles, *body = rows
    for row in body:
        for one, other in twins:
            if one in row.codes and other in row.codes and read_span(span := f"{row.codes[one]}-{row.codes[other]}"):
                row.codes[one] = span
                del row.codes[other]
        row.codes.update(
            {
                column: titles.codes.get(column, code)
                for column, code in row.codes.items()
                if code.casefold() in ("x", "✓")
            }
        )
    return body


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
        wordy = [
            text
            for text in values[column]
            if re.search(r"[^\W\d]", text) and "@" not in text and not words.ERROR.fullmatch(text)
        ]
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
        halves = [
            column
            for column, own in values.items()
            if column < first
            and not any(cell(top, column) for top in tops[:-1])
            and len(own) > 0.6 * len(filled)
            and all(text.isalpha() and text.istitle() for text in own)
        ]
        names = halves if len(halves) == 2 and not parts and set(names) < set(halves) else names
    if not found.name_columns:
        found.name_columns = {label: ", ".join(values[column][:3])[:60] for label, column in offered.items()}
        found.name_column = block.column_label(names[0]) if names else ""
    return names, [column for column in titled(words.ID) if column not in names]


def weekly_hours(block: Block, rows: list[Row]) -> dict[int, Decimal]:
    """A column of contracts, by row number. Totals stand after the days, or are too large for a week."""
    for column in range(min(block.header.heads)):
        tops = (cells for _number, cells in (*block.above[-1:], block.top, *block.body[:1]))
        title = next((text for top in tops if _HOURS.fullmatch(text := bare(cell(top, column)))), "")
        # Over two weeks or so, part-timers' totals look like a week's hours.
        if title and not (title in ("hours", "hrs", "h") and 7 < len(set(block.days.values())) < 28):
            texts = {row.number: text for row in rows if (text := cell(row.cells, column))}
            with suppress(ValueError, ArithmeticError):
                hours = {number: round(read_number(text), 2) for number, text in texts.items()}
                if hours and all(4 <= each <= 60 for each in hours.values()):
                    return hours
    return {}


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text) or words.ERROR.fullmatch(text))


def is_shift(text: str) -> bool:
    return bool(words.SHIFT.fullmatch(bare(text)) or read_span(text))
