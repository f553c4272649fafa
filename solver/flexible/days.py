"""Puts a problem's days to `Day`, and reads its answers as stints."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np

from solver.control import TimeUpError
from solver.fatigue import Curve
from solver.flexible.day import Block, Day, Group, blocks_of
from solver.flexible_terms import changeovers, fits_a_day
from solver.plan import Stint
from solver.problem import Problem
from solver.rules.request import Request
from solver.schema import millionths
from solver.text import day_name
from solver.text import gettext as _
from solver.unit import DAY_MINUTES


class Cap(NamedTuple):
    most_minutes: tuple[int, ...]  # by block
    earliest: int = 0  # minutes after the day opens


Caps = Mapping[str, Cap]


class Sheet:
    """One day with the workers' names."""

    def __init__(
        self,
        problem: Problem,
        day: date,
        caps: Caps,
        shortfall: bool = False,
        percents: Mapping[str, int] | None = None,
    ) -> None:
        """`percents` scale the workers' rates."""
        flexible = problem.flexible
        assert flexible
        self._problem, self._flexible, self.day, self.caps = problem, flexible, day, caps
        opens = problem.opens(day)
        every = np.array(
            [flexible.lengths[day]]
            if day in flexible.lengths
            else list(product(flexible.choices_of_length, repeat=len(flexible.shifts)))
        )
        self._lengths = every[[fits_a_day(opens, each) for each in every.tolist()]]
        clock = np.pad(self._lengths.cumsum(axis=1), [(0, 0), (1, 0)])
        true = np.zeros(DAY_MINUTES + 1, int)
        for minutes in np.unique(clock).tolist():
            true[minutes] = problem.calendar.minutes_between(opens, opens + timedelta(minutes=minutes))
        sound = (np.diff(true[clock]) > 0).all(axis=1)  # no shift vanishes when the clocks go forward
        if not sound.any():
            raise TimeUpError(_("{day}: a shift would vanish when the clocks go forward.").format(day=day_name(day)))
        self._lengths, alike = self._lengths[sound], dict[tuple[Curve, Fraction, Cap], list[str]]()
        for id, own in caps.items():
            if any(own.most_minutes):
                worker = problem.worker[id]
                rate = (flexible.rate_of(worker, day) or Fraction()) * (percents[id] if percents else 100) / 100
                alike.setdefault((flexible.curve_of(worker), rate, own), []).append(id)
        self.groups = list(alike.values())
        ways, groups = (
            true[clock[sound]],
            tuple(Group(curve, rate, *cap, len(ids)) for (curve, rate, cap), ids in alike.items()),
        )
        needs = tuple(millionths(flexible.needed(day, shift)) for shift in flexible.shifts)
        self.likeness = ways.tobytes(), groups, needs  # days that are alike in this can share one search
        premiums = [problem.shift[id].premium_percent for id in flexible.shifts]
        self.search = Day(ways, groups, needs, premiums, Fraction(flexible.day_cost), shortfall)

    @property
    def lengths(self) -> list[int]:
        assert self.search.best
        return list(self._lengths[self.search.best.way].tolist())

    def stints(self, worker: str, block: Block, lengths: Sequence[int] = ()) -> list[Stint]:
        moments, flexible = changeovers(self._problem.opens(self.day), lengths or self.lengths), self._flexible
        return [
            Stint(worker, moments[place], moments[place + 1], flexible.job, flexible.shifts[place])
            for place in range(*block)
        ]

    def openings(self) -> list[tuple[list[str], int]]:
        """For each person needed, those who would do and the block. The longest come first."""
        assert self.search.best
        found = [
            (self.groups[group], block)
            for (group, block), count in self.search.best.counts.items()
            for _one in range(count)
        ]
        return sorted(found, key=lambda each: -sum(self.lengths[slice(*self.search.blocks[each[1]])]))


def known_caps(problem: Problem) -> dict[date, Caps]:
    """What holds whatever is worked on other days: the skills, the daily cap, the offers, and hard requests."""
    flexible = problem.flexible
    assert flexible
    barred: dict[tuple[str, date], set[int]] = {}
    for rule in problem.rules:
        if isinstance(rule, Request) and not rule.weight and rule.wish != "work":
            places = {
                place for place, id in enumerate(flexible.shifts) if rule.work.matches(flexible.job, problem.shift[id])
            }
            for key in product([each.id for each in problem.workers_in(rule.who)], rule.days(problem)):
                barred.setdefault(key, set()).update(places)
    most, blocks = int(flexible.most_hours * 60), blocks_of(len(flexible.shifts))
    return {
        day: {
            each.id: Cap(tuple(most * barred.get((each.id, day), set()).isdisjoint(range(*block)) for block in blocks))
            for each in problem.workers
            if each.can_do(problem.job[flexible.job]) and (each.offers(day) or flexible.call_in_percent is not None)
        }
        for day in problem.calendar.dates
    }
