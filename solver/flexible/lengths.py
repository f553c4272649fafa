"""Fixes each day's shift lengths, so that a plan can be kept and edited as cells."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from itertools import pairwise

from solver.plan import Stint
from solver.problem import Problem


def with_lengths_of(problem: Problem, valid_plan: Iterable[Stint]) -> Problem:
    """Shifts that nobody works share the time that is left for them, and at the day's end are as short as can be."""
    flexible = problem.flexible
    assert flexible
    moments: dict[date, dict[int, datetime]] = {day: {0: problem.opens(day)} for day in problem.calendar.dates}
    for each in valid_plan:
        if each.shift in flexible.shifts:
            moments[each.day] |= dict(enumerate((each.start, each.end), flexible.shifts.index(each.shift)))
    lengths, step = dict(flexible.lengths), flexible.step_minutes
    for day in moments.keys() - lengths.keys():
        found = []
        for (place, moment), (later, then) in pairwise(sorted(moments[day].items())):
            steps, count = (then - moment) // timedelta(minutes=step), later - place
            found += [step * ((steps + index) // count) for index in range(count)]
        lengths[day] = (*found, *[flexible.choices_of_length[0]] * (len(flexible.shifts) - len(found)))
    return problem.replace(flexible=flexible.replace(lengths=dict(sorted(lengths.items()))))


def with_usual_lengths(problem: Problem) -> Problem:
    """Each shift as long as the unit has it, on every day."""
    assert problem.flexible
    usual = [problem.shift[id].clock_minutes for id in problem.flexible.shifts]
    return problem.replace(flexible=problem.flexible.replace(lengths=dict.fromkeys(problem.calendar.dates, usual)))
