"""A stored plan with the judge's verdict on it, by the unit's data as they are now."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Self

from django.utils.translation import gettext as _

from rotaweb.access.sight import NOTHING, Sight
from rotaweb.models import Plan, Run
from rotaweb.plans import manual_plan
from rotaweb.problems import problem_of, stints_of
from rotaweb.reports.inputs import changes
from solver.judge import Verdict, judge
from solver.judge.timesheet import Timesheet
from solver.plan import Stint
from solver.problem import Problem
from solver.rules.rest import Rest
from solver.safety import unsafe_jobs

RECOVERY_HOURS = Decimal(11)


@dataclass(frozen=True)
class Judged:
    plan: Plan
    problem: Problem
    stints: tuple[Stint, ...]
    verdict: Verdict
    sight: Sight

    @classmethod
    def of(cls, plan: Plan, sight: Sight = NOTHING) -> Self:
        problem, stints = problem_of(plan), stints_of(plan)
        return cls(plan, problem, stints, sight.verdict(judge(problem, stints), problem), sight)

    @property
    def lacks_starting_loads(self) -> bool:
        return bool(self.sight.hidden_loads(self.problem))

    @property
    def proof(self) -> str:
        """A proof holds for one plan and one problem: editing the plan voids it, and new data outdate it."""
        run = Run.objects.filter(plan=self.plan).first()
        if not run or self.plan.origin != Plan.Origin.OPTIMISED:
            return ""
        same_workers = self.plan.brief.every or self.plan.unit.active_codes() == self.problem.worker.keys()
        if not same_workers or _substance(Problem.from_data(run.problem)) != _substance(self.problem):
            return "outdated"
        if run.summary.get("status") != "optimal" or not self.verdict.valid:
            return ""
        return "pinned" if run.problem.get("pins") else "optimal"

    @cached_property
    def manual(self) -> "Judged | None":
        """The plan made by hand for the same work, judged by the same choice of values as this one."""
        plan = self.plan
        other = manual_plan(plan.unit, plan.first_day, plan.days, plan.brief)
        if not other or not plan.is_optimised:
            return None
        other.brief_data["use_upper"] = plan.brief.use_upper
        return Judged.of(other, self.sight)

    @cached_property
    def changed_measurements(self) -> list[str]:
        return list(changes(self.plan.measurements, self.problem))

    @cached_property
    def cautions(self) -> list[str]:
        """What its doses take for granted, where that may not be so."""
        cuts, cautions = self.plan.brief.cuts, []
        for shift in self.plan.unit.shifts.filter(code__in=list(cuts)):
            if (cuts[shift.code].start, cuts[shift.code].end) != (shift.start, shift.end):
                words = _(
                    "{shift} now runs {now.start:%H:%M}–{now.end:%H:%M}. "
                    "This plan and its doses are for {then.start:%H:%M}–{then.end:%H:%M}."
                )
                cautions.append(words.format(shift=shift, now=shift, then=cuts[shift.code]))
        if self.problem.limited and not self.plan.brief.every:
            hurried = Rest(hours=RECOVERY_HOURS).breaches(Timesheet(self.problem, self.stints))
            if first := next(hurried, None):
                words = _(
                    "Daily limits are held shift by shift and assume rest in between, but some shifts are less than "
                    "{hours} hours apart ({first}). Add a rule for rest between shifts."
                )
                cautions.append(words.format(hours=RECOVERY_HOURS, first=first.message))
        if (
            self.problem.limited
            and not self.problem.use_upper
            and any(each.upper for each in self.problem.measurements)
        ):
            shares = judge(self.problem.replace(use_upper=True), self.stints).exposures
            over = {each.worker for each in shares if (mark := each.hazard.binding) and (each.share(mark) or 0) > 1}
            if over and self.verdict.valid:
                words = _(
                    "This plan is not made on the measurements’ upper values. "
                    "On those, {count} of its workers would be above what is allowed."
                )
                cautions.append(words.format(count=len(over)))
        return cautions

    @cached_property
    def open_posts(self) -> list[str]:
        lacking = (each.post for rule in self.verdict.broken if rule.hard for each in rule.breaches if each.lacking)
        problem, counts = self.problem, Counter(filter(None, lacking))
        names = (
            problem.job[job].label if self.plan.brief.every else problem.post_name(job, shift) for job, shift in counts
        )
        return [f"{name} ({count}×)" for name, count in zip(names, counts.values(), strict=True)]

    @cached_property
    def unsafe_jobs(self) -> list[str]:
        return [self.sight.words(each, self.problem) for each in unsafe_jobs(self.problem)] if self.open_posts else []

    @cached_property
    def daily_cover(self) -> list[dict[str, int]]:
        """For each day, the people on duty, needed, short of that, short of those wanted, and extra."""
        on_duty, days = Counter(day for _worker, day in {(each.worker, each.day) for each in self.stints}), []
        for day, posts in self.problem.posts.items():
            counts = [(need, self.verdict.staffed.get((day, *post), 0)) for post, need in posts.items()]
            days.append(
                {
                    "on_duty": on_duty[day],
                    "needed": sum(need.least for need, _count in counts),
                    "short": sum(max(0, need.least - count) for need, count in counts),
                    "below_wanted": sum(max(0, need.target - max(count, need.least)) for need, count in counts),
                    "extra": on_duty[day] - sum(min(count, need.target) for need, count in counts),
                }
            )
        return days

    def cover(self) -> dict[str, int]:
        return {key: sum(day[key] for day in self.daily_cover) for key in self.daily_cover[0]}


def _substance(problem: Problem) -> Any:
    """Without the names and sources, which no proof depends on, and the pins, which only a run has."""

    named = {sort: {"__all__": {"name"}} for sort in ("workers", "jobs", "shifts", "hazards")}
    return problem.model_dump(
        exclude={
            "name": True,
            "note": True,
            "pins": True,
            "flexible": {"lengths"},
            "measurements": {"__all__": {"source", "measured_on"}},
            **named,
        }
    )
