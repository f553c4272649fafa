"""Rotations: the periods between which people change jobs, within a shift or over weeks and months."""

from __future__ import annotations

from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import count, pairwise, takewhile
from typing import TYPE_CHECKING, Literal

from solver.calendar import Calendar
from solver.hazards.base import Spell
from solver.unit import Shift

if TYPE_CHECKING:
    from solver.problem import Problem

Every = Literal["week", "month", "quarter"]


@dataclass(frozen=True, eq=False)
class Period:
    start: datetime
    end: datetime
    day: date  # that of its first shift
    last_day: date
    name: str
    spells: dict[str, dict[date, Spell]]  # for each open job, the work that holding it means
    needs: dict[str, tuple[int, int | None]]  # and the least and most people on it


@dataclass(frozen=True, eq=False)
class Rotation:
    shift: Shift
    periods: tuple[Period, ...]

    @property
    def day(self) -> date:
        return self.periods[0].day

    def within(self, start: datetime, end: datetime) -> list[int] | None:
        """The periods that work at these times fills, or None if it starts or ends inside one."""
        opens, closes = self.shift.times(self.day)
        starts, ends = {opens, *(each.start for each in self.periods)}, {closes, *(each.end for each in self.periods)}
        filled = [index for index, each in enumerate(self.periods) if start <= each.start and each.end <= end]
        return filled if filled and start in starts and end in ends else None


def rotations(problem: Problem) -> dict[tuple[date, str], Rotation]:
    """By day and shift. Over weeks or months, every day leads to the same one."""
    if problem.rotate_every:
        found: dict[tuple[date, str], Rotation] = {}
        for shift in problem.shifts:
            rotation = Rotation(shift, tuple(_long_periods(problem, shift, problem.rotate_every)))
            found |= {(day, shift.id): rotation for day in problem.calendar.dates}
        return found
    if not problem.rotates:
        return {}
    return {
        (day, shift.id): Rotation(shift, tuple(_short_periods(problem, shift, day)))
        for day in problem.calendar.dates
        for shift in problem.shifts
    }


def columns(problem: Problem) -> list[date]:
    """The days by which a plan is laid out: all of them, or the first of each week, month or quarter."""
    every = problem.rotate_every
    return [first for first, _last in terms(problem.calendar, every)] if every else list(problem.calendar.dates)


def terms(calendar: Calendar, every: Every) -> list[tuple[date, date]]:
    """The first and last day of each week, month or quarter, counted from the plan's first day."""
    openings = (opening(calendar.start, every, index) for index in count())
    firsts = [*takewhile(lambda day: day <= calendar.end, openings), calendar.end + timedelta(1)]
    return [(first, following - timedelta(1)) for first, following in pairwise(firsts)]


def opening(start: date, every: Every, index: int) -> date:
    if every == "week":
        return start + timedelta(7 * index)
    years, month = divmod(start.month - 1 + index * (3 if every == "quarter" else 1), 12)
    year = start.year + years
    return date(year, month + 1, min(start.day, monthrange(year, month + 1)[1]))


def _short_periods(problem: Problem, shift: Shift, day: date) -> Iterator[Period]:
    needs = {job: (need.least, need.most) for (job, id), need in problem.posts[day].items() if id == shift.id}
    for start, end in shift.period_times(day):
        spell = problem.spell(shift, day, start, end)
        yield Period(start, end, day, day, f"{start:%H:%M}–{end:%H:%M}", {job: {day: spell} for job in needs}, needs)


def _long_periods(problem: Problem, shift: Shift, every: Every) -> Iterator[Period]:
    for first, last in terms(problem.calendar, every):
        open_on: dict[str, list[date]] = {}
        for day in (first + timedelta(offset) for offset in range((last - first).days + 1)):
            for job, id in problem.posts[day]:
                if id == shift.id:
                    open_on.setdefault(job, []).append(day)
        whole = {day: problem.spell(shift, day, *shift.times(day)) for day in set().union(*open_on.values())}
        spells = {
            job: {day: whole[day]._replace(period_days=len(days)) for day in days} for job, days in open_on.items()
        }
        needs = {}
        for job, days in open_on.items():
            # Those who hold a job must be enough for its busiest day.
            busiest = max((problem.posts[day][job, shift.id] for day in days), key=lambda need: need.least)
            needs[job] = busiest.least, busiest.most
        yield Period(
            shift.times(first)[0],
            shift.times(last)[1],
            first,
            last,
            f"{first.day} {first:%b} – {last.day} {last:%b}",
            spells,
            needs,
        )
