"""Optimising around pins, repairing, and deciding on a repair's changes."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rotaweb.access.request import access_of, user_of
from rotaweb.editing import reruns
from rotaweb.editing.edits import StaleError
from rotaweb.editing.live import live
from rotaweb.forms.reruns import OptimiseForm, RepairForm
from rotaweb.models import Plan, Run, Unit
from rotaweb.views.common import page, posted, unit_view, whole_number
from solver.errors import InputError
from solver.problem import Problem


@unit_view
def optimise(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    if plan.brief.method:
        return _planned_elsewhere(request, plan)
    form = OptimiseForm(posted(request), plan=plan, known=live(plan))
    if form.is_valid():
        try:
            if unit.runs.under_way().exists():
                raise InputError(_("Another run is under way in this unit. Wait for it to end, or stop it."))
            keep_before = unit.today() if form.cleaned_data.get("keep_past") else None
            return redirect(reruns.optimise_the_rest(plan, form.cleaned_data["seconds"], user_of(request), keep_before))
        except InputError as error:
            form.add_error(None, error.faults)
    pins = len(reruns.pinned_cells(plan, live(plan)))
    return page(request, unit, "plans", "editor/optimise.html", plan=plan, form=form, pins=pins)


@unit_view
def repair(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    plan = get_object_or_404(unit.plans, pk=pk)
    if plan.brief.flexible:
        return _planned_elsewhere(request, plan)
    initial = {name: request.GET[name] for name in ("worker", "first_day", "last_day") if name in request.GET}
    form = RepairForm(posted(request), plan=plan, known=live(plan), initial=initial)
    if form.is_valid():
        try:
            return redirect(_start_repair(request, plan, form))
        except InputError as error:
            form.add_error(None, error.faults)
    leave = unit.asks.filter(pk=whole_number(request, "leave")).first() if "asks" in access_of(request) else None
    return page(request, unit, "plans", "editor/repair.html", plan=plan, form=form, leave=leave)


def _planned_elsewhere(request: HttpRequest, plan: Plan) -> HttpResponse:
    messages.warning(request, _("A plan of this kind is changed by hand in the editor, or planned anew on this page."))
    return redirect(plan.brief.method, plan.unit_id)


@transaction.atomic
def _start_repair(request: HttpRequest, plan: Plan, form: RepairForm) -> Run:
    """The absence is a fact, so it is recorded whether or not the changes are accepted."""
    about = ""
    if form.absence:
        if not any(each.enabled and each.record() == form.absence for each in plan.unit.rules.all()):
            plan.unit.rules.create(definition=form.absence.model_dump(mode="json"))
        about = form.absence.sentence(live(plan).problem.name_of)
    return reruns.start_repair(plan, form.since, form.lenient, user_of(request), about)


@require_POST
@unit_view
def decide(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    run = get_object_or_404(unit.runs.exclude(source=None).exclude(state__in=Run.ACTIVE), pk=pk, task=Run.Task.REPAIR)
    problem, ticked, wish = Problem.from_data(run.problem), set(request.POST.getlist("change")), request.POST.get("do")
    proposed = reruns.proposal(run, problem)
    chosen = [each for each in proposed if f"{each.worker}|{each.slot.key}" in ticked]
    try:
        if run.details.get("decision"):
            raise InputError(_("These changes have been decided on already."))
        if wish == "accept":
            if not chosen:
                raise InputError(_("No change is ticked."))
            plan = reruns.accept(run, chosen, user_of(request))
            done = (
                _("The changes are made.")
                if plan == run.source
                else _("The changes are in this new draft. Publish it to make them count.")
            )
            messages.success(request, done)
            return redirect("plan-edit", unit.pk, plan.pk)
        if wish == "again":
            with transaction.atomic():
                reruns.decide(run, "refused")
                refused = [each[:2] for each in proposed if each not in chosen]
                return redirect(reruns.repair_again(run, refused, user_of(request)))
    except InputError as error:
        messages.warning(request, " ".join(error.faults))
        return redirect(run)
    except StaleError:
        messages.warning(request, _("Some of these cells have been edited since, so nothing was changed. Look again."))
        return redirect(run)
    reruns.decide(run, "refused")
    kept = _(" The absence stays on record, under Leave and wishes.") * bool(run.details["about"])
    messages.success(request, _("Nothing in the plan was changed.") + kept)
    return redirect("plan-edit", unit.pk, run.source_id)
