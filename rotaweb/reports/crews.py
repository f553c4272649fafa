"""What the pages show of work patterns, and of who is in which crew."""

from collections.abc import Iterable
from typing import Any

from rotaweb.crews import cycle_of, pay_of, shifts_for
from rotaweb.models import Pattern
from solver.crew_terms import Member, crew_name
from solver.crews.profile import broken_by, profile
from solver.problem import Problem


def pattern_facts(pattern: Pattern, roster: Problem) -> dict[str, Any]:
    record = pattern.record()
    shifts = shifts_for(pattern.unit, record)
    cycle, days = cycle_of(record, shifts), [(letter, shifts.get(letter)) for letter in record.cycle]
    return {
        "pattern": pattern,
        "record": record,
        "shifts": shifts,
        "from_midnight": record.by_calendar_day({each: each for each in shifts}) != tuple(record.listed),
        "lines": [
            (crew_name(crew), [days[(day - offset) % len(days)] for day in range(len(days))])
            for crew, offset in enumerate(record.offsets)
        ],
        "profile": profile(cycle, pay_of(pattern.unit)),
        "broken": (broken := broken_by(cycle, roster)),
        "hard": sum(each.hard for each in broken),
    }


def crew_tables(problem: Problem, members: Iterable[Member]) -> list[dict[str, Any]]:
    assert problem.crews
    order = {level.job: place for place, level in enumerate(problem.crews.levels)}
    listed = sorted(members, key=lambda each: (order.get(each.job, len(order)), problem.name_of("worker", each.worker)))
    return [
        {
            "name": crew_name(crew),
            "members": [(problem.worker[each.worker], problem.job[each.job]) for each in listed if each.crew == crew],
        }
        for crew in range(len(problem.crews.offsets))
    ]
