from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, include, path
from django.views.i18n import JavaScriptCatalog

from rotaweb.views import accounts, editor, grids, hazards, plans, prints, records, reruns, rules, runs, units, versions


def _editing(sort: str) -> list[URLPattern]:
    return [
        path(f"{sort}/new/", records.edit, {"sort": sort}, name=f"{sort}-new"),
        path(f"{sort}/<int:pk>/", records.edit, {"sort": sort}, name=f"{sort}-edit"),
        path(f"{sort}/<int:pk>/delete/", records.delete, {"sort": sort}, name=f"{sort}-delete"),
    ]


_within_a_unit = [
    path("", units.overview, name="unit"),
    path("settings/", units.settings, name="settings"),
    path("goals/", units.goals, name="goals"),
    path("problem.json", units.problem_file, name="problem-file"),
    path("delete/", units.delete, name="unit-delete"),
    *(path(f"{sort}/", records.index, {"sort": sort}, name=sort) for sort in ("workers", "jobs", "shifts", "hazards")),
    *(route for sort in records.SORTS for route in _editing(sort)),
    path("workers/paste/", records.paste_workers, name="workers-paste"),
    path("demand/", grids.demand, name="demand"),
    path("workers/abilities/", records.abilities, name="abilities"),
    path("hazards/<int:pk>/measurements/", hazards.measurements, name="measurements"),
    path("hazards/<int:pk>/personal/", hazards.personal, name="personal"),
    path("hazards/<int:pk>/nordic/", hazards.nordic, name="nordic"),
    path("hazards/<int:pk>/assess/<int:job>/", hazards.assess, name="assess"),
    *(path(f"{section}/", rules.index, {"section": section}, name=section) for section in ("rules", "requests")),
    path("rules/new/", rules.catalogue, name="rule-catalogue"),
    path("rules/new/<slug:kind>/<slug:key>/", rules.new, name="rule-new"),
    path("rules/presets/<slug:key>/", rules.add_preset, name="rule-preset"),
    path("rules/<int:pk>/", rules.edit, name="rule-edit"),
    path("rules/<int:pk>/switch/", rules.switch, name="rule-switch"),
    path("rules/<int:pk>/delete/", rules.delete, name="rule-delete"),
    path("plans/", plans.index, name="plans"),
    path("plans/new/", plans.new, name="plan-new"),
    path("plans/<int:pk>/", plans.show, name="plan"),
    path("plans/<int:pk>/edit/", editor.edit, name="plan-edit"),
    path("plans/<int:pk>/cells/", editor.cells, name="plan-cells"),
    path("plans/<int:pk>/why/", editor.why, name="plan-why"),
    path("plans/<int:pk>/optimise/", reruns.optimise, name="plan-optimise"),
    path("plans/<int:pk>/repair/", reruns.repair, name="plan-repair"),
    path("plans/<int:pk>/history/", versions.history, name="plan-history"),
    path("plans/<int:pk>/changes/", versions.changes, name="plan-changes"),
    path("plans/<int:pk>/publish/", versions.publish, name="plan-publish"),
    path("plans/<int:pk>/details/", plans.details, name="plan-details"),
    path("plans/<int:pk>/copy/", versions.copy, name="plan-copy"),
    path("plans/<int:pk>/plan.csv", plans.download, name="plan-download"),
    path("plans/<int:pk>/wall-chart/", prints.wall_chart, name="wall-chart"),
    path("plans/<int:pk>/cards/", prints.cards, name="cards"),
    path("plans/<int:pk>/report/", prints.report, name="report"),
    path("plans/<int:pk>/delete/", plans.delete, name="plan-delete"),
    path("compare/", plans.compare, name="compare"),
    path("runs/", runs.index, name="runs"),
    path("runs/<int:pk>/", runs.show, name="run"),
    path("runs/<int:pk>/decide/", reruns.decide, name="run-decide"),
    path("runs/<int:pk>/leave-open/", runs.leave_open, name="run-leave-open"),
    path("runs/<int:pk>/stop/", runs.stop, name="run-stop"),
    path("runs/<int:pk>/keep/<int:workers>/", runs.keep, name="run-keep"),
    path("runs/<int:pk>/delete/", runs.delete, name="run-delete"),
]

urlpatterns = [
    path("", units.index, name="units"),
    path("words.js", JavaScriptCatalog.as_view(packages=["rotaweb"]), name="words"),
    path("healthz", accounts.health, name="health"),
    path("welcome/<str:token>/", accounts.make_first_account, name="first-account"),
    path("login/", accounts.log_in, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", accounts.ChangePassword.as_view(), name="password"),
    path("units/new/", units.new, name="unit-new"),
    path("units/upload/", units.from_file, name="unit-upload"),
    path("units/survey/", units.from_survey, name="unit-survey"),
    path("units/<int:unit_id>/", include(_within_a_unit)),
]
