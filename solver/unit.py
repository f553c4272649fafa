"""A unit's workers, jobs and shifts."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from solver.schema import Amount, Id, Name, Named, Number, Positive, Whole
from solver.text import gettext as _

DAY_MINUTES = 24 * 60


class Job(Named):
    skills: tuple[Name, ...] = ()


class Worker(Named):
    skills: tuple[Name, ...] = ()
    contract_hours: Annotated[Positive, Field(le=168)] = Decimal(40)
    hourly_rate: Amount | None = None
    starting_load: dict[Id, Number] = Field(default_factory=dict)

    @property
    def contract_minutes(self) -> int:
        """Whole ones, so that 26.666667 hours makes no sum too fine to plan with."""
        return max(1, round(self.contract_hours * 60))

    def can_do(self, job: Job) -> bool:
        return all(skill in self.skills for skill in job.skills)


class Shift(Named):
    start: time
    end: time
    night: bool = False
    break_minutes: Whole = 0
    premium_percent: Annotated[Whole, Field(le=1000)] = 0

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

    @model_validator(mode="after")
    def _break_fits(self) -> Self:
        if self.break_minutes >= self.clock_minutes:
            raise ValueError(
                _("the break ({minutes} minutes) takes up the whole shift").format(minutes=self.break_minutes)
            )
        return self

    @property
    def clock_minutes(self) -> int:
        """The length on a day when the clocks don't change. An end at or before the start is next day's."""
        minutes = (self.end.hour - self.start.hour) * 60 + self.end.minute - self.start.minute
        return minutes % DAY_MINUTES or DAY_MINUTES

    def times(self, day: date) -> tuple[datetime, datetime]:
        start = datetime.combine(day, self.start)
        return start, start + timedelta(minutes=self.clock_minutes)
