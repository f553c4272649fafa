"""A problem's figures as whole numbers by day number, worked out once for all of a solve's models."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime, time
from fractions import Fraction
from functools import cached_property
from math import gcd
from typing import NamedTuple

from solver.demand import Post
from solver.goals import Goal
from solver.hazards.base import Spell
from solver.linear import common_step
from solver.plan import Plan, Stint
from solver.problem import Problem
from solver.rules.selection import Work
from solver.safety import cases
from solver.schema import MILLION, millionths
from solver.unit import Shift, Worker


class Option(NamedTuple):
    """A post on one day. Times are minutes since the epoch."""

    job: str
    shift: str
    start: int
    end: int
    minutes: int

    @property
    def spell(self) -> Spell:
        return Spell(self.minutes, self.minutes)


Roster = dict[str, tuple[Option | None, ...]]


class Tables:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        calendar = problem.calendar
        self.days = range(calendar.days)
        self.open = [
            [self._option(job, problem.shift[id], *problem.shift[id].times(day)) for job, id in posts]
            for day, posts in problem.posts.items()
        ]
        self.past: dict[str, dict[int, Option]] = {}
        for each in problem.past:
            option = self._option(each.job, problem.shift[each.shift], each.start, each.end)
            self.past.setdefault(each.worker, {})[(each.day - calendar.start).days] = option
        self.jobs_of = {worker.id: {job.id for job in problem.jobs if worker.can_do(job)} for worker in problem.workers}
        self._steps = {hazard: self._common_step(hazard) for hazard in problem.hazard}
        self._loads: dict[tuple[str, str | None, Option], int] = {}
        self._options: dict[tuple[str, int], list[Option]] = {}

    @cached_property
    def pinned(self) -> dict[tuple[str, int], Option | None]:
        start = self.problem.calendar.start
        return {
            (worker, (slot.day - start).days): self.option_for(held[0], slot.day) if held else None
            for (worker, slot), held in self.problem.pinned.items()
        }

    def option_for(self, post: Post, day: date) -> Option:
        """Whether the post is open or not."""
        shift = self.problem.shift[post[1]]
        return self._option(post[0], shift, *shift.times(day))

    def options(self, worker: Worker, day: int) -> list[Option]:
        """The posts that they have the skills for, and can hold for the shift within every limit."""
        if (worker.id, day) not in self._options:
            problem, able = self.problem, self.jobs_of[worker.id]
            self._options[worker.id, day] = [
                each
                for each in self.open[day]
                if each.job in able
                and all(
                    case.is_safe
                    for case in cases(
                        problem, worker, each.job, problem.shift[each.shift], problem.calendar.date(day), each.spell
                    )
                )
            ]
        return self._options[worker.id, day]

    @cached_property
    def size(self) -> int:
        """About the number of choices in the whole problem."""
        share = sum(map(len, self.jobs_of.values())) / len(self.problem.jobs)
        return round(share * sum(map(len, self.open)))

    def open_shifts(self, day: int, work: Work) -> list[str]:
        shifts = self.problem.shift
        return list(dict.fromkeys(each.shift for each in self.open[day] if work.matches(each.job, shifts[each.shift])))

    def midnight(self, day: int) -> int:
        return self._minute(datetime.combine(self.problem.calendar.date(day), time()))

    def load_step(self, hazard: str) -> Fraction:
        """Every load of this hazard is a whole number of these."""
        return self._steps[hazard]

    def load(self, worker: Worker, hazard: str, day: int, option: Option) -> int:
        key = hazard, self.problem.readings.owner(hazard, worker.id), option
        if key not in self._loads:
            if (dose := self._dose(hazard, worker.id, day, option)) is None:
                raise LookupError(f"{hazard} is not measured for {option}")
            self._loads[key] = int(dose / self._steps[hazard])
        return self._loads[key]

    def starting_load(self, worker: Worker, hazard: str) -> int:
        return int(Fraction(worker.starting_load.get(hazard, 0)) / self.load_step(hazard))

    def step(self, goal: Goal) -> Fraction:
        """Every value of this goal is a whole number of these."""
        if goal.hazard:
            return self.load_step(goal.hazard)
        return Fraction(self._rate_step * self._paid_step, MILLION * 60 * 100) if goal.kind == "cost" else Fraction(1)

    def adds(self, goal: Goal, worker: Worker, day: int, option: Option) -> int:
        """The steps of load, cost or head count that this choice adds."""
        if goal.hazard:
            return self.load(worker, goal.hazard, day, option)
        if goal.kind == "workers":
            return 1
        return self._rates[worker.id] // self._rate_step * self._paid(option) // self._paid_step

    def understaffed(self, roster: Roster, days: range) -> Iterator[tuple[int, Option, bool]]:
        """Each post with fewer people than wanted, and whether it has fewer than it needs."""
        for day in days:
            posts, staffed = (
                self.problem.posts[self.problem.calendar.dates[day]],
                Counter(row[day] for row in roster.values()),
            )
            for option in self.open[day]:
                if staffed[option] < (need := posts[option.job, option.shift]).target:
                    yield day, option, staffed[option] < need.least

    def empty_roster(self) -> Roster:
        """But for the pins."""
        return {id: tuple(self.pinned.get((id, day)) for day in self.days) for id in self.problem.worker}

    def roster(self, valid_plan: Plan) -> Roster:
        posts = {(each.worker, each.day): (each.job, each.shift) for each in valid_plan}
        return {
            worker: tuple(
                next((each for each in options if (each.job, each.shift) == posts.get((worker, day))), None)
                for day, options in zip(self.problem.calendar.dates, self.open, strict=True)
            )
            for worker in self.problem.worker
        }

    def plan(self, roster: Roster) -> Plan:
        dates, shifts = self.problem.calendar.dates, self.problem.shift
        return tuple(
            Stint.whole_shift(worker, day, option.job, shifts[option.shift])
            for worker, row in roster.items()
            for day, option in zip(dates, row, strict=True)
            if option
        )

    def _every_option(self) -> Iterator[Option]:
        for options in (*self.open, *(days.values() for days in self.past.values())):
            yield from options

    def _minute(self, local: datetime) -> int:
        return int(local.replace(tzinfo=self.problem.calendar.zone).timestamp()) // 60

    def _option(self, job: str, shift: Shift, start: datetime, end: datetime) -> Option:
        begins, ends = self._minute(start), self._minute(end)
        return Option(job, shift.id, begins, ends, max(0, ends - begins - shift.break_minutes))

    def _dose(self, hazard: str, worker: str | None, day: int, option: Option) -> Fraction | None:
        problem = self.problem
        return problem.readings.dose(hazard, option.job, option.shift, worker, problem.calendar.date(day), option.spell)

    def _common_step(self, hazard: str) -> Fraction:
        workers = self.problem.workers
        owners = {self.problem.readings.owner(hazard, worker.id) for worker in workers}
        cells = [(owner, day, option) for owner in owners for day in self.days for option in self.open[day]]
        cells += [(id, day, option) for id, days in self.past.items() for day, option in days.items()]
        loads = {self._dose(hazard, *cell) or Fraction() for cell in cells}
        return common_step({*loads, *(Fraction(worker.starting_load.get(hazard, 0)) for worker in workers)})

    def _paid(self, option: Option) -> int:
        return option.minutes * (100 + self.problem.shift[option.shift].premium_percent)

    @cached_property
    def _rates(self) -> dict[str, int]:
        return {each.id: millionths(each.hourly_rate) for each in self.problem.workers if each.hourly_rate is not None}

    @cached_property
    def _rate_step(self) -> int:
        return gcd(*self._rates.values()) or 1

    @cached_property
    def _paid_step(self) -> int:
        return gcd(*map(self._paid, self._every_option())) or 1
