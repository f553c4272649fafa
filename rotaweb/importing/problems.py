"""Puts a problem's records into a unit."""

from collections import Counter
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import ValidationError

from rotaweb.crews import pattern_of
from rotaweb.models import Demand, Measurement, Output, Plan, Rule, Shift, StartingLoad, Unit, User, Worker
from rotaweb.plans import save_plan
from rotaweb.problems import build_problem, usual_brief
from solver.calendar import WEEKDAYS
from solver.errors import InputError
from solver.flexible_terms import Flexible
from solver.problem import Problem


@transaction.atomic
def fill(unit: Unit, problem: Problem, weights: tuple[int, int] | None = None) -> None:
    """Saves the unit with the problem's records in place of its own. Other workers are kept, as having left."""
    calendar, usual = problem.calendar, Counter((each.short_weight, each.extra_weight) for each in problem.demand)
    unit.note, unit.combine, unit.time_zone = problem.note, problem.combine, calendar.time_zone
    unit.first_weekday, unit.weekend = calendar.first_weekday, list(calendar.weekend)
    unit.holiday_country, unit.holiday_region, unit.own_holidays = (
        "",
        "",
        [day.isoformat() for day in calendar.holidays],
    )
    unit.usual_first_day, unit.usual_days = calendar.start, calendar.days
    unit.usual_every = problem.rotate_every or "period" * problem.is_one_rotation
    unit.usual_method = "crews" if problem.crews else "flexible" if problem.flexible else ""
    if problem.crews:
        unit.crew_terms = problem.crews.model_dump(mode="json", include={"levels", "pay", "neutral_preference"})
    if problem.flexible:
        unit.flexible_terms = problem.flexible.model_dump(mode="json", exclude={"output", "lengths"})
    if weights or usual:
        unit.short_weight, unit.extra_weight = weights or max(usual, key=usual.__getitem__)
    unit.save()
    for rows in (unit.hazards, unit.rules, unit.goals, unit.demand):
        rows.all().delete()
    _add_records(unit, problem)
    _add_demand(unit, problem)
    if problem.crews:
        _add_pattern(unit, problem)
    if problem.flexible:
        add_output(unit, problem.flexible)


def _add_records(unit: Unit, problem: Problem) -> None:
    jobs = {
        each.id: unit.jobs.update_or_create(code=each.id, defaults={"name": each.label, "skills": each.skills})[0]
        for each in problem.jobs
    }
    shifts = {}
    for each in problem.shifts:
        fields = each.model_dump(exclude={"id"}) | {
            "name": each.label,
            "periods": each.model_dump(mode="json")["periods"],
        }
        new = fields | {"colour": Shift.next_colour(unit, each.night)}
        shifts[each.id] = unit.shifts.update_or_create(code=each.id, defaults=fields, create_defaults=new)[0]
    hazards = {
        each.id: unit.hazards.create(code=each.id, name=each.label, definition=each.settings())
        for each in problem.hazards
    }
    known = {each.code: each for each in unit.workers.all()}
    unit.workers.update(active=False)
    workers = {each.id: (known.get(each.id) or Worker(unit=unit)).holding(each) for each in problem.workers}
    for worker in workers.values():
        worker.active = True
        worker.save()
    StartingLoad.objects.bulk_create(
        StartingLoad(worker=workers[each.id], hazard=hazards[hazard], value=value)
        for each in problem.workers
        for hazard, value in each.starting_load.items()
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
    Rule.objects.bulk_create(Rule(unit=unit, definition=rule.model_dump(mode="json")) for rule in problem.rules)
    for position, goal in enumerate(() if unit.usual_method else problem.goals, 1):
        unit.goals.create(kind=goal.kind, hazard=hazards.get(goal.hazard or ""), position=position, weight=goal.weight)


def _add_demand(unit: Unit, problem: Problem) -> None:
    jobs, shifts = (dict(each.values_list("code", "pk")) for each in (unit.jobs, unit.shifts))
    # An entry for every day stands first, so that one for a weekday replaces it.
    cells = {
        (entry.job, entry.shift, occasion): entry
        for entry in sorted(problem.demand, key=lambda entry: bool(entry.on or entry.dates))
        for occasion in (*entry.dates, *entry.on) or WEEKDAYS
    }
    Demand.objects.bulk_create(
        Demand(
            unit=unit,
            job_id=jobs[job],
            shift_id=shifts[shift],
            **({"date": occasion} if isinstance(occasion, date) else {"on": occasion}),
            **entry.model_dump(include={"least", "wanted", "most"}),
            **{name: getattr(entry, name) for name in Demand.WEIGHTS if getattr(entry, name) != getattr(unit, name)},
        )
        for (job, shift, occasion), entry in cells.items()
    )


def _add_pattern(unit: Unit, problem: Problem) -> None:
    try:
        definition = pattern_of(problem).model_dump(mode="json")
        unit.patterns.filter(definition__name=definition["name"]).delete()
        unit.patterns.update(is_present=False)
        unit.patterns.create(definition=definition, is_present=True)
    except ValidationError as error:
        raise InputError(*(f"crews: {fault}" for fault in InputError.from_validation(error).faults)) from None


def add_output(unit: Unit, flexible: Flexible) -> None:
    shifts = dict(unit.shifts.values_list("code", "pk"))
    cells = {
        (each.shift, str(occasion)): each.amount
        for each in sorted(flexible.output, key=lambda each: bool(each.on or each.dates))
        for occasion in (*each.dates, *each.on) or WEEKDAYS
    }
    unit.outputs.filter(shift__code__in=flexible.shifts).delete()
    Output.objects.bulk_create(
        Output(unit=unit, shift_id=shifts[shift], on=on, amount=amount) for (shift, on), amount in cells.items()
    )


def add_plans(unit: Unit, problem: Problem, user: User | None) -> None:
    """The history and the pins each become one."""
    if problem.flexible and problem.flexible.lengths:
        raise InputError(_("flexible.lengths: a unit keeps lengths only in its plans, so leave these out"))
    for index, each in enumerate(problem.past):
        if not (shift := problem.shift[each.shift]).periods and (each.start, each.end) != shift.times(each.day):
            words = _(
                "history.stints[{index}]: a unit keeps only whole shifts, and these times are not those of {shift}"
            )
            raise InputError(words.format(index=index, shift=shift.label))
    brief, previous = usual_brief(unit).replace(use_upper=problem.use_upper), None
    if days := problem.history.days:
        before = build_problem(unit, problem.calendar.date(-days), days)
        earlier = Plan(unit=unit, name=_("The days before"), created_by=user)
        earlier.brief_data = brief.replace(every=None, rotated=None).to_data()
        previous = save_plan(earlier, problem.past, before)
    if problem.pins and not unit.usual_method:
        pinned = Plan(unit=unit, name=_("Pinned cells"), previous=previous, brief_data=brief.to_data(), created_by=user)
        save_plan(pinned, problem.grid.plan(problem.pinned), problem)
