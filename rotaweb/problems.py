"""From the database to the solver: a unit as a frozen problem, and a stored plan as stints."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import date

from django.db.models import Q
from django.utils.translation import gettext as _

from rotaweb.models import Measurement, Plan, Unit
from solver.plan import Stint
from solver.problem import Problem
from solver.rules.base import Rule


def build_problem(
    unit: Unit, first_day: date, days: int, previous: Plan | None = None, plan: Plan | None = None
) -> Problem:
    """For the workers of `plan` or, without one, for those who are active."""
    chosen = plan.workers.all() if plan else unit.workers.filter(active=True)
    workers = list(chosen.prefetch_related("starting_loads__hazard"))
    codes = {worker.code for worker in workers}
    measurements = Measurement.objects.filter(Q(worker=None) | Q(worker__in=workers), hazard__unit=unit)
    rules = [rule for stored in unit.rules.filter(enabled=True) if (rule := _narrowed(stored.record(), codes))]
    days_before = (first_day - previous.first_day).days if previous else 0
    # A plan made by hand may have two shifts on a day. Rules look back at the later one.
    past = {(each.worker, each.day): each for each in sorted(stints_of(previous) if previous else ())}
    return Problem.from_data(
        {
            "name": unit.name,
            "note": unit.note,
            "calendar": unit.calendar(first_day, days, days_before),
            "skills": sorted({skill for rule in rules for skill in rule.who.skills}),
            "workers": [each.record() for each in workers],
            "jobs": [each.record() for each in unit.jobs.all()],
            "shifts": [each.record() for each in unit.shifts.all()],
            "demand": [each.record() for each in unit.demand.select_related("job", "shift")],
            "hazards": [each.record() for each in unit.hazards.all()],
            "measurements": [each.record() for each in measurements.select_related("hazard", "job", "shift", "worker")],
            "rules": rules,
            "goals": [each.record() for each in unit.goals.select_related("hazard")],
            "combine": unit.combine,
            "history": {
                "days": days_before,
                "stints": [
                    asdict(stint) for (worker, day), stint in past.items() if day < first_day and worker in codes
                ],
            },
        }
    )


def problem_of(plan: Plan) -> Problem:
    return build_problem(plan.unit, plan.first_day, plan.days, plan.previous, plan)


def stints_of(plan: Plan) -> tuple[Stint, ...]:
    shifts = {shift.pk: shift.record() for shift in plan.unit.shifts.all()}
    rows = plan.assignments.order_by("worker_id", "day", "pk").values_list("worker__code", "day", "job__code", "shift")
    return tuple(Stint.whole_shift(worker, day, job, shifts[shift]) for worker, day, job, shift in rows)


def stints_within(plan: Plan, problem: Problem) -> tuple[Stint, ...]:
    """Without the work of anyone, or on any post, that the problem does not have."""
    return tuple(
        each
        for each in stints_of(plan)
        if each.worker in problem.worker and each.job in problem.job and each.shift in problem.shift
    )


def stranded_rules(unit: Unit) -> Iterator[str]:
    """Rules that bind those who stay to someone who has left. Dropping them silently could be unsafe."""
    active = unit.active_codes()
    for stored in unit.rules.filter(enabled=True):
        if (rule := stored.record()).links_workers and not _narrowed(rule, active):
            yield _("The rule “{rule}” names someone who is not in new plans. Change it, or switch it off.").format(
                rule=stored
            )


def _narrowed(rule: Rule, workers: set[str]) -> Rule | None:
    """The rule for these workers alone, or None if it can't be put without others."""
    kept = tuple(id for id in rule.who.workers if id in workers)
    if kept != rule.who.workers:
        if not kept and not rule.who.skills:
            return None
        rule = rule.replace(who=rule.who.replace(workers=kept))
    return rule if all(id in workers for _where, sort, id in rule.references() if sort == "worker") else None
