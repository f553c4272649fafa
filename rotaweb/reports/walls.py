"""Rotations as tables of workers by periods, and as a card for each worker."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from rotaweb.reports.doses import worst_days
from rotaweb.reports.judged import Judged
from rotaweb.reports.legend import job_colours
from solver.periods import Period, Rotation
from solver.plan import Stint
from solver.problem import Problem
from solver.text import day_name
from solver.unit import Worker


class Held(NamedTuple):
    job: str
    colour: str


@dataclass(frozen=True)
class Wall:
    title: str
    rotation: Rotation
    periods: tuple[Period, ...]
    rows: list[tuple[Worker, list[list[Held]]]]


def walls(
    problem: Problem, stints: Iterable[Stint], days: Collection[date] | None = None, widest: int = 1000
) -> list[Wall]:
    """One for each rotation, or for each `widest` of its periods. Those with no part in it are left out."""
    colours, found = job_colours(problem.job), []
    colours |= {job: f"{colours[job]} again" for job in list(colours)[len(set(colours.values())) :]}
    by_rotation: dict[Rotation | None, dict[str, list[Stint]]] = {}
    for each in stints:
        by_rotation.setdefault(problem.rotations.get((each.day, each.shift)), {}).setdefault(each.worker, []).append(
            each
        )

    def held(own: list[Stint], period: Period) -> list[Held]:
        jobs = (each.job for each in own if each.start < period.end and period.start < each.end)
        return [Held(problem.name_of("job", job), colours[job]) for job in jobs]

    for rotation in sorted(
        dict.fromkeys([*problem.open_rotations, *filter(None, by_rotation)]), key=lambda each: each.periods[0].start
    ):
        if days is not None and rotation.day not in days:
            continue
        team, shift = by_rotation.get(rotation, {}), rotation.shift
        title = f"{shift.label}, {shift.start:%H:%M}–{shift.end:%H:%M}"
        title = title if problem.is_one_rotation else f"{day_name(rotation.day)}: {title}"
        for first in range(0, len(rotation.periods), widest):
            periods = rotation.periods[first : first + widest]
            rows = [
                (each, [held(team[each.id], period) for period in periods])
                for each in problem.workers
                if each.id in team
            ]
            found.append(Wall(title, rotation, periods, rows))
    return found


def cards_of(judged: Judged, widest: int) -> list[dict[str, Any]]:
    problem = judged.problem
    lines: dict[str, list[tuple[Wall, list[tuple[Period, list[Held]]]]]] = {}
    for wall in walls(problem, judged.stints, widest=1000 if problem.is_one_rotation else widest):
        for worker, cells in wall.rows:
            lines.setdefault(worker.id, []).append((wall, list(zip(wall.periods, cells, strict=True))))
    doses = [(hazard, worst_days(judged, hazard)) for hazard in problem.hazards if hazard.marks]
    return [
        {
            "worker": worker,
            "lines": lines[worker.id],
            "doses": [(hazard, by_worker[worker.id]) for hazard, by_worker in doses if worker.id in by_worker],
        }
        for worker in problem.workers
        if worker.id in lines
    ]
