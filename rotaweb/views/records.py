"""Lists, forms and deletion for the plain rows of a unit, each sort described once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.functional import Promise
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.access.request import access_of
from rotaweb.forms import hazards, records
from rotaweb.forms.abilities import AbilityGrid
from rotaweb.forms.base import RecordForm
from rotaweb.forms.units import MoreWorkersForm
from rotaweb.models import Ask, Hazard, Measurement, Named, Unit
from rotaweb.units import add_workers
from rotaweb.views.common import confirm_delete, page, posted, unit_view
from solver.text import all_of


@dataclass(frozen=True)
class Sort:
    section: str  # the page that lists these
    form: type[RecordForm]
    rows: Callable[[Unit], QuerySet[Any]]
    new_title: str | Promise
    also_deletes: str | Promise = ""


_WITH_POSTS = _("Its demand and measurements go with it.")
SORTS = {
    "workers": Sort(
        "workers",
        records.WorkerForm,
        lambda unit: unit.workers.prefetch_related("starting_loads__hazard"),
        _("New worker"),
    ),
    "jobs": Sort("jobs", records.JobForm, lambda unit: unit.jobs.all(), _("New job"), _WITH_POSTS),
    "shifts": Sort("shifts", records.ShiftForm, lambda unit: unit.shifts.all(), _("New shift"), _WITH_POSTS),
    "hazards": Sort(
        "hazards",
        hazards.HazardForm,
        lambda unit: unit.hazards.all(),
        _("New hazard"),
        _("Its measurements, starting loads and goals go with it."),
    ),
    "dates": Sort(
        "demand", records.DatedDemandForm, lambda unit: unit.demand.exclude(date=None), _("Demand on one date")
    ),
    "measurements": Sort(
        "hazards",
        hazards.MeasurementForm,
        lambda unit: Measurement.objects.filter(hazard__unit=unit),
        _("New measurement"),
    ),
}


@unit_view
def index(request: HttpRequest, unit: Unit, sort: str) -> HttpResponse:
    rows, archived = SORTS[sort].rows(unit), None
    if sort == "workers":
        rows, archived = rows.filter(archived_on=None), rows.exclude(archived_on=None)
    return page(request, unit, sort, f"records/{sort}.html", rows=rows, archived=archived, catalogue=hazards.catalogue)


@unit_view
def edit(request: HttpRequest, unit: Unit, sort: str, pk: int | None = None) -> HttpResponse:
    kind = SORTS[sort]
    row = get_object_or_404(kind.rows(unit), pk=pk) if pk else None
    title = str(row or kind.new_title)
    form = kind.form(
        posted(request),
        instance=row,
        unit=unit,
        initial={name: request.GET[name] for name in ("hazard", "kind") if name in request.GET},
    )
    form.keep_to(access := access_of(request))
    if form.is_valid():
        with transaction.atomic():
            saved = form.save()
        messages.success(request, gettext("{name} is saved.").format(name=saved))
        if "another" in request.POST:
            return redirect(request.get_full_path())
        if isinstance(saved, Measurement) or (isinstance(saved, Hazard) and not row):
            return redirect("measurements", unit.pk, getattr(saved, "hazard_id", saved.pk))
        return redirect(kind.section, unit.pk)
    links = {
        "back": reverse(kind.section, args=[unit.pk]),
        "delete": row and f"{sort}-delete" in access and reverse(f"{sort}-delete", args=[unit.pk, pk]),
        "archive": row
        and sort == "workers"
        and "workers-archive" in access
        and not row.archived_on
        and reverse("workers-archive", args=[unit.pk, pk]),
    }
    return page(
        request,
        unit,
        kind.section,
        "parts/form_page.html",
        form=form,
        title=getattr(form, "title", title),
        offer_another=not row and sort != "hazards",
        **links,
    )


@unit_view
def delete(request: HttpRequest, unit: Unit, sort: str, pk: int) -> HttpResponse:
    kind = SORTS[sort]
    row, back = get_object_or_404(kind.rows(unit), pk=pk), reverse(kind.section, args=[unit.pk])
    obstacles = list(_uses(unit, row)) if isinstance(row, Named) else []
    return confirm_delete(
        request, unit, kind.section, row, back=back, then=back, also=kind.also_deletes, obstacles=obstacles
    )


def _uses(unit: Unit, row: Named) -> Iterator[str]:
    sort = type(row).__name__.lower()
    if unit.runs.under_way().exists():
        yield gettext("A plan is being optimised with it. Wait for that to end, or stop it.")
    if sort == "worker" and unit.memberships.filter(worker=row.pk).exists():
        yield gettext("They have an account. Remove that from the unit first, or press “Archive…” instead.")
    if sort == "shift" and unit.asks.filter(shift=row.pk, state__in=Ask.OPEN).exists():
        yield gettext("A worker’s request for it waits for an answer.")
    within = Q(**{f"assignments__{sort}": row})
    if sort == "worker":  # a row of days off is part of a published plan too
        within = Q(pk__in=unit.plans.filter(within)) | Q(workers=row, published_at__isnull=False)
    if sort != "hazard" and (plans := unit.plans.filter(within).distinct()):
        yield gettext("It is in these plans: {plans}.").format(plans=all_of(map(str, plans)))
        if sort == "worker":
            yield gettext("For someone who has left, press “Archive…” instead.")
    for hazard in unit.hazards.all():
        if any((found, id) == (sort, row.code) for _where, found, id in hazard.record().references()):
            yield gettext("It is part of {hazard}.").format(hazard=hazard)
    yield from _uses_by_methods(unit, sort, row.code)
    for rule in unit.rules.all():
        if rule.mentions(sort, row.code):
            yield gettext("It is in the rule “{rule}”.").format(rule=rule)


def _uses_by_methods(unit: Unit, sort: str, code: str) -> Iterator[str]:
    flexible = unit.flexible_terms
    if sort == "job" and any(each["job"] == code for each in unit.crew_terms.get("levels", ())):
        yield gettext("It is a level in the crews’ mix.")
    if code in {"job": [flexible.get("job")], "shift": flexible.get("shifts", ())}.get(sort, ()):
        yield gettext("The flexible shifts are set up with it.")
    for plan in unit.plans.exclude(**{f"assignments__{sort}__code": code}) if sort in ("job", "shift") else ():
        if any((found, id) == (sort, code) for _where, found, id in plan.brief.references()):
            yield gettext("The plan “{plan}” is made with it.").format(plan=plan)


@unit_view
def paste_workers(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = MoreWorkersForm(posted(request), unit=unit)
    if form.is_valid():
        add_workers(unit, form.cleaned_data["names"])
        messages.success(request, gettext("Workers added: {count}.").format(count=len(form.cleaned_data["names"])))
        return redirect("workers", unit.pk)
    return page(
        request,
        unit,
        "workers",
        "parts/form_page.html",
        form=form,
        title=gettext("Paste a list of names"),
        back=reverse("workers", args=[unit.pk]),
    )


@unit_view
def abilities(request: HttpRequest, unit: Unit) -> HttpResponse:
    grid = AbilityGrid(unit, request.GET.get("page"))
    if request.method == "POST":
        grid.save(request.POST)
        messages.success(request, gettext("Who can do what is saved."))
        return redirect(request.get_full_path())
    return page(request, unit, "abilities", "grids/abilities.html", grid=grid)
