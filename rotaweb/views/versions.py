"""A plan's versions and history, the changes between two, and publishing."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rotaweb.access.request import sight_of, user_of
from rotaweb.editing import versions
from rotaweb.editing.live import live
from rotaweb.forms.plans import PublishForm
from rotaweb.models import Plan, Unit
from rotaweb.plans import published_version, versions_of
from rotaweb.reports.changes import Wording
from rotaweb.views.common import page, posted, unit_view, whole_number
from solver.errors import InputError
from solver.grid import changes as changed_cells

EDITS_A_PAGE, CHANGES_A_PAGE = 50, 500


@require_POST
@unit_view
def copy(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    draft = versions.new_draft(get_object_or_404(unit.plans, pk=pk), user_of(request))
    return redirect("plan-edit", unit.pk, draft.pk)


@unit_view
def history(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    edits = Paginator(plan.edits.select_related("created_by"), EDITS_A_PAGE).get_page(request.GET.get("page"))
    wording = Wording(unit, live(plan).problem)
    shown = {"versions": versions_of(plan), "published": published_version(plan)}
    steps = [wording.edit(each) for each in edits]
    return page(request, unit, "plans", "versions/history.html", plan=plan, pages=edits, steps=steps, **shown)


@unit_view
def changes(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    others = [each for each in versions_of(plan) if each != plan]
    asked = [each for each in others if each.pk == whole_number(request, "from")]
    usual = (*asked, published_version(plan), plan.based_on, *others)
    before = next((each for each in usual if each in others), None)
    shown = _difference(request, before, plan) if before else {}
    return page(request, unit, "plans", "versions/changes.html", plan=plan, before=before, others=others, **shown)


def _difference(request: HttpRequest, before: Plan, after: Plan) -> dict[str, Any]:
    old, new = live(before), live(after)
    if not all(each.periods == new.problem.shift[each.id].periods for each in old.problem.shifts):
        return {"other_periods": True}
    places = {id: place for place, id in enumerate(old.problem.worker | new.problem.worker)}
    found = sorted(changed_cells(old.cells, new.cells), key=lambda each: places[each.worker])
    pages = Paginator(found, CHANGES_A_PAGE).get_page(request.GET.get("page"))
    return {
        "count": len(found),
        "people": len({each.worker for each in found}),
        "pages": pages,
        "rows": Wording(after.unit, new.problem).rows(pages),
    }


@unit_view
def publish(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    if plan.published_at:
        messages.warning(request, _("This version is published already."))
        return redirect(plan)
    known, before = live(plan), published_version(plan)
    seen = f"{known.stamp}-{known.revision}-{before and before.pk}"
    form = PublishForm(posted(request), seen=seen, valid=known.judgement.verdict.valid)
    if form.is_valid():
        try:
            versions.publish(plan, known, user_of(request), form.cleaned_data["reason"])
            messages.success(request, _("{name} is published.").format(name=plan))
            return redirect(plan)
        except InputError as error:
            form.add_error(None, error.faults)
    shown = _difference(request, before, plan) if before else {}
    return page(
        request,
        unit,
        "plans",
        "versions/publish.html",
        plan=plan,
        form=form,
        seen=seen,
        before=before,
        overtaken=before and before not in versions.ancestors(plan),
        verdict=sight_of(request).verdict(known.judgement.verdict, known.problem),
        **shown,
    )
