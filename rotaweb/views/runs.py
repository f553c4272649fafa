from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from rotaweb.access.request import access_of, sight_of, user_of
from rotaweb.access.roles import Access
from rotaweb.models import Run, Unit
from rotaweb.plans import save_plan
from rotaweb.reports.fronts import front_page
from rotaweb.reports.judged import Judged
from rotaweb.reports.progress import headline, progress
from rotaweb.reports.repairs import repair_page
from rotaweb.runs import queueing
from rotaweb.runs.execution import plan_from
from rotaweb.views.common import confirm_delete, page, unit_view
from solver.files.plans import read_plan
from solver.problem import Problem


@unit_view
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    return page(request, unit, "runs", "runs/index.html", runs=latest_runs(access_of(request), 200))


def latest_runs(access: Access, most: int) -> list[tuple[Run, tuple[str, str, str]]]:
    return [(run, headline(run)) for run in access.unit.runs.for_lists()[:most] if access.may_follow(run)]


@never_cache
@unit_view
def show(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    run = get_object_or_404(unit.runs, pk=pk)
    if getattr(request, "htmx", False) and not run.is_active:
        return HttpResponseClientRefresh()
    if run.task == Run.Task.REPAIR:
        ahead = Run.objects.under_way().filter(unit=unit, pk__lt=pk).last() if run.state == Run.State.QUEUED else None
        return page(
            request, unit, "runs", "runs/repair.html", run=run, ahead=ahead, **repair_page(run, sight_of(request))
        )
    if run.task == Run.Task.FRONT:
        shown = front_page(run, sight_of(request), request.GET.get("size", ""), request.GET.get("version", ""))
        return page(request, unit, "runs", "fronts/run.html", run=run, headline=headline(run), **shown)
    judged = Judged.of(run.plan) if run.plan else None
    stale = judged and (judged.proof == "outdated" or not (judged.verdict.valid or run.summary.get("open_posts")))
    return page(
        request, unit, "runs", "runs/show.html", run=run, judged=judged, stale=stale, **progress(run, sight_of(request))
    )


@require_POST
@unit_view
def stop(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    run = get_object_or_404(unit.runs, pk=pk)
    queueing.stop(run)
    return redirect(run)


@require_POST
@unit_view
def keep(request: HttpRequest, unit: Unit, pk: int, workers: int) -> HttpResponse:
    """Makes a plan of the run's rotation for another size of team."""
    run = get_object_or_404(unit.runs, pk=pk)
    point = next((each for each in run.summary.get("head_counts", ()) if each["workers"] == workers), None)
    if not point:
        raise Http404
    if not (problem := still_whole(request, run)):
        return redirect(run)
    plan = plan_from(run, _("Lowest dose with {count} workers").format(count=workers))
    return redirect(save_plan(plan, read_plan(problem, point["plan"].encode()), problem))


@require_POST
@unit_view
def leave_open(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    """Plans the run's problem again, filling as much of the demand as can be filled."""
    run = get_object_or_404(unit.runs, pk=pk, task=Run.Task.OPTIMISE)
    if not (problem := still_whole(request, run)):
        return redirect(run)
    user, task = user_of(request), Run.Task.LEAVE_OPEN
    return redirect(queueing.start(unit, problem, run.seconds, run.previous, user, run.brief, run.source, task))


def still_whole(request: HttpRequest, run: Run) -> Problem | None:
    problem = Problem.from_data(run.problem)
    if any(
        getattr(problem, sort).keys() - set(getattr(run.unit, f"{sort}s").values_list("code", flat=True))
        for sort in ("worker", "job", "shift")
    ):
        messages.warning(request, _("A worker, job or shift of this run has been deleted since. Optimise again."))
        return None
    return problem


@unit_view
def delete(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    run = get_object_or_404(unit.runs, pk=pk)
    obstacles = [_("It is under way. Stop it first.")] if run.is_active else []
    also = _("Its plan stays, without the record of how it was found.") if run.plan_id else ""
    links = {"back": run.get_absolute_url(), "then": reverse("runs", args=[unit.pk])}
    return confirm_delete(
        request, unit, "runs", run, done=_("The run is deleted."), also=also, obstacles=obstacles, **links
    )
