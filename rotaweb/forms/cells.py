"""A part of a plan as a grid, with a post or nothing to choose in each cell: a week's days, or a rotation's periods."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from rotaweb.models import Assignment, Plan, Shift
from rotaweb.reports.legend import job_colours, weeks_of
from solver.problem import Problem
from solver.text import day_name


class Column(NamedTuple):
    day: date
    period: int
    title: str
    off_day: bool = False


class Part(NamedTuple):
    title: str
    columns: list[Column]
    shift: str | None = None  # that of a rotation


def parts_of(problem: Problem) -> list[Part]:
    calendar = problem.calendar
    if not problem.rotates:
        return [
            Part(
                _("Week {number}").format(number=number),
                [Column(day, 0, day_name(day), calendar.is_weekend(day) or day in calendar.holidays) for day in days],
            )
            for number, days in enumerate(weeks_of(calendar), 1)
        ]
    return [
        Part(
            f"{day_name(rotation.day)}, {rotation.shift.label}",
            [
                Column(each.day, 0 if problem.rotate_every else index, each.name)
                for index, each in enumerate(rotation.periods)
            ],
            rotation.shift.id,
        )
        for rotation in sorted(problem.open_rotations, key=lambda each: each.periods[0].start)
    ]


class CellGrid:
    def __init__(self, plan: Plan, part: Part, typed: Mapping[str, Any] | None = None) -> None:
        self._plan, self._typed = plan, typed or {}
        unit, jobs = plan.unit, list(plan.unit.jobs.all())
        shifts: list[Shift] = [each for each in unit.shifts.all() if part.shift in (None, each.code)]
        colours = job_colours(each.code for each in jobs)
        self.posts: dict[str, dict[str, Any]] = {
            f"{shift.pk}-{job.pk}": {
                "shift": shift,
                "job": job,
                "label": str(job) if part.shift else f"{shift} · {job}" if len(jobs) > 1 else str(shift),
                "colour": colours[job.code] if part.shift else shift.colour,
            }
            for shift in shifts
            for job in jobs
        }
        self._assignments = plan.assignments.filter(day__in={each.day for each in part.columns}, shift__in=shifts)
        self._stored = {
            (each.worker_id, each.day, each.period): f"{each.shift_id}-{each.job_id}" for each in self._assignments
        }
        planned = set(plan.workers.values_list("pk", flat=True))
        self.rows = [
            (worker, [self._cell(worker.pk, column) for column in part.columns])
            for worker in unit.workers.all()
            if worker.active or worker.pk in planned
        ]
        self.error = ""

    def _cell(self, worker: int, column: Column) -> dict[str, Any]:
        name = f"cell-{worker}-{column.day}" + f"-{column.period}" * bool(column.period)
        stored = self._stored.get((worker, column.day, column.period), "")
        return {"name": name, "column": column, "stored": stored, "value": self._typed.get(name, stored)}

    @transaction.atomic
    def save(self) -> bool:
        changed = [(worker, cell) for worker, cells in self.rows for cell in cells if cell["value"] != cell["stored"]]
        if any(cell["value"] and cell["value"] not in self.posts for _worker, cell in changed):
            self.error = _("A job or shift that you chose has been deleted. Check the cells, and save again.")
        elif changed and not self._claim():
            self.error = _(
                "Someone else saved this plan while you were editing. Saving again replaces their changes "
                "to this part with what you see here."
            )
        else:
            for worker, cell in changed:
                place = {"worker": worker, "day": cell["column"].day, "period": cell["column"].period}
                self._assignments.filter(**place).delete()
                if post := self.posts.get(cell["value"]):
                    self._plan.workers.add(worker)
                    Assignment(plan=self._plan, job=post["job"], shift=post["shift"], **place).save()
        return not self.error

    def _claim(self) -> bool:
        plan = self._plan
        if self._typed.get("revision") != str(plan.revision):
            return False
        origin = Plan.Origin.EDITED if plan.is_optimised else Plan.Origin.MANUAL
        return bool(
            Plan.objects.filter(pk=plan.pk, revision=plan.revision).update(revision=F("revision") + 1, origin=origin)
        )
