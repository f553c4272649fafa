"""A unit's workers, jobs and shifts."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from solver.calendar import WEEKDAYS, Weekday
from solver.fatigue import Curve
from solver.schema import FIRST_DATE, Amount, Date, Id, Name, Named, Number, Positive, Record, Whole
from solver.text import gettext as _
from solver.text import number

DAY_MINUTES = 24 * 60
MOST_PERIODS = 32
LEAST_LIKING, MOST_LIKING = 1, 10
Liking = Annotated[Number, Field(ge=LEAST_LIKING, le=MOST_LIKING)]


class Job(Named):
    skills: tuple[Name, ...] = ()


class Worker(Named):
    skills: tuple[Name, ...] = ()
    contract_hours: Annotated[Positive, Field(le=168)] = Decimal(40)
    hourly_rate: Amount | None = None
    starting_load: dict[Id, Number] = Field(default_factory=dict)
    vo2max: Number | None = None
    evaluation: Number | None = None
    preferences: dict[Id, Liking] = Field(default_factory=dict)  # for being in a crew with each of these
    curve: Curve | None = None
    not_offered: tuple[Weekday | Date, ...] = ()

    @field_validator("vo2max")
    @classmethod
    def _in_litres_a_minute(cls, value: Decimal | None) -> Decimal | None:
        if value is not None and not 0.5 <= value <= 8:
            raise ValueError(
                _(
                    "{value} is outside the range of 0.5 to 8 litres a minute; "
                    "from mL/kg/min, multiply by the body weight and divide by 1000"
                ).format(value=number(value))
            )
        return value

    @property
    def contract_minutes(self) -> int:
        """Whole ones, so that 26.666667 hours makes no sum too fine to plan with."""
        return max(1, round(self.contract_hours * 60))

    def offers(self, day: date) -> bool:
        return day not in self.not_offered and WEEKDAYS[day.weekday()] not in self.not_offered

    def can_do(self, job: Job) -> bool:
        return all(skill in self.skills for skill in job.skills)


class Span(Record):
    start: time
    end: time

    @field_validator("start", "end", mode="before")
    @classmethod
    def _as_clocks_are_read(cls, value: object) -> object:
        if isinstance(value, int | float):
            raise ValueError(_("must be a time such as 07:00"))
        return ("00:00" if value == "24:00" else value.zfill(5)) if isinstance(value, str) else value

    @field_validator("start", "end")
    @classmethod
    def _whole_local_minutes(cls, value: time) -> time:
        if value.tzinfo or value.second or value.microsecond:
            raise ValueError(_("must be a local time in hours and minutes, such as 07:00"))
        return value

    @property
    def clock_minutes(self) -> int:
        """The length on a day when the clocks don't change. An end at or before the start is next day's."""
        return self.minutes_to(self.end) or DAY_MINUTES

    def minutes_to(self, moment: time) -> int:
        return ((moment.hour - self.start.hour) * 60 + moment.minute - self.start.minute) % DAY_MINUTES


class Shift(Span, Named):
    """Time between its periods is a break."""

    night: bool = False
    break_minutes: Whole = 0
    premium_percent: Annotated[Whole, Field(le=1000)] = 0
    periods: Annotated[tuple[Span, ...], Field(max_length=MOST_PERIODS)] = ()

    @model_validator(mode="after")
    def _periods_fit(self) -> Self:
        free_from = 0
        for each in self.periods:
            name = f"{each.start:%H:%M}–{each.end:%H:%M}"
            if self.minutes_to(each.start) + each.clock_minutes > self.clock_minutes:
                words = _("the period {name} is not within the shift, {start:%H:%M}–{end:%H:%M}")
                raise ValueError(words.format(name=name, start=self.start, end=self.end))
            if self.minutes_to(each.start) < free_from:
                raise ValueError(_("the period {name} starts before the one ahead of it has ended").format(name=name))
            free_from = self.minutes_to(each.start) + each.clock_minutes
        return self

    @model_validator(mode="after")
    def _break_fits(self) -> Self:
        if self.break_minutes >= self.clock_minutes:
            raise ValueError(
                _("the break ({minutes} minutes) takes up the whole shift").format(minutes=self.break_minutes)
            )
        return self

    def times(self, day: date) -> tuple[datetime, datetime]:
        start = datetime.combine(day, self.start)
        return start, start + timedelta(minutes=self.clock_minutes)

    def period_times(self, day: date) -> list[tuple[datetime, datetime]]:
        """A shift without periods is one period."""
        starts = [self.times(day)[0] + timedelta(minutes=self.minutes_to(each.start)) for each in self.periods]
        cut = [
            (start, start + timedelta(minutes=each.clock_minutes))
            for start, each in zip(starts, self.periods, strict=True)
        ]
        return cut or [self.times(day)]

    def equal_periods(self, count: int) -> tuple[Span, ...]:
        """To the minute."""
        opens = self.times(FIRST_DATE)[0]
        cuts = [opens + timedelta(minutes=self.clock_minutes * index // count) for index in range(count + 1)]
        return tuple(Span(start=start.time(), end=end.time()) for start, end in pairwise(cuts) if start < end)
