"""What a problem says of its flexible shifts: their lengths, their costs and the output needed."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import ceil
from typing import Annotated, Self

from pydantic import Field, model_validator

from solver.calendar import WEEKDAYS, Weekday
from solver.fatigue import CURVE_HOURS, Curve
from solver.schema import Amount, Date, Id, Positive, Record, Whole
from solver.text import gettext as _
from solver.text import gettext_noop
from solver.unit import DAY_MINUTES, Worker

MOST_SHIFTS, MOST_WAYS = 6, 30_000
Hours = Annotated[Positive, Field(le=CURVE_HOURS)]
Lengths = tuple[Annotated[Whole, Field(ge=1, le=DAY_MINUTES)], ...]  # minutes by the clock, for each shift of a day


class Output(Record):
    """For every day, or for some weekdays or dates. The narrowest entry counts."""

    shift: Id
    amount: Amount
    on: tuple[Weekday, ...] = ()
    dates: tuple[Date, ...] = ()

    @property
    def occasions(self) -> tuple[date | str, ...]:
        return (*self.dates, *self.on) or ("always",)


class Flexible(Record):
    """The shifts follow each other from the first one's start. A day in `lengths` has just those."""

    job: Id
    shifts: Annotated[tuple[Id, ...], Field(min_length=1, max_length=MOST_SHIFTS)]
    shortest_hours: Hours = Field(Decimal(3), title=gettext_noop("Shortest shift, in hours"))
    longest_hours: Hours = Field(Decimal(6), title=gettext_noop("Longest shift, in hours"))
    step_minutes: Annotated[Whole, Field(ge=5, le=240)] = Field(15, title=gettext_noop("In steps of, in minutes"))
    most_hours: Hours = Field(Decimal(12), title=gettext_noop("Most hours for one person in a day"))
    day_cost: Amount = Field(Decimal(0), title=gettext_noop("Fixed cost of a person’s day"))
    hourly_rate: Amount | None = Field(
        None, title=gettext_noop("Hourly rate"), description=gettext_noop("For those who have no rate of their own.")
    )
    call_in_percent: Annotated[Amount, Field(le=1000)] | None = Field(
        None,
        title=gettext_noop("Extra when called in, in percent"),
        description=gettext_noop("For a day that they did not offer. Leave it empty if nobody may be called in."),
    )
    curve: Curve
    output: tuple[Output, ...] = ()
    lengths: dict[Date, Lengths] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _workable(self) -> Self:
        if len(set(self.shifts)) < len(self.shifts):
            raise ValueError(_("a shift is listed twice"))
        if not self.choices_of_length:
            raise ValueError(_("no whole number of steps lies between the shortest and the longest shift"))
        if self.choices_of_length[0] > self.most_hours * 60:
            raise ValueError(_("the shortest shift is longer than anyone may work in a day"))
        if (ways := len(self.choices_of_length) ** len(self.shifts)) > MOST_WAYS:
            words = _("a day can be cut in {ways:,} ways, and there is room for {most:,}; use longer steps")
            raise ValueError(words.format(ways=ways, most=MOST_WAYS))
        for day, lengths in self.lengths.items():
            if len(lengths) != len(self.shifts):
                raise ValueError(_("{day} needs a length for each shift").format(day=day))
        return self

    @property
    def choices_of_length(self) -> range:
        step = self.step_minutes
        return range(ceil(self.shortest_hours * 60 / step) * step, int(self.longest_hours * 60) + 1, step)

    @cached_property
    def _amounts(self) -> dict[tuple[str, date | str], Decimal]:
        return {(each.shift, occasion): each.amount for each in self.output for occasion in each.occasions}

    def needed(self, day: date, shift: str) -> Decimal:
        keys = ((shift, occasion) for occasion in (day, WEEKDAYS[day.weekday()], "always"))
        return next((self._amounts[key] for key in keys if key in self._amounts), Decimal(0))

    def curve_of(self, worker: Worker) -> Curve:
        return worker.curve or self.curve

    def rate_of(self, worker: Worker, day: date) -> Fraction | None:
        rate = self.hourly_rate if worker.hourly_rate is None else worker.hourly_rate
        extra = 0 if worker.offers(day) else self.call_in_percent or 0
        return None if rate is None else Fraction(rate) * (1 + Fraction(extra) / 100)


def changeovers(opens: datetime, lengths: Sequence[int]) -> list[datetime]:
    """When each shift starts, and the last one ends."""
    return [opens + timedelta(minutes=minutes) for minutes in accumulate(lengths, initial=0)]


def fits_a_day(opens: datetime, lengths: Sequence[int]) -> bool:
    """Every shift starts before midnight, and the last ends by the next day's first."""
    return opens.hour * 60 + opens.minute + sum(lengths[:-1]) < DAY_MINUTES and sum(lengths) <= DAY_MINUTES
