"""What the rules ask of rows, in the few forms that the row search knows. Each rule adds its own through `guide`."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import inf
from typing import NamedTuple

import numpy as np

from solver.automata import Gap, Mask, Pattern
from solver.control import Control
from solver.goals import Goal
from solver.roster.cells import Cells
from solver.roster.priced.automaton import Array, Weighted
from solver.roster.priced.kernel.arrays import REST, SUM, WAIVED, WEEKENDS
from solver.roster.scope import Scope
from solver.roster.tables import Option, Roster, Tables
from solver.rules.selection import Days, Who, Work
from solver.unit import DAY_MINUTES, Worker

Bound = Fraction | float | None


class Limit(NamedTuple):
    """On a sum over some days of one row. A REST's `least` is the minutes needed between its `opens` and `most`."""

    kind: int
    table: int
    first: int
    stop: int
    least: float
    most: float
    weight: float  # for each `unit` outside; infinite for a hard rule
    unit: float
    opens: float = 0


class Quota(NamedTuple):
    """On the workers with some choices on one day. `least` and `most` are hard, and `low` and `high` are not."""

    day: int
    mask: Mask
    group: int
    least: float
    low: float
    high: float
    most: float
    under: float = 0
    over: float = 0


class Share(NamedTuple):
    """Limits that are to be kept around each worker's part of the total, as that changes."""

    limits: list[tuple[int, int]]  # each a worker and a place among their limits
    parts: list[float]
    pasts: list[float]
    carried: list[float]
    margin: float


