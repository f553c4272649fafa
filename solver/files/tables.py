"""Reads the rows of a CSV file, whatever its separator, and the dates and ids in them."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from itertools import islice

from solver.calendar import WEEKDAYS, Calendar
from solver.consistency import unknown_id
from solver.errors import InputError
from solver.schema import FIRST_DATE, check_date
from solver.text import gettext as _

Line = tuple[int, list[str]]  # the number of a line in the file, and its cells

_SEPARATORS = ",;\t|"
_EXCEL_EPOCH = datetime(1899, 12, 30)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAY = re.compile(r"^(mon|tues?|wed|wednes|thu|thurs?|fri|sat|satur|sun)(day)?\b[\s.,]*", re.IGNORECASE)
_CLOCK = r"(?:[ T]+(\d{1,2})[:.](\d\d)(?::(\d\d))? ?([ap]m)?)?"


def rows(text: str, separator: str = "") -> list[Line]:
    """Every row that holds something but a `# comment`, trimmed, without empty columns at the left."""
    if declared := re.match(r'(?i)"?sep=(.)"?\n', text):
        text, separator = "\n" + text[declared.end() :], declared[1]
    elif not separator:
        head = "".join(islice(io.StringIO(text), 50))
        separator = max(_SEPARATORS, key=head.count)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        lines = [(reader.line_num, [_tidy(cell) for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(_("line {line}: {cause}").format(line=reader.line_num, cause=error)) from None
    lines = [(number, cells) for number, cells in lines if any(cells) and not re.match(r"#(\s|$)", cells[0])]
    margin = min((next(i for i, cell in enumerate(cells) if cell) for _number, cells in lines), default=0)
    return [(number, cells[margin:]) for number, cells in lines]


def _tidy(cell: str) -> str:
    return cell.strip(" \t\n\u00a0\u200b\u200e\u200f\ufeff")


class Ids:
    """Finds a record by its id, or else by its id or name in any letter case, if only one has that."""

    def __init__(self, sort: str, records: Iterable[tuple[str, str]]) -> None:
        self._sort, self._known = sort, dict(records)
        self._loose: dict[str, set[str]] = {}
        for id, name in self._known.items():
            for spelling in (id, name or id):
                self._loose.setdefault(folded(spelling), set()).add(id)

    def get(self, text: str) -> str | None:
        found = {text} if text in self._known else self._loose.get(folded(text), set())
        return next(iter(found)) if len(found) == 1 else None

    def find(self, text: str) -> str:
        if not text:
            raise ValueError(_("the {sort} is missing").format(sort=_(self._sort)))
        if (id := self.get(text)) is None:
            raise ValueError(unknown_id(self._sort, text, self._known))
        return id


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def moment(text: str, calendar: Calendar) -> datetime:
    """A local time, in ISO 8601 or as a spreadsheet rewrites it. The plan's dates settle day against month."""
    readings = _readings(text, calendar)
    if len(readings) > 1:
        readings = {
            each for each in readings if calendar.start <= each.date() <= calendar.end + timedelta(1)
        } or readings
    if len(readings) != 1:
        words = _("“{text}” could be day or month first") if readings else _("“{text}” is not a date and time")
        raise ValueError(_("{cause}; write it like 2027-01-31T07:00").format(cause=words.format(text=text[:60])))
    result = readings.pop()
    check_date(result.date())
    return result


def one_day(text: str) -> date:
    days = {each.date() for each in _readings(text, Calendar(start=FIRST_DATE, days=1))}
    if len(days) != 1:
        words = _("“{text}” could be day or month first") if days else _("“{text}” is not a date")
        raise ValueError(_("{cause}; write it like 2027-01-31").format(cause=words.format(text=text[:60])))
    return check_date(days.pop())


def possible_days(title: str, calendar: Calendar) -> set[date]:
    """The dates that a column's title could mean. It may start with a weekday, and may have no year."""
    text = _WEEKDAY.sub("", title)
    years = {calendar.start.year, calendar.end.year}
    readings = _readings(text, calendar) or {
        each for year in years for each in _readings(f"{text.rstrip('.')}-{year}", calendar)
    }
    return {each.date() for each in readings}


def weekday_of(title: str) -> int | None:
    match = _WEEKDAY.match(title)
    return WEEKDAYS.index(match[1][:3].lower()) if match else None


def _readings(text: str, calendar: Calendar) -> set[datetime]:
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), " ".join(text.split()))
    with suppress(ValueError, OverflowError):
        exact = datetime.fromisoformat(text.upper())
        return {exact.astimezone(calendar.zone).replace(tzinfo=None) if exact.tzinfo else exact}
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return {_EXCEL_EPOCH + timedelta(minutes=round(float(text.replace(",", ".")) * 24 * 60))}
    text = re.sub(r"^([a-z]{3,})\.? (\d{1,2}),?", r"\2 \1", text, flags=re.IGNORECASE)
    if (named := re.match(r"(\d{1,2})[ .-]+([a-z]{3})[a-z]*[ .,-]+", text.lower())) and named[2] in _MONTHS:
        text = f"{named[1]}.{_MONTHS.index(named[2]) + 1}.{text[named.end() :]}"
    match = re.fullmatch(r"(\d{1,4})([./-])(\d{1,2})[./-](\d{1,4})" + _CLOCK, text, re.IGNORECASE)
    if not match:
        return set()
    one, two, three = int(match[1]), int(match[3]), int(match[4])
    hour, minute, second = (int(match[group] or 0) for group in (5, 6, 7))
    if match[8]:
        hour = hour % 12 + 12 * (match[8].lower() == "pm")
    year = three + 2000 * (three < 100)
    orders = [(one, two, three)] if one > 31 else [(year, two, one)] + [(year, one, two)] * (match[2] != ".")
    found = set()
    for order in orders:
        with suppress(ValueError):
            found.add(datetime(*order, hour, minute, second))
    return found
