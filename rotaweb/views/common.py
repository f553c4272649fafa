"""What the views of a unit share."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Concatenate, ParamSpec

from django.contrib import messages
from django.db.models import Model
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.functional import Promise
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from rotaweb import trail
from rotaweb.access import routes
from rotaweb.access.request import access_of, enter
from rotaweb.access.roles import changers, followers
from rotaweb.models import Ask, Unit
from rotaweb.reports.alerts import broken_since_publishing, unpublished_today
from rotaweb.runs import runners
from rotaweb.runs.queueing import BusyError
from rotaweb.units import free_code

Rest = ParamSpec("Rest")
View = Callable[..., HttpResponse]

_UNWATCHED = "plan-cells", "run-stop"  # a plan has its own history, and these must not wait for the unit's lock


def unit_view(view: Callable[Concatenate[HttpRequest, Unit, Rest], HttpResponse]) -> View:
    """The one place where a request gets its unit. It checks the roles, and puts what a POST changes in the trail."""

    @wraps(view)
    def with_unit(request: HttpRequest, unit_id: int, *arguments: Any, **options: Any) -> HttpResponse:
        route = request.resolver_match.url_name or "" if request.resolver_match else ""
        access = enter(request, unit_id, route)
        if route in routes.CHANGING_A_PLAN and not access.roles & routes.PLANNER:
            access.need(changers(get_object_or_404(access.unit.plans, pk=options["pk"]).brief))
        if route in routes.OF_A_RUN:
            access.need(followers(get_object_or_404(access.unit.runs.for_lists(), pk=options["pk"])))
        if request.method != "POST" or route in _UNWATCHED:
            return view(request, access.unit, *arguments, **options)
        try:
            with trail.watching(access.unit, access.user):
                return view(request, access.unit, *arguments, **options)
        except BusyError as error:
            messages.warning(request, str(error))
            return redirect(access.unit)

    return with_unit


def page(request: HttpRequest, unit: Unit, section: str, template: str, **context: Any) -> HttpResponse:
    access, under_way = access_of(request), unit.runs.under_way().for_lists().first()
    shared = {
        "access": access,
        "under_way": under_way,
        "follows_run": under_way and access.may_follow(under_way),
        "waiting_asks": unit.asks.filter(state=Ask.State.WAITING).count,
        "alerts": lambda: list(broken_since_publishing(unit, access.sight)),
        "unpublished": lambda: unpublished_today(unit),
        "runner_trouble": runners.trouble,
    }
    if plan := context.get("plan"):
        shared["may_change"] = access.may_change(plan.brief)
    return render(request, template, {"unit": unit, "section": section, **shared, **context})


def confirm_delete(
    request: HttpRequest,
    unit: Unit,
    section: str,
    target: Model,
    *,
    back: str,
    then: str,
    done: str = "",
    also: str | Promise = "",
    obstacles: Sequence[str] = (),
) -> HttpResponse:
    """Asks first, and deletes on a POST unless something is in the way."""
    if request.method == "POST" and not obstacles:
        messages.success(request, done or _("{name} is deleted.").format(name=target))
        target.delete()
        return redirect(then)
    return page(request, unit, section, "parts/delete.html", target=target, also=also, obstacles=obstacles, back=back)


def saved(request: HttpRequest, words: str) -> HttpResponse:
    """Back to the same page."""
    messages.success(request, words)
    return redirect(request.get_full_path())


def as_download(response: HttpResponse, name: str, extension: str) -> HttpResponse:
    response["Content-Disposition"] = content_disposition_header(True, f"{free_code(name, ())}.{extension}") or ""
    return response


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def whole_number(request: HttpRequest, name: str, default: int = 0) -> int:
    text = request.GET.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 10 else default


def chosen_week(request: HttpRequest, weeks: int) -> int:
    """From 1, and within the plan whatever the address says."""
    return min(max(1, whole_number(request, "week")), weeks)
