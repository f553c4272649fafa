"""Faults that lie between a problem's records: unknown ids, doubles, and figures that don't fit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from difflib import get_close_matches
from itertools import islice, pairwise
from typing import TYPE_CHECKING

from solver import pins
from solver.errors import MOST_SHOWN, field_path
from solver.goals import CREW_GOALS, CREW_KINDS, ROTATION_KINDS
from solver.text import either
from solver.text import gettext as _

if TYPE_CHECKING:
    from solver.problem import Problem

SORTS = ("worker", "job", "shift", "hazard")


def faults(problem: Problem) -> Iterator[str]:
    for check in (
        _doubles,
        _unknown_ids,
        _overlapping_measurements,
        _unfit_readings,
        _misplaced_history,
        _unfit_goals,
        _mixed_kinds,
    ):
        yield from islice(check(problem), 5 * MOST_SHOWN)
    if problem.pins and not any(_unknown_ids(problem)):
        yield from islice(pins.faults(problem), 5 * MOST_SHOWN)


def unknown_id(sort: str, id: str, known: Iterable[str]) -> str:
    message = _("there is no {sort} “{id}”").format(sort=_(sort), id=id[:60])
    spellings = {each.casefold(): each for each in known}
    near = [spellings[each] for each in get_close_matches(id[:60].casefold(), spellings, n=1)]
    if not near and 0 < len(spellings) <= 10:
        return _("{message}; use {known}").format(message=message, known=either(spellings.values()))
    return _("{message}; did you mean “{near}”?").format(message=message, near=near[0]) if near else message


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
        if goal.name in ("penalty", "cost", *CREW_KINDS * bool(problem.crews)) and goal.name != goal.kind:
            yield _("goals[{index}].name: “{name}” is kept for the goal of that kind").format(
                index=index, name=goal.name
            )
    cells = ((i, (each.job, each.shift, on)) for i, each in enumerate(problem.demand) for on in each.occasions)
    yield from repeated("demand", cells, _("job, shift and day"))
    if problem.flexible:
        needs = ((i, (each.shift, on)) for i, each in enumerate(problem.flexible.output) for on in each.occasions)
        yield from repeated("flexible.output", needs, _("shift and day"))
    cut = {shift.id for shift in problem.shifts if shift.periods}
    days = enumerate(
        (each.worker, each.start if each.shift in cut else each.start.date()) for each in problem.history.stints
    )
    yield from repeated("history.stints", days, _("worker and day"))


def _unknown_ids(problem: Problem) -> Iterator[str]:
    for where, sort, id in problem.references():
        if id not in getattr(problem, sort):
            yield f"{field_path(where)}: {unknown_id(sort, id, getattr(problem, sort))}"
    for index, worker in enumerate(problem.workers):
        for id in worker.starting_load.keys() - problem.hazard.keys():
            yield f"workers[{index}].starting_load: {unknown_id('hazard', id, problem.hazard)}"
        for id in worker.preferences.keys() - problem.worker.keys():
            yield f"workers[{index}].preferences: {unknown_id('worker', id, problem.worker)}"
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


def _unfit_readings(problem: Problem) -> Iterator[str]:
    for index, hazard in enumerate(problem.hazards):
        try:
            hazard.parts(problem.hazard)
        except ValueError as error:
            yield f"hazards[{index}]: {error}"
    for index, each in enumerate(problem.measurements):
        if each.hazard in problem.hazard and each.job in problem.job:
            try:
                each.check_against(problem.hazard[each.hazard])
            except ValueError as error:
                names = f"{problem.name_of('hazard', each.hazard)}, {problem.name_of('job', each.job)}"
                yield f"measurements[{index}] ({names}): {error}"


def _unfit_goals(problem: Problem) -> Iterator[str]:
    for index, goal in enumerate(problem.goals):
        if goal.kind in ROTATION_KINDS and not problem.rotates:
            yield _("goals[{index}].kind: “{kind}” needs a shift with periods").format(index=index, kind=goal.kind)
        fitting = [each.kind for each in CREW_GOALS] if problem.crews else ["cost"] * bool(problem.flexible)
        if fitting and goal.kind not in fitting:
            yield _("goals[{index}].kind: use {kinds} here").format(index=index, kinds=either(fitting))
        elif goal.kind in CREW_KINDS and not problem.crews:
            yield _("goals[{index}].kind: “{kind}” needs crews").format(index=index, kind=goal.kind)
        elif fitting and goal.kind in [each.kind for each in problem.goals[:index]]:
            yield _("goals[{index}].kind: “{kind}” is there twice").format(index=index, kind=goal.kind)
    if problem.rotate_every and problem.history.stints:
        yield _("history: a rotation over weeks or months follows on from no plan")
    if problem.rotate_every and any(shift.periods for shift in problem.shifts):
        yield _("rotate_every: people hold a job for whole shifts then, so no shift may have periods")


def _mixed_kinds(problem: Problem) -> Iterator[str]:
    for field in filter(lambda field: getattr(problem, field), ("crews", "flexible")):
        if problem.demand:
            yield _("demand: leave it out, since “{field}” says what is needed").format(field=field)
        if problem.rotates:
            yield _("{field}: can't go with periods or a rotation").format(field=field)
    if problem.crews and problem.flexible:
        yield _("crews: can't go with flexible shifts")
    if problem.crews and problem.calendar.days < len(problem.crews.cycle):
        yield _("calendar.days: must take in the whole cycle of {days} days").format(days=len(problem.crews.cycle))
    for index, each in enumerate(problem.flexible.output if problem.flexible else ()):
        if problem.flexible and each.shift not in problem.flexible.shifts:
            yield _("flexible.output[{index}].shift: is not one of the flexible shifts").format(index=index)


def _misplaced_history(problem: Problem) -> Iterator[str]:
    calendar, days = problem.calendar, problem.history.days
    if any(each.shift not in problem.shift for each in problem.history.stints):
        return
    for index, each in enumerate(problem.past):
        if not calendar.date(-days) <= each.day < calendar.start:
            yield _("history.stints[{index}].start: {day} is not in the {days} days before the plan").format(
                index=index, day=each.day, days=days
            )
