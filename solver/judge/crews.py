"""Reads from a plan who is in which crew, and scores the crews."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations

from solver.crew_terms import Crews, Member, crew_name
from solver.judge.basics import Finding
from solver.judge.timesheet import Row
from solver.problem import Problem
from solver.rules.base import Breach, outside
from solver.text import all_of
from solver.text import gettext as _


@dataclass(frozen=True)
class CrewFigures:
    members: tuple[Member, ...]
    preference: Fraction
    evaluation: Fraction | None


def membership(row: Row, crews: Crews) -> Member | None:
    """The crew that they work with most, if that is for at least half of its shifts. Their level is their usual job."""
    problem, away = row.problem, row.absent | row.problem.leave[row.worker.id]
    if not (worked := row.shifts(problem.calendar.start, problem.calendar.end)):
        return None
    days = [((each.day - problem.calendar.start).days, each.shift.id) for each in worked]
    shared = [sum(crews.shift_on(crew, day) == shift for day, shift in days) for crew in range(len(crews.offsets))]
    crew = shared.index(max(shared))
    due = sum(
        day not in away and bool(crews.shift_on(crew, number)) for number, day in enumerate(problem.calendar.dates)
    )
    job = Counter(each.job for each in worked).most_common(1)[0][0]
    return Member(row.worker.id, crew, job) if 2 * shared[crew] >= max(1, due) else None


def departures(row: Row, crews: Crews, member: Member | None) -> Iterator[Finding]:
    problem, away = row.problem, row.absent | row.problem.leave[row.worker.id]
    for number, day in enumerate(problem.calendar.dates):
        shift = crews.shift_on(member.crew, number) if member else None
        due, held = (
            [(member.job, shift)] if member and shift else [],
            [(each.job, each.shift.id) for each in row.on(day)],
        )
        if held != due and (held or day not in away):
            words = _("{held}, where crew {crew} has {due}") if member else _("{held}, and in no crew")
            held_name, due_name = (
                all_of(problem.post_name(*post) for post in posts) or _("off") for posts in (held, due)
            )
            what = words.format(held=held_name, due=due_name, crew=crew_name(member.crew if member else 0))
            yield _("Days that depart from the crew’s pattern"), crews.weight, row.breach(what, 1, day, day)


def mix(problem: Problem, crews: Crews, members: Iterable[Member]) -> Iterator[Finding]:
    counts, calendar = Counter((each.crew, each.job) for each in members), problem.calendar
    for crew in range(len(crews.offsets)):
        for level in crews.levels:
            if amount := outside(count := counts[crew, level.job], level.least, level.most):
                words = _("Crew {crew}, {job}: {count}, and not {level.least} to {level.most}")
                message = words.format(
                    crew=crew_name(crew), job=problem.name_of("job", level.job), count=count, level=level
                )
                breach = Breach(message, amount, (), calendar.start, calendar.end)
                yield _("Crews with too few or too many of a level"), crews.weight, breach


def figures(problem: Problem, crews: Crews, members: tuple[Member, ...]) -> CrewFigures:
    """Each is a sum within a crew, and a mean over the crews."""
    count = len(crews.offsets)
    teams = [[problem.worker[each.worker] for each in members if each.crew == crew] for crew in range(count)]
    liking = sum(
        one.preferences.get(other.id, crews.neutral_preference)
        for team in teams
        for one, other in permutations(team, 2)
    )
    scores = [each.evaluation for team in teams for each in team]
    known = [score for score in scores if score is not None]
    return CrewFigures(
        members, Fraction(liking) / count, Fraction(sum(known)) / count if len(known) == len(scores) else None
    )
