"""Puts one of a problem's rotations on a board, and takes stints from the board's rows."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from fractions import Fraction
from functools import lru_cache
from math import inf, lcm
from typing import NamedTuple

from solver.control import Control
from solver.goals import Goal
from solver.linear import common_step
from solver.periods import Rotation
from solver.plan import Plan, Stint
from solver.problem import Problem
from solver.rotation import board
from solver.rotation.board import REST, Aim, Board, Column, Fold, Limit, Load, Profile, Row, Rows, Table
from solver.rotation.eligibility import Eligibility
from solver.rules.base import Rule
from solver.rules.selection import Who, Work
from solver.schema import MILLION
from solver.unit import Worker

Window = tuple[date, date]
Carried = Mapping[tuple[str, str], Fraction]  # by worker and hazard
ALWAYS: Window = (date.min, date.max)
_AIMS = {
    "workers": (board.WORKERS, Fraction(1)),
    "worst_share": (board.WORST_SHARE, Fraction(1, MILLION)),
    "variance": (board.VARIANCE, Fraction(1, MILLION**2)),
    "changeovers": (board.CHANGEOVERS, Fraction(1)),
    "penalty": (board.PENALTY, Fraction(1)),
}


class Scaled(NamedTuple):
    """A table, and what 1 in it stands for."""

    place: int
    step: Fraction


class Asked(NamedTuple):
    """A limit that a rule sets on one worker's row."""

    table: Scaled
    most: Fraction
    weight: int
    unit: Fraction
    window: Window | None
    rule: Rule


class Layout(NamedTuple):
    """A board for some workers, with an aim for each goal and what 1 of that aim stands for."""

    board: Board
    workers: Sequence[Worker]
    aims: list[Aim]
    steps: list[Fraction]


