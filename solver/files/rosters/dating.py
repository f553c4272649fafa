"""Gives each column its date: from its own title, a month named above it, the block before, or the month asked for."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from solver.errors import InputError
from solver.files.dates import JALALI_YEARS, dated
from solver.files.rosters.blocks import Block, cell
from solver.files.rosters.heads import LONGEST_GAP, Head
from solver.files.words import CODE, ID, JALALI_MONTHS, MONTHS, NAME, OTHER_TITLE, SHORT_MONTHS, bare, weekday_shifts
from solver.text import day_name
from solver.text import gettext as _

Month = tuple[int, int]  # a year and a month, in either calendar
_YEAR = r"(?<!\d)(1[34]\d\d|19[7-9]\d|2[01]\d\d)(?!\d)"


class MonthNeededError(InputError):
    pass


class _Named(NamedTuple):
    """What a block's titles say."""

    months: tuple[int, ...]
    years: tuple[int, ...]
    of_first_day: bool


def date_blocks(blocks: list[Block], asked: Month | None) -> None:
    """`asked` is the month whose 1st the roster holds."""
    chains: list[tuple[_Named, list[Block]]] = []
    for block in blocks:
        named, heads = _named(block), block.header.heads.values()
        if all(head.year for head in heads):
            block.days = {column: date.fromordinal(head.number()) for column, head in block.header.heads.items()}
        elif chains and (not named.months or named.months == chains[-1][0].months or all(head.month for head in heads)):
            chains[-1][1].append(block)
        else:
            chains.append((named, [block]))
    faults, year = list[str](), None
    for named, chain in chains:
        opening = _opening(named, chain, asked, year)
        faults += _date_chain(chain, opening)
        year = opening
    for block in blocks if not faults else ():
        faults += _slips(block)
    if faults:
        raise InputError(*faults)


def _named(block: Block) -> _Named:
    corner = [text for column, text in enumerate(block.top[1]) if column < min(block.header.heads)]
    # In a turned block, the titles are at the start of every line.
    lines = [cells[: min(block.header.heads) - 1] for _number, cells in block.body] if block.turned else []
    texts = [
        *(text for _number, cells in block.above for text in cells),
        *corner,
        *(text for cells in lines for text in cells),
    ]
    first, months, years = next(iter(block.header.heads.values())), list[int](), list[int]()
    for text in map(bare, dict.fromkeys(filter(None, [*texts, block.sheet.name]))):
        if re.search(r"\b(printed|updated|revised|created|issued|version|stand)\b", text):
            continue
        if whole := re.search(rf"{_YEAR}[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)[-/.](\d\d?)[-/.]{_YEAR}", text):
            year, *pair = map(int, whole.group(1, 2, 3) if whole[1] else whole.group(6, 5, 4))
            for month, day in (pair, pair[::-1])[: 1 if whole[1] else 2]:
                if day in (first.day, 1) and 1 <= month <= 12:
                    return _Named((month,), (year,), day == first.day)
            continue
        own = [int(each) for each in re.findall(_YEAR, text)]
        names = MONTHS | JALALI_MONTHS | (SHORT_MONTHS if own or len(text) < 8 or re.search(r"\d", text) else {})
        found = [
            names[word]
            for word in re.findall(r"[^\W\d_]+", text)
            if word in names and (own or word != "may" or len(text) < 20)
        ]
        if short := re.fullmatch(r"[^\W\d]+[ '-]+([2-9]\d)", text) if found and not own else None:
            own = [2000 + int(short[1])] * (int(short[1]) != first.day)
        figures = re.search(rf"{_YEAR} ?[-/.年] ?(\d\d?)(?!\d)|(?<!\d)(\d\d?)[-/.]{_YEAR}|(\d\d?)月", text)
        found = found or [
            month for each in (figures.group(2, 3, 5) if figures else ()) if each and 1 <= (month := int(each)) <= 12
        ]
        if len(set(text)) > 1 and not _is_weekday(block, text):
            months, years = months + found, years + own
    months = list(dict.fromkeys(months))
    return _Named(tuple(months), tuple(years), len(months) > 1)


def _is_weekday(block: Block, text: str) -> bool:
    """In a row of several words, Mar is a Tuesday."""
    return text.rstrip(".") == "mar" and any(
        cells.count("") < len(cells) - 3 and len(set(cells)) > 4 for _number, cells in block.above
    )


