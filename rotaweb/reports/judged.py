"""A stored plan with the judge's verdict on it, by the unit's data as they are now."""

from dataclasses import dataclass
from datetime import date
from typing import Any, Self

from rotaweb.models import Plan, Run
from rotaweb.problems import problem_of, stints_of
from solver.judge import Verdict, judge
from solver.plan import Stint
from solver.problem import Problem


@dataclass(frozen=True)
class Judged:
    plan: Plan
    problem: Problem
    stints: tuple[Stint, ...]
    verdict: Verdict

    @classmethod
    def of(cls, plan: Plan) -> Self:
        problem, stints = problem_of(plan), stints_of(plan)
        return cls(plan, problem, stints, judge(problem, stints))

    @property
    def proof(self) -> str:
        """A proof holds for one plan and one problem: editing the plan voids it, and new data outdate it."""
        run = Run.objects.filter(plan=self.plan).first()
        if not run or self.plan.origin != Plan.Origin.OPTIMISED:
            return ""
        active = set(self.plan.unit.workers.filter(active=True).values_list("code", flat=True))
        if active != self.problem.worker.keys() or _substance(Problem.from_data(run.problem)) != _substance(
            self.problem
        ):
            return "outdated"
        return "optimal" if run.summary.get("status") == "optimal" and self.verdict.valid else ""

    def cover(self) -> dict[str, int]:
        """People needed, short and extra, summed over posts and days."""
        staffed = dict(self.verdict.staffed)
        totals = dict.fromkeys(("needed", "short", "below_wanted", "extra"), 0)
        for day, posts in self.problem.posts.items():
            for post, need in posts.items():
                count = staffed.pop((day, *post), 0)
                totals["needed"] += need.least
                totals["short"] += max(0, need.least - count)
                totals["below_wanted"] += max(0, need.target - max(count, need.least))
                totals["extra"] += max(0, count - need.target)
        totals["extra"] += sum(staffed.values())
        return totals

    def cover_on(self, day: date) -> dict[str, int]:
        posts = self.problem.posts[day]
        short = sum(max(0, need.least - self.verdict.staffed.get((day, *post), 0)) for post, need in posts.items())
        return {
            "needed": sum(need.least for need in posts.values()),
            "short": short,
            "on_duty": sum(each.day == day for each in self.stints),
        }


def _substance(problem: Problem) -> Any:
    """Without the names, which no proof depends on."""

    named = {sort: {"__all__": {"name"}} for sort in ("workers", "jobs", "shifts", "hazards")}
    return problem.model_dump(exclude={"name": True, "note": True, **named})
