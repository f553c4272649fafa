from datetime import timedelta

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from rotaweb.access import units_of
from rotaweb.forms.briefs import KINDS, kind_of
from rotaweb.forms.goals import GoalsForm
from rotaweb.forms.surveys import SurveyForm
from rotaweb.forms.units import NewUnitForm, SettingsForm
from rotaweb.models import Unit
from rotaweb.reports.progress import headline
from rotaweb.runs import queueing
from rotaweb.surveys import set_up_survey
from rotaweb.units import TEMPLATES, set_up
from rotaweb.views.common import confirm_delete, page, posted, unit_view, user_of, whole_number
from solver.presets import PRESETS

SURVEY_SECONDS = 10


def index(request: HttpRequest) -> HttpResponse:
    return render(request, "units/index.html", {"units": units_of(user_of(request))})


def new(request: HttpRequest) -> HttpResponse:
    form = NewUnitForm(posted(request))
    if form.is_valid():
        given = form.cleaned_data
        set_up(form.instance, TEMPLATES[given["template"]], given["names"], given["presets"])
        return redirect(form.instance)
    cards = {
        "template_cards": zip(form["template"], (each.summary for each in TEMPLATES.values()), strict=True),
        "preset_cards": zip(form["presets"], (_(each.summary) for each in PRESETS.values()), strict=True),
    }
    return render(request, "units/new.html", {"form": form, **cards})


def from_survey(request: HttpRequest) -> HttpResponse:
    form = SurveyForm(posted(request))
    if form.is_valid():
        given = form.cleaned_data
        unit = Unit(name=given["name"], time_zone=given["time_zone"])
        problem, brief = set_up_survey(unit, form.shift, form.hazards, given["jobs"], given["team"], given["use_upper"])
        return redirect(queueing.start(unit, problem, SURVEY_SECONDS, user=user_of(request), brief=brief))
    return render(request, "units/survey.html", {"form": form})


@unit_view
def overview(request: HttpRequest, unit: Unit) -> HttpResponse:
    kind = kind_of(unit, request.GET.get("make"))
    form = KINDS[kind][0](posted(request), unit=unit)
    form.follow(whole_number(request, "after"))
    if form.is_valid():
        return redirect(
            queueing.start(
                unit, form.problem, form.cleaned_data["seconds"], form.previous, user_of(request), form.brief
            )
        )
    steps = [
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
    runs = [(run, headline(run)) for run in unit.runs.for_lists()[:5]]
    return page(
        request,
        unit,
        "overview",
        "units/overview.html",
        form=form,
        steps=steps,
        plans=unit.plans.all()[:5],
        runs=runs,
        kind=kind,
        method=unit.usual_method * (not request.GET and request.method == "GET"),
        kinds={key: title for key, (_form, title) in KINDS.items()},
        rotating=unit.shifts.exclude(periods=[]).exists(),
    )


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
    also = _("All its workers, rules, measurements and plans go with it.")
    return confirm_delete(
        request, unit, "settings", unit, back=unit.get_absolute_url(), then=reverse("units"), also=also
    )
