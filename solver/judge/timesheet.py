"""A plan laid out by worker and date, with the previous plan before it, for rules to read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

from solver.hazards import TICKS
from solver.plan import Plan, Stint
from solver.problem import Problem
from solver.rules.base import Breach
from solver.rules.selection import ANY_WORK, Days, Who, Work
from solver.text import gettext as _
from solver.text import span_name
from solver.unit import Shift, Worker

DAY = timedelta(1)


class Worked(NamedTuple):
    """A stint with its true times, which differ from the clock's when the clocks change."""

    stint: Stint
    day: date
    job: str
    shift: Shift
    start: datetime
    end: datetime
    minutes: int


class Period(NamedTuple):
    """The known part of a period, and whether that is all of it."""

    first: date
    last: date
    whole: bool


class Timesheet:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem = problem
        self._instants: dict[datetime, datetime] = {}
        calendar = problem.calendar
        self.strays = [stint for stint in plan if not calendar.start <= stint.day <= calendar.end]
        self.planned = [self._worked(stint) for stint in plan if calendar.start <= stint.day <= calendar.end]
        self.staffed = Counter((each.day, each.job, each.shift.id) for each in self.planned)
        past = [self._worked(each.stint()) for each in problem.history.stints]
        own: dict[str, list[Worked]] = {worker.id: [] for worker in problem.workers}
        for each in sorted(past + self.planned, key=lambda each: each.start):
            own[each.stint.worker].append(each)
        with_history = tuple(map(calendar.date, range(-problem.history.days, calendar.days)))
        seen_before = {each.stint.worker for each in past}
        self.rows = {
            worker.id: Row(self, worker, own[worker.id], with_history if worker.id in seen_before else calendar.dates)
            for worker in problem.workers
        }

    def rows_of(self, who: Who) -> list[Row]:
        return [row for row in self.rows.values() if who.includes(row.worker)]

    def instant(self, local: datetime) -> datetime:
        if local not in self._instants:
            self._instants[local] = local.replace(tzinfo=self.problem.calendar.zone).astimezone(UTC)
        return self._instants[local]

    def post_name(self, worked: Worked) -> str:
        return self.problem.post_name(worked.job, worked.shift.id)

    def _worked(self, stint: Stint) -> Worked:
        shift, start, end = self.problem.shift[stint.shift], self.instant(stint.start), self.instant(stint.end)
        minutes = max(0, (end - start) // timedelta(minutes=1) - shift.break_minutes)
        return Worked(stint, stint.day, stint.job, shift, start, end, minutes)


class Row:
    """One worker's days."""

    def __init__(self, sheet: Timesheet, worker: Worker, worked: list[Worked], known_days: tuple[date, ...]) -> None:
        self.problem, self.worker, self.worked, self.known_days = sheet.problem, worker, worked, known_days
        self._by_day: dict[date, list[Worked]] = {}
        for each in worked:
            self._by_day.setdefault(each.day, []).append(each)

    def on(self, day: date, work: Work = ANY_WORK) -> list[Worked]:
        return [each for each in self._by_day.get(day, ()) if work.matches(each.job, each.shift)]

    def shifts(self, first: date, last: date, work: Work = ANY_WORK, on: Days = ()) -> list[Worked]:
        is_any = self.problem.calendar.is_any
        return [
            each
            for each in self.worked
            if first <= each.day <= last and work.matches(each.job, each.shift) and is_any(each.day, on)
        ]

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
        ticks = 0
        for each in self.shifts(first, last):
            reading = self.problem.readings.find(hazard, each.job, each.shift.id, self.worker.id, each.day)
            if reading is None:
                return None
            ticks += self.problem.hazard[hazard].ticks(reading, each.minutes)
        return Fraction(ticks, TICKS)

    def starting_load(self, hazard: str) -> Fraction:
        return Fraction(self.worker.starting_load.get(hazard, 0))

    def days_of_leave(self, first: date, last: date) -> int:
        return sum(first <= day <= last for day in self.problem.leave[self.worker.id])

    def periods(self, per: str, length: int | None = None) -> Iterator[Period]:
        calendar, known_from = self.problem.calendar, self.known_days[0]
        if per == "plan":
            yield Period(calendar.start, calendar.end, True)
        elif per == "week":
            for first in sorted({calendar.week_start(day) for day in calendar.dates}):
                last = first + 6 * DAY
                yield Period(
                    max(first, known_from), min(last, calendar.end), first >= known_from and last <= calendar.end
                )
        elif (length or 1) > len(self.known_days):
            yield Period(known_from, calendar.end, False)
        else:
            reach = ((length or 1) - 1) * DAY
            yield from (Period(last - reach, last, True) for last in calendar.dates if last - reach >= known_from)

    def split_by_job(self, work: Work, split: bool) -> list[tuple[Work, str]]:
        """The work as a whole, or for each job of it that the worker can do, with words that name the job."""
        if not split:
            return [(work, "")]
        return [
            (work.in_job(job.id), _(" in {job}").format(job=job.label))
            for job in self.problem.jobs
            if self.worker.can_do(job) and (not work.jobs or job.id in work.jobs)
        ]

    def breach(self, what: str, amount: int, first: date, last: date) -> Breach:
        return Breach(f"{self.worker.label}, {span_name(first, last)}: {what}", amount, (self.worker.id,), first, last)

    def unmeasured(self, first: date, last: date) -> Breach:
        return self.breach(_("can't be checked, because some of the work is not measured"), 1, first, last)
