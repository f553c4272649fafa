from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from rotaweb.forms.grids import DemandGrid
from rotaweb.models import Unit
from rotaweb.views.common import page, posted, unit_view


@unit_view
def demand(request: HttpRequest, unit: Unit) -> HttpResponse:
    grid = DemandGrid(unit, posted(request))
    if request.method == "POST" and grid.save():
        messages.success(request, _("The demand is saved."))
        return redirect("demand", unit.pk)
    dated = unit.demand.exclude(date=None).select_related("job", "shift")
    return page(request, unit, "demand", "grids/demand.html", grid=grid, dated=dated)
