from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from rotaweb.models import Unit
from rotaweb.reports.progress import headline, progress
from rotaweb.runs import queueing
from rotaweb.views.common import page, unit_view


@unit_view
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    runs = [(run, headline(run)) for run in unit.runs.defer("problem")[:200]]
    return page(request, unit, "runs", "runs/index.html", runs=runs)


@unit_view
def show(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    run = get_object_or_404(unit.runs, pk=pk)
    if getattr(request, "htmx", False) and not run.is_active:
        return HttpResponseClientRefresh()
    return page(request, unit, "runs", "runs/show.html", run=run, **progress(run))


@require_POST
@unit_view
def stop(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    run = get_object_or_404(unit.runs, pk=pk)
    queueing.stop(run)
    return redirect(run)


@unit_view
def delete(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    run = get_object_or_404(unit.runs, pk=pk)
    obstacles = [_("It is under way. Stop it first.")] if run.is_active else []
    if request.method == "POST" and not obstacles:
        run.delete()
        messages.success(request, _("The run is deleted."))
        return redirect("runs", unit.pk)
    also = _("Its plan stays, without the record of how it was found.") if run.plan_id else ""
    return page(
        request,
        unit,
        "runs",
        "parts/delete.html",
        target=run,
        also=also,
        obstacles=obstacles,
        back=run.get_absolute_url(),
    )
