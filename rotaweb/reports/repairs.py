"""What the page of a repair shows: its changes, and how the plan would stand with them now."""

from typing import Any

from rotaweb.access.sight import Sight
from rotaweb.editing.live import live
from rotaweb.editing.reruns import proposal, touches_pins
from rotaweb.models import Run
from rotaweb.reports.changes import Wording
from rotaweb.reports.comparison import Change
from rotaweb.reports.progress import headline, stumbling_blocks
from solver.problem import Problem


def repair_page(run: Run, sight: Sight) -> dict[str, Any]:
    shown: dict[str, Any] = {"headline": headline(run), "spent": min(run.seconds, int(run.seconds_spent))}
    if run.is_active:
        return shown
    problem = Problem.from_data(run.problem)
    changes = proposal(run, problem)
    shown |= stumbling_blocks(run, problem, sight) | {
        "rows": Wording(run.unit, problem).rows(changes),
        "into": run.unit.plans.filter(pk=run.details.get("into")).first(),
    }
    if not run.source or run.details.get("decision"):
        return shown
    known = live(run.source)
    now, before = known.problem, known.judgement.verdict
    fits = all(
        known.rows.get(each.worker, {}).get(each.slot, ()) in (each.was, each.now)
        and each.worker in now.worker
        and all(job in now.job and shift in now.shift for job, shift in each.now)
        for each in changes
    )
    if not fits or touches_pins(run.source, problem, changes):
        return shown | {"outdated": True}
    workers = {each.worker for each in changes}
    cells = {cell: held for cell, held in known.cells.items() if cell[0] in workers}
    after = known.judgement.after(workers, now.grid.plan(cells | {each[:2]: each.now for each in changes})).verdict
    goals = [
        Change(now.goal_label(goal), *(goal.shown(each.value(goal)) for each in (before, after)), sign=goal.sign)
        for goal in sight.goals(now)
    ]
    return shown | {"verdict": sight.verdict(after, now), "goals": goals}
