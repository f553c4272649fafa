from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from rotaweb.forms.grids import DemandGrid, MeasurementGrid
from rotaweb.models import Measurement, Unit
from rotaweb.views.common import page, posted, unit_view


@unit_view
def demand(request: HttpRequest, unit: Unit) -> HttpResponse:
    grid = DemandGrid(unit, posted(request))
    if request.method == "POST" and grid.save():
        messages.success(request, _("The demand is saved."))
        return redirect("demand", unit.pk)
    dated = unit.demand.exclude(date=None).select_related("job", "shift")
    return page(request, unit, "demand", "grids/demand.html", grid=grid, dated=dated)


@unit_view
def measurements(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    hazard = get_object_or_404(unit.hazards, pk=pk)
    grid = MeasurementGrid(hazard, posted(request))
    if request.method == "POST" and grid.save():
        messages.success(request, _("The measurements are saved."))
        return redirect("measurements", unit.pk, pk)
    narrow = hazard.measurements.exclude(Measurement.GENERAL).select_related("job", "shift", "worker")
    return page(request, unit, "hazards", "grids/measurements.html", hazard=hazard, grid=grid, narrow=narrow)
