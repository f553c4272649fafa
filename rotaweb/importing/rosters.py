"""Stores a roster whose names and codes have been matched, with whatever the unit lacks for it."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import median_low

from django.db import transaction
from django.utils.translation import gettext as _

from rotaweb.crews import is_night
from rotaweb.importing.codes import ABSENT, LEAVE, NEW, OFF, SEVERAL, SHIFT, Meaning
from rotaweb.models import Demand, Job, Plan, Rule, Shift, Unit, User, Worker
from rotaweb.plans import plans_before, plans_like, save_plan
from rotaweb.problems import build_problem, roster_brief
from rotaweb.units import free_code, free_codes
from solver.calendar import WEEKDAYS, stretches
from solver.errors import InputError
from solver.files.figures import read_span
from solver.files.rosters.found import Found
from solver.grid import Held, held_from_key
from solver.plan import Stint
from solver.problem import MOST_WORKERS
from solver.rules.request import Request
from solver.rules.selection import Who
from solver.schema import check_id

Work = dict[tuple[str, date], Held]


@dataclass(frozen=True)
class Decisions:
    name: str  # of the plan
    workers: Mapping[str, Worker | None]  # by the roster's name; None for a new one. Names left out are not imported.
    meanings: Mapping[str, Meaning]
    first_day: date  # the days before it become a plan of their own
    with_demand: bool


@transaction.atomic
def import_roster(unit: Unit, found: Found, decisions: Decisions, user: User | None) -> tuple[Plan, bool]:
    """The plan, and whether it is new: the same roster is not stored twice."""
    Unit.objects.select_for_update(no_key=True).get(pk=unit.pk)
    is_first = not unit.workers.exists()
    workers, meanings = _workers(unit, decisions.workers, found.ids), _settled(unit, decisions.meanings)
    unit.roster_names |= {name: each.code for name, each in workers.items() if name != each.name}
    unit.roster_codes |= {code: {"what": each.what, "job": each.job} for code, each in meanings.items()}
    unit.save(update_fields=["roster_names", "roster_codes"])
    work, away = _cells(unit, found, workers, meanings)
    _add_leave(unit, away)
    first, last, previous = min(found.days), max(found.days), None
    if first < decisions.first_day:
        previous = _plan(
            unit,
            _("{name}, the days before").format(name=decisions.name),
            first,
            decisions.first_day - timedelta(1),
            workers,
            work,
            None,
            user,
        )[0]
    elif published := [each for each in plans_before(unit, first) if each.published_at]:
        previous = max(published, key=Plan.published_order)
    if decisions.with_demand:
        _add_demand(unit, work, found.days)
    if is_first:
        _estimate_contracts(unit, work, away, (last - first).days + 1)
    for name in found.hours.keys() & {name for name, known in decisions.workers.items() if not known}:
        unit.workers.filter(pk=workers[name].pk).update(contract_hours=found.hours[name])
    unit.remember(unit.calendar(decisions.first_day, (last - decisions.first_day).days + 1), None)
    return _plan(unit, decisions.name, decisions.first_day, last, workers, work, previous, user)


def _workers(unit: Unit, matched: Mapping[str, Worker | None], ids: Mapping[str, str]) -> dict[str, Worker]:
    new, taken = (
        [name for name, worker in matched.items() if not worker],
        list(unit.workers.values_list("code", flat=True)),
    )
    if len(taken) + len(new) > MOST_WORKERS:
        raise InputError(_("A unit has room for {most} workers.").format(most=MOST_WORKERS))
    own, used = {}, set(map(str.casefold, taken))
    for name in new:
        with suppress(ValueError):
            if (id := check_id(ids.get(name, ""))).casefold() not in used:
                own[name] = id
                used.add(id.casefold())
    made = free_codes([name for name in new if name not in own], used)
    added = Worker.objects.bulk_create(Worker(unit=unit, name=name, code=own.get(name) or next(made)) for name in new)
    return {name: worker for name, worker in matched.items() if worker} | dict(zip(new, added, strict=True))


def _settled(unit: Unit, meanings: Mapping[str, Meaning]) -> dict[str, Meaning]:
    """With the new shifts and jobs made. Codes with the same times share a shift."""
    settled = {}
    if not unit.jobs.exists() and not all(
        each.job for each in meanings.values() if each.what not in (OFF, LEAVE, ABSENT)
    ):
        _new_job(unit, _("General duty"))
    for code, each in meanings.items():
        what, job = each.what, each.job
        if what == NEW and (span := read_span(each.times)):
            if not (shift := unit.shifts.filter(start=span.start, end=span.end).first()):
                taken, night = unit.shifts.filter(name__iexact=each.name).exists(), is_night(span)
                name = f"{each.name[:180]} {each.times}" if taken else each.name
                shift = Shift(unit=unit, name=name, night=night, colour=Shift.next_colour(unit, night), **dict(span))
                shift.code = free_code(name.replace(":", ""), unit.shifts.values_list("code", flat=True))
                shift.save()
            what = SHIFT + shift.code
        if job == NEW and what.startswith(SHIFT):
            job = (unit.jobs.filter(name__iexact=code).first() or _new_job(unit, code)).code
        settled[code] = Meaning(what, job * what.startswith(SHIFT))
    return settled


def _new_job(unit: Unit, name: str) -> Job:
    return unit.jobs.create(name=name, code=free_code(name, unit.jobs.values_list("code", flat=True)))


def _cells(
    unit: Unit, found: Found, workers: Mapping[str, Worker], meanings: Mapping[str, Meaning]
) -> tuple[Work, dict[tuple[str, str], set[date]]]:
    """With no job in the code, someone holds the most demanding job that they can do."""
    named = {each.job for each in meanings.values()}
    jobs = sorted(unit.jobs.all(), key=lambda job: (-len(job.skills), job.code in named))
    own = {
        name: next(
            (job.code for job in jobs if set(job.skills) <= set(each.skills)), "".join(job.code for job in jobs[-1:])
        )
        for name, each in workers.items()
    }
    work, away = Work(), dict[tuple[str, str], set[date]]()
    for name, day, code in found.entries:
        if name not in workers or (what := (meaning := meanings[code]).what) == OFF:
            continue
        if what in (LEAVE, ABSENT):
            away.setdefault((workers[name].code, what), set()).add(day)
            continue
        held = (
            held_from_key(what.removeprefix(SEVERAL))
            if what.startswith(SEVERAL)
            else ((meaning.job or own[name], what.removeprefix(SHIFT)),)
        )
        key = workers[name].code, day
        work[key] = tuple(sorted({*work[key], *held})) if key in work else held
    return work, away


def _add_leave(unit: Unit, away: Mapping[tuple[str, str], set[date]]) -> None:
    """One request for each stretch of days that none covers yet."""
    known = [each.record() for each in unit.rules.filter(enabled=True, definition__kind="request")] if away else []
    covered: dict[str, list[tuple[date, date]]] = {}
    for rule in known:
        if (
            isinstance(rule, Request)
            and rule.wish in (LEAVE, ABSENT)
            and rule.first_day
            and rule.last_day
            and not rule.on
        ):
            for id in rule.who.workers:
                covered.setdefault(id, []).append((rule.first_day, rule.last_day))
    rules = [
        Request.model_validate({"wish": wish, "who": Who(workers=(id,)), "first_day": first, "last_day": last})
        for (id, wish), days in away.items()
        for first, last in stretches({day for day in days if not any(a <= day <= b for a, b in covered.get(id, ()))})
    ]
    Rule.objects.bulk_create(Rule(unit=unit, definition=each.model_dump(mode="json")) for each in rules)


def _add_demand(unit: Unit, work: Work, days: set[date]) -> None:
    """On each weekday, the fewest that the roster ever has are needed, and its usual number are wanted."""
    counts = Counter((day, post) for (_id, day), held in work.items() for post in held)
    jobs, shifts = (dict(each.values_list("code", "pk")) for each in (unit.jobs, unit.shifts))
    unit.demand.filter(date=None).exclude(on="holiday").delete()
    for job, shift in sorted({post for _day, post in counts}):
        for number, weekday in enumerate(WEEKDAYS):
            own = [counts[day, (job, shift)] for day in days if day.weekday() == number]
            if any(own):
                wanted = median_low(own) if median_low(own) > min(own) else None
                Demand.objects.create(
                    unit=unit, job_id=jobs[job], shift_id=shifts[shift], on=weekday, least=min(own), wanted=wanted
                )


def _estimate_contracts(unit: Unit, work: Work, away: Mapping[tuple[str, str], set[date]], days: int) -> None:
    """Fair shares go by contracts, and without this they would give part-timers full weeks."""
    minutes, worked = {each.code: each.record().clock_minutes for each in unit.shifts.all()}, Counter[str]()
    for (id, _day), held in work.items():
        worked[id] += sum(minutes[shift] for _job, shift in held)
    workers = list(unit.workers.all())
    for each in workers:
        present = days - sum(len(away.get((each.code, wish), ())) for wish in (LEAVE, ABSENT))
        if present >= 7 and worked[each.code]:
            each.contract_hours = min(60, max(4, round(worked[each.code] / 60 * 7 / present)))
    Worker.objects.bulk_update(workers, ["contract_hours"], batch_size=200)


def _plan(
    unit: Unit,
    name: str,
    first: date,
    last: date,
    workers: Mapping[str, Worker],
    work: Work,
    previous: Plan | None,
    user: User | None,
) -> tuple[Plan, bool]:
    days, brief = (last - first).days + 1, roster_brief(unit)
    cells = {(id, day, *post) for (id, day), held in work.items() if first <= day <= last for post in held}
    for plan in plans_like(unit, first, days, brief):
        if set(plan.assignments.values_list("worker__code", "day", "job__code", "shift__code")) == cells:
            return plan, False
    problem = build_problem(
        unit, first, days, None, unit.workers.filter(pk__in=[each.pk for each in workers.values()]), brief
    )
    times = {(day, id): shift.times(day) for day in problem.calendar.dates for id, shift in problem.shift.items()}
    stints = (Stint(id, *times[day, shift], job, shift) for id, day, job, shift in sorted(cells))
    return save_plan(
        Plan(unit=unit, name=name, previous=previous, brief_data=brief.to_data(), created_by=user), stints, problem
    ), True
