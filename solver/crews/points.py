"""Has the judge score crews that a search has found."""

from collections.abc import Mapping

from solver import fronts
from solver.control import Stopwatch
from solver.crews.lines import crew_plan
from solver.crews.seats import Array, Scores, Seats
from solver.errors import DisagreementError
from solver.fronts import Front, Point
from solver.judge import judge


class Points:
    def __init__(self, seats: Seats) -> None:
        self._seats, self._shown = seats, dict[Scores, Point]()
        self.seconds = 0.0  # for one point

    def front(self, found: Mapping[Scores, Array], most: int, proved: bool) -> Front:
        rows = list(found)
        shown = [rows[place] for place in fronts.spread(self._seats.goals, rows, most)]
        self._shown = {scores: self._shown.get(scores) or self._judged(scores, found[scores]) for scores in shown}
        return Front.of(self._seats.goals, list(self._shown.values()), proved and self._seats.is_exhaustive)

    def _judged(self, scores: Scores, seating: Array) -> Point:
        seats, clock = self._seats, Stopwatch()
        members = seats.members(seating.tolist())
        verdict = judge(seats.problem, plan := crew_plan(seats.problem, members))
        values = tuple(goal.sign * score * seats.steps[goal] for goal, score in zip(seats.goals, scores, strict=True))
        if not verdict.valid or values != tuple(map(verdict.value, seats.goals)):
            raise DisagreementError(f"{values}, {verdict.broken[:1]}")
        self.seconds = 0.8 * self.seconds + 0.2 * clock.elapsed if self.seconds else clock.elapsed
        return Point(values, plan, members)
