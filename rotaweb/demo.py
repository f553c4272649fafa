"""Loads the examples as ordinary units."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from rotaweb.models import Demand, Measurement, Plan, Shift, StartingLoad, Unit
from rotaweb.plans import save_plan
from rotaweb.problems import usual_brief
from solver import examples
from solver.calendar import WEEKDAYS
from solver.problem import Problem


@transaction.atomic
def load_examples() -> None:
    """Adds each example that is not there, and leaves alone those that are."""
    for name in examples.names():
        if not Unit.objects.filter(example=name).exists():
            load_example(name)


def load_example(name: str) -> Unit:
    problem = examples.problem(name)
    calendar = problem.calendar
    unit = Unit.objects.create(
        name=problem.name,
        note=problem.note,
        example=name,
        time_zone=calendar.time_zone,
        first_weekday=calendar.first_weekday,
        weekend=list(calendar.weekend),
        own_holidays=[day.isoformat() for day in calendar.holidays],
        short_weight=max(entry.short_weight for entry in problem.demand),
        extra_weight=max(entry.extra_weight for entry in problem.demand),
        combine=problem.combine,
        usual_first_day=calendar.start,
        usual_days=calendar.days,
        usual_every=problem.rotate_every or "period" * problem.is_one_rotation,
    )
    _fill(unit, problem)
    if stints := examples.manual_plan(name):
        title = _("Manual plan") if problem.rotates else _("Manual roster (invented)")
        save_plan(Plan(unit=unit, name=title, brief_data=usual_brief(unit).to_data()), stints, problem)
    return unit


def _fill(unit: Unit, problem: Problem) -> None:
    jobs = {each.id: unit.jobs.create(code=each.id, name=each.label, skills=each.skills) for each in problem.jobs}
    shifts = {
        each.id: unit.shifts.create(
            code=each.id,
            name=each.label,
            colour=Shift.next_colour(unit, each.night),
            **each.model_dump(exclude={"id", "name", "periods"}),
            periods=each.model_dump(mode="json")["periods"],
        )
        for each in problem.shifts
    }
    hazards = {
        each.id: unit.hazards.create(code=each.id, name=each.label, definition=each.settings())
        for each in problem.hazards
    }
    workers = {
        each.id: unit.workers.create(
            code=each.id, name=each.label, **each.model_dump(exclude={"id", "name", "starting_load"})
        )
        for each in problem.workers
    }
    StartingLoad.objects.bulk_create(
        StartingLoad(worker=workers[each.id], hazard=hazards[hazard], value=value)
        for each in problem.workers
        for hazard, value in each.starting_load.items()
    )
    # An entry for every day stands first, so that one for a weekday replaces it.
    cells = {
        (entry.job, entry.shift, occasion): entry
        for entry in sorted(problem.demand, key=lambda entry: bool(entry.on or entry.dates))
        for occasion in (*entry.dates, *entry.on) or WEEKDAYS
    }
    Demand.objects.bulk_create(
        Demand(
            unit=unit,
            job=jobs[job],
            shift=shifts[shift],
            **({"date": occasion} if isinstance(occasion, date) else {"on": occasion}),
            **entry.model_dump(include={"least", "wanted", "most"}),
        )
        for (job, shift, occasion), entry in cells.items()
    )
    Measurement.objects.bulk_create(
        Measurement(
            hazard=hazards[each.hazard],
            job=jobs[each.job],
            shift=shifts.get(each.shift or ""),
            worker=workers.get(each.worker or ""),
            first_day=each.first_day,
            last_day=each.last_day,
        ).holding(each)
        for each in problem.measurements
    )
    for rule in problem.rules:
        unit.rules.create(definition=rule.model_dump(mode="json"))
    for position, goal in enumerate(problem.goals, 1):
        unit.goals.create(kind=goal.kind, hazard=hazards.get(goal.hazard or ""), position=position, weight=goal.weight)
