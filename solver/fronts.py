"""Fronts: the plans for two or three goals of which none can gain on one without losing on another."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from solver.crew_terms import Member
from solver.goals import Goal
from solver.plan import Plan

Values = Sequence[float | Fraction]


@dataclass(frozen=True)
class Point:
    """A plan that the judge found valid, with the judge's values."""

    values: tuple[Fraction, ...]
    plan: Plan
    members: tuple[Member, ...] = ()


@dataclass(frozen=True)
class Front:
    goals: tuple[Goal, ...]
    points: tuple[Point, ...] = ()
    proved: bool = False  # that no plan beats any point; with no point, that there is no plan
    reasons: tuple[str, ...] = ()

    @classmethod
    def of(cls, goals: Sequence[Goal], points: Sequence[Point], proved: bool = False) -> "Front":
        kept = undominated([lowered(goals, each.values) for each in points])
        return cls(tuple(goals), tuple(points[place] for place in kept), proved)

    @property
    def balanced(self) -> Point:
        return self.points[balanced(self.goals, [lowered(self.goals, each.values) for each in self.points])]


def lowered(goals: Sequence[Goal], values: Values) -> list[float]:
    """So that lower is better for each."""
    return [goal.sign * float(value) for goal, value in zip(goals, values, strict=True)]


def beats(one: Values, other: Values) -> bool:
    return list(one) != list(other) and all(mine <= theirs for mine, theirs in zip(one, other, strict=True))


def undominated(rows: Sequence[Values]) -> list[int]:
    """The places of those that no other beats, in order, and one of any that are equal. For up to three goals."""
    kept: list[int] = []
    seconds: list[float] = []  # a staircase of the rows so far: as these rise, the thirds fall
    thirds: list[float] = []
    for place in sorted(range(len(rows)), key=lambda place: tuple(rows[place])):
        second, third = (*map(float, rows[place][1:]), 0.0, 0.0)[:2]
        if (below := bisect_right(seconds, second)) and thirds[below - 1] <= third:
            continue
        first = stop = bisect_left(seconds, second)
        while stop < len(thirds) and thirds[stop] >= third:
            stop += 1
        seconds[first:stop], thirds[first:stop] = [second], [third]
        kept.append(place)
    return kept


def balanced(goals: Sequence[Goal], rows: Sequence[Values]) -> int:
    """The global criterion's choice among lowered rows: the least Σ weight × (Z − Z*) / |Z*|."""
    table = np.array(rows, float)
    ideals, weights = table.min(axis=0), np.array([goal.weight for goal in goals], float)
    return int(((table - ideals) / np.where(ideals, np.abs(ideals), 1) @ weights).argmin())


def spread(goals: Sequence[Goal], rows: Sequence[Values], most: int) -> list[int]:
    """Of lowered rows: each goal's best, the balanced one, and then always the one furthest from those taken."""
    if len(rows) <= most:
        return list(range(len(rows)))
    table = np.array(rows, float)
    table = (table - table.min(axis=0)) / np.maximum(np.ptp(table, axis=0), 1e-12)
    taken = list(dict.fromkeys([*table.argmin(axis=0).tolist(), balanced(goals, rows)]))
    nearest = np.min([np.square(table - table[place]).sum(axis=1) for place in taken], axis=0)
    while len(taken) < most:
        taken.append(int(nearest.argmax()))
        nearest = np.minimum(nearest, np.square(table - table[taken[-1]]).sum(axis=1))
    return sorted(taken)
