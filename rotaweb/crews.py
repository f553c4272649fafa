"""A unit's work patterns: their shifts, the problems that compare them, and dated plans of chosen crews."""

from collections.abc import Iterable, Sequence
from datetime import date, time
from string import ascii_lowercase, ascii_uppercase
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from rotaweb.briefs import Brief
from rotaweb.models import Pattern, Plan, Shift, Unit
from rotaweb.plans import plans_before, save_plan
from rotaweb.problems import build_problem
from rotaweb.units import free_code
from solver.crew_terms import Crews, Member, Pay, crew_name
from solver.crews.lines import crew_plan
from solver.crews.patterns import OFF, READY, WorkPattern
from solver.crews.profile import Cycle, broken_by, is_about_anyone
from solver.goals import Goal
from solver.problem import Problem
from solver.rules.balance import Balance
from solver.rules.base import Rule
from solver.rules.contract import Contract
from solver.rules.request import Request
from solver.unit import Span

MOST_PATTERNS = 12
DEPARTURE_POINTS = 1  # so that a dated plan can be edited and repaired, and stay valid
DEAD_OF_NIGHT = time(2)


def pay_of(unit: Unit) -> Pay:
    return Pay.model_validate(unit.crew_terms.get("pay", {}))


def add_ready(unit: Unit, key: str) -> None:
    definition = READY[key].replace(name=_(READY[key].name)).model_dump(mode="json")
    if all(each.definition["name"] != definition["name"] for each in unit.patterns.all()):
        unit.patterns.create(definition=definition)


def shifts_for(unit: Unit, pattern: WorkPattern) -> dict[str, Shift]:
    """By letter: the unit's shift with those times, or else a new one that is not saved yet."""
    known, found = list(unit.shifts.all()), {}
    for letter in dict.fromkeys(pattern.cycle.replace(OFF, "")):
        span = pattern.times[letter]
        if not (shift := next((each for each in known if (each.start, each.end) == (span.start, span.end)), None)):
            known.append(shift := _new_shift(unit, span, known))
        found[letter] = shift
    return found


def is_night(span: Span) -> bool:
    return span.minutes_to(DEAD_OF_NIGHT) < span.clock_minutes


def _new_shift(unit: Unit, span: Span, others: list[Shift]) -> Shift:
    night = is_night(span)
    name = (
        _("Night")
        if night
        else _("Evening")
        if span.start.hour >= 12
        else _("Day")
        if span.clock_minutes > 600
        else _("Morning")
    )
    if any(each.name[:1].casefold() == name[0].casefold() for each in others):  # or that shift would lose its letter
        name = f"{name} {round(span.clock_minutes / 60)} h"
    if any(each.name == name for each in others):
        name = f"{span.start:%H:%M}–{span.end:%H:%M}".replace(":00", "")
    colours: list[str] = [Shift.Colour.NAVY, Shift.Colour.VIOLET] if night else Shift.Colour.values
    colour = min(colours, key=[each.colour for each in others].count)
    code = free_code(name.replace("–", "-"), (each.code for each in others))
    return Shift(unit=unit, code=code, name=name, start=span.start, end=span.end, night=night, colour=colour)


def cycle_of(pattern: WorkPattern, shifts: dict[str, Shift]) -> Cycle:
    records = {letter: shift.record().replace(periods=()) for letter, shift in shifts.items()}
    return [records[letter] if letter else None for letter in pattern.by_calendar_day({each: each for each in shifts})]


def crews_problem(
    unit: Unit, pattern: WorkPattern, first_day: date, cycles: int = 1, weight: int | None = None, **options: Any
) -> Problem:
    shifts = shifts_for(unit, pattern)
    cycle = pattern.by_calendar_day({letter: shift.code for letter, shift in shifts.items()})
    crews = Crews.model_validate(unit.crew_terms | {"cycle": cycle, "offsets": pattern.offsets, "weight": weight})
    new = [each.record() for each in shifts.values() if not each.pk]
    return build_problem(unit, first_day, cycles * len(cycle), brief=Brief(crews=crews), new_shifts=new, **options)


