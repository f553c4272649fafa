"""Flexible shifts: what they need to know, the run, and a plan's lengths."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from rotaweb.access.request import user_of
from rotaweb.forms.flexible import (
    MOST_DAYS_SHOWN,
    FlexibleRunForm,
    FlexibleTermsForm,
    LengthGrid,
    OutputGrid,
    ShownDaysForm,
)
from rotaweb.forms.people import CurveGrid, OfferGrid
from rotaweb.models import Unit
from rotaweb.problems import problem_of
from rotaweb.reports.flexible import curve_chart
from rotaweb.runs import queueing
from rotaweb.views.common import page, posted, saved, unit_view, whole_number
from solver.fatigue import Curve
from solver.flexible_terms import Flexible

View = Callable[[HttpRequest, Unit], HttpResponse]


def _once_set_up(view: View) -> Callable[..., HttpResponse]:
    @wraps(view)
    def checked(request: HttpRequest, unit: Unit) -> HttpResponse:
        return view(request, unit) if unit.flexible_terms else redirect("flexible-terms", unit.pk)

    return unit_view(checked)


@_once_set_up
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = FlexibleRunForm(posted(request), unit=unit)
    form.follow(whole_number(request, "after"))
    if form.is_valid():
        return redirect(
            queueing.start(
                unit, form.problem, form.cleaned_data["seconds"], form.previous, user_of(request), form.brief
            )
        )
    plans = [each for each in unit.plans.all()[:50] if each.brief.flexible][:5]
    return page(request, unit, "flexible", "flexible/index.html", form=form, plans=plans, **_curves(unit))


def _curves(unit: Unit) -> dict[str, Any]:
    terms = Flexible.model_validate(unit.flexible_terms)
    own = {each.name: Curve.model_validate(each.curve) for each in unit.workers.filter(active=True) if each.curve}
    return {"terms": terms, "curve": curve_chart(terms.curve, own, float(terms.most_hours))}


@unit_view
def terms(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = FlexibleTermsForm(posted(request), unit=unit)
    if form.is_valid():
        form.save()
        back = saved(request, _("The lengths, costs and curve are saved."))
        if form.caution:
            messages.warning(request, form.caution)
        return back if unit.flexible_terms else redirect("flexible-output", unit.pk)
    return page(request, unit, "flexible", "flexible/terms.html", form=form)


def _days_shown(request: HttpRequest, unit: Unit) -> dict[str, Any]:
    first_day, days = unit.usual_period()
    dated = f"first_day={first_day}&days={min(days, MOST_DAYS_SHOWN) if unit.usual_method == 'flexible' else 7}"
    return {"form": ShownDaysForm(request.GET if "first_day" in request.GET else None), "dated": dated}


def _only_dates(request: HttpRequest, keys: Iterable[str]) -> bool:
    """Then the usual week is empty, and the page opens on dates."""
    return request.method == "GET" and not request.GET and {each.isalpha() for each in keys} == {False}


@_once_set_up
def output(request: HttpRequest, unit: Unit) -> HttpResponse:
    shown = _days_shown(request, unit)
    if _only_dates(request, unit.outputs.values_list("on", flat=True)):
        return redirect(f"{request.path}?{shown['dated']}")
    grid = OutputGrid(unit, shown["form"].columns(unit), posted(request))
    if request.method == "POST" and grid.save():
        return saved(request, _("The output needed is saved."))
    return page(request, unit, "flexible", "flexible/needed.html", grid=grid, **shown)


@_once_set_up
def offers(request: HttpRequest, unit: Unit) -> HttpResponse:
    shown = _days_shown(request, unit)
    if _only_dates(request, (key for offers in unit.workers.values_list("offers", flat=True) for key in offers)):
        return redirect(f"{request.path}?{shown['dated']}")
    grid = OfferGrid(unit, shown["form"].columns(unit), posted(request), request.GET.get("page"))
    if request.method == "POST" and grid.save():
        return saved(request, _("The availability is saved."))
    return page(request, unit, "flexible", "flexible/offers.html", grid=grid, **shown)


@_once_set_up
def curves(request: HttpRequest, unit: Unit) -> HttpResponse:
    grid = CurveGrid(unit, posted(request), request.GET.get("page"))
    if request.method == "POST" and grid.save():
        return saved(request, _("The curves are saved."))
    return page(request, unit, "flexible", "flexible/curves.html", grid=grid, **_curves(unit))


@unit_view
def lengths(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    if not plan.brief.flexible:
        raise Http404
    grid = LengthGrid(plan, problem_of(plan), posted(request))
    if request.method == "POST" and grid.save(user_of(request)):
        return redirect(plan)
    return page(
        request,
        unit,
        "plans",
        "flexible/lengths.html",
        plan=plan,
        grid=grid,
        back=reverse("plan-edit", args=[unit.pk, pk]),
    )