def _offsets(chain: list[Block]) -> Iterator[tuple[Block, int, Head, int]]:
    """Each head with the months since the first. A block that repeats an earlier one's days has its dates."""
    offset, last, seen = 0, None, dict[tuple[tuple[int, ...], ...], int]()
    for block in chain:
        key = tuple((head.day, head.month or 0) for head in block.header.heads.values())
        if key in seen:
            offset, last = seen[key], None
        for place, (column, head) in enumerate(block.header.heads.items()):
            if last and last.month and head.month:
                offset += (head.month - last.month) % 12
            elif last:
                offset += head.day < last.day
            if not place:
                seen[key] = offset
            yield block, column, (last := head), offset


def _opening(named: _Named, chain: list[Block], asked: Month | None, before: Month | None) -> Month:
    """The month of the chain's first day."""
    heads = [(head, offset) for _block, _column, head, offset in _offsets(chain)]
    lead = next(
        (offset for head, offset in heads if head.day == 1), max(0, min(1, heads[-1][1])) * (heads[0][0].day > 3)
    )
    own = next(((head.month, offset, head.year) for head, offset in heads if head.month), None)
    if own:
        month, back = own[0], own[1]
    elif named.months and (named.years or not asked or before):
        month, back = named.months[0], 0 if named.of_first_day else lead
    elif asked:
        return _added(asked, -lead)
    else:
        raise MonthNeededError(_("names no month; give the month whose 1st it holds"))
    if year := (own and own[2]) or (named.years and named.years[0]):
        crosses = (
            len(set(named.years)) == 1
            and not (own and own[2])
            and month == 12
            and heads[-1][1] > back
            and (named.months[-1:] == (1,))
        )
        return _added((year - crosses, month), -back)
    if not (near := before or asked):
        raise MonthNeededError(_("names no year; give the month whose 1st it holds"))
    ways = [_added((near[0] + years, month), -back) for years in (0, 1, -1)]
    return min(ways, key=lambda way: abs(12 * (way[0] - near[0]) + way[1] - near[1]))


def _added(month: Month, months: int) -> Month:
    year, rest = divmod(12 * month[0] + month[1] - 1 + months, 12)
    return year, rest + 1


def _date_chain(chain: list[Block], opening: Month) -> Iterator[str]:
    for block, column, head, offset in _offsets(chain):
        year, month = _added(opening, offset)
        try:
            if head.jalali and year not in JALALI_YEARS:
                raise MonthNeededError(_("has Jalali months and no year; give a Jalali month, like 1405-12"))
            block.days[column] = dated(year, month, head.day)
        except ValueError:
            # A sheet for any month has 31 columns, and the spare ones are empty.
            if any(
                not cell(cells, column).strip("0-").isdecimal() and cell(cells, column).strip("0-")
                for _number, cells in block.body[1:]
            ):
                words = _("{where}: {year}-{month:02} has no day {day}")
                yield words.format(where=block.where(block.top[0], column), year=year, month=month, day=head.day)


def _slips(block: Block) -> Iterator[str]:
    days, heads = block.days, block.header.heads
    steps = [(column, one, other) for (_column, one), (column, other) in pairwise(days.items())]
    gapless = sum((other - one).days > 1 for _column, one, other in steps) == 1
    for column, one, other in steps:
        skips = (other - one).days > (
            62
            if heads[column].year
            else 1
            if gapless and heads[column].day == 1 and one.weekday() != 4
            else LONGEST_GAP
        )
        if other < one or skips:
            words = _("{where}: {other} follows {one}, so the dates or the month are wrong")
            yield words.format(where=block.where(block.top[0], column), one=one, other=other)
            return
    rows = [{column: head.weekday for column, head in heads.items()}]
    rows += [
        dict(enumerate(cells)) for _number, cells in (*block.above[-1:], *block.body[:1]) if not is_named(block, cells)
    ]
    for row in rows if len(days) > 3 else ():
        shifts = weekday_shifts([(day.weekday(), row.get(column, "")) for column, day in days.items()])
        if shifts and 0 not in shifts:
            column, day = next(iter(days.items()))
            words = _("{where}: this is marked “{label}”, but would be {day} {year}, so the month or year is wrong")
            yield words.format(
                where=block.where(block.top[0], column), label=row[column], day=day_name(day), year=day.year
            )
            return


def is_named(block: Block, cells: list[str]) -> bool:
    """Whether something other than a title stands beside the days."""
    first, last = min(block.header.heads), max(block.header.heads)
    beside = map(bare, filter(None, cells[:first] if block.has_left_margin else cells[last + 1 :]))
    return any(not any(each.fullmatch(text) for each in (NAME, OTHER_TITLE, ID, CODE)) for text in beside)
