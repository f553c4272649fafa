from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from rotaweb.models import Unit
from rotaweb.reports.progress import headline, progress
from rotaweb.runs import queueing
from rotaweb.views.common import confirm_delete, page, unit_view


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
    also = _("Its plan stays, without the record of how it was found.") if run.plan_id else ""
    links = {"back": run.get_absolute_url(), "then": reverse("runs", args=[unit.pk])}
    return confirm_delete(
        request, unit, "runs", run, done=_("The run is deleted."), also=also, obstacles=obstacles, **links
    )
