"""Chooses crews by CP-SAT, for the goals that are sums over their members."""

from collections.abc import Mapping
from itertools import cycle
from math import isfinite
from typing import NamedTuple

import numpy as np

from solver import cpsat
from solver.control import Control
from solver.crews.seats import NONE, Array, Seats
from solver.goals import Goal
from solver.linear import Linear, total
from solver.sums import Sums


class Choice(NamedTuple):
    proved: bool
    seating: Array | None
    bound: int | None


def best_seating(seats: Seats, goal: Goal | None, caps: Mapping[Goal, int], control: Control) -> Choice:
    """Crews that nothing tells apart are filled as one, which spares the proof their symmetry."""
    levels, count = len(seats.crews.levels), len(seats.crews.offsets)
    tables = seats.allowed, *seats.own.values()
    alike = not seats.quotas and all((each == np.tile(each[:, :levels], count)).all() for each in tables)
    width, times = (levels, count) if alike else (levels * count, 1)
    sums = Sums()
    flags = {(worker, seat): sums.variable(0, 1, 0) for worker, seat in np.argwhere(seats.allowed[:, :width]).tolist()}

    def weighed(table: Array) -> Linear:
        return total(flag * int(table[cell]) for cell, flag in flags.items())

    for worker in range(len(seats.allowed)):
        sums.at_most(total(flags[worker, seat] for seat in range(width) if (worker, seat) in flags), 1)
    for seat, (_crew, level) in enumerate(seats.places[:width]):
        taken = total(flag for worker in range(len(seats.allowed)) if (flag := flags.get((worker, seat))))
        _between(sums, times * level.least, taken, times * level.most)
    for quota in seats.quotas:
        _between(sums, quota.least, weighed(np.outer(quota.signs, quota.seats)), quota.most)
    for capped, cap in caps.items():
        sums.at_most(weighed(seats.own[capped]), cap)
    if goal:
        sums.minimise(weighed(seats.own[goal]))
    answer = cpsat.run(sums.model, control, 0, effort="part")
    if answer.solution is None:
        return Choice(answer.proved, None, None)
    seating, turns = np.full(len(seats.allowed), NONE, np.int64), [cycle(range(times)) for _seat in range(width)]
    for (worker, seat), flag in flags.items():
        if sums.value(flag, answer.solution):
            seating[worker] = seat + levels * next(turns[seat])
    return Choice(answer.proved, seating, answer.bound)


def _between(sums: Sums, least: float, count: Linear, most: float) -> None:
    if isfinite(least):
        sums.at_most(count * -1, -int(least))
    if isfinite(most):
        sums.at_most(count, int(most))
