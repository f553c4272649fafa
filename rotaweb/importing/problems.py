"""Makes a unit of a problem."""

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
from solver.flexible.terms import Flexible
from solver.grid import Slot
from solver.problem import Problem


@transaction.atomic
def unit_from(problem: Problem, name: str, user: User | None = None) -> Unit:
    """Its history and its pins each become a plan."""
    calendar = problem.calendar
    weights = Counter((each.short_weight, each.extra_weight) for each in problem.demand)
    unit = Unit(
        name=name[:200],
        note=problem.note,
        time_zone=calendar.time_zone,
        first_weekday=calendar.first_weekday,
        weekend=list(calendar.weekend),
        own_holidays=[day.isoformat() for day in calendar.holidays],
        combine=problem.combine,
        usual_first_day=calendar.start,
        usual_days=calendar.days,
        usual_every=problem.rotate_every or "period" * problem.is_one_rotation,
    )
    if problem.crews:
        unit.usual_method = "crews"
        unit.crew_terms = problem.crews.model_dump(mode="json", include={"levels", "pay", "neutral_preference"})
    if problem.flexible:
        unit.usual_method = "flexible"
        unit.flexible_terms = problem.flexible.model_dump(mode="json", exclude={"output", "lengths"})
    if weights:
        unit.short_weight, unit.extra_weight = max(weights, key=weights.__getitem__)
    unit.save()
    _add_records(unit, problem)
    _add_demand(unit, problem)
    if problem.crews:
        _add_pattern(unit, problem)
    if problem.flexible:
        _add_output(unit, problem.flexible)
    _add_plans(unit, problem, user)
    return unit


def _add_records(unit: Unit, problem: Problem) -> None:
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
        each.code: each
        for each in Worker.objects.bulk_create(Worker(unit=unit).holding(each) for each in problem.workers)
    }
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
        unit.patterns.create(definition=pattern_of(problem).model_dump(mode="json"), is_present=True)
    except ValidationError as error:
        raise InputError(*(f"crews: {fault}" for fault in InputError.from_validation(error).faults)) from None


def _add_output(unit: Unit, flexible: Flexible) -> None:
    shifts = dict(unit.shifts.values_list("code", "pk"))
    cells = {
        (each.shift, str(occasion)): each.amount
        for each in sorted(flexible.output, key=lambda each: bool(each.on or each.dates))
        for occasion in (*each.dates, *each.on) or WEEKDAYS
    }
    Output.objects.bulk_create(
        Output(unit=unit, shift_id=shifts[shift], on=on, amount=amount) for (shift, on), amount in cells.items()
    )


def _add_plans(unit: Unit, problem: Problem, user: User | None) -> None:
    brief, previous = usual_brief(unit).replace(use_upper=problem.use_upper), None
    if days := problem.history.days:
        before = build_problem(unit, problem.calendar.date(-days), days)
        earlier = Plan(unit=unit, name=_("The days before"), created_by=user)
        earlier.brief_data = brief.replace(every=None, rotated=None).to_data()
        # A stored plan has whole shifts and periods alone.
        stints = (
            each
            if problem.shift[each.shift].periods
            else before.grid.stint(each.worker, Slot(each.day), (each.job, each.shift))
            for each in problem.past
        )
        previous = save_plan(earlier, stints, before)
    if problem.pins and not unit.usual_method:
        pinned = Plan(unit=unit, name=_("Pinned cells"), previous=previous, brief_data=brief.to_data(), created_by=user)
        save_plan(pinned, problem.grid.plan(problem.pinned), problem)
