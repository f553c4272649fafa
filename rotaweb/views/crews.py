"""Work patterns, and what the choice of crews needs to know."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rotaweb.access.request import access_of, user_of
from rotaweb.briefs import Brief
from rotaweb.crews import MOST_PATTERNS, add_ready, pay_of
from rotaweb.forms.fronts import CrewFrontForm
from rotaweb.forms.patterns import CrewTermsForm, PatternForm
from rotaweb.forms.people import CrewPeopleGrid, PastedPreferencesForm, PreferenceGrid
from rotaweb.models import Pattern, Run, Unit
from rotaweb.problems import build_problem
from rotaweb.reports.crews import pattern_facts
from rotaweb.runs import queueing
from rotaweb.views.common import confirm_delete, page, posted, saved, unit_view
from rotaweb.views.fronts import earlier_fronts
from solver.crews.patterns import READY


@unit_view
def index(request: HttpRequest, unit: Unit) -> HttpResponse:
    first_day, days = unit.usual_period()
    roster = build_problem(unit, first_day, 28 if unit.usual_every else days, brief=Brief())
    form = CrewFrontForm(posted(request), unit=unit, roster=roster)
    if form.is_valid():
        seconds, user = form.cleaned_data["seconds"], user_of(request)
        return redirect(
            queueing.start(unit, form.problem, seconds, None, user, form.brief, None, Run.Task.FRONT, form.details)
        )
    facts = [pattern_facts(each, roster) for each in unit.patterns.all()]
    names = {str(each["pattern"]) for each in facts}
    ready = {key: each for key, each in READY.items() if _(each.name) not in names}
    shown = {"facts": facts, "ready": ready, "pay": pay_of(unit), "runs": earlier_fronts(access_of(request), "crews")}
    return page(request, unit, "crews", "crews/index.html", form=form, **shown)


@require_POST
@unit_view
def add(request: HttpRequest, unit: Unit, key: str) -> HttpResponse:
    if key not in READY:
        raise Http404
    if unit.patterns.count() < MOST_PATTERNS:
        add_ready(unit, key)
    else:
        messages.warning(request, _("A unit has room for {most} patterns.").format(most=MOST_PATTERNS))
    return redirect("crews", unit.pk)


@unit_view
def edit(request: HttpRequest, unit: Unit, pk: int | None = None) -> HttpResponse:
    pattern = get_object_or_404(unit.patterns, pk=pk) if pk else Pattern(unit=unit)
    title, form = str(pattern) if pk else _("Your own pattern"), PatternForm(posted(request), pattern=pattern)
    if form.is_valid():
        form.save()
        words = _("{name} is saved. Crews needed to cover its shifts on every day of the week: {count}.")
        messages.success(request, words.format(name=pattern, count=len(pattern.record().offsets)))
        return redirect("crews", unit.pk)
    links = {"back": reverse("crews", args=[unit.pk]), "delete": pk and reverse("pattern-delete", args=[unit.pk, pk])}
    return page(request, unit, "crews", "parts/form_page.html", form=form, title=title, **links)


@unit_view
def delete(request: HttpRequest, unit: Unit, pk: int) -> HttpResponse:
    back, also = reverse("crews", args=[unit.pk]), _("Plans that were made with it stay.")
    return confirm_delete(
        request, unit, "crews", get_object_or_404(unit.patterns, pk=pk), back=back, then=back, also=also
    )


@unit_view
def terms(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = CrewTermsForm(posted(request), unit=unit)
    if form.is_valid():
        form.save()
        return saved(request, _("The mix and pay are saved."))
    return page(request, unit, "crews", "crews/terms.html", form=form)


@unit_view
def people(request: HttpRequest, unit: Unit) -> HttpResponse:
    grid = CrewPeopleGrid(unit, posted(request), request.GET.get("page"))
    if request.method == "POST" and grid.save():
        for each in unit.patterns.all() if "present" in request.POST else ():
            unit.patterns.filter(pk=each.pk).update(is_present=str(each.pk) == request.POST["present"])
        return saved(request, _("The figures are saved."))
    return page(request, unit, "crews", "crews/people.html", grid=grid)


@unit_view
def preferences(request: HttpRequest, unit: Unit) -> HttpResponse:
    pasting = "matrix" in request.POST
    form = PastedPreferencesForm(posted(request) if pasting else None, unit=unit)
    grid = PreferenceGrid(unit, posted(request), request.GET.get("page"))
    if form.is_valid():
        form.save()
        return saved(request, _("The preferences are saved."))
    if request.method == "POST" and not pasting and grid.save():
        return saved(request, _("The preferences are saved."))
    return page(request, unit, "crews", "crews/preferences.html", grid=grid, form=form)
