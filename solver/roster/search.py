"""Improves a roster on one aim: CP-SAT on a few rows at a time, and on the whole when that stalls."""

import os
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from math import inf
from random import Random
from typing import NamedTuple

from solver import cpsat
from solver.control import Control, Stopwatch, TimeUpError
from solver.cpsat import WHOLE_MODEL_CHOICES
from solver.linear import Linear
from solver.roster.aims import Aim, Steps
from solver.roster.archive import Archive, Candidate
from solver.roster.first import STEP_SECONDS
from solver.roster.model import RosterModel
from solver.roster.neighbourhoods import Focus, Neighbourhoods, Shape
from solver.roster.objective import Objective
from solver.roster.scope import Scope
from solver.roster.tables import Tables

SMALL_CHOICES = 600  # a problem this small is tried whole at once
CORES = min(3, os.cpu_count() or 1)  # building and judging share one thread, which can feed about this many


class _Part(NamedTuple):
    shape: Shape
    model: RosterModel
    guide: Linear
    clock: Stopwatch


class Search:
    """Lowers `aim` without letting any aim in `held` rise, and proves what it can about `bound`."""

    def __init__(
        self, tables: Tables, archive: Archive, aim: Aim, held: Sequence[Aim], bounds: Steps, random: Random
    ) -> None:
        self._tables, self._archive, self._bounds, self._random = tables, archive, bounds, random
        self._aim, self._held, self._aims = aim, held, [*held, aim]
        self._parts = Neighbourhoods(tables, random)
        self._patience = 1 + tables.size / 4000
        self._proofs: list[tuple[Steps, int]] = []

    @property
    def bound(self) -> int:
        """A proof made with the held aims capped says nothing once the best roster is above one of those caps."""
        best = self._archive.best(self._aims).steps
        proved = [
            bound for caps, bound in self._proofs if all(aim.score(best) <= aim.score(caps) for aim in self._held)
        ]
        return max([self._aim.score(self._bounds), *proved])

    @property
    def done(self) -> bool:
        return self._aim.score(self._archive.best(self._aims).steps) <= self.bound

    def run(self, control: Control) -> None:
        with suppress(TimeUpError):
            whole_first = self._tables.size <= SMALL_CHOICES
            while control.left and not self.done:
                if not whole_first:
                    self._solve_parts(control)
                if control.left and not self.done:
                    self._solve_whole(self._archive.best(self._aims), control)
                whole_first = False

    def _solve_parts(self, control: Control) -> None:
        """Keeps a part on each core until the gains stop."""
        current, since_gain = self._archive.best(self._aims), Stopwatch()
        patience = self._patience if self._tables.size <= WHOLE_MODEL_CHOICES else inf
        running: dict[Future[cpsat.Answer], _Part] = {}
        with ThreadPoolExecutor(CORES) as pool:
            while control.left and not self.done and since_gain.elapsed < patience:
                while len(running) < CORES:
                    part = self._part(
                        current, {id for each in running.values() for id in each.model.scope.workers}, control
                    )
                    running[pool.submit(cpsat.run, part.model.sums.model, control.part(STEP_SECONDS), self._seed())] = (
                        part
                    )
                for finished in wait(running, return_when=FIRST_COMPLETED).done:
                    current, improved = self._take(running.pop(finished), finished.result(), current)
                    since_gain = Stopwatch() if improved else since_gain

    def _part(self, current: Candidate, busy: set[str], control: Control) -> _Part:
        clock = Stopwatch()
        shape, scope = self._parts.choose(current.roster, self._focus(current), busy)
        model, objective = self._model(current, scope, control)
        guide = objective.guided(self._aim)
        model.sums.minimise(guide)
        model.sums.hint()
        return _Part(shape, model, guide, clock)

    def _take(self, part: _Part, answer: cpsat.Answer, current: Candidate) -> tuple[Candidate, bool]:
        """The roster with the part's new rows, if they still fit now that others may have changed."""
        model, result, improved = part.model, current, False
        if answer.solution is not None:
            rows = {id: row for id, row in model.roster(answer.solution).items() if row != model.base[id]}
            if rows and model.base is current.roster:
                result = self._archive.offer(current.roster | rows) or current
            elif rows and all(current.roster[id] == model.base[id] for id in rows):
                merged = self._archive.attempt(current.roster | rows)
                result = merged if isinstance(merged, Candidate) else current
            if result.rank(self._aims) > current.rank(self._aims):
                result = current
            improved = result is not current and model.sums.value(part.guide, answer.solution) < model.sums.value(
                part.guide
            )
        part.shape.learn(improved, answer.proved, part.clock.elapsed)
        return result, improved

    def _seed(self) -> int:
        return self._random.randrange(2**30)

    def _model(self, current: Candidate, scope: Scope, control: Control) -> tuple[RosterModel, Objective]:
        weighted = any(goal.kind == "penalty" for aim in self._aims for goal in aim.goals)
        model = RosterModel(self._tables, current.roster, scope, control, weighted=weighted)
        objective = Objective(model, current, self._bounds)
        for aim in self._aims:
            value = objective.of(aim)
            model.sums.at_most(value, aim.cap(model.sums.value(value)) if objective.exact else model.sums.value(value))
        return model, objective

    def _solve_whole(self, current: Candidate, control: Control) -> None:
        model, objective = self._model(current, Scope.whole(self._tables), control)
        value = objective.of(self._aim)
        model.sums.minimise(value)
        model.sums.hint()

        def offer(solution: Sequence[int]) -> None:
            self._archive.offer(model.roster(solution))

        answer = cpsat.run(
            model.sums.model, control.part(self._patience), self._seed(), effort="whole", on_solution=offer
        )
        self._patience *= 2
        if answer.solution is not None and answer.bound is not None:
            offer(answer.solution)
            if objective.exact:
                self._proofs.append((current.steps, answer.bound + value.constant))

    def _focus(self, current: Candidate) -> Focus:
        """For loads and cost, those who bear most. For the penalty, a breach drawn by what it costs."""
        goal = self._random.choice(self._aim.goals)
        if goal.kind == "workers":
            return Focus()
        if goal.kind != "penalty":
            workers = current.verdict.workers.items()
            return Focus(
                {id: float((each.loads[goal.hazard] if goal.hazard else each.cost) or 0) for id, each in workers}
            )
        breaches = [
            (each, each.amount * (rule.weight or 0)) for rule in current.verdict.broken for each in rule.breaches
        ]
        if not breaches or self._random.random() < 0.25:
            return Focus()
        breach = self._random.choices([each for each, _cost in breaches], [cost**0.5 for _each, cost in breaches])[0]
        start = self._tables.problem.calendar.start
        day = self._random.randint((breach.first_day - start).days, (breach.last_day - start).days)
        return Focus(day=max(0, day), workers=breach.workers)
