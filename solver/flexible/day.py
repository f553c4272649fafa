"""One day of flexible shifts. Each way to cut the day is a small integer programme, and most are never solved.

The prices of output in one way's LP give a lower bound for every way at once. The way with the lowest bound goes next.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import inf
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import pywraplp
from ortools.sat.python import cp_model

from solver import cpsat
from solver.control import Control
from solver.fatigue import Curve
from solver.flexible.rounding import Array, rounded
from solver.linear import common_step
from solver.schema import MILLION
from solver.sums import check_size

Block = tuple[int, int]  # shifts worked back to back: the first, and the one after the last
FIRST_SECONDS = 0.15  # for one way; it doubles each time that proves too little
PRICED_A_SOLVE = 12  # rounding is far quicker, and a cheaper day makes each proof easier
CHUNK = 40_000  # figures at a time, to stay in the cache
LONGEST_MINUTES = 25 * 60


class Group(NamedTuple):
    """Workers whom nothing tells apart on this day."""

    curve: Curve
    rate: Fraction
    most_minutes: tuple[int, ...]  # by block
    earliest: int  # minutes after the day opens
    size: int


class Staffing(NamedTuple):
    way: int
    counts: dict[tuple[int, int], int]  # by group and block
    cost: int  # in the day's steps


def blocks_of(shifts: int) -> list[Block]:
    return list(combinations(range(shifts + 1), 2))


@lru_cache(1024)
def _outputs(curve: Curve, step: int) -> Array:
    """By minute, and right only at whole steps."""
    return np.repeat([curve.output(minutes) for minutes in range(0, LONGEST_MINUTES + 1, step)], step)[
        : LONGEST_MINUTES + 1
    ]


class Day:
    """`ways` has each changeover in true minutes. With `shortfall`, it lowers the missing output, not the cost."""

    def __init__(
        self,
        ways: Array,
        groups: Sequence[Group],
        needs: Sequence[int],
        premiums: Sequence[int],
        day_cost: Fraction,
        shortfall: bool = False,
    ) -> None:
        self._ways, self._needs, self._shortfall, self.blocks = ways, np.array(needs), shortfall, blocks_of(len(needs))
        self._sizes = np.array([each.size for each in groups], int)
        self._most = np.array([each.most_minutes for each in groups], int).reshape(-1, len(self.blocks))
        self._earliest = np.array([each.earliest for each in groups], int)[:, None]
        step = int(np.gcd.reduce(ways, axis=None))
        self._made = np.array([_outputs(each.curve, step) for each in groups]).reshape(-1, LONGEST_MINUTES + 1)
        paid = np.pad((np.diff(ways) * (100 + np.array(premiums))).cumsum(axis=1), [(0, 0), (1, 0)])
        unit = int(np.gcd.reduce(paid, axis=None))
        rates = [each.rate * unit / (60 * 100) for each in groups]
        self.step, self._paid = common_step([day_cost, *rates]), paid // unit
        dearest = sum(
            each.size * (day_cost + rate * int(self._paid.max())) / self.step
            for each, rate in zip(groups, rates, strict=True)
        )
        check_size(256 * int(dearest))
        self._fixed = 0 if shortfall else int(day_cost / self.step)
        self._rates = np.array([0 if shortfall else int(rate / self.step) for rate in rates], np.int64)
        self._ceiling = sum(needs) + 1 if shortfall else int(dearest) + 1
        # What the LP pays for a unit of missing output.
        self._missing_price = (
            MILLION if shortfall else 100 * self._ceiling * MILLION / min(filter(None, needs), default=1)
        )
        self._bounds, self._tries, self._prices = np.zeros(len(ways)), np.zeros(len(ways), int), dict[int, Array]()
        self.best: Staffing | None = None

    @property
    def cost(self) -> int:
        return self.best.cost if self.best else self._ceiling

    @property
    def bound(self) -> int:
        return int(min(self.cost, self._bounds.min()))

    @property
    def is_proved(self) -> bool:
        """Best, or with no staffing, impossible."""
        return self.bound == self.cost

    def advance(self, control: Control) -> None:
        """Prices or solves one more way."""
        hopeful = np.flatnonzero(self._bounds < self.cost)
        if not len(hopeful):
            return
        hopeful = hopeful[self._tries[hopeful] == self._tries[hopeful].min()]
        way = int(hopeful[self._bounds[hopeful].argmin()])
        if way in self._prices and len(self._prices) < PRICED_A_SOLVE * self._tries.sum() + PRICED_A_SOLVE:
            unpriced = hopeful[~np.isin(hopeful, list(self._prices))]
            way = int(unpriced[self._bounds[unpriced].argmin()]) if len(unpriced) else way
        if way in self._prices:
            self._solve(way, control.part(FIRST_SECONDS * 2 ** int(self._tries[way])))
            self._tries[way] += 1
        else:
            self._prices[way] = self._price(way, control)
            self._raise_bounds(self._prices[way], control)

    def _options(self, way: int) -> tuple[Array, Array, Array]:
        """By group and block: whether it is allowed, its cost, and what it makes in each shift."""
        moments, (first, stop) = self._ways[way], np.array(self.blocks).T
        minutes = np.clip(moments, moments[first, None], moments[stop, None]) - moments[first, None]
        costs = self._fixed + np.outer(self._rates, self._paid[way, stop] - self._paid[way, first])
        return (
            (minutes[:, -1] <= self._most) & (moments[first] >= self._earliest),
            costs,
            np.diff(self._made[:, minutes]),
        )

    def _price(self, way: int, control: Control) -> Array:
        """It also rounds the LP's answer, and keeps that if it is the best."""
        allowed, costs, made = self._options(way)
        counts, solver = [], pywraplp.Solver.CreateSolver("GLOP")
        needs = [solver.Constraint(need / MILLION, inf) for need in self._needs.tolist()]
        sizes, objective = [solver.Constraint(0, size) for size in self._sizes.tolist()], solver.Objective()
        for need in needs:
            need.SetCoefficient(missing := solver.NumVar(0, inf, ""), 1)
            objective.SetCoefficient(missing, self._missing_price)
        for (group, block), cost, own in zip(
            np.argwhere(allowed).tolist(), costs[allowed].tolist(), (made[allowed] / MILLION).tolist(), strict=True
        ):
            sizes[group].SetCoefficient(count := solver.NumVar(0, inf, ""), 1)
            objective.SetCoefficient(count, cost)
            counts.append(count)
            for shift in range(*self.blocks[block]):
                needs[shift].SetCoefficient(count, own[shift])
        if solver.Solve() != solver.OPTIMAL:
            return np.zeros(len(needs))
        prices = np.array([each.dual_value() / MILLION for each in needs]).clip(0, self._missing_price / MILLION)
        if objective.Value() < self.cost and not self._shortfall:
            fractions = np.zeros(allowed.shape)
            fractions[allowed] = [each.solution_value() for each in counts]
            whole = rounded(fractions, self._sizes, allowed, costs, made, self._needs, prices, control)
            if whole is not None and (cost := int((whole * costs).sum())) < self.cost:
                self.best = Staffing(way, {(g, b): int(whole[g, b]) for g, b in np.argwhere(whole).tolist()}, cost)
        return prices

    def _raise_bounds(self, prices: Array, control: Control) -> None:
        """Any prices give true bounds, however exact the LP was. The margin is for the floats here."""
        hopeful, worth = np.flatnonzero(self._bounds < self.cost), float(prices @ self._needs)
        size = max(1, CHUNK // max(1, len(self._sizes)))
        for ways in (hopeful[first : first + size] for first in range(0, len(hopeful), size) if control.left):
            moments, paid, gains = self._ways[ways].T, self._paid[ways].T, np.zeros((len(self._sizes), len(ways)))
            for block, (first, stop) in enumerate(self.blocks):
                if stop == first + 1:
                    earned, before = np.zeros_like(gains), np.zeros_like(gains)
                minutes = moments[stop] - moments[first]
                earned += prices[stop - 1] * ((made := self._made[:, minutes]) - before)
                gain, before = earned - self._fixed - np.outer(self._rates, paid[stop] - paid[first]), made
                np.maximum(
                    gains,
                    gain,
                    out=gains,
                    where=(minutes <= self._most[:, block, None]) & (moments[first] >= self._earliest),
                )
            lost = self._sizes @ gains
            self._bounds[ways] = np.maximum(self._bounds[ways], np.ceil(worth - lost - 1e-10 * (worth + lost) - 1e-7))

    def _solve(self, way: int, control: Control) -> None:
        """Only for something better than the best, so an option that the prices rule out is left out."""
        (allowed, costs, made), prices = self._options(way), self._prices[way]
        gains = np.where(allowed, made @ prices - costs, -inf)
        best_gains, worth = gains.max(axis=1, initial=0), float(prices @ self._needs)
        room = self.cost - 1 - (worth - self._sizes @ best_gains) + 1e-9 * worth + 1e-6
        options = np.argwhere(best_gains[:, None] - gains <= room)
        model, picked = cp_model.CpModel(), tuple(options.T)
        counts = [model.new_int_var(0, size, "") for size in self._sizes[picked[0]].tolist()]
        for group in np.unique(picked[0]).tolist():
            own, size = [counts[place] for place in np.flatnonzero(picked[0] == group)], int(self._sizes[group])
            model.add_linear_constraint(cp_model.LinearExpr.sum(own), size * int(best_gains[group] > room), size)
        missing = [model.new_int_var(0, need * self._shortfall, "") for need in self._needs.tolist()]
        for shift, need in enumerate(self._needs.tolist()):
            model.add(
                cp_model.LinearExpr.weighted_sum(counts, made[picked][:, shift].tolist()) + missing[shift] >= need
            )
        total = cp_model.LinearExpr.weighted_sum([*counts, *missing], [*costs[picked].tolist(), *[1] * len(missing)])
        model.add(total <= self.cost - 1)
        model.minimize(total)
        answer = cpsat.run(model, control, int(self._tries[way]), effort="knapsack")
        if answer.solution is not None:
            taken = np.array(answer.solution[: len(counts)], np.int64)
            chosen = {
                (group, block): count
                for (group, block), count in zip(options.tolist(), taken.tolist(), strict=True)
                if count
            }
            self.best = Staffing(way, chosen, int(costs[picked] @ taken) + sum(answer.solution[len(counts) :]))
        self._bounds[way] = max(self._bounds[way], self.cost if answer.proved else answer.bound or 0)