class Setting:
    """Rules add their limits through `restrict`. Those that a roster keeps are left to it."""

    def __init__(
        self, problem: Problem, rotation: Rotation, goals: Sequence[Goal], control: Control | None = None
    ) -> None:
        self.problem, self.shift, self.periods, self._goals = problem, rotation.shift, rotation.periods, goals
        self.day = rotation.day
        self.slots = problem.grid.slots_in(rotation)
        needed = {job for period in self.periods for job, (least, _most) in period.needs.items() if least}
        self.jobs = [job for job in problem.job if job in needed]
        self.has_windows = False
        self._tables: list[Table] = []
        self._places: dict[Table, int] = {}
        self._doses: dict[tuple[str, str | None, Window], Scaled] = {}
        self.eligibility, self._control = Eligibility(problem, rotation, self.jobs), control or Control(inf)
        self._job_places = {job: place for place, job in enumerate(self.jobs)}
        self.asked: dict[str, list[Asked]] = {worker.id: [] for worker in problem.workers}
        for rule in problem.rules:
            if rule.sees_jobs or problem.is_one_rotation:
                self._rule = rule
                rule.restrict(self)
        self.profiles = {worker.id: self._profile(worker) for worker in problem.workers}
        self._loads = {
            goal: {worker.id: self.doses(worker, goal.hazard) for worker in problem.workers}
            for goal in goals
            if goal.hazard
        }

    def workers_in(self, who: Who) -> list[Worker]:
        return self.problem.workers_in(who)

    def jobs_in(self, work: Work) -> list[str]:
        return [job for job in self.jobs if work.matches(job, self.shift)]

    def table(self, amounts: Mapping[tuple[int, str], Fraction | int]) -> Scaled:
        step = common_step({Fraction(each) for each in set(amounts.values())})
        self._control.check()
        whole = {each: int(each / step) for each in set(amounts.values())}
        rows = [[0] * (len(self.jobs) + 1) for _period in self.periods]
        for (period, job), amount in amounts.items():
            rows[period][self._job_places[job]] = whole[amount]
        table = tuple(map(tuple, rows))
        if self._places.setdefault(table, len(self._tables)) == len(self._tables):
            self._tables.append(table)
        return Scaled(self._places[table], step)

    def at_most(
        self,
        worker: Worker,
        table: Scaled,
        most: Fraction | int,
        weight: int | None,
        unit: Fraction | int = 1,
        window: Window | None = None,
    ) -> None:
        """With a window, the most is divided evenly among the worker's shifts in it."""
        self.has_windows |= window is not None
        self.asked[worker.id].append(Asked(table, Fraction(most), weight or 0, Fraction(unit), window, self._rule))

    def windows(self, per: str) -> list[Window]:
        calendar = self.problem.calendar
        if per == "plan":
            return [(calendar.start, calendar.end)]
        days = sorted({day for period in self.periods for spells in period.spells.values() for day in spells})
        if per == "day":
            return [(day, day) for day in days]
        return [(first, first + timedelta(6)) for first in dict.fromkeys(map(calendar.week_start, days))]

    def doses(self, worker: Worker, hazard: str, window: Window = ALWAYS) -> Scaled:
        """What each period adds on the window's days. A job that is not measured is one that they can't hold."""
        readings = self.problem.readings
        key = hazard, readings.owner(hazard, worker.id), window
        if key not in self._doses:
            self._doses[key] = self.table(
                {
                    (index, job): sum(
                        readings.dose(hazard, job, self.shift.id, worker.id, day, spell) or 0
                        for day, spell in period.spells.get(job, {}).items()
                        if window[0] <= day <= window[1]
                    )
                    for index, period in enumerate(self.periods)
                    for job in self.jobs
                }
            )
        return self._doses[key]

    def load(self, worker: Worker, hazard: str, row: Row) -> Fraction:
        table = self.doses(worker, hazard)
        return table.step * sum(amounts[job] for amounts, job in zip(self._tables[table.place], row, strict=True))

    def amount(self, table: Scaled, period: int, job: str) -> Fraction:
        return table.step * self._tables[table.place][period][self._job_places.get(job, REST)]

    def past_load(self, worker: Worker, hazard: str, window: Window) -> Fraction:
        problem, load = self.problem, Fraction()
        for each in problem.past:
            if each.worker == worker.id and window[0] <= each.day:
                spell = problem.spell(problem.shift[each.shift], each.day, each.start, each.end)
                load += problem.readings.dose(hazard, each.job, each.shift, worker.id, each.day, spell) or 0
        return load

    def too_heavy(self, worker: Worker) -> list[str]:
        """The jobs that would take them past a limit in a whole shift."""
        limits = self._dose_limits(worker)
        sums = [(each, list(map(sum, zip(*self._tables[each.table], strict=True)))) for each in limits]
        return [
            job for place, job in enumerate(self.jobs) if any(each.scale * own[place] > each.most for each, own in sums)
        ]

    def layout(
        self,
        workers: Sequence[Worker],
        duties: Callable[[Worker, Window], int] | None = None,
        carried: Carried | None = None,
    ) -> Layout:
        """`duties` counts a worker's shifts, and `carried` is the load of their others."""
        aims, steps, loads = [], [], list[list[Load]]()
        prices = [
            self._pay(each) if any(goal.kind == "cost" for goal in self._goals) else Fraction() for each in workers
        ]
        price_step = common_step(prices)
        for goal in self._goals:
            aim, step = _AIMS.get(goal.kind, (board.PRICE, price_step))
            if goal.hazard:
                aim = Aim(Column.LOADS + len(loads), Fold.LARGEST if goal.kind == "worst_load" else Fold.SUM)
                step, column = self._load_column(goal, goal.hazard, workers, carried)
                loads.append(column)
            aims.append(aim)
            steps.append(step)
        profiles = tuple(
            self.profiles[worker.id]._replace(
                limits=self.profiles[worker.id].limits + self._limits(worker, duties),
                loads=tuple(column[place] for column in loads),
                price=int(prices[place] / price_step),
            )
            for place, worker in enumerate(workers)
        )
        need = tuple(tuple(period.needs.get(job, (0, 0))[0] for job in self.jobs) for period in self.periods)
        return Layout(Board(need, tuple(self._tables), profiles), workers, aims, steps)

    def stints(self, workers: Sequence[Worker], rows: Rows) -> Plan:
        return tuple(
            Stint.during(worker.id, period.start, period.end, self.jobs[job], self.shift)
            for worker, row in zip(workers, rows, strict=True)
            for period, job in zip(self.periods, row, strict=True)
            if job != REST
        )

    def rows(self, workers: Sequence[Worker], plan: Plan) -> Rows:
        held = {
            (each.worker, period): self._job_places[each.job]
            for each in plan
            for period in self.periods
            if each.job in self._job_places and each.start <= period.start and period.end <= each.end
        }
        return tuple(tuple(held.get((worker.id, period), REST) for period in self.periods) for worker in workers)

    def newcomer(self, like: Worker) -> Profile:
        """Someone with this worker's limits and every skill, under the rules that are for everyone."""
        general = [each for each in self.asked[like.id] if each.rule.who == Who()]
        limits = tuple(_limit(each.table, each.most, each.unit, each.weight) for each in general)
        return Profile(self.eligibility.jobs_for_the_like_of(like), self._dose_limits(like), limits)

    def _profile(self, worker: Worker) -> Profile:
        self._control.check()
        able = {place for place, job in enumerate(self.jobs) if worker.can_do(self.problem.job[job])}
        jobs = tuple(tuple(job for job in safe if job in able) for safe in self.eligibility.jobs(worker))
        return self._within_pins(worker, Profile(jobs, self._dose_limits(worker)))

    def _within_pins(self, worker: Worker, profile: Profile) -> Profile:
        """Each pinned job that is held counts one down, and any other work in a pinned period one up."""
        pins = {
            index: [job for job, _shift in held]
            for index, slot in enumerate(self.slots)
            if (held := self.problem.pinned.get((worker.id, slot))) is not None
        }
        if not pins:
            return profile
        table = self.table(
            {(index, job): -1 if job in held else 1 for index, held in pins.items() for job in held or self.jobs}
        )
        jobs = tuple(
            tuple(job for job in own if index not in pins or self.jobs[job] in pins[index])
            for index, own in enumerate(profile.jobs)
        )
        count = sum(map(len, pins.values()))
        return profile._replace(jobs=jobs, limits=(_limit(table, Fraction(-count)),), must_work=bool(count))

    def _dose_limits(self, worker: Worker) -> tuple[Limit, ...]:
        if self.problem.rotate_every:
            return ()
        return tuple(
            _limit(
                self.doses(worker, hazard.id),
                self.problem.allowance(hazard, worker, self.shift, self.day) or Fraction(),
            )
            for hazard in self.problem.shared_out
        )

    def _limits(self, worker: Worker, duties: Callable[[Worker, Window], int] | None) -> tuple[Limit, ...]:
        return tuple(
            _limit(table, most / max(1, duties(worker, window)) if duties and window else most, unit, weight)
            for table, most, weight, unit, window, _rule in self.asked[worker.id]
        )

    def _load_column(
        self, goal: Goal, hazard: str, workers: Sequence[Worker], carried: Carried | None
    ) -> tuple[Fraction, list[Load]]:
        tables = [self._loads[goal][each.id] for each in workers]
        starts = [
            Fraction(each.starting_load.get(hazard, 0)) + (carried or {}).get((each.id, hazard), 0)
            if goal.kind == "worst_load"
            else Fraction()
            for each in workers
        ]
        step = common_step({*starts, *(table.step for table in tables)})
        return step, [
            Load(table.place, int(table.step / step), int(start / step))
            for table, start in zip(tables, starts, strict=True)
        ]

    def _pay(self, worker: Worker) -> Fraction:
        minutes = self.problem.shift_minutes(self.shift, self.day)
        return Fraction(worker.hourly_rate or 0) * minutes * (100 + self.shift.premium_percent) / (60 * 100)


@lru_cache(4096)
def _limit(table: Scaled, most: Fraction, unit: Fraction | None = None, weight: int = 0) -> Limit:
    most, unit = most / table.step, unit / table.step if unit and weight else Fraction(1)
    scale = lcm(most.denominator, unit.denominator)
    return Limit(table.place, scale, int(most * scale), int(unit * scale), weight)
