"""A roster's front: each goal's own best, and then the best of one goal under caps on the others."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from math import inf
from random import Random

from solver import fronts
from solver.control import Control, Stopwatch, TimeUpError
from solver.fronts import Front, Point
from solver.goals import Goal
from solver.plan import Plan
from solver.problem import Problem
from solver.roster.aims import Aim
from solver.roster.planner import RANK_FACTOR, Planner

MOST_POINTS = 40
ENDS_SHARE, TURNS = 0.35, 14
SHORTEST_TURN, TELLING_SECONDS = 1.5, 1.0


def roster_front(
    problem: Problem,
    goals: Sequence[Goal],
    control: Control,
    random: Random,
    on_progress: Callable[[Front], None],
    starts: Sequence[Plan],
) -> Front:
    """Raises `ImpossibleError` or `TimeUpError` if it has no roster."""
    return _Tracer(problem, goals, control, random, on_progress).trace(starts)


class _Tracer(Planner):
    """Every turn has its own aims, and all feed one archive."""

    def __init__(
        self,
        problem: Problem,
        goals: Sequence[Goal],
        control: Control,
        random: Random,
        on_front: Callable[[Front], None],
    ) -> None:
        super().__init__(problem, goals, (), control, None, random, None)
        self._whole, self._on_front, self._quiet = control, on_front, Control(0)
        # With two goals, the caps are on a worst load if there is one, since the row search can aim at that.
        self._lead, self._capped = sorted(goals, key=lambda goal: goal.kind == "worst_load")[:2]
        self._ranked, self._caps = list(goals), dict[Goal, int]()
        self._settled: list[tuple[float, float]] = []  # the caps for which the best roster is proved
        self._tries = Counter[tuple[int, int]]()

    def trace(self, starts: Sequence[Plan]) -> Front:
        self._begin(starts, None)
        seconds, quick = self._whole.left, False
        for goal in self._goals:
            self._turn(goal, {}, seconds * ENDS_SHARE / len(self._goals))
        while self._whole.left > 0.2 and not self._is_proved():
            length, clock = max(SHORTEST_TURN, seconds * (1 - ENDS_SHARE) / TURNS), Stopwatch()
            if len(self._goals) > 2 or not (gaps := list(self._gaps())):
                self._turn(*self._anywhere(), length)
                continue
            low, high = max(gaps, key=lambda gap: (gap[1] - gap[0] + 1) / 4 ** self._tries[gap])
            cap = high if quick else self._random.randint((3 * low + high) // 4, (low + 3 * high + 3) // 4)
            self._tries[low, high] += 1
            quick = self._turn(self._lead, {self._capped: cap}, length) and clock.elapsed < length / 4
        return self._front(self._is_proved())

    def _turn(self, lead: Goal, caps: dict[Goal, int], seconds: float) -> bool:
        """Whether its best roster is proved."""
        self._ranked, self._caps = sorted(self._goals, key=lambda goal: goal != lead), caps
        self._control = self._whole.part(seconds)
        if self._row_search:
            with suppress(TimeUpError):
                self._row_search.aim(*self._pulls(), self._control)
        self._improve()
        self._report()
        if self._unfinished():
            return False
        reached = self._archive.best(self._order()).steps[self._capped]
        self._settled.append((reached, caps.get(self._capped, inf)) if lead == self._lead else (-inf, reached))
        return True

    def _gaps(self) -> Iterator[tuple[int, int]]:
        """The caps from each roster found up to the next, but for those that are settled."""
        values = sorted(each.steps[self._capped] for each in self._archive.candidates)
        for low, stop in pairwise(values):
            for first, last in sorted(self._settled):
                low = int(min(last + 1, stop)) if first <= low <= last else low
            if low < stop:
                yield low, stop - 1

    def _is_proved(self) -> bool:
        if len(self._goals) > 2:
            bounds = self._own_bounds()
            return any(each.steps == bounds for each in self._archive.candidates)
        ends = {end for span in self._settled for end in span}
        return {-inf, inf} <= ends and not any(self._gaps())

    def _anywhere(self) -> tuple[Goal, dict[Goal, int]]:
        """Caps between two rosters or, at times, one goal's own best again."""
        lead, (one, other) = self._random.choice(self._goals), self._random.choices(self._archive.candidates, k=2)
        if one is other or len(self._goals) == 2:
            return lead, {}
        share = self._random.random()
        return lead, {
            goal: round(share * one.steps[goal] + (1 - share) * other.steps[goal])
            for goal in self._goals
            if goal != lead
        }

    def _order(self) -> list[Aim]:
        return [*(Aim.alone(goal, cap) for goal, cap in self._caps.items()), *map(Aim.alone, self._ranked)]

    def _pulls(self) -> tuple[dict[Goal, float], dict[Goal, int]]:
        """The row search knows no cap on a total, so that gets a weight by chance."""
        factors = {goal: 1 / RANK_FACTOR**rank for rank, goal in enumerate(self._ranked)}
        factors |= {
            goal: 5.0 if goal.kind == "worst_load" else 10 ** self._random.uniform(-1.5, 0.7) for goal in self._caps
        }
        return factors, self._counted | self._caps

    def _report(self) -> None:
        if self._quiet.left:
            return
        clock = Stopwatch()
        self._on_front(self._front(False))
        self._quiet = Control(max(TELLING_SECONDS, 20 * clock.elapsed))

    def _front(self, proved: bool) -> Front:
        points = [
            Point(tuple(each.steps[goal] * self._tables.step(goal) for goal in self._goals), each.plan)
            for each in self._archive.candidates
        ]
        shown = fronts.spread(self._goals, [each.values for each in points], MOST_POINTS)
        return Front.of(self._goals, [points[place] for place in shown], proved)
