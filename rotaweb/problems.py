"""From the database to the solver: a unit as a frozen problem, and a stored plan as stints."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from pydantic import ValidationError

from rotaweb.balances import with_balances
from rotaweb.briefs import Brief, Cut
from rotaweb.models import Measurement, Plan, Unit, Worker
from solver.flexible_terms import Flexible, changeovers
from solver.goals import MOST_GOALS, WORST_SHARE, Goal
from solver.periods import terms
from solver.plan import Stint
from solver.problem import Problem
from solver.rules.base import Rule
from solver.rules.request import Request, is_absence
from solver.rules.selection import Who
from solver.unit import Shift


def roster_brief(unit: Unit) -> Brief:
    return Brief(cuts={each.code: Cut.of(each.record()) for each in unit.shifts.all() if each.periods})


def usual_brief(unit: Unit) -> Brief:
    """Of the kind last planned for. A rotation is in the last one's shift, or else in the first."""
    last = next((each.brief for each in unit.runs.for_lists()[:1]), None)
    if last and last.every and last.every == unit.usual_every:
        return last
    if not unit.usual_every or not (shift := unit.shifts.first()):
        return roster_brief(unit)
    cuts = {shift.code: Cut.of(shift.record())} if unit.usual_every == "period" else {}
    return Brief.model_validate({"every": unit.usual_every, "rotated": shift.code, "cuts": cuts})


def build_problem(
    unit: Unit,
    first_day: date,
    days: int,
    previous: Plan | None = None,
    chosen: QuerySet[Worker] | None = None,
    brief: Brief | None = None,
    new_shifts: Iterable[Shift] = (),
    history: Iterable[Stint] | None = None,
) -> Problem:
    """A roster for the active workers, unless others or another brief are given. `history` stands for `previous`'s."""
    brief = brief or roster_brief(unit)
    chosen = unit.workers.filter(active=True) if chosen is None else chosen
    workers = list(chosen.prefetch_related("starting_loads__hazard"))
    codes = {worker.code for worker in workers}
    measurements = Measurement.objects.filter(Q(worker=None) | Q(worker__in=workers), hazard__unit=unit)
    rules = [rule for each in _enabled(unit) if _counts(each, brief) and (rule := _narrowed(each, codes))]
    departures = list(_departures(workers, first_day, first_day + timedelta(days - 1)))
    if brief.long:
        rules += _long_absences(
            [*_enabled(unit), *departures], terms(unit.calendar(first_day, days), brief.long), codes
        )
    else:
        rules += departures
    shifts = {each.code: brief.applied_to(each.record()) for each in unit.shifts.all()}
    shifts |= {each.id: each for each in new_shifts}
    demand = [each.record() for each in unit.demand.select_related("job", "shift")]
    goals = [each.record() for each in unit.goals.select_related("hazard")]
    days_before = (first_day - previous.first_day).days if previous else 0
    history = stints_of(previous) if previous and history is None else history
    past = [each for each in history or () if each.day < first_day and each.worker in codes]
    looked_back_at = _joined(past) if previous and previous.brief.flexible else _looked_back_at(past, shifts)
    data: dict[str, Any] = {
        "name": unit.name,
        "note": unit.note,
        "calendar": unit.calendar(first_day, days, days_before),
        "skills": sorted({skill for rule in rules for skill in rule.who.skills}),
        "workers": [each.record() for each in workers],
        "jobs": [each.record() for each in unit.jobs.all()],
        "shifts": list(shifts.values()),
        "demand": demand,
        "hazards": [each.record() for each in unit.hazards.all()],
        "measurements": [each.record() for each in measurements.select_related("hazard", "job", "shift", "worker")],
        "rules": list(with_balances(rules, previous, first_day, codes)),
        "goals": goals,
        "combine": unit.combine,
        "history": {"days": days_before, "stints": [each.columns() for each in looked_back_at]},
        "use_upper": brief.use_upper,
    }
    if brief.every:
        data |= {
            "demand": [each.replace(wanted=None) for each in demand if each.shift == brief.rotated],
            "goals": _long_goals(goals) if brief.long else [],
            "combine": "priority",
            "rotate_every": brief.long,
        }
    if brief.crews:
        terms_now = {name: value for name, value in unit.crew_terms.items() if name != "levels"}
        people = [each.for_crews(codes) for each in workers]
        data |= {"demand": [], "goals": [], "workers": people, "crews": brief.crews.replace(**terms_now)}
    if brief.flexible:
        people = [each.for_flexible_shifts(data["calendar"].dates) for each in workers]
        data |= {"demand": [], "goals": [], "workers": people, "flexible": _flexible_now(unit, brief.flexible)}
    problem = Problem.from_data(data)
    if brief.lowest_dose and WORST_SHARE in problem.all_goals:
        return problem.replace(goals=list(dict.fromkeys([WORST_SHARE, *problem.all_goals]))[:MOST_GOALS])
    return problem


def problem_of(plan: Plan) -> Problem:
    return build_problem(plan.unit, plan.first_day, plan.days, plan.previous, plan.workers.all(), plan.brief)


