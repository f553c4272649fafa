from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from rotaweb.access.request import access_of, sight_of, user_of
from rotaweb.access.roles import makers
from rotaweb.exporting.rosters import RosterSheet
from rotaweb.forms.briefs import KINDS, kind_of, kinds_for
from rotaweb.forms.plans import PlanDetailsForm
from rotaweb.models import Plan, Run, Unit
from rotaweb.plans import save_plan
from rotaweb.problems import problem_of, rules_left_out, stints_of
from rotaweb.reports import charts
from rotaweb.reports.comparison import Comparison
from rotaweb.reports.crews import crew_tables
from rotaweb.reports.doses import dose_tables
from rotaweb.reports.flexible import output_of, study_of
from rotaweb.reports.head_counts import head_counts
from rotaweb.reports.judged import Judged
from rotaweb.reports.legend import Legend, weeks_of
from rotaweb.reports.roster import roster_table
from rotaweb.reports.walls import walls
from rotaweb.views.common import as_download, chosen_week, confirm_delete, page, posted, unit_view, whole_number
from solver.files.plans import write_plan
from solver.files.writing import XLSX


@unit_view
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    return page(request, unit, "plans", "plans/index.html", plans=unit.plans.select_related("created_by"))


@unit_view
def new(request: HttpRequest, unit: Unit) -> HttpResponse:
    kinds = kinds_for(access_of(request))
    kind = kind_of(unit, request.GET.get("make"), kinds)
    form = KINDS[kind][0](posted(request), request.FILES or None, unit=unit, by_hand=True)
    if form.is_valid():
        plan = Plan(
            unit=unit,
            name=form.cleaned_data["name"],
            previous=form.previous,
            brief_data=form.brief.to_data(),
            created_by=user_of(request),
        )
        save_plan(plan, form.stints, form.problem)
        unit.remember(form.problem.calendar, form.brief.every)
        return redirect("plan" if form.stints else "plan-edit", unit.pk, plan.pk)
    back = reverse("plans", args=[unit.pk])
    return page(request, unit, "plans", "plans/new.html", form=form, kind=kind, kinds=kinds, back=back)


@unit_view
def show(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    judged = Judged.of(get_object_or_404(unit.plans, pk=pk), sight := sight_of(request))
    problem, manual, brief = judged.problem, judged.manual, judged.plan.brief
    shown: dict[str, Any] = {
        "judged": judged,
        "plan": judged.plan,
        "goals": [(problem.goal_label(goal), goal.shown(judged.verdict.value(goal))) for goal in sight.goals(problem)],
        "has_others": unit.plans.count() > 1,
        "manual": manual,
        "may_plan_next": not (brief.every or brief.crews) and access_of(request).roles & makers(brief),
        "doses": dose_tables(judged, manual),
        "left_out": rules_left_out(unit, judged.plan.brief),
    }
    if problem.rotates:
        days = sorted({rotation.day for rotation in problem.open_rotations})
        day = days[min(whole_number(request, "day"), len(days) - 1)] if days else None
        shown |= {"walls": walls(problem, judged.stints, [day] if day else []), "days": days, "day": day}
    if judged.verdict.crews:
        shown["crews"] = crew_tables(problem, judged.verdict.crews.members)
    if problem.flexible:
        run = Run.objects.filter(plan=judged.plan).first() if judged.plan.origin == Plan.Origin.OPTIMISED else None
        shown |= {
            "output": output_of(judged),
            **(study_of(run) if run and sight.pay and judged.proof != "outdated" else {}),
        }
    if not judged.plan.brief.every:
        legend = Legend.of(unit, problem)
        shown |= {"legend": legend, "cover": None if problem.flexible else judged.daily_cover}
        shown |= {"roster": roster_table(problem, judged.stints, legend, judged.verdict)}
    else:
        summed = [each for each in problem.hazards if problem.rotate_every or not each.marks]
        shown["loads"] = [(each, Comparison(manual or judged, judged, each.id).burdens.values()) for each in summed]
        if judged.proof != "outdated" and (run := Run.objects.filter(plan=judged.plan).first()):
            shown |= head_counts(run, sight) if access_of(request).may_follow(run) else {}
    return page(request, unit, "plans", "plans/show.html", **shown)


@unit_view
def details(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    title, form = plan.name, PlanDetailsForm(posted(request), instance=plan)
    if form.is_valid():
        plan.save(update_fields=["name", "previous"])
        return redirect(plan)
    links = {"back": plan.get_absolute_url(), "delete": reverse("plan-delete", args=[unit.pk, pk])}
    return page(request, unit, "plans", "parts/form_page.html", form=form, title=title, **links)


@unit_view
def download(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    text = write_plan(problem_of(plan), stints_of(plan), "grid" if request.GET.get("layout") == "grid" else "rows")
    # The mark makes Excel read the file as UTF-8.
    return as_download(HttpResponse(f"\ufeff{text}", content_type="text/csv; charset=utf-8"), plan.name, "csv")


@unit_view
def spreadsheet(request: HttpRequest, unit: Unit, pk: int, kind: str) -> HttpResponse:
    sheet = RosterSheet(Judged.of(plan := get_object_or_404(unit.plans, pk=pk)))
    response = (
        HttpResponse(sheet.as_workbook(), XLSX)
        if kind == "xlsx"
        else HttpResponse(sheet.as_csv(), "text/csv; charset=utf-8")
    )
    return as_download(response, plan.name, kind)


@unit_view
def delete(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    obstacles = [
        _("“{plan}” follows on from it. To change that, open that plan and choose More, then Details.").format(
            plan=each
        )
        for each in plan.followers.all()
    ]
    if plan.published_at:
        obstacles = [_("A version that has been published is kept as a record.")]
    if unit.runs.under_way().filter(previous=plan).exists():
        obstacles.append(_("The plan that is being optimised follows on from it."))
    then = reverse("plans", args=[unit.pk])
    return confirm_delete(request, unit, "plans", plan, back=plan.get_absolute_url(), then=then, obstacles=obstacles)


@unit_view
def compare(request: HttpRequest, unit: Unit) -> HttpResponse:
    plans = list(unit.plans.all())
    if len(plans) < 2:
        return page(request, unit, "compare", "plans/nothing_to_compare.html")
    right = get_object_or_404(unit.plans, pk=whole_number(request, "right", plans[0].pk))
    # The natural rival has the same dates, and is of the other origin.
    rival = max(
        (plan for plan in plans if plan != right),
        key=lambda plan: (
            plan.brief.is_like(right.brief),
            (plan.first_day, plan.days) == (right.first_day, right.days),
            plan.is_optimised != right.is_optimised,
        ),
    )
    left = get_object_or_404(unit.plans, pk=whole_number(request, "left", rival.pk))
    if "left" not in request.GET and left.is_optimised and not right.is_optimised:
        left, right = right, left
    comparison = Comparison.of(left, right, sight_of(request), request.GET.get("hazard"))
    weeks = max((weeks_of(side.problem.calendar) for side in comparison.sides), key=len)
    week, legend = chosen_week(request, len(weeks)), Legend.of(unit, comparison.left.problem)
    return page(
        request,
        unit,
        "compare",
        "plans/compare.html",
        plans=plans,
        comparison=comparison,
        legend=legend,
        weeks=weeks,
        week=week,
        gantt=charts.rotation_gantt(comparison)
        if comparison.of_rotations
        else charts.gantt(comparison, legend, week - 1),
        doses=dose_tables(comparison.right, comparison.left),
        burden_chart=charts.burdens(comparison),
    )
