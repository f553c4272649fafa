"""Goals as sums in a model, offset so that each has the judge's value in the roster being improved."""

from solver.goals import Goal
from solver.linear import ZERO, Linear, total
from solver.roster.aims import Aim, Steps
from solver.roster.archive import Candidate
from solver.roster.model import RosterModel
from solver.sums import LARGEST_OBJECTIVE
from solver.unit import Worker


class Objective:
    def __init__(self, model: RosterModel, current: Candidate, bounds: Steps) -> None:
        self._model, self._current, self._now, self._bounds = model, current, current.steps, bounds
        self.exact = True  # false once a sum had to be rounded, after which CP-SAT's proofs are none of ours
        self._goals: dict[Goal, Linear] = {}
        self._loads: dict[Goal, list[Linear]] = {}

    def of(self, aim: Aim) -> Linear:
        return self._fitted(self._blend(aim))

    def guided(self, aim: Aim) -> Linear:
        """The aim, with a pull on every high load: a few rows can seldom lower the worst one alone."""
        pulls = total(self._pull(goal) * factor for goal, factor in aim.factors)
        if not pulls.terms:
            return self.of(aim)
        return self._fitted(
            pulls if len(aim.factors) == 1 else self._blend(aim) * 4 * len(self._model.scope.workers) + pulls
        )

    def _blend(self, aim: Aim) -> Linear:
        return total(self._goal(goal) * factor for goal, factor in aim.factors)

    def _fitted(self, expression: Linear) -> Linear:
        divisor = self._model.sums.size(expression) // LARGEST_OBJECTIVE + 1
        if divisor == 1:
            return expression
        self.exact = False
        return Linear(
            {index: weight // divisor for index, weight in expression.terms.items() if abs(weight) >= divisor}
        )

    def _goal(self, goal: Goal) -> Linear:
        if goal not in self._goals:
            self._goals[goal] = self._worst(goal) if goal.kind == "worst_load" else self._sum(goal)
        return self._goals[goal]

    def _sum(self, goal: Goal) -> Linear:
        model = self._model
        part = (
            model.penalty if goal.kind == "penalty" else total(self._added(goal, each) for each in model.free_workers())
        )
        return part + (self._now[goal] - model.sums.value(part))

    def _added(self, goal: Goal, worker: Worker) -> Linear:
        model = self._model
        return model.sum_over(worker, model.days, lambda day, option: model.tables.adds(goal, worker, day, option))

    def _worst(self, goal: Goal) -> Linear:
        model = self._model
        hazard, free = goal.hazard or "", set(model.scope.workers)
        loads = [self._added(goal, each) + model.tables.starting_load(each, hazard) for each in model.free_workers()]
        self._loads[goal] = [model.sums.named(load) for load in loads]
        step, figures = model.tables.step(goal), self._current.verdict.workers
        fixed = [int((figures[id].loads[hazard] or 0) / step) for id in figures.keys() - free]
        return model.sums.largest(self._loads[goal], max([self._bounds[goal], *fixed]))

    def _pull(self, goal: Goal) -> Linear:
        if goal.kind != "worst_load":
            return ZERO
        self._goal(goal)
        low, high = self._bounds[goal], self._now[goal] - 1
        levels = {low, max(low, (low + high) // 2), max(low, high)}
        return total(self._model.sums.excess(load, level) for load in self._loads[goal] for level in levels)
