"""What the views of a unit share."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render

from rotaweb.models import Run, Unit, User

Rest = ParamSpec("Rest")


def unit_view(view: Callable[Concatenate[HttpRequest, Unit, Rest], HttpResponse]) -> Callable[..., HttpResponse]:
    """The one place where a request gets its unit."""

    @wraps(view)
    def with_unit(request: HttpRequest, unit_id: int, *arguments: Any, **options: Any) -> HttpResponse:
        return view(request, get_object_or_404(Unit, pk=unit_id), *arguments, **options)

    return with_unit


def page(request: HttpRequest, unit: Unit, section: str, template: str, **context: Any) -> HttpResponse:
    under_way = unit.runs.filter(state__in=Run.ACTIVE).only("unit_id").first()
    return render(request, template, {"unit": unit, "section": section, "under_way": under_way, **context})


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
