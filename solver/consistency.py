"""Faults that lie between a problem's records: unknown ids, doubles, and missing figures."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from difflib import get_close_matches
from itertools import islice, pairwise
from typing import TYPE_CHECKING

from solver.errors import MOST_SHOWN, field_path
from solver.text import day_name, either
from solver.text import gettext as _

if TYPE_CHECKING:
    from solver.goals import Goal
    from solver.problem import Problem

SORTS = ("worker", "job", "shift", "hazard")


def faults(problem: Problem) -> Iterator[str]:
    for check in (_doubles, _unknown_ids, _overlapping_measurements, _misplaced_history):
        yield from islice(check(problem), 5 * MOST_SHOWN)


def unknown_id(sort: str, id: str, known: Iterable[str]) -> str:
    message = _("there is no {sort} “{id}”").format(sort=_(sort), id=id[:60])
    spellings = {each.casefold(): each for each in known}
    near = [spellings[each] for each in get_close_matches(id[:60].casefold(), spellings, n=1)]
    if not near and 0 < len(spellings) <= 10:
        return _("{message}; use {known}").format(message=message, known=either(spellings.values()))
    return _("{message}; did you mean “{near}”?").format(message=message, near=near[0]) if near else message


def missing_figures(problem: Problem, goals: Iterable[Goal]) -> Iterator[str]:
    """What a planner would have to take as zero, and must not."""
    goals = list(goals)
    for sort in SORTS[:3]:
        if not getattr(problem, sort):
            yield _("There is no {sort} yet.").format(sort=_(sort))
    if not any(problem.posts.values()):
        yield _("There is no demand on these dates: say how many people each job needs.")
    if any(goal.kind == "cost" for goal in goals):
        for worker in problem.workers:
            if worker.hourly_rate is None:
                yield _("{worker} has no hourly rate, so the cost is unknown.").format(worker=worker.label)
    in_rules = {id for rule in problem.rules for _at, sort, id in rule.references() if sort == "hazard"}
    for hazard in problem.hazard:
        if hazard in in_rules or any(goal.hazard == hazard for goal in goals):
            yield from _unmeasured(problem, hazard, with_history=hazard in in_rules)


def _unmeasured(problem: Problem, hazard: str, with_history: bool) -> Iterator[str]:
    find = problem.readings.find
    cells = [(job, shift, None, day) for day, posts in problem.posts.items() for job, shift in posts]
    past = [(each.job, each.shift, each.worker, each.start.date()) for each in problem.history.stints]
    told = set()
    for job, shift, who, day in [*cells, *(past if with_history else ())]:
        if (job, shift) in told or find(hazard, job, shift, who, day) is not None:
            continue
        able = [problem.worker[who]] if who else [w for w in problem.workers if w.can_do(problem.job[job])]
        if lacking := [worker for worker in able if find(hazard, job, shift, worker.id, day) is None]:
            told.add((job, shift))
            yield _("{hazard} is not measured for {job} on {shift} (first needed for {worker} on {day}).").format(
                hazard=problem.name_of("hazard", hazard),
                job=problem.name_of("job", job),
                shift=problem.name_of("shift", shift),
                worker=lacking[0].label,
                day=day_name(day),
            )


def _doubles(problem: Problem) -> Iterator[str]:
    def repeated(field: str, keys: Iterable[tuple[int, Hashable]], what: str) -> Iterator[str]:
        first: dict[Hashable, int] = {}
        for index, key in keys:
            if first.setdefault(key, index) != index:
                yield _("{field}[{index}]: has the same {what} as {field}[{first}]").format(
                    field=field, index=index, what=what, first=first[key]
                )

    for sort in SORTS:
        yield from repeated(f"{sort}s", enumerate(each.id for each in getattr(problem, f"{sort}s")), _("id"))
    yield from repeated("goals", enumerate(goal.name for goal in problem.goals), _("name"))
    for index, goal in enumerate(problem.goals):
        if goal.name in ("penalty", "cost") and goal.name != goal.kind:
            yield _("goals[{index}].name: “{name}” is kept for the goal of that kind").format(
                index=index, name=goal.name
            )
    cells = ((i, (each.job, each.shift, on)) for i, each in enumerate(problem.demand) for on in each.occasions)
    yield from repeated("demand", cells, _("job, shift and day"))
    days = enumerate((each.worker, each.start.date()) for each in problem.history.stints)
    yield from repeated("history.stints", days, _("worker and day"))


def _unknown_ids(problem: Problem) -> Iterator[str]:
    for where, sort, id in problem.references():
        if id not in getattr(problem, sort):
            yield f"{field_path(where)}: {unknown_id(sort, id, getattr(problem, sort))}"
    for index, worker in enumerate(problem.workers):
        for id in worker.starting_load.keys() - problem.hazard.keys():
            yield f"workers[{index}].starting_load: {unknown_id('hazard', id, problem.hazard)}"
    skills = {skill for worker in problem.workers for skill in worker.skills}
    skills |= {skill for job in problem.jobs for skill in job.skills} | set(problem.skills)
    for index, rule in enumerate(problem.rules):
        for skill in set(rule.who.skills) - skills:
            yield f"rules[{index}].who.skills: {unknown_id('skill', skill, skills)}"


def _overlapping_measurements(problem: Problem) -> Iterator[str]:
    rivals = defaultdict(list)
    for index, each in enumerate(problem.measurements):
        rivals[each.hazard, each.job, each.shift, each.worker, each.is_dated].append((*each.span, index))
    for spans in rivals.values():
        for (_first, last, one), (first, _last, other) in pairwise(sorted(spans)):
            if first <= last:
                yield _("measurements[{other}]: covers the same work and days as measurements[{one}]").format(
                    one=one, other=other
                )


def _misplaced_history(problem: Problem) -> Iterator[str]:
    calendar, days = problem.calendar, problem.history.days
    for index, each in enumerate(problem.history.stints):
        if not calendar.date(-days) <= each.start.date() < calendar.start:
            yield _("history.stints[{index}].start: {day} is not in the {days} days before the plan").format(
                index=index, day=each.start.date(), days=days
            )