class Guide:
    def __init__(self, tables: Tables, control: Control) -> None:
        self.tables, self.problem, self.days, self.control = tables, tables.problem, tables.days, control
        problem = self.problem
        # With no cell free, its sums are those of the previous plan.
        self.past = Cells(tables, dict.fromkeys(problem.worker, (None,) * len(self.days)), Scope([], range(0)), control)
        known = [*tables.open, *(days.values() for days in tables.past.values())]
        self.posts = list(dict.fromkeys((each.job, each.shift) for options in known for each in options))
        self._numbers = {post: number for number, post in enumerate(self.posts, 1)}
        self.width, self.places = len(self.posts) + 1, {id: place for place, id in enumerate(problem.worker)}
        self._options = [{self.number(each): each for each in options} for options in tables.open]
        self.costs = np.zeros((len(problem.workers), len(self.days), self.width))
        self.patterns: list[list[Weighted]] = [[] for _worker in problem.workers]
        self.limits: list[list[Limit]] = [[] for _worker in problem.workers]
        self.amounts: list[Array] = []
        self.quotas: list[Quota] = []
        self.groups: list[Array] = [np.ones(len(problem.workers))]
        self.shares: list[Share] = []
        self._tables: dict[object, int] = {}
        self._masks: dict[tuple[object, ...], Mask] = {}
        self._gaps: dict[int, tuple[Gap, list[tuple[int, Mask]]]] = {}
        self._bar_what_is_impossible()
        self._add_demand()
        for worker in problem.workers:
            self.keep_apart(worker, 0, None)
        for rule in problem.rules:
            control.check()
            rule.guide(self)

    def number(self, option: Option | None) -> int:
        return self._numbers[option.job, option.shift] if option else 0

    def roster(self, rows: Array) -> Roster:
        return {
            id: tuple(options.get(choice) for options, choice in zip(self._options, row, strict=True))
            for id, row in zip(self.problem.worker, rows.tolist(), strict=True)
        }

    def rows(self, roster: Roster) -> Array:
        return np.array([list(map(self.number, roster[id])) for id in self.problem.worker], np.int64)

    def history(self, worker: Worker) -> list[int]:
        past = self.tables.past.get(worker.id, {})
        return [self.number(past.get(day)) for day in range(self.past.known_days(worker).start, 0)]

    def workers(self, who: Who) -> list[Worker]:
        return self.problem.workers_in(who)

    def mask(self, work: Work, negated: bool = False) -> Mask:
        if (key := (work.shifts, work.jobs, work.night, negated)) not in self._masks:
            matches = (work.matches(job, self.problem.shift[shift]) for job, shift in self.posts)
            self._masks[key] = tuple(each != negated for each in (False, *matches))
        return self._masks[key]

    def clock(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The minute of the day at which each choice starts, and that at which it ends."""
        shifts = [self.problem.shift[id] for _job, id in self.posts]
        starts = [each.start.hour * 60 + each.start.minute for each in shifts]
        return (0, *starts), (0, *(start + each.clock_minutes for start, each in zip(starts, shifts, strict=True)))

    def charge(self, worker: Worker, days: Iterable[int], mask: Mask, weight: int | None) -> None:
        for day in days:
            self.costs[self.places[worker.id], day] += np.where(mask, weight or inf, 0)

    def pattern(self, worker: Worker, pattern: Pattern, weight: int | None) -> None:
        self.patterns[self.places[worker.id]].append((pattern, weight or inf))

    def keep_apart(self, worker: Worker, minutes: int, weight: int | None) -> None:
        """By the clock. Where a change of clocks makes a rest too short, one of its two shifts is charged too."""
        if minutes not in self._gaps:
            self._gaps[minutes] = self._gap(minutes)
        gap, risky = self._gaps[minutes]
        self.pattern(worker, gap, weight)
        for day, mask in risky:
            self.charge(worker, [day], mask, weight)

    def _gap(self, minutes: int) -> tuple[Gap, list[tuple[int, Mask]]]:
        (starts, ends), risky = self.clock(), []
        for day in self.days[1:]:
            if self.tables.midnight(day + 1) - self.tables.midnight(day - 1) < 2 * DAY_MINUTES:
                short = {
                    then
                    for first, one in self._options[day - 1].items()
                    for then, other in self._options[day].items()
                    if other.start - one.end < minutes <= starts[then] + DAY_MINUTES - ends[first]
                }
                risky += [(day, tuple(choice in short for choice in range(self.width)))] if short else []
        return Gap(starts, tuple(end + minutes for end in ends)), risky

    def table(self, key: object, amount: Callable[[int, Option], float]) -> int:
        if key not in self._tables:
            self._tables[key] = len(self.amounts)
            self.amounts.append(amounts := np.zeros((len(self.days), self.width)))
            for day, options in enumerate(self._options):
                amounts[day, list(options)] = [amount(day, each) for each in options.values()]
        return self._tables[key]

    def counting(self, measure: str, work: Work, on: Days = (), unless: Work | None = None) -> int:
        """The table of minutes, shifts or weekend days."""
        mask, lifts, calendar = self.mask(work), unless and self.mask(unless), self.problem.calendar
        if (key := (measure, mask, on, lifts)) in self._tables:
            return self._tables[key]
        days = {
            day for day in self.past.days_on(on) if measure != "weekends" or calendar.is_weekend(calendar.dates[day])
        }

        def amount(day: int, option: Option) -> float:
            if lifts and lifts[self.number(option)]:
                return WAIVED
            return (day in days and mask[self.number(option)]) * (option.minutes if measure == "hours" else 1)

        return self.table(key, amount)

    def loads(self, worker: Worker, hazard: str) -> int:
        """In the hazard's steps. What they may not hold need not be measured."""
        key = "load", hazard, self.problem.readings.owner(hazard, worker.id), frozenset(self.tables.jobs_of[worker.id])
        return self.table(
            key, lambda day, option: self.tables.load(worker, hazard, day, option) if option.job in key[3] else 0
        )

    def adds(self, worker: Worker, goal: Goal) -> Array:
        if goal.hazard:
            return self.amounts[self.loads(worker, goal.hazard)]
        key = goal.kind, worker.hourly_rate if goal.kind == "cost" else None
        return self.amounts[self.table(key, lambda day, option: self.tables.adds(goal, worker, day, option))]

    def limit(
        self,
        worker: Worker,
        table: int,
        window: range,
        least: Bound,
        most: Bound,
        weight: float | None,
        unit: Fraction | float = 1,
        kind: str = "sum",
    ) -> None:
        """The bounds are for the plan's own days in the window."""
        if kind == "weekends":
            window = range(self._before_weekend(window.start), self._before_weekend(window.stop))
        bounds = -inf if least is None else float(least), inf if most is None else float(most)
        limit = Limit(
            WEEKENDS if kind == "weekends" else SUM,
            table,
            max(0, window.start),
            window.stop,
            *bounds,
            weight or inf,
            float(unit),
        )
        self.limits[self.places[worker.id]].append(limit)

    def _before_weekend(self, day: int) -> int:
        """A weekend belongs whole to the window that holds its last day."""
        calendar = self.problem.calendar
        while (
            0 < day < len(self.days)
            and calendar.is_weekend(calendar.dates[day])
            and calendar.is_weekend(calendar.dates[day - 1])
        ):
            day -= 1
        return day

    def weekly_rest(self, worker: Worker, week: range, minutes: int, overhang: int, weight: int | None) -> None:
        opens, closes = self.tables.midnight(week.start) - overhang, self.tables.midnight(week.stop) + overhang
        for option in self.tables.past.get(worker.id, {}).values():
            if min(option.start, closes) - opens >= minutes:
                return
            opens = max(opens, option.end)
        days = max(0, week.start - 1), min(len(self.days), week.stop + 1)
        self.limits[self.places[worker.id]].append(Limit(REST, 0, *days, minutes, closes, weight or inf, 1, opens))

    def share(
        self,
        workers: list[Worker],
        tables: list[int],
        kind: str,
        pasts: list[int],
        carried: list[float],
        margin: float,
        weight: int | None,
        unit: Fraction,
    ) -> None:
        claims = [each.contract_minutes * self.past.days_present(each, self.past.known_days(each)) for each in workers]
        if any(claims):
            places = [(place := self.places[each.id], len(self.limits[place])) for each in workers]
            for worker, table in zip(workers, tables, strict=True):
                self.limit(worker, table, self.days, -WAIVED, WAIVED, weight, unit, kind)
            self.shares.append(Share(places, [each / sum(claims) for each in claims], list(pasts), carried, margin))

    def group(self, signs: Mapping[str, int]) -> int:
        self.groups.append(np.array([signs.get(id, 0) for id in self.problem.worker], float))
        return len(self.groups) - 1

    def quota(self, day: int, mask: Mask, group: int, least: int | None, most: int | None, weight: int | None) -> None:
        low, high = -inf if least is None else least, inf if most is None else most
        bounds = (-inf, low, high, inf, weight, weight) if weight else (low, low, high, high)
        self.quotas.append(Quota(day, mask, group, *bounds))

    def _add_demand(self) -> None:
        alone = [tuple(choice == number for choice in range(self.width)) for number in range(self.width)]
        for day, posts in enumerate(self.problem.posts.values()):
            for post, need in posts.items():
                bounds = need.least or -inf, need.target, need.target, inf if need.most is None else need.most
                self.quotas.append(
                    Quota(day, alone[self._numbers[post]], 0, *bounds, need.short_weight, need.extra_weight)
                )

    def _bar_what_is_impossible(self) -> None:
        problem, tables = self.problem, self.tables
        opened = np.array(
            [[not choice or choice in options for choice in range(self.width)] for options in self._options]
        )
        for place, worker in enumerate(problem.workers):
            self.control.check()
            allowed = opened & [True, *(job in tables.jobs_of[worker.id] for job, _shift in self.posts)]
            for day in self.days if problem.limited else ():
                safe = {0, *map(self.number, tables.options(worker, day))}
                allowed[day] &= [choice in safe for choice in range(self.width)]
            self.costs[place][~allowed] = inf
        for (id, day), option in tables.pinned.items():
            self.costs[self.places[id], day, np.arange(self.width) != self.number(option)] = inf
