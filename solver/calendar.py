"""A plan's dates, and what each of them is: a weekday, a weekend, a holiday."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from datetime import timedelta
from functools import cache, cached_property
from itertools import groupby
from typing import Annotated, Literal, get_args
from zoneinfo import ZoneInfo, available_timezones

from pydantic import Field, field_validator

from solver.schema import Date, Record
from solver.text import gettext as _
from solver.text import gettext_noop

MOST_DAYS = 731

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
DayKind = Literal[Weekday, "weekend", "workday", "holiday"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
DAY_KINDS: dict[DayKind, str] = {
    "weekend": gettext_noop("weekends"),
    "workday": gettext_noop("weekdays"),
    "holiday": gettext_noop("public holidays"),
    "mon": gettext_noop("Mondays"),
    "tue": gettext_noop("Tuesdays"),
    "wed": gettext_noop("Wednesdays"),
    "thu": gettext_noop("Thursdays"),
    "fri": gettext_noop("Fridays"),
    "sat": gettext_noop("Saturdays"),
    "sun": gettext_noop("Sundays"),
}

time_zones = cache(available_timezones)


class Calendar(Record):
    start: Date
    days: Annotated[int, Field(ge=1, le=MOST_DAYS)]
    time_zone: str = "UTC"
    first_weekday: Weekday = "mon"
    weekend: Annotated[tuple[Weekday, ...], Field(max_length=6)] = ("sat", "sun")
    holidays: tuple[Date, ...] = ()

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        if name not in time_zones():
            raise ValueError(_("“{name}” is not a time zone such as Europe/Berlin").format(name=name))
        return name

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @cached_property
    def dates(self) -> tuple[dt.date, ...]:
        return tuple(self.date(day) for day in range(self.days))

    @property
    def end(self) -> dt.date:
        """The last day of the plan."""
        return self.dates[-1]

    def is_weekend(self, day: dt.date) -> bool:
        return WEEKDAYS[day.weekday()] in self.weekend

    def is_any(self, day: dt.date, kinds: tuple[DayKind, ...]) -> bool:
        """Whether the day is of one of these kinds. No kinds at all means every day."""
        return (
            not kinds
            or WEEKDAYS[day.weekday()] in kinds
            or ("weekend" if self.is_weekend(day) else "workday") in kinds
            or ("holiday" in kinds and day in self.holidays)
        )

    def week_start(self, day: dt.date) -> dt.date:
        return day - timedelta((day.weekday() - WEEKDAYS.index(self.first_weekday)) % 7)

    def minutes_between(self, start: dt.datetime, end: dt.datetime) -> int:
        """True ones, from local times: a night is longer or shorter when the clocks change."""
        return int(end.replace(tzinfo=self.zone).timestamp() - start.replace(tzinfo=self.zone).timestamp()) // 60

    def date(self, day: int) -> dt.date:
        """The date of a day number: 0 is the first day, and the previous plan's are negative."""
        return self.start + timedelta(day)


def stretches(days: set[dt.date]) -> Iterator[tuple[dt.date, dt.date]]:
    for _offset, run in groupby(enumerate(sorted(days)), key=lambda each: each[1].toordinal() - each[0]):
        own = [day for _place, day in run]
        yield own[0], own[-1]
