"""Saves an edit: all of it or none, and only if each cell still holds what its editor saw."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from rotaweb.editing.live import Live
from rotaweb.models import Assignment, Edit, Pin, Plan, User
from solver.errors import InputError
from solver.grid import Cell, Change, Held, Slot, held_key


class PinChange(NamedTuple):
    worker: str
    slot: Slot
    pinned: bool


class Stale(NamedTuple):
    change: Change
    held: Held  # the newer value
    edit: Edit | None  # that made it


class StaleError(Exception):
    def __init__(self, cells: list[Stale]) -> None:
        self.cells = cells


@transaction.atomic
def save_edit(
    plan: Plan,
    known: Live,
    user: User | None,
    key: str,
    changes: Sequence[Change],
    pins: Sequence[PinChange] = (),
    note: str = "",
) -> None:
    """Leaves `plan` up to date, whether it raises or not."""
    plan.refresh_from_db(from_queryset=Plan.objects.select_for_update(no_key=True))
    if plan.edits.filter(key=key).exists():
        return
    check_is_draft(plan)
    workers = dict(
        plan.unit.workers.filter(code__in={worker for worker, _slot in _places(changes, pins)}).values_list(
            "code", "pk"
        )
    )
    jobs, shifts = (dict(each.values_list("code", "pk")) for each in (plan.unit.jobs, plan.unit.shifts))
    if faults := list(_unfit(known, changes, pins, workers, jobs, shifts)):
        raise InputError(*faults)
    stored = _stored(plan, workers.values(), known.problem.rotates)
    held = {cell: tuple(sorted(own.values())) for cell, own in stored.items()}
    changes = [each for each in changes if held.get(each[:2], ()) != each.now]
    if stale := [each for each in changes if held.get(each[:2], ()) != each.was]:
        authors = _last_edits(plan, {each[:2] for each in stale})
        raise StaleError([Stale(each, held.get(each[:2], ()), authors.get(each[:2])) for each in stale])
    _delete(Assignment, [pk for each in changes for pk in stored.get(each[:2], ())])
    Assignment.objects.bulk_create(
        Assignment(
            plan=plan,
            worker_id=workers[each.worker],
            job_id=jobs[job],
            shift_id=shifts[shift],
            day=each.slot.day,
            period=each.slot.period,
        )
        for each in changes
        for job, shift in each.now
    )
    pins = _set_pins(plan, pins, workers)
    if not changes and not pins:
        return
    if joining := {workers[each.worker] for each in changes if each.worker not in known.rows}:
        plan.workers.add(*joining)
    record_edit(plan, user, key, note, changes, pins)


def check_is_draft(plan: Plan) -> None:
    if plan.published_at:
        raise InputError(_("This version has been published, and can’t be changed. Make a new draft from it."))


def record_edit(
    plan: Plan, user: User | None, key: str, note: str, changes: Sequence[Change] = (), pins: Sequence[PinChange] = ()
) -> None:
    """Pins alone leave an optimised plan as it was."""
    plan.revision += 1
    if changes or not pins:
        plan.origin = Plan.Origin.EDITED if plan.is_optimised else Plan.Origin.MANUAL
    plan.save(update_fields=["revision", "origin"])
    pinned = [[each.worker, each.slot.key, each.pinned] for each in pins]
    plan.edits.create(revision=plan.revision, key=key, note=note, created_by=user, cells=to_cells(changes), pins=pinned)


def _places(changes: Sequence[Change], pins: Sequence[PinChange]) -> list[Cell]:
    return [*(each[:2] for each in changes), *(each[:2] for each in pins)]


def _unfit(
    known: Live,
    changes: Sequence[Change],
    pins: Sequence[PinChange],
    workers: Collection[str],
    jobs: Collection[str],
    shifts: Collection[str],
) -> Iterator[str]:
    for worker, slot in _places(changes, pins):
        if worker not in workers:
            yield _("There is no worker “{id}” any more.").format(id=worker[:60])
        if not known.problem.grid.has(slot):
            yield _("The plan has no such day or period.")
    if len({each[:2] for each in changes}) < len(changes):
        yield _("One edit changes the same cell twice.")
    for each in changes:
        for job, shift in each.now:
            if job not in jobs or shift not in shifts or each.slot.shift not in ("", shift):
                yield _("There is no post “{id}” any more.").format(id=f"{shift}/{job}"[:110])


def _stored(plan: Plan, workers: Collection[int], rotates: bool) -> dict[Cell, dict[int, tuple[str, str]]]:
    found: dict[Cell, dict[int, tuple[str, str]]] = {}
    fields = "pk", "worker__code", "day", "period", "job__code", "shift__code"
    for pk, worker, day, period, job, shift in plan.assignments.filter(worker__in=workers).values_list(*fields):
        found.setdefault((worker, Slot(day, shift if rotates else "", period)), {})[pk] = job, shift
    return found


def _last_edits(plan: Plan, cells: set[Cell]) -> dict[Cell, Edit]:
    keys, found = {(worker, slot.key): (worker, slot) for worker, slot in cells}, dict[Cell, Edit]()
    for edit in plan.edits.select_related("created_by").iterator():
        found = {keys[key]: edit for entry in edit.cells if (key := (entry[0], entry[1])) in keys} | found
        if len(found) == len(cells):
            break
    return found


def _set_pins(plan: Plan, pins: Sequence[PinChange], workers: dict[str, int]) -> list[PinChange]:
    """Those that change anything."""
    rows = plan.pins.filter(worker__in=workers.values()).values_list("worker__code", "slot", "pk") if pins else ()
    present = {(worker, slot): pk for worker, slot, pk in rows}
    pins = [
        each
        for each in {each[:2]: each for each in pins}.values()
        if each.pinned != ((each.worker, each.slot.key) in present)
    ]
    _delete(Pin, [present[each.worker, each.slot.key] for each in pins if not each.pinned])
    Pin.objects.bulk_create(
        Pin(plan=plan, worker_id=workers[each.worker], slot=each.slot.key) for each in pins if each.pinned
    )
    return pins


def _delete(model: type[Assignment] | type[Pin], pks: list[int]) -> None:
    for first in range(0, len(pks), 900):  # SQLite takes only so many parameters
        model.objects.filter(pk__in=pks[first : first + 900]).delete()


def to_cells(changes: Iterable[Change]) -> list[list[str]]:
    return [[each.worker, each.slot.key, held_key(each.was), held_key(each.now)] for each in changes]
