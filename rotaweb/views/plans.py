from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rotaweb.forms.plans import NewPlanForm, PlanDetailsForm, WeekGrid
from rotaweb.models import Plan, Unit
from rotaweb.plans import save_plan
from rotaweb.problems import problem_of, stints_of
from rotaweb.reports import charts
from rotaweb.reports.comparison import Comparison
from rotaweb.reports.judged import Judged
from rotaweb.reports.legend import Legend, day_heads, weeks_of
from rotaweb.reports.roster import roster_table
from rotaweb.views.common import (
    as_download,
    chosen_week,
    confirm_delete,
    page,
    posted,
    unit_view,
    user_of,
    whole_number,
)
from solver.files.plans import write_plan


@unit_view
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    return page(request, unit, "plans", "plans/index.html", plans=unit.plans.select_related("created_by"))


@unit_view
def new(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = NewPlanForm(posted(request), request.FILES or None, unit=unit)
    if form.is_valid():
        given = {name: form.cleaned_data[name] for name in ("name", "first_day", "days")}
        plan = save_plan(
            Plan(unit=unit, previous=form.previous, created_by=user_of(request), **given),
            form.stints,
            form.problem.worker,
        )
        Unit.objects.filter(pk=unit.pk).update(usual_first_day=plan.first_day, usual_days=plan.days)
        return redirect("plan" if form.stints else "plan-edit", unit.pk, plan.pk)
    return page(
        request,
        unit,
        "plans",
        "parts/form_page.html",
        form=form,
        title=_("Enter a manual plan"),
        back=reverse("plans", args=[unit.pk]),
    )


@unit_view
def show(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    judged = Judged.of(get_object_or_404(unit.plans, pk=pk))
    problem, legend = judged.problem, Legend.of(unit, judged.problem)
    return page(
        request,
        unit,
        "plans",
        "plans/show.html",
        judged=judged,
        plan=judged.plan,
        legend=legend,
        goals=[(problem.goal_label(goal), judged.verdict.value(goal)) for goal in problem.all_goals],
        roster=roster_table(problem, judged.stints, legend, judged.verdict),
        cover=judged.daily_cover,
        has_others=unit.plans.count() > 1,
    )


@unit_view
def edit(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    calendar = unit.calendar(plan.first_day, plan.days)
    weeks = weeks_of(calendar)
    week = chosen_week(request, len(weeks))
    grid = WeekGrid(plan, weeks[week - 1], posted(request))
    if request.method == "POST" and grid.save():
        messages.success(request, _("Week {week} is saved.").format(week=week))
        then = request.POST.get("then", "")
        return redirect(f"{request.path}?week={then}" if then.isdecimal() else plan)
    days = day_heads(calendar, weeks[week - 1])
    return page(request, unit, "plans", "plans/edit.html", plan=plan, grid=grid, weeks=weeks, week=week, days=days)


@unit_view
def details(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    title, form = plan.name, PlanDetailsForm(posted(request), instance=plan)
    if form.is_valid():
        plan.save(update_fields=["name", "previous"])
        return redirect(plan)
    links = {"back": plan.get_absolute_url(), "delete": reverse("plan-delete", args=[unit.pk, pk])}
    return page(request, unit, "plans", "parts/form_page.html", form=form, title=title, **links)


@require_POST
@unit_view
def copy(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    twin = Plan(unit=unit, name=_("Copy of {name}").format(name=plan), created_by=user_of(request))
    twin.first_day, twin.days, twin.previous, twin.origin = plan.first_day, plan.days, plan.previous, plan.origin
    return redirect(save_plan(twin, stints_of(plan), plan.workers.values_list("code", flat=True)))


@unit_view
def download(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    text = write_plan(problem_of(plan), stints_of(plan), "grid" if request.GET.get("layout") == "grid" else "rows")
    # The mark makes Excel read the file as UTF-8.
    return as_download(HttpResponse(f"\ufeff{text}", content_type="text/csv; charset=utf-8"), plan.name, "csv")


@unit_view
def delete(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    obstacles = [
        _("“{plan}” follows on from it. To change that, open that plan and choose More, then Details.").format(
            plan=each
        )
        for each in plan.followers.all()
    ]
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
        key=lambda plan: ((plan.first_day, plan.days) == (right.first_day, right.days), plan.origin != right.origin),
    )
    left = get_object_or_404(unit.plans, pk=whole_number(request, "left", rival.pk))
    if "left" not in request.GET and right.origin == Plan.Origin.MANUAL != left.origin:
        left, right = right, left
    comparison = Comparison.of(left, right, request.GET.get("hazard"))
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
        gantt=charts.gantt(comparison, legend, week - 1),
        burden_chart=charts.burdens(comparison),
    )
