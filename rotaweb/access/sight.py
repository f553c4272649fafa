"""Leaves pay and health figures out of what the judge found, for those who may not see them."""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from solver.goals import CREW_KINDS, Goal
from solver.hazards.base import Hazard
from solver.judge import Verdict, WorkerFigures
from solver.problem import Problem
from solver.rules.base import Breach
from solver.text import span_name


@dataclass(frozen=True)
class Sight:
    pay: bool = False  # with evaluations, co-worker preferences and personal curves
    health: bool = False  # VO2max and starting loads

    def hides_limit(self, hazard: Hazard) -> bool:
        """A dose and its share of a personal limit would give the limit away."""
        return not self.health and hazard.is_personal

    def hides_shares(self, problem: Problem) -> bool:
        return any(map(self.hides_limit, problem.limited))

    def hidden_loads(self, problem: Problem) -> frozenset[str]:
        """The hazards for which someone brings a starting load."""
        return frozenset() if self.health else problem.brought

    def shows(self, goal: Goal, problem: Problem) -> bool:
        if goal.kind in ("cost", *CREW_KINDS):
            return self.pay
        return goal.kind not in ("worst_share", "variance") or not self.hides_shares(problem)

    def goals(self, problem: Problem) -> list[Goal]:
        return [goal for goal in problem.all_goals if self.shows(goal, problem)]

    def load(self, problem: Problem, worker: str, hazard: str | None, load: Fraction | None) -> Fraction | None:
        if self.health or load is None:
            return load
        return load - Fraction(problem.worker[worker].starting_load.get(hazard or "", 0))

    def figures(self, figures: WorkerFigures) -> WorkerFigures:
        if not self.health:
            brought = figures.starting_loads
            loads = {id: None if load is None else load - brought[id] for id, load in figures.loads.items()}
            figures = replace(figures, loads=loads, starting_loads=dict.fromkeys(brought, Fraction()))
        return figures if self.pay else replace(figures, cost=None)

    def breach(self, breach: Breach, problem: Problem) -> Breach:
        if self.health or not breach.personal:
            return breach
        who, when = problem.name_of("worker", breach.workers[0]), span_name(breach.first_day, breach.last_day)
        return replace(breach, message=f"{who}, {when}: {_('a safety engineer can see by how much')}")

    def verdict(self, verdict: Verdict, problem: Problem) -> Verdict:
        if self == EVERYTHING:
            return verdict
        parts: dict[str, Any] = vars(verdict) | {
            "workers": {id: self.figures(each) for id, each in verdict.workers.items()},
            "broken": tuple(
                replace(rule, breaches=tuple(self.breach(each, problem) for each in rule.breaches))
                for rule in verdict.broken
            ),
        }
        return _Seen(**parts, whole=verdict, problem=problem, sight=self)

    def words(self, text: str, problem: Problem) -> str:
        """A run's reasons are stored as text, so those about such a hazard lose all their figures."""
        hidden = self.hidden_loads(problem)
        if any(each.label in text for each in problem.hazards if each.id in hidden or self.hides_limit(each)):
            return re.sub(r"\d+(?:[.,]\d+)*", "…", text)
        return text


EVERYTHING, NOTHING = Sight(pay=True, health=True), Sight()


@dataclass(frozen=True)
class _Seen(Verdict):
    """The goals are those of the whole verdict, so the worst load still counts a starting load."""

    whole: Verdict = field(repr=False)
    problem: Problem = field(repr=False)
    sight: Sight

    def value(self, goal: Goal) -> Fraction | None:
        return self.whole.value(goal) if self.sight.shows(goal, self.problem) else None