def study_problem(
    unit: Unit, pattern: WorkPattern, goals: Sequence[Goal], roster: Problem
) -> tuple[Problem, list[str]]:
    """For any cycle of the year, and with the hard rules that the pattern breaks whoever works it."""
    problem = crews_problem(unit, pattern, roster.calendar.start)
    broken = [each for each in broken_by(cycle_of(pattern, shifts_for(unit, pattern)), roster) if each.hard]
    rules = [rule for rule in problem.rules if _tells_people_apart(rule) and all(rule != each.rule for each in broken)]
    calendar = problem.calendar.replace(time_zone="UTC", holidays=())
    return problem.replace(rules=rules, goals=goals, calendar=calendar), [each.sentence for each in broken]


def _tells_people_apart(rule: Rule) -> bool:
    """Leave passes, and says nothing of which crew someone can be in."""
    if rule.weight or isinstance(rule, Balance) or (isinstance(rule, Request) and rule.last_day):
        return False
    return isinstance(rule, Contract) or not is_about_anyone(rule)


def present_members(unit: Unit, problem: Problem) -> list[Member]:
    """Someone who can hold several levels is taken to hold that which fewest can."""
    assert problem.crews
    letters = [crew_name(crew) for crew in range(len(problem.crews.offsets))]
    jobs = [problem.job[each.job] for each in problem.crews.levels]
    jobs.sort(key=lambda job: sum(each.can_do(job) for each in problem.workers))
    return [
        Member(code, letters.index(letter), next(filter(problem.worker[code].can_do, jobs), jobs[-1]).id)
        for code, letter in unit.workers.filter(active=True, crew__in=letters).values_list("code", "crew")
    ]


@transaction.atomic
def date_crews(plan: Plan, pattern: WorkPattern, members: Iterable[Member], first_day: date, cycles: int) -> Plan:
    """Saves the plan, and any shift that the unit lacks for it. Days of leave stay free."""
    unit, members = plan.unit, list(members)
    for shift in shifts_for(unit, pattern).values():
        shift.save()
    published = [each for each in plans_before(unit, first_day) if each.published_at]
    plan.previous = max(published, key=Plan.published_order, default=None)
    chosen = unit.workers.filter(code__in=[each.worker for each in members])
    problem = crews_problem(unit, pattern, first_day, cycles, DEPARTURE_POINTS, previous=plan.previous, chosen=chosen)
    plan.brief_data = Brief(crews=problem.crews).to_data()
    away = {id: problem.leave[id] | problem.absent[id] for id in problem.worker}
    return save_plan(plan, (each for each in crew_plan(problem, members) if each.day not in away[each.worker]), problem)


def pattern_of(problem: Problem) -> WorkPattern:
    """One of the ready patterns, if it is the same."""
    crews = problem.crews
    assert crews
    spans = {id: Span(start=each.start, end=each.end) for id, each in problem.shift.items() if id in crews.cycle}
    by_span = {span: id for id, span in spans.items()}
    for each in READY.values():
        shifts = {letter: by_span.get(span, "") for letter, span in each.times.items()}
        if (each.by_calendar_day(shifts), each.offsets) == (crews.cycle, crews.offsets):
            return each.replace(name=_(each.name))
    letters: dict[Span, str] = {}
    for span, id in by_span.items():
        wishes = filter(str.isalpha, problem.shift[id].label.upper() + ascii_uppercase + ascii_lowercase)
        letters[span] = next(each for each in wishes if each not in letters.values())
    return WorkPattern(
        name=_("Own pattern"),
        cycle="".join(letters[spans[id]] if id else OFF for id in crews.cycle),
        times={letter: span for span, letter in letters.items()},
        offsets=crews.offsets,
        midnight_closes=False,
    )


def usual_pattern(unit: Unit) -> Pattern | None:
    return unit.patterns.order_by("-is_present", "pk").first()
