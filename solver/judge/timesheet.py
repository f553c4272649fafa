"""A plan laid out by worker and date, with the previous plan before it, for rules to read."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from copy import copy
from datetime import date, datetime, timedelta
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from solver.judge.worked import Diary, Worked
from solver.periods import Rotation
from solver.plan import Stint
from solver.problem import Problem
from solver.rules.base import Breach
from solver.rules.selection import ANY_WORK, Days, Who, Work
from solver.text import gettext as _
from solver.text import span_name
from solver.unit import Worker

DAY = timedelta(1)


class Window(NamedTuple):
    """The known part of some days, and whether that is all of them."""

    first: date
    last: date
    whole: bool


class Timesheet:
    def __init__(self, problem: Problem, plan: Iterable[Stint], workers: Collection[str] | None = None) -> None:
        """With `workers`, the plan is theirs alone."""
        self.problem = problem
        calendar, ids = problem.calendar, problem.worker if workers is None else workers
        self.strays: list[Stint] = []
        self.stints: list[Stint] = []
        for stint in plan:
            (self.stints if stint.day in problem.posts else self.strays).append(stint)
        self.diary = Diary(problem, [*(each for id in ids for each in problem.past_of.get(id, ())), *self.stints])
        self.instant = self.diary.instant
        own: dict[str, list[Worked]] = {id: [] for id in ids}
        for each in sorted(self.diary.worked, key=lambda each: each.start):
            own[each.worker].append(each)
        with_history = tuple(map(calendar.date, range(-problem.history.days, calendar.days)))
        self.rows = {
            id: Row(self, problem.worker[id], own[id], with_history if id in problem.past_of else calendar.dates)
            for id in ids
        }

    def among(self, rows: dict[str, Row]) -> Timesheet:
        """For the rules that link workers, which read nothing but rows."""
        sheet = copy(self)
        sheet.rows = rows
        return sheet

    def rows_of(self, who: Who) -> list[Row]:
        """Someone who is in no crew works elsewhere, and no rule is about them."""
        rows = [self.rows[each.id] for each in self.problem.workers_in(who) if each.id in self.rows]
        start = self.problem.calendar.start
        return [row for row in rows if row.worked and row.worked[-1].day >= start] if self.problem.crews else rows

    def lines_of(self, who: Who) -> Iterator[tuple[Row, Rotation, list[list[str]]]]:
        """The jobs that each of these workers holds in each period, wherever there are several."""
        for (worker, rotation), line in self.diary.lines.items():
            if len(line) > 1 and who.includes(self.rows[worker].worker):
                yield self.rows[worker], rotation, line

    def post_name(self, worked: Worked) -> str:
        return self.problem.post_name(worked.job, worked.shift.id)


def total(doses: Iterable[Fraction | None]) -> Fraction | None:
    """None if any is unknown. Whole numbers are added first, which is many times quicker."""
    numerators: dict[int, int] = {}
    for dose in doses:
        if dose is None:
            return None
        numerators[dose.denominator] = numerators.get(dose.denominator, 0) + dose.numerator
    return sum((Fraction(above, below) for below, above in numerators.items()), Fraction())


def _matching(work: Work, shifts: Iterable[Worked]) -> list[Worked]:
    """Those with any such work in them."""
    if work.jobs:
        return [each for each in shifts if any(work.matches(part.job, shift) for part, shift in each.pieces())]
    if work.shifts or work.night is not None:
        return [
            each
            for each in shifts
            if work.matches("", each.shift) or (each.later and any(work.matches("", then) for then in each.later))
        ]
    return list(shifts)


class Row:
    """One worker's days."""

    def __init__(self, sheet: Timesheet, worker: Worker, worked: list[Worked], known_days: tuple[date, ...]) -> None:
        self.problem, self.worker, self.worked, self.known_days = sheet.problem, worker, worked, known_days
        self.absent = self.problem.absent[worker.id]
        self._loads: dict[tuple[str, date, date], Fraction | None] = {}
        self._by_day: dict[date, list[Worked]] = {}
        for each in worked:
            self._by_day.setdefault(each.day, []).append(each)

    def on(self, day: date, work: Work = ANY_WORK) -> list[Worked]:
        return _matching(work, self._by_day[day]) if day in self._by_day else []

    def shifts(self, first: date, last: date, work: Work = ANY_WORK, on: Days = ()) -> list[Worked]:
        is_any = self.problem.calendar.is_any
        within = [each for each in self.worked if first <= each.day <= last]
        return _matching(work, [each for each in within if is_any(each.day, on)] if on else within)

    def working_days(self) -> Iterator[tuple[date, list[Worked]]]:
        calendar = self.problem.calendar
        for day, today in groupby(self.shifts(calendar.start, calendar.end), key=lambda each: each.day):
            yield day, list(today)

    def measure(
        self, what: str, first: date, last: date, work: Work = ANY_WORK, on: Days = (), past: bool = False
    ) -> Fraction | int:
        """Shifts, hours or weekends between two days; with `past`, only those of the previous plan."""
        calendar = self.problem.calendar
        until = min(last, calendar.start - DAY) if past else last
        if what == "weekends":
            days = [each.day for each in self.shifts(date.min, until, work, on) if calendar.is_weekend(each.day)]
            return sum(first <= end <= last for end in {self._weekend_end(day) for day in days})
        done = self.shifts(first, until, work, on)
        return Fraction(sum(each.minutes for each in done), 60) if what == "hours" else len(done)

    def _weekend_end(self, day: date) -> date:
        """A weekend belongs to the period that holds its last day, so that none counts twice."""
        calendar = self.problem.calendar
        while day < calendar.end and calendar.is_weekend(day + DAY):
            day += DAY
        return day

    def load(self, hazard: str, first: date, last: date) -> Fraction | None:
        """None when any of the work is not measured."""
        if (key := (hazard, first, last)) not in self._loads:
            self._loads[key] = total(self.doses(hazard, self.shifts(first, last)))
        return self._loads[key]

    def doses(self, hazard: str, shifts: list[Worked], mark: str | None = None) -> Iterator[Fraction | None]:
        dose = self.problem.readings.dose
        for each in shifts:
            for (job, spell), shift in each.pieces():
                yield dose(hazard, job, shift.id, each.worker, each.day, spell, mark)

    def starting_load(self, hazard: str) -> Fraction:
        return Fraction(self.worker.starting_load.get(hazard, 0))

    def days_of_leave(self, first: date, last: date) -> int:
        return sum(first <= day <= last for day in self.problem.leave[self.worker.id])

    def windows(self, per: str, length: int | None = None) -> Iterator[Window]:
        calendar, known_from = self.problem.calendar, self.known_days[0]
        if per == "plan":
            yield Window(calendar.start, calendar.end, True)
        elif per == "week":
            for first in sorted({calendar.week_start(day) for day in calendar.dates}):
                last = first + 6 * DAY
                yield Window(
                    max(first, known_from), min(last, calendar.end), first >= known_from and last <= calendar.end
                )
        elif (length or 1) > len(self.known_days):
            yield Window(known_from, calendar.end, False)
        else:
            reach = ((length or 1) - 1) * DAY
            yield from (Window(last - reach, last, True) for last in calendar.dates if last - reach >= known_from)

    def split_by_job(self, work: Work, split: bool) -> list[tuple[Work, str]]:
        """The work as a whole, or for each job of it that the worker can do, with words that name the job."""
        if not split:
            return [(work, "")]
        return [
            (work.in_job(job.id), _(" in {job}").format(job=job.label))
            for job in self.problem.jobs
            if self.worker.can_do(job) and (not work.jobs or job.id in work.jobs)
        ]

    def breach(self, what: str, amount: int, first: date, last: date, at: datetime | None = None) -> Breach:
        message = f"{self.worker.label}, {span_name(first, last)}: {what}"
        return Breach(message, amount, (self.worker.id,), first, last, at)

    def unmeasured(self, first: date, last: date) -> Breach:
        return self.breach(_("can't be checked, because some of the work is not measured"), 1, first, last)
