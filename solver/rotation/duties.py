"""The roster behind a plan with rotations: who is on duty, with enough able people on every shift."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import combinations
from random import Random
from typing import Any, TypeVar

from solver.calendar import Calendar
from solver.control import Control
from solver.errors import ImpossibleError
from solver.goals import Goal
from solver.plan import Plan, Stint
from solver.problem import Problem
from solver.rotation.board import WORKERS, Board
from solver.rotation.counting import fewest_workers, only
from solver.rotation.remedies import remedies, sharers
from solver.rotation.search import Search
from solver.rotation.setting import Setting
from solver.rules.cover import Cover
from solver.rules.selection import NameOf, Who, Work
from solver.text import day_name
from solver.text import gettext as _

DUTY = "duty"
MOST_GROUPS_JOINED = 6  # beyond this, their unions are too many
Member = TypeVar("Member")


class TeamCover(Cover):
    """The least or most of some workers on one shift, on some dates."""

    dates: frozenset[date]

    @classmethod
    def of(cls, workers: Iterable[str], shift: str, dates: Iterable[date], **limits: int) -> "TeamCover":
        return cls(who=Who(workers=tuple(workers)), work=Work(shifts=(shift,)), dates=frozenset(dates), **limits)

    def holds_on(self, calendar: Calendar, day: date) -> bool:
        return day in self.dates

    def sentence(self, name_of: NameOf) -> str:
        return _("Enough able people for a safe rotation")


def duty_problem(
    problem: Problem, settings: Iterable[Setting], goals: Iterable[Goal], control: Control, random: Random
) -> Problem:
    """One job and no periods. Every roster that has safe rotations is valid in it, but not the other way round."""
    alike: dict[tuple[str, Board], list[Setting]] = {}
    for setting in settings:
        board = setting.layout(problem.workers).board
        alike.setdefault(
            (
                setting.shift.id,
                board._replace(profiles=tuple(each._replace(loads=(), price=0) for each in board.profiles)),
            ),
            [],
        ).append(setting)
    demand, covers, ids = [], [], list(problem.worker)
    for (shift, board), own in alike.items():
        dates, share = [each.day for each in own], control.part(control.left / len(alike))
        demand.append({"job": DUTY, "shift": shift, "dates": dates, "least": _fewest(own[0], board, share, random)})
        useful = {worker for worker, profile in enumerate(board.profiles) if any(profile.jobs)}
        if idle := [id for worker, id in enumerate(ids) if worker not in useful]:
            covers.append(TeamCover.of(idle, shift, dates, most=0))
        for able, least in _skill_needs(board, useful, share, random):
            covers.append(TeamCover.of((ids[worker] for worker in sorted(able)), shift, dates, least=least))
        if pinned := [ids[worker] for worker, profile in enumerate(board.profiles) if profile.must_work]:
            covers.append(TeamCover.of(pinned, shift, dates, least=len(pinned)))
    return on_duty(problem, demand, covers, goals)


def on_duty(
    problem: Problem, demand: list[dict[str, Any]], covers: Iterable[TeamCover] = (), goals: Iterable[Goal] = ()
) -> Problem:
    """The problem with one job and no periods, under the rules that don't look at jobs."""
    past = {(each.worker, each.day): each for each in sorted(problem.past)}
    return Problem.from_data(
        {
            "calendar": problem.calendar,
            "skills": sorted({skill for rule in problem.rules for skill in rule.who.skills}),
            "workers": [each.replace(starting_load={}) for each in problem.workers],
            "jobs": [{"id": DUTY, "name": _("all jobs")}],
            "shifts": [each.replace(periods=()) for each in problem.shifts],
            "demand": demand,
            "rules": [*(rule for rule in problem.rules if not rule.sees_jobs), *covers],
            "goals": list(goals),
            "history": {
                "days": problem.history.days,
                "stints": [each.columns() for each in duties_of(problem, tuple(past.values()))],
            },
        }
    )


def duties_of(problem: Problem, plan: Plan) -> Plan:
    shifts = dict.fromkeys((each.worker, each.day, each.shift) for each in plan)
    return tuple(Stint.whole_shift(worker, day, DUTY, problem.shift[shift]) for worker, day, shift in shifts)


def unions(sets: Sequence[frozenset[Member]]) -> list[frozenset[Member]]:
    """Every union of these sets or, if they are many, each alone and all together."""
    distinct = list(dict.fromkeys(sets))
    sizes = range(1, len(distinct) + 1) if len(distinct) <= MOST_GROUPS_JOINED else (1, len(distinct))
    return list(
        dict.fromkeys(frozenset[Member]().union(*some) for size in sizes for some in combinations(distinct, size))
    )


def _fewest(setting: Setting, board: Board, control: Control, random: Random) -> int:
    search = Search(board, [WORKERS], random)
    search.run(control.part(control.left / 2), rounds=2)
    if search.impossible:
        layout = setting.layout(setting.problem.workers)
        when = _("{day}, {shift}, even with everyone on duty:").format(
            day=day_name(setting.day), shift=setting.shift.label
        )
        first, *others = remedies(setting, layout, True, control, random)
        raise ImpossibleError(f"{when} {first}", *others)
    return int(search.bounds[0]) if search.rows else fewest_workers(board)


def _skill_needs(
    board: Board, useful: set[int], control: Control, random: Random
) -> Iterator[tuple[frozenset[int], int]]:
    """For each set of people who alone can do some jobs, a proved least of them."""
    able = [
        frozenset(worker for worker, profile in enumerate(board.profiles) if any(job in own for own in profile.jobs))
        for job in range(len(board.need[0]))
    ]
    for group in (each for each in unions([each for each in able if each != useful]) if each != useful):
        jobs = [job for job, theirs in enumerate(able) if theirs <= group]
        search = Search(part := only(board, jobs), [WORKERS], random)
        if len(jobs) > 1:
            search.run(control.part(control.left / 4), rounds=1)
        yield group, max(fewest_workers(part), *(sharers(board, job) for job in jobs), *map(int, search.bounds))
