"""The pages on which a hazard's figures are typed in or worked out."""

from fractions import Fraction
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from rotaweb.forms.assessments import AssessmentForm, DassForm, NordicGrid
from rotaweb.forms.briefs import TermsForm
from rotaweb.forms.measurements import JobGrid, PersonalGrid
from rotaweb.models import Hazard, Measurement, Unit
from rotaweb.reports.inputs import safe_time
from rotaweb.views.common import page, posted, unit_view
from solver.assessments import METHODS
from solver.assessments.base import Assessment
from solver.assessments.dass import Dass
from solver.periods import terms
from solver.text import number

MOST_LISTED = 200
CELLS_A_PAGE = 1500


def _method(hazard: Hazard) -> type[Assessment] | None:
    return METHODS.get(hazard.definition.get("method") or "")


@unit_view
def measurements(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    hazard = get_object_or_404(unit.hazards, pk=pk)
    grid, record, method = JobGrid(hazard, posted(request)), hazard.record(), _method(hazard)
    if request.method == "POST" and grid.save():
        messages.success(request, _("The measurements are saved."))
        if grid.undated:
            words = _(
                "A new value still has the old date and source: {jobs}. Change those too, if it was measured anew."
            )
            messages.warning(request, words.format(jobs=", ".join(grid.undated)))
        return redirect("measurements", unit.pk, pk)
    workers, shift = [each.record() for each in unit.workers.filter(active=True)], unit.shifts.first()
    minutes = shift.record().clock_minutes - shift.break_minutes if shift else 480
    narrow = hazard.measurements.exclude(Measurement.GENERAL, shift=None).select_related("job", "shift", "worker")
    others = {each.code: each for each in unit.hazards.all()}
    shown: dict[str, Any] = {
        "rows": [
            (row, "" if row.stored is None else safe_time(record, row.stored, workers, minutes)) for row in grid.rows
        ],
        "narrow": Paginator(narrow, MOST_LISTED).get_page(request.GET.get("page")),
        "parts": [others[code] for code in record.parts({code: each.record() for code, each in others.items()})],
        "assessed": method and not method.typed,
    }
    return page(request, unit, "hazards", "grids/measurements.html", hazard=hazard, record=record, grid=grid, **shown)


@unit_view
def personal(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    hazard = get_object_or_404(unit.hazards, pk=pk)
    form = TermsForm(TermsForm.usual(unit) | request.GET.dict())
    shown: dict[str, Any] = {"hazard": hazard, "record": hazard.record(), "form": form}
    try:
        if form.is_valid():
            periods = terms(unit.calendar(form.cleaned_data["first_day"], form.days()), form.cleaned_data["every"])
            size = max(1, CELLS_A_PAGE // (len(periods) * max(1, unit.jobs.count())))
            workers = Paginator(unit.workers.filter(active=True), size).get_page(request.GET.get("page"))
            shown |= {"workers": workers, "grid": PersonalGrid(hazard, list(workers), periods, posted(request))}
    except forms.ValidationError as error:
        form.add_error(None, error)
    if request.method == "POST" and "grid" in shown and shown["grid"].save():
        messages.success(request, _("The measurements are saved."))
        return redirect(request.get_full_path())
    return page(request, unit, "hazards", "grids/personal.html", **shown)


@unit_view
def nordic(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    hazard = get_object_or_404(unit.hazards, pk=pk)
    grid = NordicGrid(hazard, posted(request))
    if request.method == "POST" and grid.save():
        messages.success(request, _("The starting loads are saved."))
        return redirect("nordic", unit.pk, pk)
    return page(request, unit, "hazards", "grids/nordic.html", hazard=hazard, record=hazard.record(), grid=grid)


@unit_view
def assess(request: HttpRequest, unit: Unit, pk: int, job: int) -> HttpResponse:
    hazard, assessed = get_object_or_404(unit.hazards, pk=pk), get_object_or_404(unit.jobs, pk=job)
    if not (method := _method(hazard)) or method.typed:
        raise Http404
    form = (DassForm if method is Dass else AssessmentForm)(posted(request), hazard=hazard, job=assessed, method=method)
    back = reverse("measurements", args=[unit.pk, pk])
    shown: dict[str, Any] = {
        "form": form,
        "job": assessed,
        "method": _(method.title),
        "formula": _(method.formula),
        "back": back,
    }
    if form.is_valid():
        figure = form.assessment.figure()
        result = ", ".join(filter(None, [number(Fraction(figure), 2), method.band(figure)]))
        if "try" not in request.POST:
            form.save()
            messages.success(request, _("{job} is saved: {result}.").format(job=assessed, result=result))
            for warning in form.assessment.warnings():
                messages.warning(request, warning)
            return redirect(back)
        shown |= {"result": result, "assessment": form.assessment}
    return page(request, unit, "hazards", "records/assessment.html", **shown)
