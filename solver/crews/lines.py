"""From who is in which crew to a plan."""

from collections.abc import Iterable

from solver.crew_terms import Member
from solver.plan import Plan, Stint
from solver.problem import Problem


def crew_plan(problem: Problem, members: Iterable[Member]) -> Plan:
    crews = problem.crews
    assert crews
    return tuple(
        Stint.whole_shift(each.worker, day, each.job, problem.shift[shift])
        for each in sorted(members)
        for number, day in enumerate(problem.calendar.dates)
        if (shift := crews.shift_on(each.crew, number))
    )
