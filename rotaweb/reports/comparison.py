"""Two plans side by side, scored by the one judge."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Self

from django.utils.translation import gettext as _

from rotaweb.access.sight import Sight
from rotaweb.models import Plan
from rotaweb.reports.judged import Judged
from solver.goals import COST, LOAD_KINDS, PENALTY, Goal
from solver.problem import Problem
from solver.text import some_of
from solver.unit import Worker

Figure = Fraction | float | None


def burden_name(problem: Problem, hazard: str | None) -> str:
    return problem.hazard[hazard].load_label if hazard else _("Hours")


@dataclass(frozen=True)
class Change:
    label: str
    before: Figure
    after: Figure
    sign: int = field(default=1, kw_only=True)  # -1 where higher is better

    @property
    def worsening(self) -> Figure:
        return self.difference and self.sign * self.difference

    @property
    def difference(self) -> Figure:
        return None if self.before is None or self.after is None else self.after - self.before

    @property
    def percent(self) -> Figure:
        """None where there is nothing to take a percentage of."""
        if self.difference is None or (self.difference and not self.before):
            return None
        return 100 * float(self.difference) / abs(float(self.before or 1))


@dataclass(frozen=True)
class Comparison:
    left: Judged
    right: Judged
    hazard: str | None  # whose load is compared worker by worker; without one, hours are

    @classmethod
    def of(cls, left: Plan, right: Plan, sight: Sight, hazard: str | None = None) -> Self:
        """Each plan is judged as on its own page, with its own workers and the plan that it follows."""
        sides = Judged.of(left, sight), Judged.of(right, sight)
        return cls(*sides, hazard if hazard in sides[0].problem.hazard else sides[0].problem.main_hazard)

    @property
    def sides(self) -> tuple[Judged, Judged]:
        return self.left, self.right

    @property
    def of_rotations(self) -> bool:
        return any(side.plan.brief.every for side in self.sides)

    @property
    def workers(self) -> dict[str, Worker]:
        return self.left.problem.worker | self.right.problem.worker

    def caveats(self) -> Iterator[str]:
        """Why the figures may differ for other reasons than the plans' merits."""
        left, right = self.left.plan, self.right.plan
        if (left.first_day, left.days) != (right.first_day, right.days):
            yield _("These plans are for different dates, so their demand and length may differ too.")
        elif left.previous_id != right.previous_id:
            yield _("These plans follow on from different plans, so their rules look back at different days.")
        if bool(left.brief.crews) != bool(right.brief.crews):
            yield _(
                "The cost of crews is for a pay period and includes overtime, and the other plan’s is for its own days."
            )
        if not left.brief.is_like(right.brief):
            yield _("These plans are of different kinds, or for different shifts.")
        if left.brief.use_upper != right.brief.use_upper:
            name = (left if left.brief.use_upper else right).name
            yield _("Only “{name}” is scored on the measurements’ upper values.").format(name=name)
        for side, other in (self.sides, self.sides[::-1]):
            if only := [each.label for each in side.problem.workers if each.id not in other.problem.worker]:
                words = _("These plans are not for the same workers. Only in “{name}”: {workers}.")
                yield words.format(name=side.plan.name, workers=some_of(only))

    @property
    def burden_name(self) -> str:
        return burden_name(self.left.problem, self.hazard)

    def goals(self) -> list[Change]:
        return [self._change(goal) for goal in self.left.sight.goals(self.left.problem)]

    def other_figures(self) -> list[Change]:
        """What was not a goal, where it is known: a plan can win on its goals and lose here."""
        problem = self.left.problem
        loads = [Goal.model_validate({"kind": kind, "hazard": id}) for id in problem.hazard for kind in LOAD_KINDS]
        chosen = {(goal.kind, goal.hazard) for goal in problem.all_goals}
        changes = [self._change(goal) for goal in (*loads, PENALTY, COST) if (goal.kind, goal.hazard) not in chosen]
        return [each for each in changes if each.before or each.after]

    def cover(self) -> list[Change]:
        before, after = self.left.cover(), self.right.cover()
        labels = {
            "short": _("Needed, but unfilled"),
            "below_wanted": _("Wanted, but unfilled"),
            "extra": _("More than wanted"),
        }
        return [Change(label, before[key], after[key]) for key, label in labels.items()]

    @cached_property
    def burdens(self) -> dict[str, Change]:
        """By worker, the most burdened on the left first."""
        before, after = (side.verdict.burdens(self.hazard) for side in self.sides)
        workers = self.workers
        order = sorted(workers, key=lambda id: -(before.get(id) or 0))
        return {id: Change(workers[id].label, before.get(id), after.get(id)) for id in order}

    def better_off(self) -> list[Change]:
        return sorted(
            (each for each in self.burdens.values() if (each.difference or 0) < 0),
            key=lambda each: each.difference or 0,
        )

    def worse_off(self) -> list[Change]:
        return sorted(
            (each for each in self.burdens.values() if (each.difference or 0) > 0),
            key=lambda each: -(each.difference or 0),
        )

    def unchanged(self) -> list[Change]:
        """Including those whose change is unknown."""
        return [each for each in self.burdens.values() if not each.difference]

    def _change(self, goal: Goal) -> Change:
        before, after = (goal.shown(side.verdict.value(goal)) for side in self.sides)
        return Change(self.left.problem.goal_label(goal), before, after, sign=goal.sign)
