"""Trade-offs between a roster's goals, and the points of any front."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from rotaweb.access.request import access_of, sight_of, user_of
from rotaweb.access.roles import Access, changers
from rotaweb.crews import date_crews
from rotaweb.forms.fronts import DatesForm, RosterFrontForm
from rotaweb.models import Plan, Run, Unit
from rotaweb.plans import save_plan
from rotaweb.reports.crews import crew_tables
from rotaweb.reports.front_points import PRESENT, Spot, Study
from rotaweb.reports.legend import Legend
from rotaweb.reports.progress import MOST_ROWS, headline
from rotaweb.reports.roster import roster_table
from rotaweb.runs import queueing
from rotaweb.runs.execution import plan_from
from rotaweb.views.common import page, posted, unit_view
from rotaweb.views.runs import still_whole
from solver.crew_terms import Member
from solver.crews.patterns import WorkPattern
from solver.errors import InputError
from solver.files.plans import read_plan
from solver.problem import Problem


def earlier_fronts(access: Access, method: str) -> list[tuple[Run, tuple[str, str, str]]]:
    runs = access.unit.runs.for_lists().filter(task=Run.Task.FRONT)[:20]
    return [(run, headline(run)) for run in runs if run.brief.method == method and access.may_follow(run)][:5]


@unit_view
def trade_offs(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = RosterFrontForm(posted(request), unit=unit, sight=sight_of(request))
    if form.is_valid():
        asked = form.cleaned_data["seconds"], form.previous, user_of(request), form.brief
        costed = any(goal.kind == "cost" for goal in form.problem.goals)
        details = {"rivals": [{"name": _("Rosters"), "changes": {}}], "costed": costed}
        return redirect(queueing.start(unit, form.problem, *asked, task=Run.Task.FRONT, details=details))
    return page(
        request, unit, "trade-offs", "fronts/index.html", form=form, runs=earlier_fronts(access_of(request), "")
    )


@never_cache
@unit_view
def point(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    """Shows what is behind a point and, on a POST, makes it a plan."""
    study = Study(run := get_object_or_404(unit.runs, pk=pk, task=Run.Task.FRONT))
    _hold_on(request, run, request.GET.get("key", ""))
    shown: dict[str, Any] = {"run": run, "study": study, "spot": (spot := study.find(request.GET.get("key", "")))}
    if spot:
        found = _crews(request, study, spot) if study.problem.crews else _roster(request, study, spot)
        if isinstance(found, HttpResponse):
            return found
        shown |= found | {"changes": study.changes(spot), "rival": study.rivals[spot.rival]}
    if getattr(request, "htmx", False):
        return render(request, "fronts/point.html", {"unit": unit, **shown})
    return page(request, unit, "runs", "fronts/point_page.html", **shown)


def _hold_on(request: HttpRequest, run: Run, key: str) -> None:
    """The point that someone last chose while the search went on stays theirs, whatever is found later."""
    if run.is_active and key in run.choices:
        request.session["point"] = [run.pk, key, run.choices[key]]
    elif (held := request.session.get("point")) and held[:2] == [run.pk, key]:
        run.choices.setdefault(key, held[2])


def _roster(request: HttpRequest, study: Study, spot: Spot) -> HttpResponse | dict[str, Any]:
    run, problem = study.run, study.problem
    if spot.key == PRESENT:
        return {}
    stints = read_plan(problem, run.choices[spot.key]["plan"].encode())
    if request.method == "POST":
        access_of(request).need(changers(run.brief))
        name = _("Balanced roster") if spot == study.balanced else _("Chosen roster")
        return redirect(save_plan(plan_from(run, name), stints, problem) if still_whole(request, run) else run)
    legend = Legend.of(run.unit, problem)
    return {"legend": legend, "roster": roster_table(problem, stints, legend, most_rows=MOST_ROWS)}


def _crews(request: HttpRequest, study: Study, spot: Spot) -> HttpResponse | dict[str, Any]:
    run, rival = study.run, study.rivals[spot.rival]
    problem, pattern = Problem.from_data(run.problem | rival["changes"]), WorkPattern.model_validate(rival["pattern"])
    members = [
        Member(*each)
        for each in (run.details[PRESENT]["members"] if spot.key == PRESENT else run.choices[spot.key]["plan"])
    ]
    form = DatesForm(posted(request), unit=run.unit, cycle_days=len(pattern.cycle))
    if form.is_valid():
        name = (_("Present crews on {pattern}") if spot.key == PRESENT else _("Chosen crews on {pattern}")).format(
            pattern=pattern.name
        )
        origin = Plan.Origin.MANUAL if spot.key == PRESENT else Plan.Origin.OPTIMISED
        plan = Plan(unit=run.unit, name=name, origin=origin, created_by=user_of(request))
        jobs = {each["job"] for each in run.unit.crew_terms.get("levels", ())}
        try:
            if {each.worker for each in members} - run.unit.active_codes() or {each.job for each in members} - jobs:
                raise InputError(
                    _("Someone in these crews has left since, or a level has gone. Compare the patterns again.")
                )
            return redirect(date_crews(plan, pattern, members, **form.cleaned_data))
        except InputError as error:
            form.add_error(None, error.faults)
    seated = {each.worker for each in members}
    others = [each.label for each in problem.workers if each.id not in seated]
    return {"crews": crew_tables(problem, members), "form": form, "others": others}
