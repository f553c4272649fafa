"""The points of a run that traces fronts."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from rotaweb.models import Run
from rotaweb.reports.comparison import Change
from solver import fronts
from solver.problem import Problem

PRESENT = "present"


class Spot(NamedTuple):
    key: str
    rival: int
    values: list[float]
    lowered: list[float]


@dataclass
class Study:
    run: Run

    @cached_property
    def problem(self) -> Problem:
        return Problem.from_data(self.run.problem)

    @property
    def rivals(self) -> list[dict[str, Any]]:
        return list(self.run.details["rivals"])

    @cached_property
    def labels(self) -> list[str]:
        return list(map(self.problem.goal_label, self.problem.goals))

    @cached_property
    def spots(self) -> list[Spot]:
        found = enumerate(self.run.summary.get("fronts", ()))
        return [self._spot(each["key"], rival, each["values"]) for rival, front in found for each in front["points"]]

    @cached_property
    def present(self) -> Spot | None:
        """The present crews, or the roster made by hand."""
        present, manual = self.run.details.get(PRESENT), self.run.baseline_summary.get("goals", {})
        values = present["values"] if present else [manual.get(goal.name) for goal in self.problem.goals]
        return None if None in values else self._spot(PRESENT, present["rival"] if present else 0, values)

    @property
    def present_name(self) -> str:
        return _("Present crews") if self.problem.crews else str(self.run.baseline or _("Manual roster"))

    @cached_property
    def balanced(self) -> Spot | None:
        """Among the patterns that keep the unit's hard rules, if any does."""
        spots = [each for each in self.spots if not self.rivals[each.rival].get("broken")] or self.spots
        return spots[fronts.balanced(self.problem.goals, [each.lowered for each in spots])] if spots else None

    @property
    def rules_out(self) -> bool:
        return len({bool(self.rivals[each.rival].get("broken")) for each in self.spots}) > 1

    @cached_property
    def unbeaten(self) -> set[str]:
        """The keys of the points that no rival's point beats."""
        best = {tuple(self.spots[place].lowered) for place in fronts.undominated([each.lowered for each in self.spots])}
        return {each.key for each in self.spots if tuple(each.lowered) in best}

    def find(self, key: str) -> Spot | None:
        if choice := self.run.choices.get(key):
            return self._spot(key, int(key.partition("-")[0]), choice["values"])
        return self.present if key == PRESENT else None

    def changes(self, spot: Spot) -> list[Change]:
        before = self.present.values if self.present and spot != self.present else [None] * len(spot.values)
        figures = zip(self.labels, before, spot.values, self.problem.goals, strict=True)
        return [Change(label, old, new, sign=goal.sign) for label, old, new, goal in figures]

    def own(self, rival: int) -> list[Spot]:
        return [each for each in self.spots if each.rival == rival]

    def _spot(self, key: str, rival: int, values: list[float]) -> Spot:
        return Spot(key, rival, values, fronts.lowered(self.problem.goals, values))
