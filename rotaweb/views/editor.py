"""The editor's page, and what its script asks for."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie

from rotaweb.access.request import sight_of, user_of
from rotaweb.editing.edits import Stale, StaleError, save_edit
from rotaweb.editing.live import live
from rotaweb.forms.edits import MOST_BYTES, SentEdit
from rotaweb.models import Unit
from rotaweb.reports import stand_ins
from rotaweb.reports.editor import state
from rotaweb.templatetags.figures import in_zone
from rotaweb.views.common import page, unit_view, whole_number
from solver.errors import InputError
from solver.grid import held_from_key, held_key


@never_cache
@ensure_csrf_cookie
@unit_view
def edit(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    shown = {"plan": plan, "state": state(plan, live(plan), sight_of(request))}
    return page(request, unit, "plans", "editor/page.html", **shown)


@never_cache
@unit_view
def cells(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    """Saves a posted edit, and answers with all that is newer than the stamp and revision in the address."""
    plan, sight = get_object_or_404(unit.plans, pk=pk), sight_of(request)
    known, stamp, revision = live(plan), request.GET.get("stamp", ""), whole_number(request, "revision")
    if request.method != "POST":
        unchanged = (stamp, revision) == (known.stamp, known.revision)
        return HttpResponse(status=204) if unchanged else JsonResponse(state(plan, known, sight, stamp, revision))
    refusal: dict[str, Any] | None = None
    same_stamp = ""
    try:
        sent = SentEdit.read(request.read(MOST_BYTES + 1))
        save_edit(plan, known, user_of(request), sent.key, sent.changes(), sent.pin_changes(), sent.note)
        same_stamp = known.stamp * all(worker in known.rows for worker, *_rest in sent.cells)
    except InputError as error:
        refusal = {"faults": error.faults, "stale": []}
    except StaleError as error:
        refusal = {"faults": [], "stale": [_stale(unit, each) for each in error.cells]}
    return JsonResponse(state(plan, live(plan, same_stamp), sight, stamp, revision) | {"refusal": refusal})


def _stale(unit: Unit, stale: Stale) -> dict[str, str]:
    change, edit = stale.change, stale.edit
    return {
        "worker": change.worker,
        "slot": change.slot.key,
        "mine": held_key(change.now),
        "theirs": held_key(stale.held),
        "by": str(edit.created_by) if edit and edit.created_by else _("Someone"),
        "at": in_zone(edit.created_at, unit.time_zone) if edit else "",
    }


@never_cache
@unit_view
def why(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    """For a worker's cell, or for a post."""
    plan = get_object_or_404(unit.plans, pk=pk)
    known, worker, held = live(plan), request.GET.get("worker", ""), held_from_key(request.GET.get("post", ""))
    slot = next((each for each in known.slots if each.key == request.GET.get("slot")), None)
    if slot and worker in known.rows:
        pinned = plan.pins.filter(worker__code=worker, slot=slot.key).exists()
        shown = stand_ins.for_cell(known, sight_of(request), worker, slot, pinned)
    elif slot and held and held[0] in known.problem.grid.needs(slot):
        shown = stand_ins.for_post(known, sight_of(request), slot, held[0])
    else:
        raise Http404
    return render(request, "editor/why.html", {"plan": plan, **shown})
