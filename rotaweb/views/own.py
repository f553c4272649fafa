"""A worker's own pages."""

from collections.abc import Callable
from datetime import date
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.dateparse import parse_date
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rotaweb import asks, trail
from rotaweb.access.request import user_of
from rotaweb.access.roles import Access
from rotaweb.editing.live import live
from rotaweb.editing.swaps import Swap, exchange
from rotaweb.forms.asks import AskForm, NoteForm
from rotaweb.models import Ask, Feed, Worker
from rotaweb.published import shifts_ahead
from rotaweb.reports.own import SWAP_DAYS, colleagues, day_words, own_page, swap_choices
from rotaweb.views.common import View, posted, whole_number
from solver.errors import InputError

MOST_ANSWERED = 10


def own_view(view: Callable[..., HttpResponse]) -> View:
    """The view gets the worker that the account is, so no address can name another."""

    @wraps(view)
    def with_worker(request: HttpRequest, unit_id: int, **options: Any) -> HttpResponse:
        access = Access.of(user_of(request), unit_id)
        if not access.worker:
            raise PermissionDenied(_("Your account is not linked to a worker of this unit. An HR admin can link it."))
        access.worker.unit = access.unit
        if request.method != "POST":
            return view(request, access.worker, **options)
        with trail.watching(access.unit, access.user):
            return view(request, access.worker, **options)

    return with_worker


def _page(request: HttpRequest, worker: Worker, name: str, **shown: Any) -> HttpResponse:
    return render(request, f"own/{name}.html", {"unit": worker.unit, "worker": worker, **shown})


def _home(request: HttpRequest, worker: Worker, words: str) -> HttpResponse:
    messages.success(request, words)
    return redirect("mine", worker.unit_id)


@own_view
def index(request: HttpRequest, worker: Worker) -> HttpResponse:
    theirs = worker.unit.asks.filter(Q(worker=worker) | Q(colleague=worker))
    feed = Feed.objects.filter(worker=worker).first()
    address = feed and request.build_absolute_uri(reverse("feed", args=[feed.secret]))
    shown = {
        "offers": theirs.filter(colleague=worker, state=Ask.State.OFFERED),
        "asks": [
            *theirs.filter(state__in=Ask.OPEN).exclude(colleague=worker, state=Ask.State.OFFERED),
            *theirs.exclude(state__in=Ask.OPEN)[:MOST_ANSWERED],
        ],
        "address": address,
        "subscription": address and f"webcal:{address.partition(':')[2]}",
    }
    return _page(request, worker, "index", **shown, **own_page(worker))


@require_POST
@own_view
def calendar(request: HttpRequest, worker: Worker) -> HttpResponse:
    if Feed.objects.filter(worker=worker).delete()[0]:
        messages.success(request, _("This is a new address. The old one no longer works."))
    Feed.objects.create(worker=worker)
    return redirect(f"{reverse('mine', args=[worker.unit_id])}#calendar")


@own_view
def ask(request: HttpRequest, worker: Worker) -> HttpResponse:
    form = AskForm(posted(request), unit=worker.unit)
    if form.is_valid():
        try:
            asks.ask_for(worker, **form.cleaned_data)
            return _home(request, worker, _("Your request is with the planner. The answer will be on this page."))
        except InputError as error:
            form.add_error(None, error.faults)
    return _page(request, worker, "ask", form=form)


@require_POST
@own_view
def answer(request: HttpRequest, worker: Worker, pk: int) -> HttpResponse:
    found = get_object_or_404(worker.unit.asks.filter(Q(worker=worker) | Q(colleague=worker)), pk=pk)
    try:
        asks.answer_own(found, worker, request.POST.get("do", ""))
    except InputError as error:
        messages.warning(request, str(error))
        return redirect("mine", worker.unit_id)
    return _home(request, worker, _("It now goes to the planner.") if found.is_open else _("It is called off."))


@own_view
def swap(request: HttpRequest, worker: Worker, pk: int) -> HttpResponse:
    """First a colleague is chosen, and then what is taken in return."""
    day = _day(request.GET.get("day"))
    own = next((each for each in shifts_ahead(worker, day, day) if each.plan.pk == pk), None)
    if not own or own.plan.brief.long or not worker.active:
        messages.warning(request, _("That shift has begun or been changed, and can’t be swapped."))
        return redirect("mine", worker.unit_id)
    known = live(own.plan)
    shown: dict[str, Any] = {"day": day, "gives": day_words(known, worker.code, day)}
    if "colleague" not in request.GET:
        return _page(request, worker, "colleagues", colleagues=colleagues(known, worker, day), **shown)
    others = worker.unit.workers.filter(active=True, code__in=list(known.rows)).exclude(pk=worker.pk)
    colleague, form = get_object_or_404(others, pk=whole_number(request, "colleague")), NoteForm(posted(request))
    if form.is_valid():
        try:
            if abs(((other := _day(request.POST.get("other") or str(day))) - day).days) > SWAP_DAYS:
                raise InputError(_("The two days may be {days} days apart at most.").format(days=SWAP_DAYS))
            changes = exchange(known, worker.code, colleague.code, {day, other})
            if not changes:
                raise InputError(_("You both have the same work then, so nothing would change."))
            made = asks.offer(Swap(own.plan, changes), worker, colleague, form.cleaned_data["note"])
            words = _("It waits for {name} to agree, and then for a planner.")
            return _home(
                request,
                worker,
                words.format(name=colleague) if made.state == Ask.State.OFFERED else _("It now goes to the planner."),
            )
        except InputError as error:
            form.add_error(None, error.faults)
    choices, reasons = swap_choices(known, worker, colleague, day)
    shown |= {"colleague": colleague, "has": day_words(known, colleague.code, day), "form": form}
    return _page(request, worker, "swap", choices=choices, reasons=reasons, **shown)


def _day(text: str | None) -> date:
    try:
        if day := parse_date(text or ""):
            return day
    except ValueError:
        pass
    raise Http404
