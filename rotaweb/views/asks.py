"""The planner's page for workers' requests and swaps."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rotaweb import asks
from rotaweb.access.request import sight_of, user_of
from rotaweb.access.sight import Sight
from rotaweb.editing.swaps import Swap
from rotaweb.forms.asks import NoteForm
from rotaweb.models import Ask, Unit
from rotaweb.published import shifts_ahead
from rotaweb.views.common import page, unit_view
from solver.errors import InputError
from solver.rules.request import AWAY, Request

MOST_WAITING, MOST_ANSWERED = 50, 30


@unit_view
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    every = unit.asks.select_related("worker", "colleague", "decided_by", "plan")
    waiting = every.filter(state=Ask.State.WAITING).order_by("first_day", "pk")[:MOST_WAITING]
    rules = (each.record() for each in unit.rules.filter(enabled=True, definition__kind="request"))
    away = [each for each in rules if isinstance(each, Request) and each.wish in AWAY]
    rows = [(each, _swap(each, sight_of(request)) if each.plan else _wish(each, away)) for each in waiting]
    others = every.exclude(state=Ask.State.WAITING)[:MOST_ANSWERED]
    return page(request, unit, "asks", "asks/index.html", rows=rows, others=others)


def _swap(ask: Ask, sight: Sight) -> dict[str, Any]:
    if (swap := Swap.of(ask)).obstacle:
        return {"obstacle": swap.obstacle}
    breaks, costs = (
        [f"{sentence}: {sight.breach(breach, swap.known.problem).message}" for sentence, breach in each]
        for each in (swap.breaks, swap.outcome.costs)
    )
    return {"breaks": breaks, "costs": costs, "draft": swap.plan.waiting_draft}


def _wish(ask: Ask, away: list[Request]) -> dict[str, Any]:
    """What the planner would otherwise have to look up."""
    then = (
        each
        for each in away
        if each.first_day and each.last_day and each.first_day <= ask.last_day and ask.first_day <= each.last_day
    )
    others = ask.unit.workers.filter(code__in={id for each in then for id in each.who.workers})
    return {"published": shifts_ahead(ask.worker, ask.first_day, ask.last_day), "away": others}


@require_POST
@unit_view
def decide(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    ask, form = get_object_or_404(unit.asks, pk=pk), NoteForm(request.POST)
    try:
        if not form.is_valid() or request.POST.get("do") not in ("approve", "refuse"):
            raise InputError(_("Press Approve or Refuse, with a note of 300 characters at most."))
        with transaction.atomic():
            plan = asks.decide(ask, request.POST["do"] == "approve", form.cleaned_data["note"], user_of(request))
    except InputError as error:
        messages.warning(request, str(error))
        return redirect("asks", unit.pk)
    if (
        ask.state == Ask.State.APPROVED
        and ask.kind == Ask.Kind.LEAVE
        and (held := shifts_ahead(ask.worker, ask.first_day, ask.last_day))
    ):
        words = _("Approved. {name} has published shifts on those days, so the plan needs this repair.")
        messages.warning(request, words.format(name=ask.worker))
        repair = reverse("plan-repair", args=[unit.pk, (held[0].plan.waiting_draft or held[0].plan).pk])
        return redirect(f"{repair}?leave={ask.pk}")
    words = _("Approved, and published as “{plan}”.") if plan else f"{ask.get_state_display()}."
    messages.success(request, words.format(plan=plan))
    return redirect("asks", unit.pk)
