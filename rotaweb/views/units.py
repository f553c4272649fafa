from datetime import timedelta

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from rotaweb import members
from rotaweb.access.request import access_of, check_may_add_units, user_of
from rotaweb.access.roles import may_add_units, own_pages, units_of
from rotaweb.forms.briefs import KINDS, kind_of, kinds_for
from rotaweb.forms.goals import GoalsForm
from rotaweb.forms.surveys import SurveyForm
from rotaweb.forms.units import NewUnitForm, SettingsForm
from rotaweb.models import Unit
from rotaweb.runs import queueing
from rotaweb.surveys import set_up_survey
from rotaweb.units import TEMPLATES, set_up
from rotaweb.views.common import confirm_delete, page, posted, unit_view, whole_number
from rotaweb.views.runs import latest_runs
from solver.presets import PRESETS

SURVEY_SECONDS = 10


def index(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    units, own = list(units_of(user)), list(own_pages(user))
    if len(own) == 1 and not units:
        return redirect("mine", own[0].unit_id)
    return render(request, "units/index.html", {"units": units, "own": own, "may_add": may_add_units(user)})


def new(request: HttpRequest) -> HttpResponse:
    check_may_add_units(request)
    form = NewUnitForm(posted(request))
    if form.is_valid():
        given = form.cleaned_data
        with transaction.atomic():
            set_up(form.instance, TEMPLATES[given["template"]], given["names"], given["presets"])
            members.found(form.instance, user_of(request))
        return redirect(form.instance)
    cards = {
        "template_cards": zip(form["template"], (each.summary for each in TEMPLATES.values()), strict=True),
        "preset_cards": zip(form["presets"], (_(each.summary) for each in PRESETS.values()), strict=True),
    }
    return render(request, "units/new.html", {"form": form, **cards})


def from_survey(request: HttpRequest) -> HttpResponse:
    check_may_add_units(request)
    form = SurveyForm(posted(request))
    if form.is_valid():
        given = form.cleaned_data
        unit = Unit(name=given["name"], time_zone=given["time_zone"])
        problem, brief = set_up_survey(unit, form.shift, form.hazards, given["jobs"], given["team"], given["use_upper"])
        members.found(unit, user_of(request))
        try:
            return redirect(queueing.start(unit, problem, SURVEY_SECONDS, user=user_of(request), brief=brief))
        except queueing.BusyError as error:
            messages.warning(request, str(error))
            return redirect(unit)
    return render(request, "units/survey.html", {"form": form})


@unit_view
def overview(request: HttpRequest, unit: Unit) -> HttpResponse:
    access = access_of(request)
    kinds, kind, form = kinds_for(access), "", None
    if kinds or request.method == "POST":
        kind = kind_of(unit, request.GET.get("make"), kinds)
        form = KINDS[kind][0](posted(request), unit=unit)
        form.follow(whole_number(request, "after"))
        if form.is_valid():
            seconds = form.cleaned_data["seconds"]
            return redirect(queueing.start(unit, form.problem, seconds, form.previous, access.user, form.brief))
    return page(
        request,
        unit,
        "overview",
        "units/overview.html",
        form=form,
        steps=[each for each in _steps(unit) if each[0] in access],
        plans=unit.plans.all()[:5],
        runs=latest_runs(access, 5),
        kind=kind,
        method=unit.usual_method * (not request.GET and request.method == "GET" and "crews" in access),
        kinds=kinds,
        rotating=unit.shifts.exclude(periods=[]).exists(),
    )


def _steps(unit: Unit) -> list[tuple[str, str, int, str, bool]]:
    """Each has a page, a name, a count, what to do if that is nought, and whether a plan needs it."""
    return [
        ("workers", _("Workers"), unit.workers.filter(active=True).count(), _("Add the people to plan for"), True),
        ("jobs", _("Jobs"), unit.jobs.count(), _("Add what they do"), True),
        ("shifts", _("Shifts"), unit.shifts.count(), _("Add when they work"), True),
        (
            "demand",
            _("Posts in demand"),
            len(set(unit.demand.values_list("job", "shift"))),
            _("Say how many are needed"),
            not unit.usual_method,
        ),
        ("hazards", _("Hazards"), unit.hazards.count(), _("Add one to plan by load"), False),
        (
            "rules",
            _("Rules"),
            unit.rules.filter(enabled=True).exclude(definition__kind="request").count(),
            _("Add limits on hours and rest"),
            False,
        ),
    ]


@unit_view
def settings(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = SettingsForm(posted(request), instance=Unit.objects.get(pk=unit.pk))
    if form.is_valid():
        form.save()
        messages.success(request, _("The settings are saved."))
        return redirect("settings", unit.pk)
    holidays = unit.holidays(unit.today(), unit.today() + timedelta(365))
    return page(request, unit, "settings", "units/settings.html", form=form, holidays=holidays)


@unit_view
def goals(request: HttpRequest, unit: Unit) -> HttpResponse:
    form = GoalsForm(posted(request), unit=unit)
    if form.is_valid():
        form.save()
        messages.success(request, _("The goals are saved."))
        return redirect("goals", unit.pk)
    return page(request, unit, "goals", "units/goals.html", form=form)


@unit_view
def delete(request: HttpRequest, unit: Unit) -> HttpResponse:
    also = _("All its workers, rules, measurements and plans go with it. Accounts in no other unit are deactivated.")
    for member in unit.memberships.select_related("user") if request.method == "POST" else ():
        members.remove(member, user_of(request))
    return confirm_delete(
        request, unit, "settings", unit, back=unit.get_absolute_url(), then=reverse("units"), also=also
    )
