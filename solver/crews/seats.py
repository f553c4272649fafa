"""A choice of crews in whole numbers. A seat is a level in a crew, and each worker takes one seat or none."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.control import Control
from solver.crew_terms import Member, crew_name
from solver.crews.lines import crew_plan
from solver.goals import Goal
from solver.judge.accounts import accounts
from solver.judge.timesheet import Timesheet
from solver.linear import common_step
from solver.problem import Problem
from solver.roster.priced.guide import Guide
from solver.roster.tables import Tables
from solver.sums import check_size
from solver.text import gettext as _

Array = NDArray[Any]
Scores = tuple[int, ...]
NONE = -1


class Quota(NamedTuple):
    """On the sum of the signs of those in some seats."""

    signs: tuple[int, ...]
    seats: tuple[bool, ...]
    least: float
    most: float


class Seats:
    """Every goal is turned so that lower is better, and is counted in its own `steps`."""

    def __init__(self, problem: Problem, goals: Sequence[Goal], control: Control) -> None:
        assert problem.crews
        self.problem, self.goals, self.crews = problem, goals, problem.crews
        self.places = [(crew, level) for crew in range(len(self.crews.offsets)) for level in self.crews.levels]
        self.barred_by: dict[int, str] = {}  # a rule that keeps someone with the skills out of a seat
        self.allowed = np.array([self._allowed(seat, control) for seat in range(len(self.places))]).T.copy()
        self.quotas = list(dict.fromkeys(self._quotas(control)))
        self.steps: dict[Goal, Fraction] = {}
        self.own = {goal: self._own(goal) for goal in goals if goal.kind != "preference"}
        self.pairs = next((self._pairs(goal) for goal in goals if goal.kind == "preference"), None)

    @property
    def is_exhaustive(self) -> bool:
        """Whether every valid plan is a seating. A weight allows departures, and so does leave."""
        problem = self.problem
        away = (day for days in (*problem.leave.values(), *problem.absent.values()) for day in days)
        return not self.crews.weight and not any(day in problem.posts for day in away)

    def is_like(self, other: "Seats") -> bool:
        """Whether the same seatings are possible, with the same scores. Only the steps may differ."""
        tables = zip((self.allowed, *self.own.values()), (other.allowed, *other.own.values()), strict=True)
        return (self.places, self.quotas) == (other.places, other.quotas) and all(
            np.array_equal(*each) for each in tables
        )

    def members(self, seating: Sequence[int]) -> tuple[Member, ...]:
        return tuple(
            Member(id, self.places[seat][0], self.places[seat][1].job)
            for id, seat in zip(self.problem.worker, seating, strict=True)
            if seat != NONE
        )

    def score(self, goal: Goal, seating: Array) -> int:
        taken = np.flatnonzero(seating != NONE)
        if goal in self.own:
            return int(self.own[goal][taken, seating[taken]].sum())
        assert self.pairs is not None
        crews = seating[taken] // len(self.crews.levels)
        return int(self.pairs[np.ix_(taken, taken)][crews[:, None] == crews].sum()) // 2

    def shortages(self) -> Iterator[str]:
        count = len(self.crews.offsets)
        for index, level in enumerate(self.crews.levels):
            seats, job = range(index, len(self.places), len(self.crews.levels)), self.problem.name_of("job", level.job)
            why = next(
                (
                    _(" This keeps some out: {rule}.").format(rule=self.barred_by[s])
                    for s in seats
                    if s in self.barred_by
                ),
                "",
            )
            if (able := int(self.allowed[:, seats].any(axis=1).sum())) < count * level.least:
                words = _("{job}: {crews} crews need {needed} people, and only {able} can be in one.")
                yield words.format(job=job, crews=count, needed=count * level.least, able=able) + why
                continue
            for crew, seat in enumerate(seats):
                if (able := int(self.allowed[:, seat].sum())) < level.least:
                    words = _("{job}: crew {crew} needs {needed}, and only {able} can work its days.")
                    yield words.format(job=job, crew=crew_name(crew), needed=level.least, able=able) + why
        if (needed := count * sum(each.least for each in self.crews.levels)) > (
            able := int(self.allowed.any(axis=1).sum())
        ):
            words = _("In all, {crews} crews need {needed} people, and only {able} can be in one.")
            yield words.format(crews=count, needed=needed, able=able)

    def _allowed(self, seat: int, control: Control) -> list[bool]:
        """Those who have the skills, and would break no hard rule of their own."""
        control.check()
        problem, (crew, level) = self.problem, self.places[seat]
        able = dict.fromkeys(each.id for each in problem.workers if each.can_do(problem.job[level.job]))
        if problem.limited or problem.history.stints or any(not rule.weight for rule in problem.rules):
            stints = crew_plan(problem, (Member(id, crew, level.job) for id in able))
            for id, own in accounts(Timesheet(problem, stints, able)).items():
                if fault := own.hard_fault():
                    self.barred_by[seat] = fault
                    del able[id]
        return [id in able for id in problem.worker]

    def _quotas(self, control: Control) -> Iterator[Quota]:
        """The hard rules that link workers, as they put themselves to the row search."""
        if not (rules := [rule for rule in self.problem.rules if rule.links_workers and not rule.weight]):
            return
        guide = Guide(Tables(self.problem.replace(rules=rules)), control)
        for each in (quota for quota in guide.quotas if quota.group):
            posts = {post for post, counts in zip(guide.posts, each.mask[1:], strict=True) if counts}
            seats = tuple((level.job, self.crews.shift_on(crew, each.day)) in posts for crew, level in self.places)
            if any(seats) and (each.least, each.most) != (-inf, inf):
                yield Quota(tuple(map(int, guide.groups[each.group])), seats, each.least, each.most)

    def _own(self, goal: Goal) -> Array:
        problem, count = self.problem, len(self.crews.offsets)
        if goal.kind == "evaluation":
            figures, factors = [each.evaluation for each in problem.workers], [Fraction(-1, count)] * count
        else:
            figures, factors = [each.hourly_rate for each in problem.workers], list(map(self._paid_hours, range(count)))
        sides = [[Fraction(each or 0) for each in figures], factors]
        steps = list(map(common_step, sides))
        people, crews = ([int(each / step) for each in side] for side, step in zip(sides, steps, strict=True))
        check_size(256 * sum(map(abs, people)) * max(map(abs, crews)))
        self.steps[goal] = steps[0] * steps[1]
        return np.outer(np.array(people, np.int64), np.repeat(crews, len(self.crews.levels)))

    def _paid_hours(self, crew: int) -> Fraction:
        problem = self.problem
        days = [(day, self.crews.shift_on(crew, number)) for number, day in enumerate(problem.calendar.dates)]
        worked = [(problem.shift[id], problem.shift_minutes(problem.shift[id], day)) for day, id in days if id]
        return self.crews.pay.paid_hours(worked, problem.calendar.days)

    def _pairs(self, goal: Goal) -> Array:
        """What two add by being in one crew."""
        workers, neutral = self.problem.workers, self.crews.neutral_preference
        likings = {neutral, *(value for each in workers for value in each.preferences.values())}
        step = common_step({Fraction(each) for each in likings})
        whole = {each: -int(Fraction(each) / step) for each in likings}
        table = np.array([[whole[one.preferences.get(other.id, neutral)] for other in workers] for one in workers])
        np.fill_diagonal(table, 0)
        self.steps[goal] = step / len(self.crews.offsets)
        return np.array(table + table.T, np.int64)
