"""Stores plans, and finds those for the same dates and work."""

import re
from collections.abc import Iterable
from datetime import date

from django.db import connection, transaction
from django.utils.translation import gettext as _

from rotaweb.briefs import Brief, Cut
from rotaweb.models import Assignment, Pin, Plan, Unit
from solver.flexible.lengths import with_lengths_of
from solver.plan import Stint
from solver.problem import Problem
from solver.rotation.unrotated import unrotated

ROWS_AT_ONCE = 160  # SQLite may take no more than 999 values


@transaction.atomic
def save_plan(plan: Plan, stints: Iterable[Stint], problem: Problem) -> Plan:
    """Saves a new plan for the problem's dates and workers, numbering its name if the unit has one of that name."""
    unit = plan.unit
    taken, name = set(unit.plans.values_list("name", flat=True)), plan.name[:190]
    names = (f"{name} {count}" if count > 1 else name for count in range(1, len(taken) + 2))
    plan.name = next(each for each in names if each not in taken)
    plan.first_day, plan.days = problem.calendar.start, problem.calendar.days
    if problem.flexible:
        problem = with_lengths_of(problem, stints := tuple(stints))
        assert problem.flexible
        first = problem.shift[problem.flexible.shifts[0]]  # its start is kept, since the lengths count from there
        cuts = plan.brief.cuts | {first.id: Cut.of(first)}
        plan.brief_data = plan.brief.replace(flexible=problem.flexible.replace(output=()), cuts=cuts).to_data()
    if plan.measurements is None:
        workings = {"assessment", "supplement", "repeats"}
        plan.measurements = [
            each.model_dump(mode="json", exclude_defaults=True, exclude=workings) for each in problem.measurements
        ]
    plan.save()
    people, grid = dict(unit.workers.values_list("code", "pk")), problem.grid
    plan.workers.set([people[code] for code in problem.worker])
    store_assignments(
        plan,
        ((each.worker, each.job, each.shift, slot.day, slot.period) for each in stints for slot in grid.slots_of(each)),
    )
    Pin.objects.bulk_create(Pin(plan=plan, worker_id=people[worker], slot=slot.key) for worker, slot in problem.pinned)
    return plan


def store_assignments(plan: Plan, rows: Iterable[tuple[str, str, str, date, int]]) -> None:
    """Each is a worker, job, shift, day and period. As SQL, since models would take seconds for a large year."""
    people, jobs, shifts = (
        dict(each.values_list("code", "pk")) for each in (plan.unit.workers, plan.unit.jobs, plan.unit.shifts)
    )
    values = [
        (plan.pk, people[worker], jobs[job], shifts[shift], day.isoformat(), period)
        for worker, job, shift, day, period in rows
    ]
    insert = f"INSERT INTO {Assignment._meta.db_table} (plan_id, worker_id, job_id, shift_id, day, period) VALUES "
    with connection.cursor() as cursor:
        for first in range(0, len(values), ROWS_AT_ONCE):
            batch = values[first : first + ROWS_AT_ONCE]
            cursor.execute(
                insert + ", ".join(["(%s, %s, %s, %s, %s, %s)"] * len(batch)), [each for row in batch for each in row]
            )


def plans_before(unit: Unit, day: date) -> list[Plan]:
    """The rosters that hold the day before this one, newest first."""
    earlier = unit.plans.filter(first_day__lt=day).exclude(origin=Plan.Origin.ASSUMED, published_at=None)
    return [plan for plan in earlier if (day - plan.last_day).days <= 1 and not plan.brief.every]


def plans_like(unit: Unit, first_day: date, days: int, brief: Brief) -> list[Plan]:
    return [plan for plan in unit.plans.filter(first_day=first_day, days=days) if plan.brief.is_like(brief)]


def manual_plan(unit: Unit, first_day: date, days: int, brief: Brief) -> Plan | None:
    """The latest that was made by hand or, failing that, one that was assumed in its place."""
    plans = [each for each in plans_like(unit, first_day, days, brief) if not each.is_optimised]
    return min(plans, key=lambda each: each.origin != Plan.Origin.MANUAL, default=None)


def baseline_for(unit: Unit, problem: Problem, brief: Brief) -> Plan | None:
    """What a run is set beside. A rotation within a shift always has one: if need be, the team keeping one job each."""
    if brief.method:
        return None
    plan = manual_plan(unit, problem.calendar.start, problem.calendar.days, brief)
    if brief.every != "period" or (plan and plan.origin == Plan.Origin.MANUAL):
        return plan
    stints = unrotated(problem)
    held = {(each.worker, each.job) for each in stints}
    if plan and plan.brief.cuts == brief.cuts and {*plan.assignments.values_list("worker__code", "job__code")} == held:
        return plan
    assumed = Plan(unit=unit, name=_("Without rotation"), origin=Plan.Origin.ASSUMED, brief_data=brief.to_data())
    return save_plan(assumed, stints, problem) if stints else None


def versions_of(plan: Plan) -> list[Plan]:
    """Newest first, this one among them."""
    return plans_like(plan.unit, plan.first_day, plan.days, plan.brief)


def published_version(plan: Plan) -> Plan | None:
    return max((each for each in versions_of(plan) if each.published_at), key=Plan.published_order, default=None)


def version_name(plan: Plan) -> str:
    words = _("{name}, version {number}")
    pattern = re.escape(words).replace(r"\{name\}", "(.*)").replace(r"\{number\}", r"\d+")
    stem = match[1] if (match := re.fullmatch(pattern, plan.name, re.DOTALL)) else plan.name[:170]
    taken = set(plan.unit.plans.values_list("name", flat=True))
    names = (words.format(name=stem, number=number) for number in range(2, len(taken) + 3))
    return next(each for each in names if each not in taken)
