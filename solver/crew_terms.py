"""What a problem says of its crews: their cycle, their mix and their pay."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from solver.calendar import Calendar
from solver.demand import Demand, Post
from solver.schema import Amount, Id, Record, Whole, check_range
from solver.text import gettext as _
from solver.text import gettext_noop
from solver.unit import Liking, Shift

MOST_CYCLE_DAYS, MOST_CREWS, MOST_LEVELS = 182, 12, 12
Percent = Annotated[Amount, Field(le=1000)]
Offsets = Annotated[tuple[Whole, ...], Field(max_length=MOST_CREWS)]


class Member(NamedTuple):
    worker: str
    crew: int
    job: str


class Level(Record):
    """How many of a crew hold this job."""

    job: Id
    least: Annotated[Whole, Field(le=1000)] = 1
    most: Annotated[Whole, Field(ge=1, le=1000)]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        check_range(self.least, self.most)
        return self


class Pay(Record):
    night_percent: Percent = Field(Decimal(35), title=gettext_noop("Extra for night hours, in percent"))
    overtime_percent: Percent = Field(Decimal(40), title=gettext_noop("Extra for overtime, in percent"))
    overtime_after: Amount = Field(Decimal(176), title=gettext_noop("Hours in a pay period before overtime"))
    days: Annotated[Whole, Field(ge=1, le=366)] = Field(30, title=gettext_noop("Days in a pay period"))

    def paid_hours(self, worked: Sequence[tuple[Shift, int]], days: int) -> Fraction:
        """In a pay period, for someone who works these shifts and minutes in so many days."""
        scale = Fraction(self.days, 60 * days)
        hours = scale * sum(minutes for _shift, minutes in worked)
        nights = sum(minutes for shift, minutes in worked if shift.night) * Fraction(self.night_percent)
        others = sum(minutes * shift.premium_percent for shift, minutes in worked if not shift.night)
        overtime = max(Fraction(), hours - Fraction(self.overtime_after)) * Fraction(self.overtime_percent)
        return hours + (scale * (nights + others) + overtime) / 100


class Crews(Record):
    """Each crew begins the cycle on the day of its offset. Without a `weight`, keeping to it is a hard rule."""

    cycle: Annotated[tuple[Id | None, ...], Field(min_length=1, max_length=MOST_CYCLE_DAYS)]
    offsets: Annotated[Offsets, Field(min_length=1)]
    levels: Annotated[tuple[Level, ...], Field(min_length=1, max_length=MOST_LEVELS)]
    pay: Pay = Pay()
    neutral_preference: Liking = Decimal("5.5")
    weight: Annotated[Whole, Field(ge=1)] | None = None

    @model_validator(mode="after")
    def _workable(self) -> Self:
        check_cover(self.cycle, self.offsets)
        if len({each.job for each in self.levels}) < len(self.levels):
            raise ValueError(_("a job is among the levels twice"))
        if not any(each.least for each in self.levels):
            raise ValueError(_("a crew needs at least one person"))
        return self

    def shift_on(self, crew: int, day: int) -> str | None:
        return self.cycle[(day - self.offsets[crew]) % len(self.cycle)]

    def posts(self, calendar: Calendar) -> dict[date, dict[Post, Demand]]:
        """A shift needs the mix of each crew that is on it."""
        by_day = []
        for day in range(len(self.cycle)):
            on_duty = Counter(filter(None, (self.shift_on(crew, day) for crew in range(len(self.offsets)))))
            by_day.append(
                {
                    (each.job, shift): Demand(
                        job=each.job, shift=shift, least=count * each.least, most=count * each.most
                    )
                    for shift, count in on_duty.items()
                    for each in self.levels
                }
            )
        return {day: by_day[number % len(by_day)] for number, day in enumerate(calendar.dates)}


def crew_name(crew: int) -> str:
    return chr(ord("A") + crew)


def uncovered(cycle: Sequence[str | None], offsets: Sequence[int]) -> Iterator[tuple[int, str]]:
    for day in range(len(cycle)):
        covered = {cycle[(day - offset) % len(cycle)] for offset in offsets}
        yield from ((day, shift) for shift in dict.fromkeys(cycle) if shift and shift not in covered)


def check_cover(cycle: Sequence[str | None], offsets: Sequence[int]) -> None:
    if not any(cycle):
        raise ValueError(_("the cycle has no shift in it"))
    if gaps := list(uncovered(cycle, offsets)):
        words = _("on day {day} of the cycle no crew works shift {shift}").format(day=gaps[0][0] + 1, shift=gaps[0][1])
        raise ValueError(words + _(", the first of {count} such gaps").format(count=len(gaps)) * (len(gaps) > 1))
    lines: dict[tuple[str | None, ...], int] = {}
    for crew, offset in enumerate(offsets):
        line = tuple(cycle[(day - offset) % len(cycle)] for day in range(len(cycle)))
        if lines.setdefault(line, crew) != crew:
            words = _("crews {one} and {other} would always work together")
            raise ValueError(words.format(one=crew_name(lines[line]), other=crew_name(crew)))
