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

from rotaweb.access import units_of
from rotaweb.models import Unit, User
from rotaweb.units import free_code

Rest = ParamSpec("Rest")


def unit_view(view: Callable[Concatenate[HttpRequest, Unit, Rest], HttpResponse]) -> Callable[..., HttpResponse]:
    """The one place where a request gets its unit."""

    @wraps(view)
    def with_unit(request: HttpRequest, unit_id: int, *arguments: Any, **options: Any) -> HttpResponse:
        return view(request, get_object_or_404(units_of(user_of(request)), pk=unit_id), *arguments, **options)

    return with_unit


def page(request: HttpRequest, unit: Unit, section: str, template: str, **context: Any) -> HttpResponse:
    under_way = unit.runs.under_way().only("unit_id").first()
    return render(request, template, {"unit": unit, "section": section, "under_way": under_way, **context})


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


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def whole_number(request: HttpRequest, name: str, default: int = 0) -> int:
    text = request.GET.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 10 else default


def chosen_week(request: HttpRequest, weeks: int) -> int:
    """From 1, and within the plan whatever the address says."""
    return min(max(1, whole_number(request, "week")), weeks)
