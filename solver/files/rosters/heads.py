"""Finds the rows of a sheet that give the days."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from solver.files.dates import EXCEL_EPOCH, dated, month_named
from solver.files.words import JALALI_MONTHS, bare, is_weekday

FEWEST_NUMBERS = 5  # fewer numbers in a row could as well be codes
LONGEST_GAP = 4  # days, as over a long weekend


class Head(NamedTuple):
    """A day, as far as its title gives it."""

    day: int
    month: int | None = None
    year: int | None = None
    weekday: str = ""
    jalali: bool = False

    def number(self) -> int:
        """For counting the days between two. Without a year, it is as in a leap year."""
        return dated(self.year or (1403 if self.jalali else 2000), self.month or 1, self.day).toordinal()


class Header(NamedTuple):
    heads: dict[int, Head]  # by column
    sure: bool  # dates that are written out, which no list of numbers could be mistaken for


@lru_cache(5000)
def _readings(cell: str) -> tuple[Head, ...]:
    """With the day first, and then with the month first."""
    text = re.sub(
        r"[ t]0?0:00(:00)?( ?am)?$|[ t]12:00(:00)? ?am$|(?<=\d)(st|nd|rd|th)\b|(?<=\d)[.,]0+$(?<!\d[.,]\d\d)",
        "",
        bare(cell),
    )
    if len(text) > 40 or ":" in text:
        return ()
    text = re.sub(r"(?<=\d)[年月日]", "/", text)
    figures, words = (
        re.findall(r"\d+", text),
        [each for each in re.findall(r"[^\W\d]+", text) if each not in ("de", "of")],
    )
    numbers = list(map(int, figures))
    if len(figures) == 1 and not words and 25_569 <= numbers[0] <= 80_000:
        serial = EXCEL_EPOCH.date() + timedelta(numbers[0])
        return (Head(serial.day, serial.month, serial.year),) * 2
    if len(figures) == 1 and len(figures[0]) == 8:
        numbers = [int(figures[0][:4]), int(figures[0][4:6]), int(figures[0][6:])]
    named = next((each for each in reversed(words) if month_named(each)), "")
    if (
        len(words) > 2
        or (len(words) == 2 and not named and not is_weekday("".join(words)))
        or not 1 <= len(numbers) <= 3 - bool(named)
    ):
        return ()
    weekday, ways = "".join(words if not named else [each for each in words if each != named] or words[:-1]), []
    if named:
        day, *year = sorted(numbers, key=lambda each: each > 31)
        ways = [Head(day, month_named(named), _year(*year), weekday, named in JALALI_MONTHS)] * 2
        ways += [Head(day, weekday=named)] * (len(words) == len(numbers) == 1)  # "mar 2" may be a Tuesday
    elif len(numbers) == 3 and numbers[0] > 31:
        ways = [Head(numbers[2], numbers[1], _year(numbers[0]), weekday)] * 2
    elif len(numbers) > 1:
        ways = [Head(day, month, _year(*numbers[2:]), weekday) for day, month in (numbers[:2], numbers[1::-1])]
    else:
        ways = [Head(numbers[0], weekday=weekday)] * 2
    return tuple(each if _exists(each) else Head(0) for each in ways)


def _year(year: int | None = None) -> int | None:
    return year + 2000 if year is not None and year < 100 else year


def _exists(head: Head) -> bool:
    with suppress(ValueError, OverflowError):
        return bool(head.number()) and 1349 <= (head.year or 2000) <= 2200
    return False


def _step(one: Head, other: Head) -> int | None:
    """The days from one to the other, if that is known."""
    if one.month and other.month and bool(one.year) == bool(other.year):
        days = other.number() - one.number()
        leapless = not one.year and (one.month, one.day, other.month) == (2, 28, 3)
        return days if one.year else days % 366 - leapless
    if other.day >= one.day:
        return other.day - one.day
    return other.day if one.day >= 28 else other.day + 28 - one.day if one.day >= 25 else None


def _ways(cells: list[str]) -> Iterator[dict[int, Head]]:
    read = {column: own for column, cell in enumerate(cells) if cell and (own := _readings(cell))}
    for way in (0, 1, -1):
        heads = {column: own[way] for column, own in read.items() if own[way].day}
        if any(head.year for head in heads.values()):
            heads = {column: head for column, head in heads.items() if head.month or head.weekday}
        yield heads
        yield dict(reversed(heads.items()))  # as in a sheet that is written from right to left


def _run(heads: dict[int, Head]) -> tuple[dict[int, Head], int]:
    """The longest stretch of days in order, and how many of its steps are of one day."""
    runs: list[tuple[dict[int, Head], list[int]]] = []
    for (_before, one), (column, other) in pairwise([(0, Head(0)), *heads.items()]):
        step = _step(one, other) if runs else None
        if step is None or not 0 <= step <= (62 if one.year and other.year else LONGEST_GAP):
            runs.append(({}, []))
        else:
            runs[-1][1].append(step)
        runs[-1][0][column] = other
    run, steps = max(runs, key=lambda each: len(each[0]), default=({}, []))
    return run, steps.count(1)


def header_in(cells: list[str]) -> Header | None:
    if sum(map(bool, map(_readings, filter(None, cells)))) < 2:
        return None
    ways = [(heads, *_run(heads)) for heads in _ways(cells)]
    heads, run, single_steps = max(
        ways, key=lambda way: (way[2], len(way[1]), -len({not each.month for each in way[1].values()}))
    )
    days = len({head[:3] for head in run.values()})
    sure = all(head.month or (head.weekday and is_weekday(head.weekday)) for head in run.values()) and not all(
        cells[column].isdecimal() for column in run
    )
    if days < (2 if sure or all(head.year for head in run.values()) else FEWEST_NUMBERS) or 2 * single_steps < days - 1:
        return None
    if sure and all(head.year for head in heads.values()):
        return Header(heads if len(heads) == len(run) else dict(sorted(heads.items())), True)  # a slip is told later
    return Header(run, sure) if len(run) >= 0.75 * len(heads) else None


def continuation(cells: list[str], header: Header) -> Header | None:
    """A last week of only a few days, under the same columns."""
    last = list(header.heads.values())[-1]
    filled = [column for column in header.heads if "".join(cells[column : column + 1])]
    for heads in _ways(cells):
        own = {column: heads[column] for column in filled if column in heads}
        steps = [_step(*pair) for pair in pairwise([last, *own.values()])]
        if own and len(own) == len(filled) and steps[0] in (1, 2, 3) and set(steps[1:]) <= {1}:
            return Header(own, header.sure) if bool(last.month) == bool(own[filled[0]].month) else None
    return None


def lone_date(cell: str) -> Head | None:
    return next((each for each in _readings(cell) if each.year and not cell.isdecimal()), None)