def stints_of(plan: Plan, workers: Collection[str] | None = None) -> tuple[Stint, ...]:
    brief, stints = plan.brief, []
    shifts = {shift.pk: brief.applied_to(shift.record()) for shift in plan.unit.shifts.all()}
    last_days = dict(terms(plan.unit.calendar(plan.first_day, plan.days), brief.long)) if brief.long else {}
    flexible = dict(_flexible_times(brief.flexible, shifts.values())) if brief.flexible else {}
    rows = plan.assignments.order_by("worker_id", "day", "period", "pk")
    rows = rows if workers is None else rows.filter(worker__code__in=workers)
    for worker, day, job, pk, period in rows.values_list("worker__code", "day", "job__code", "shift", "period"):
        shift = shifts[pk]
        start, end = flexible.get((day, shift.id)) or shift.period_times(day)[period]
        stints.append(Stint.during(worker, start, shift.times(last_days[day])[1] if last_days else end, job, shift))
    return tuple(stints)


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


def rules_left_out(unit: Unit, brief: Brief) -> list[str]:
    return [
        str(each)
        for each in unit.rules.filter(enabled=True)
        if not (_counts(rule := each.record(), brief) or is_absence(rule))
    ]


def _flexible_now(unit: Unit, kept: Flexible) -> Flexible:
    """A plan keeps its job, its shifts and their lengths. The rest is the unit's, if that still fits them."""
    output = [each.record() for each in unit.outputs.filter(shift__code__in=kept.shifts).select_related("shift")]
    terms_now = {name: value for name, value in unit.flexible_terms.items() if name not in ("job", "shifts")}
    try:
        return kept.replace(output=output, **terms_now)
    except ValidationError:
        return kept.replace(output=output)


def _flexible_times(
    flexible: Flexible, shifts: Iterable[Shift]
) -> Iterator[tuple[tuple[date, str], tuple[datetime, datetime]]]:
    first = next(each for each in shifts if each.id == flexible.shifts[0])
    for day, lengths in flexible.lengths.items():
        for shift, times in zip(flexible.shifts, pairwise(changeovers(first.times(day)[0], lengths)), strict=True):
            yield (day, shift), times


def _joined(past: Iterable[Stint]) -> Iterable[Stint]:
    """A day of flexible shifts as one stint, from its first start to its last end."""
    days: dict[tuple[str, date], Stint] = {}
    for each in sorted(past):
        days[each.worker, each.day] = replace(days.get((each.worker, each.day), each), end=each.end)
    return days.values()


def _enabled(unit: Unit) -> Iterator[Rule]:
    return (each.record() for each in unit.rules.filter(enabled=True))


def _counts(rule: Rule, brief: Brief) -> bool:
    """A rotation has no days and hours to plan, and a week's leave is no reason to hold no job for a quarter."""
    days_off = isinstance(rule, Request) and not rule.sees_jobs and any((rule.first_day, rule.last_day, rule.on))
    return not brief.every or (rule.fits_rotation and not (brief.long and days_off))


def _long_absences(rules: list[Rule], periods: list[tuple[date, date]], workers: set[str]) -> Iterator[Rule]:
    """In a rotation over weeks or months, an absence counts for the periods that it takes in whole."""
    for each in rules:
        if is_absence(each) and isinstance(rule := _narrowed(each, workers), Request) and not rule.on:
            start, end = rule.first_day or date.min, rule.last_day or date.max
            if whole := [(first, last) for first, last in periods if start <= first and last <= end]:
                yield rule.replace(first_day=whole[0][0], last_day=whole[-1][1])


def _departures(workers: Iterable[Worker], first: date, last: date) -> Iterator[Rule]:
    """Someone who is archived stays in their plans, and is absent from the next day on."""
    for each in workers:
        if each.archived_on and each.archived_on < last:
            gone = max(first, each.archived_on + timedelta(1))
            yield Request(wish="absent", who=Who(workers=(each.code,)), first_day=gone, last_day=last)


def _long_goals(goals: list[Goal]) -> list[Goal]:
    """The unit's goals for loads. Totals come last, or everyone but the worst off would be left to chance."""
    loads = [each for each in goals if each.hazard]
    totals = [Goal(kind="total_load", name=f"total_load:{each.hazard}", hazard=each.hazard) for each in loads]
    return list({each.name: each for each in (*loads, *totals)}.values())[:MOST_GOALS]


def _looked_back_at(past: Iterable[Stint], shifts: dict[str, Shift]) -> Iterable[Stint]:
    """A shift without periods has one job, and of two shifts on a day the later counts."""
    past = sorted(past)
    latest = {(each.worker, each.day): each for each in past}
    kept = {}
    for each in past:
        shift = shifts[each.shift]
        if each.shift == latest[each.worker, each.day].shift:
            whole = Stint.whole_shift(each.worker, each.day, each.job, shift)
            within = shift.periods and Stint.during(each.worker, each.start, each.end, each.job, shift).day == each.day
            stint = each if within else whole
            kept[stint.worker, stint.start] = stint
    return kept.values()


def _narrowed(rule: Rule, workers: set[str]) -> Rule | None:
    """The rule for these workers alone, or None if it can't be put without others."""
    kept = tuple(id for id in rule.who.workers if id in workers)
    if kept != rule.who.workers:
        if not kept and not rule.who.skills:
            return None
        rule = rule.replace(who=rule.who.replace(workers=kept))
    return rule if all(id in workers for _where, sort, id in rule.references() if sort == "worker") else None
