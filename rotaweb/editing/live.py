"""A plan that is being edited, with its verdict. It is kept in memory, and only changed rows are judged again."""

import threading
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache
from hashlib import blake2b
from typing import Any

from django.db import connection
from django.db.models import QuerySet

from rotaweb.models import Demand, Goal, Hazard, Job, Measurement, Output, Plan, Rule, Shift, StartingLoad, Worker
from rotaweb.problems import problem_of, stints_of
from solver.grid import Cell, Held, Slot
from solver.judge import Judgement
from solver.plan import Stint
from solver.problem import Problem

MOST_CELLS = 100_000  # in all the plans that are kept: a hundred wards, or ten hospitals
Rows = dict[str, dict[Slot, Held]]


@dataclass(frozen=True)
class Live:
    stamp: str  # of all that the verdict depends on, other than the cells
    revision: int
    rows: Rows
    judgement: Judgement

    @property
    def problem(self) -> Problem:
        return self.judgement.problem

    @property
    def cells(self) -> dict[Cell, Held]:
        return {(worker, slot): held for worker, row in self.rows.items() for slot, held in row.items()}

    @cached_property
    def slots(self) -> list[Slot]:
        """With any that hold work although their demand has gone."""
        grid = self.problem.grid
        return (
            grid.in_order([*grid.slots, *set[Slot]().union(*self.rows.values())])
            if self.problem.rotates
            else grid.slots
        )


_kept: dict[int, Live] = {}
_lock = threading.Lock()


def live(plan: Plan, stamp: str = "") -> Live:
    """At least as new as `plan`. The database decides what is outdated, so other processes may write to it.

    A `stamp` that was taken a moment ago saves taking it again.
    """
    stamp, known = stamp or _stamp(plan), _kept.get(plan.pk)
    if known and known.stamp == stamp and known.revision == plan.revision:
        return known
    if known and known.stamp == stamp and known.revision < plan.revision:
        workers = touched(plan, known.revision) & known.rows.keys()
        stints = stints_of(plan, workers)
        rows = known.rows | _rows(known.problem, workers, stints)
        found = replace(known, revision=plan.revision, rows=rows, judgement=known.judgement.after(workers, stints))
    else:
        problem = problem_of(plan)
        stints = tuple(each for each in stints_of(plan) if each.worker in problem.worker)
        found = Live(stamp, plan.revision, _rows(problem, set(problem.worker), stints), Judgement.of(problem, stints))
    with _lock:
        _kept.pop(plan.pk, None)
        _kept[plan.pk] = found
        while (
            len(_kept) > 1
            and sum(len(each.rows) * len(each.problem.grid.slots) + 200 for each in _kept.values()) > MOST_CELLS
        ):
            del _kept[next(iter(_kept))]
    return found


def touched(plan: Plan, since: int) -> set[str]:
    """The workers whose cells or pins have changed after that revision."""
    edits = plan.edits.filter(revision__gt=since).values_list("cells", "pins")
    return {entry[0] for cells, pins in edits for entry in (*cells, *pins)}


def _rows(problem: Problem, workers: set[str], stints: tuple[Stint, ...]) -> Rows:
    rows: Rows = {id: {} for id in workers}
    for (worker, slot), held in problem.grid.cells(stints).items():
        rows[worker][slot] = held
    return rows


def _stamp(plan: Plan) -> str:
    facts: list[Any] = [
        (plan.created_at, plan.previous_id, plan.published_at, plan.brief_data),
        [value for name, value in vars(plan.unit).items() if not name.startswith(("_", "usual_"))],
    ]
    with connection.cursor() as cursor:
        for query in _queries(plan.unit_id, plan.pk, plan.first_day):
            cursor.execute(*query)
            facts.append(cursor.fetchall())
    return blake2b(repr(facts).encode(), digest_size=12).hexdigest()


@lru_cache(64)
def _queries(unit: int, plan: int, first_day: date) -> list[tuple[str, Any]]:
    """As SQL, because building them and converting their rows would take longer than judging an edit."""
    owned = Worker, Job, Shift, Demand, Hazard, Rule, Goal, Output
    tables: list[QuerySet[Any, Any]] = [
        *(model._default_manager.filter(unit=unit).values_list() for model in owned),
        Measurement.objects.filter(hazard__unit=unit).values_list(),
        StartingLoad.objects.filter(worker__unit=unit).values_list(),
        Plan.workers.through.objects.filter(plan=plan).values_list(),
        Plan.objects.filter(unit=unit, first_day__lt=first_day).values_list(
            "pk", "revision", "previous", "published_at"
        ),
    ]
    return [table.order_by("pk").query.sql_with_params() for table in tables]
