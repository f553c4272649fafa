"""Makes a unit of a file: a problem, or a whole unit with its plans."""

from datetime import timedelta
from hashlib import sha256
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import ValidationError

from rotaweb import members
from rotaweb.access.roles import units_of
from rotaweb.importing.problems import add_output, add_plans, fill
from rotaweb.models import Pin, Plan, Shift, StartingLoad, Unit, User
from rotaweb.plans import store_assignments
from rotaweb.problems import problem_of, stints_of
from rotaweb.unit_file import SECTIONS, KeptPlan, Rest
from rotaweb.usual import usual_problem
from solver.errors import InputError
from solver.files.problems import read_unit
from solver.grid import Slot
from solver.problem import Problem
from solver.schema import Data


@transaction.atomic
def open_unit(data: bytes, user: User, name: str = "", usual_name: str = "") -> tuple[Unit, bool]:
    """With whether it is new. The same file gives the same unit again, unless it is given another name."""
    digest = sha256(data + name.encode()).hexdigest()
    if known := units_of(user).filter(made_from=digest).first():
        return known, False
    problem, rest = read_unit(data)
    unit = Unit(name=(name or problem.name or usual_name or _("Unit"))[:200], made_from=digest)
    _take(unit, problem, rest, user, is_new=True)
    members.found(unit, user)
    return unit, True


@transaction.atomic
def replace_unit(unit: Unit, data: bytes, user: User) -> None:
    """Its plans stay as they are, and so does whatever they need."""
    problem, rest = read_unit(data)
    unit.refresh_from_db(from_queryset=Unit.objects.select_for_update(no_key=True))
    if unit.runs.under_way().exists():
        raise InputError(_("A plan is being optimised in this unit. Wait for that to end, or stop it."))
    unit.name, unit.made_from = problem.name or unit.name, ""
    _take(unit, problem, rest, user, is_new=False)
    for worker in unit.workers.exclude(archived_on=None):
        if user.memberships.filter(worker=worker).exists():
            raise InputError(
                _("The file archives {name}, who is you. Another HR admin must do that.").format(name=worker)
            )
        members.archive(worker, user)


def _take(unit: Unit, problem: Problem, kept: Any, user: User, is_new: bool) -> None:
    if kept is None:
        fill(unit, problem)
        if is_new:
            add_plans(unit, problem, user)
        return
    try:
        rest = Rest.model_validate(kept)
        fill(unit, _own(problem, rest), weights=(rest.settings.short_weight, rest.settings.extra_weight))
        _restore(unit, problem, rest)
        plans = [_add_plan(unit, each, user) for each in rest.plans if is_new]
        for plan, each in zip(plans, rest.plans, strict=False):
            plan.previous, plan.based_on = (
                None if place is None else plans[place] for place in (each.previous, each.based_on)
            )
            if (plan.previous and plan.previous.first_day >= plan.first_day) or (
                plan.based_on and plan.based_on.pk >= plan.pk
            ):
                raise ValueError(plan.name)
            plan.save(update_fields=["previous", "based_on"])
        for plan in plans:  # so that whatever comes in can be opened
            problem_of(plan)
            stints_of(plan)
        usual_problem(unit)
    except ValidationError as error:
        raise InputError.from_validation(error).about("unit") from None
    except (LookupError, ValueError, StopIteration, NotImplementedError) as error:
        words = _("unit: its plans or settings need {thing}, which the rest of the file lacks or contradicts")
        raise InputError(words.format(thing=str(error)[:80])) from None


def _own(problem: Problem, rest: Rest) -> Problem:
    """The unit's own records. A worker or shift that was edited in the problem counts as it is there."""
    data: Data = problem.to_data() | {"crews": None, "flexible": None, "rotate_every": None, "pins": []}
    for section in SECTIONS:
        for each in rest.derived:
            if each.section == section and each.record in data[section]:
                data[section].remove(each.record)
        ids = {each.get("id") for each in data[section]} - {None}
        for each in rest.set_aside:
            if each.section == section and each.record.get("id") not in ids:
                data[section].insert(each.place, each.record)
    data["skills"] = [*data["skills"], *(skill for rule in data["rules"] for skill in rule["who"]["skills"])]
    return Problem.from_data(data)


def _restore(unit: Unit, problem: Problem, rest: Rest) -> None:
    for name, value in rest.settings.model_dump(mode="json").items():
        setattr(unit, name, value)
    unit.usual_first_day, calendar = rest.settings.usual_first_day, problem.calendar
    known = unit.holidays(calendar.start, calendar.end)
    unit.own_holidays = sorted(
        {*unit.own_holidays, *(day.isoformat() for day in calendar.holidays if day not in known)}
    )
    crews, flexible = problem.crews or rest.crew_terms, problem.flexible or rest.flexible
    unit.crew_terms = crews.model_dump(mode="json", include={"levels", "pay", "neutral_preference"}) if crews else {}
    unit.flexible_terms = flexible.model_dump(mode="json", exclude={"output", "lengths"}) if flexible else {}
    unit.save()
    for record in filter(None, (crews, flexible)):
        for _where, sort, id in record.references():
            if sort == "job" and not unit.jobs.filter(code=id).exists():
                raise LookupError(id)
    if flexible:
        add_output(unit, flexible)
    _restore_rows(unit, rest)


def _restore_rows(unit: Unit, rest: Rest) -> None:
    for code, state in rest.workers.items():
        unit.workers.filter(code=code).update(**state.model_dump(mode="json", exclude={"regions"}))
        for hazard, regions in state.regions.items():
            StartingLoad.objects.filter(
                worker__unit=unit, worker__code=code, hazard__code=hazard, value=len(regions)
            ).update(regions=regions)
    for code, colour in rest.colours.items():
        unit.shifts.filter(code=code).update(colour=Shift.Colour(colour))
    rules = [(each.record(), each) for each in unit.rules.all()] if rest.rules else []
    for kept in rest.rules:
        if (place := next((place for place, (rule, _row) in enumerate(rules) if rule == kept.rule), None)) is not None:
            unit.rules.filter(pk=rules.pop(place)[1].pk).update(enabled=kept.enabled, preset=kept.preset)
    unit.patterns.all().delete()
    for each in rest.patterns:
        unit.patterns.create(definition=each.pattern.model_dump(mode="json"), is_present=each.is_present)


def _add_plan(unit: Unit, kept: KeptPlan, user: User) -> Plan:
    plain = kept.model_dump(
        mode="json", include={"name", "origin", "days", "publish_reason", "published_breaches", "balances"}
    )
    plan = Plan(unit=unit, first_day=kept.first_day, published_at=kept.published_at, created_by=user, **plain)
    plan.brief_data = kept.brief.to_data()
    if kept.measurements is not None:
        plan.measurements = [each.model_dump(mode="json", exclude_defaults=True) for each in kept.measurements]
    plan.save()
    people = dict(unit.workers.values_list("code", "pk"))
    plan.workers.set([people[code] for code in kept.rows])
    days = [kept.first_day + timedelta(day) for day in range(kept.days)]
    store_assignments(
        plan,
        ((code, *kept.posts[post], days[day], period) for code, row in kept.rows.items() for day, post, period in row),
    )
    Pin.objects.bulk_create(
        Pin(plan=plan, worker_id=people[code], slot=Slot.from_key(slot).key) for code, slot in set(kept.pins)
    )
    return plan
