"""Stores plans."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction

from rotaweb.models import Assignment, Plan, Unit
from solver.plan import Stint


@transaction.atomic
def save_plan(plan: Plan, stints: Iterable[Stint], workers: Iterable[str]) -> Plan:
    """Saves a new plan for these workers, numbering its name if the unit has one of that name."""
    unit = plan.unit
    taken, name = set(unit.plans.values_list("name", flat=True)), plan.name[:190]
    names = (f"{name} {count}" if count > 1 else name for count in range(1, len(taken) + 2))
    plan.name = next(each for each in names if each not in taken)
    plan.save()
    people, jobs, shifts = (dict(each.values_list("code", "pk")) for each in (unit.workers, unit.jobs, unit.shifts))
    plan.workers.set([people[code] for code in workers])
    Assignment.objects.bulk_create(
        Assignment(
            plan=plan, worker_id=people[each.worker], job_id=jobs[each.job], shift_id=shifts[each.shift], day=each.day
        )
        for each in stints
    )
    return plan


def plans_before(unit: Unit, day: date) -> list[Plan]:
    """The plans that hold the day before this one, newest first."""
    return [plan for plan in unit.plans.filter(first_day__lt=day) if (day - plan.last_day).days <= 1]


def manual_plan(unit: Unit, first_day: date, days: int) -> Plan | None:
    return unit.plans.filter(first_day=first_day, days=days, origin=Plan.Origin.MANUAL).first()
