"""The search for one pattern's crews. It can be paused, so that rival patterns take turns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from solver import fronts
from solver.control import Control, TimeUpError
from solver.crews.exact import Choice, best_seating
from solver.crews.seats import Array, Scores, Seats
from solver.errors import ImpossibleError
from solver.goals import Goal
from solver.text import gettext as _

if TYPE_CHECKING:
    from solver.crews.annealing import Annealer

EXACT_SECONDS = 2.0  # for one question; it doubles whenever that is too little


class CrewSearch:
    """Raises `ImpossibleError` or `TimeUpError` if it finds no crews to begin with."""

    def __init__(self, seats: Seats, control: Control, random: Random) -> None:
        self.seats, self._goals, self._random = seats, seats.goals, random
        problem = seats.problem
        self._found: dict[Scores, Array] = {}
        self._patience, self._cap = EXACT_SECONDS, dict[Goal, int]()
        self.bounds: dict[Goal, int] = {}
        self.proved, self._whole = False, control
        if shortages := list(self.seats.shortages()):
            raise self._no_crews(*shortages)
        first = self._ask(None, {}, control.part(control.left * 0.8))
        if first.seating is None and not first.proved:
            raise TimeUpError
        if first.seating is None:
            rules = [rule.sentence(problem.name_of) for rule in problem.rules if rule.links_workers and not rule.weight]
            words = (
                _("No crews have the mix and keep these rules together:")
                if rules
                else _("Too few people can hold the levels together.")
            )
            raise self._no_crews(words, *rules)

    def _no_crews(self, *reasons: str) -> Exception:
        return ImpossibleError(*reasons) if self.seats.is_exhaustive else TimeUpError(*reasons)

    def in_order(self, goals: Sequence[Goal], control: Control) -> bool:
        """Each goal that is a sum, up to the first that is not. Gives whether all were proved."""
        caps: dict[Goal, int] = {}
        for goal in goals:
            if goal not in self.seats.own or not control.left:
                return False
            answer = self._ask(goal, caps, control)
            if answer.bound is not None and not caps:
                self.bounds[goal] = answer.bound
            if not answer.proved or answer.seating is None:
                return False
            caps[goal] = self.seats.score(goal, answer.seating)
        return True

    def find_ends(self, control: Control) -> None:
        for goal in self.seats.own:
            self.in_order(sorted(self.seats.own, key=lambda each: each != goal), control.part(EXACT_SECONDS))

    def climb(self, control: Control) -> None:
        """Anneals for the goals in their order, each with the earlier ones held."""
        while control.left:
            best, rank = min(self._found), self._random.randrange(len(self._goals))
            caps = dict(zip(self._goals[:rank], best, strict=False))
            self._keep(
                self._annealer.run(self._found[best], {self._goals[rank]: 1}, caps, self._random.random() ** 0.5)
            )

    def explore(self, control: Control) -> None:
        """Widens and lowers the front."""
        if self.seats.pairs is None:
            self._sweep(control)
        known = list(self.undominated().items()) if not self.proved else []
        while control.left and not self.proved:
            scores, start = self._random.choice(known)
            weights = {goal: self._random.expovariate(1) ** 2 for goal in self._goals}
            caps: dict[Goal, float] = {}
            if self._random.random() < 0.6:  # caps reach the points that no weights can
                lead = self._random.choice(
                    [goal for goal in self._goals for _share in range(1 if goal in self.seats.own else 4)]
                )
                caps = {goal: score for goal, score in zip(self._goals, scores, strict=True) if goal != lead}
                weights = dict.fromkeys(caps, 0.02) | {lead: 1}
            weights = {goal: weight / sum(weights.values()) for goal, weight in weights.items()}
            self._keep(self._annealer.run(start, weights, caps, 0.8 * self._random.random() ** 2))

    def first_in_order(self) -> dict[Scores, Array]:
        return {(best := min(self._found)): self._found[best]}

    @cached_property
    def _annealer(self) -> Annealer:
        from solver.crews.annealing import Annealer  # a sum is proved sooner than Numba loads

        return Annealer(self.seats, self._random)

    def _sweep(self, control: Control) -> None:
        """Proves a front of two sums: each step asks for the least of one, with the other a step better than before."""
        lead, held = sorted(self._goals, key=lambda goal: goal.kind != "cost")
        turn = control.part(control.left * 0.8)
        while turn.left and not self.proved:
            answer = self._ask(lead, self._cap, self._whole.part(self._patience))
            if not answer.proved:
                self._patience *= 2
            elif answer.seating is None:
                self.proved = True
            else:
                self._cap = {held: self.seats.score(held, answer.seating) - 1}

    def _ask(self, goal: Goal | None, caps: Mapping[Goal, int], control: Control) -> Choice:
        answer = best_seating(self.seats, goal, caps, control)
        if answer.seating is not None:
            self._keep(answer.seating)
        return answer

    def _keep(self, seating: Array) -> None:
        self._found[tuple(self.seats.score(goal, seating) for goal in self._goals)] = seating

    def undominated(self) -> dict[Scores, Array]:
        found = self._found
        if "_annealer" in vars(self):
            scores, seatings = self._annealer.shelved()
            found = dict(zip(map(tuple, scores), seatings.astype(np.int64), strict=True)) | found
        rows = list(found)
        kept = {rows[place]: found[rows[place]] for place in fronts.undominated(rows)}
        self._found = {scores: seating for scores, seating in self._found.items() if scores in kept} or dict(
            [next(iter(kept.items()))]
        )
        return kept
