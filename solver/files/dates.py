"""Reads dates and times as people and spreadsheets write them, Jalali ones too."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta

import jdatetime

from solver.calendar import WEEKDAYS, Calendar
from solver.files.words import JALALI_MONTHS, MONTHS, SHORT_MONTHS, bare
from solver.schema import FIRST_DATE, check_date
from solver.text import gettext as _

JALALI_YEARS = range(1349, 1579)
EXCEL_EPOCH = datetime(1899, 12, 30)
_WEEKDAY = re.compile(r"^(mon|tues?|wed|wednes|thu|thurs?|fri|sat|satur|sun)(day)?\b[\s.,]*", re.IGNORECASE)
_SLASHED = r"(\d\d?)[/-](\d\d?)[/-]"
_CLOCK = r"(?:[ T]+(\d{1,2})[:.](\d\d)(?::(\d\d))? ?([ap]m)?)?"


def dated(year: int, month: int, day: int) -> date:
    """The year tells which calendar it is in."""
    return jdatetime.date(year, month, day).togregorian() if year in JALALI_YEARS else date(year, month, day)


def month_named(word: str) -> int | None:
    return MONTHS.get(word) or SHORT_MONTHS.get(word) or JALALI_MONTHS.get(word)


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


def readings_of(text: str) -> set[date]:
    return {each.date() for each in _readings(text, Calendar(start=FIRST_DATE, days=1))}


def one_day(text: str) -> date:
    days = readings_of(text)
    if len(days) != 1:
        words = _("“{text}” could be day or month first") if days else _("“{text}” is not a date")
        raise ValueError(_("{cause}; write it like 2027-01-31").format(cause=words.format(text=text[:60])))
    return check_date(days.pop())


def one_day_of(column: Iterable[str]) -> Callable[[str], date]:
    """A reader for a column's dates. If any of them shows whether the day or the month is first, that holds for all."""
    pairs = [(int(found[1]), int(found[2])) for text in set(column) if (found := re.match(_SLASHED, bare(text)))]
    day_first, month_first = (any(pair[place] > 12 for pair in pairs) for place in (0, 1))

    def read(text: str) -> date:
        order = r"\1.\2." if day_first else r"\2.\1."
        return one_day(re.sub(f"^{_SLASHED}", order, bare(text)) if day_first != month_first else text)

    return read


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
    text = bare(text)
    with suppress(ValueError, OverflowError):
        if (exact := datetime.fromisoformat(text.upper())).year not in JALALI_YEARS:
            return {exact.astimezone(calendar.zone).replace(tzinfo=None) if exact.tzinfo else exact}
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return {EXCEL_EPOCH + timedelta(minutes=round(float(text.replace(",", ".")) * 24 * 60))}
    text = re.sub(r"(?<=\d)(st|nd|rd|th|日)(?!\w)", "", re.sub(r"(?<=\d)[年月]", "-", _WEEKDAY.sub("", text)))
    text = re.sub(r"^([a-z]{3,})\.? (\d{1,2}),?", r"\2 \1", text)
    if (named := re.match(r"(\d{1,2})[ ./-]+([^\W\d]+)[ .,/-]+", text)) and (month := month_named(named[2])):
        text = f"{named[1]}.{month}.{text[named.end() :]}"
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
            found.add(datetime.combine(dated(*order), time(hour, minute, second)))
    return found
