"""Runs that start from a stored plan: optimising around its pins, and repairing it."""

from collections.abc import Collection
from datetime import date, datetime
from itertools import product

from django.db import transaction
from django.utils.translation import gettext as _

from rotaweb.editing.edits import save_edit
from rotaweb.editing.live import Live, live
from rotaweb.editing.versions import new_draft
from rotaweb.models import Plan, Run, User
from rotaweb.problems import build_problem
from rotaweb.runs import queueing
from solver.errors import InputError
from solver.files.plans import read_plan, write_plan
from solver.grid import Cell, Change, Slot, changes
from solver.pins import Pin
from solver.problem import Problem
from solver.readiness import obstacles, unknowns

REPAIR_SECONDS = 60


def pinned_cells(plan: Plan, known: Live) -> list[Cell]:
    slots = {each.key: each for each in known.problem.grid.slots}
    rows = plan.pins.values_list("worker__code", "slot")
    return [(worker, slots[key]) for worker, key in rows if key in slots and worker in known.rows]


def pins_of(known: Live, cells: Collection[Cell]) -> list[Pin]:
    problem, pins = known.problem, []
    for worker, slot in cells:
        if len(held := known.rows[worker].get(slot, ())) > 1:
            words = _("{worker} is pinned to two posts on {when}, which no valid plan has. Change or unpin that cell.")
            raise InputError(words.format(worker=problem.name_of("worker", worker), when=problem.grid.slot_name(slot)))
        pins.append(Pin.of((worker, slot), held))
    return pins


def optimise_the_rest(plan: Plan, seconds: int, user: User | None, keep_before: date | None = None) -> Run:
    known, brief = live(plan), plan.brief.thawed()
    past = product(known.rows, (slot for slot in known.problem.grid.slots if slot.day < (keep_before or date.min)))
    problem = build_problem(plan.unit, plan.first_day, plan.days, plan.previous, plan.workers.all(), brief)
    problem = problem.replace(pins=pins_of(known, dict.fromkeys([*pinned_cells(plan, known), *past])))
    if faults := list(obstacles(problem, problem.all_goals)):
        raise InputError(*faults)
    return queueing.start(plan.unit, problem, seconds, plan.previous, user, brief, source=plan)


def start_repair(
    plan: Plan, now: datetime, lenient: bool, user: User | None, about: str = "", refused: Collection[Cell] = ()
) -> Run:
    """If another run is under way, this one is queued behind it."""
    known = live(plan)
    refused = [cell for cell in refused if cell[0] in known.rows]
    problem = known.problem.as_roster().replace(
        pins=pins_of(known, dict.fromkeys([*pinned_cells(plan, known), *refused]))
    )
    if faults := list(unknowns(problem)):
        raise InputError(*faults)
    details = {
        "plan": write_plan(problem, problem.grid.plan(known.cells)),
        "now": now.isoformat(),
        "lenient": lenient,
        "about": about,
        "refused": [[worker, slot.key] for worker, slot in refused],
    }
    run = Run(unit=plan.unit, task=Run.Task.REPAIR, source=plan, details=details, seconds=REPAIR_SECONDS)
    run.problem, run.brief_data, run.created_by = problem.to_data(), plan.brief_data, user
    return queueing.queue(run)


def repair_again(run: Run, refused: Collection[Cell], user: User | None) -> Run:
    assert run.source
    details = run.details
    earlier = [(worker, Slot.from_key(key)) for worker, key in details["refused"]]
    now = datetime.fromisoformat(details["now"])
    return start_repair(run.source, now, details["lenient"], user, details["about"], [*earlier, *refused])


def proposal(run: Run, problem: Problem) -> list[Change]:
    if not run.best_plan:
        return []
    before, after = (
        problem.grid.cells(read_plan(problem, each.encode())) for each in (run.details["plan"], run.best_plan)
    )
    return changes(before, after)


def touches_pins(plan: Plan, problem: Problem, proposed: list[Change]) -> bool:
    pins = set(plan.pins.values_list("worker__code", "slot"))
    return any(
        (each.worker, each.slot.key) in pins and (each.now or not problem.absent[each.worker]) for each in proposed
    )


@transaction.atomic
def accept(run: Run, chosen: list[Change], user: User | None) -> Plan:
    """A published plan stays as it is, and the changes go into a new draft."""
    run.refresh_from_db(from_queryset=Run.objects.select_for_update(no_key=True))
    if run.details.get("decision") or not run.source:
        raise InputError(_("These changes have been decided on already."))
    if touches_pins(run.source, Problem.from_data(run.problem), chosen):
        raise InputError(_("Some of these cells have been pinned since, so nothing was changed. Look again."))
    plan = new_draft(run.source, user) if run.source.published_at else run.source
    save_edit(plan, live(plan), user, f"repair-{run.pk}", chosen, note=run.details["about"] or _("Repair"))
    decide(run, "accepted", plan)
    return plan


def decide(run: Run, decision: str, plan: Plan | None = None) -> None:
    run.details |= {"decision": decision, "into": plan and plan.pk}
    run.save(update_fields=["details"])
