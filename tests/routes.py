"""Every route, with addresses in a furnished unit and who may open them. It is written apart from the product's list.

H, P, S and W are the unit's HR admin, planner, safety engineer and worker. O has every role in another unit, N has an
account and no unit, and X is not logged in. The administrator may open all but the worker's own pages.
"""

from django.urls import reverse

from rotaweb import members
from rotaweb.models import Feed, Measurement, Upload, User
from tests.furnished import point

STAFF, ACCOUNTS, ANYONE = "HPS", "HPSWON", "HPSWONX"
CHANGE = {"roster": "P", "published": "P", "rotation": "PS", "crews": "HP", "flexible": "HP"}
FOLLOW = {"roster": "P", "rotation": "PS", "repair": "P", "front": "P", "costed": "H", "crews": "H", "flexible": "H"}
TABLES = {"workers": "HP", "skills": STAFF, "demand": "PS", "measurements": "S", "requests": "HP", "preferences": "H"}
TABLES |= {"nordic": "S", "dass": "S"}
PLAIN = {
    STAFF: "unit plans compare runs files workers jobs shifts jobs-new shifts-new abilities",
    "HP": "workers-new workers-paste requests feeds settings trail",
    "PS": "plan-new demand dates-new rules rule-catalogue goals",
    "P": "roster-upload trade-offs asks",
    "S": "hazards hazards-new measurements-new",
    "H": "members member-new members-invite crews crew-terms crew-people preferences pattern-new flexible "
    "flexible-terms flexible-output flexible-offers flexible-curves",
    "W": "mine mine-calendar mine-ask",
    "": "problem-file unit-json unit-xlsx unit-delete",
}
OUTSIDE = {
    ANYONE: "health icon login",
    ACCOUNTS: "units words logout password tokens api:openapi-view api:openapi-json",
    "HPSO": "unit-new unit-upload unit-from-roster unit-survey",
    "": "accounts",
}
SECRETS = {"first-account", "api:api-root"}  # they answer nobody here, and tests of their own open them


def addresses(made):
    """Each is a route's name, an address and the letters of those who may open it."""
    yield from ((name, made.at(name), who) for who, names in PLAIN.items() for name in names.split())
    yield from ((name, reverse(name), who) for who, names in OUTSIDE.items() for name in names.split())
    for names, ids, who in _with_ids(made):
        yield from ((name, made.at(name, *ids), who) for name in names.split())
    for name in ("front", "costed", "crews"):
        yield "run-point", point(made.runs[name]), FOLLOW[name]
    for name, plan in made.plans.items():
        first = plan.assignments.order_by("day", "worker", "period").first()
        slot = f"{first.day}/{first.shift.code}/{first.period}" if plan.brief.every else first.day
        yield "plan-why", f"{made.at('plan-why', plan.pk)}?worker={first.worker.code}&slot={slot}", CHANGE[name]
        yield "compare", f"{made.at('compare')}?right={plan.pk}", STAFF
    yield "mine-swap", made.swap, "W"
    yield "mine-swap", f"{made.swap}&colleague={made.unit.workers.get(code='hal').pk}", "W"
    yield "feed", reverse("feed", args=[Feed.objects.get().secret]), ANYONE
    yield "account", reverse("account", args=[User.objects.get(username="planner").pk]), "H"
    yield "join", members.new_link(User.objects.get(username="safety"), None), ANYONE
    for name in ("roster-preview", "roster-match"):
        yield name, reverse(name, args=[Upload.objects.get().pk]), ""


def only_read(made):
    """An HR admin sees these pages, and may not make a roster on them."""
    return {("H", made.at("unit")), ("H", point(made.runs["costed"]))}


def _with_ids(made):
    unit = made.unit
    hazard, worker = unit.hazards.first().pk, unit.workers.get(code="bo").pk
    yield "workers-edit", [worker], STAFF
    yield "workers-delete workers-archive", [worker], "H"
    yield "jobs-edit jobs-delete", [unit.jobs.first().pk], STAFF
    yield "shifts-edit shifts-delete", [unit.shifts.first().pk], STAFF
    yield "dates-edit dates-delete", [unit.demand.exclude(date=None).get().pk], "PS"
    yield "hazards-edit hazards-delete measurements personal nordic", [hazard], "S"
    yield "measurements-edit measurements-delete", [Measurement.objects.first().pk], "S"
    yield "assess", [hazard, unit.jobs.first().pk], "S"
    yield "rule-edit rule-switch rule-delete", [unit.rules.first().pk], "PS"
    yield "rule-edit rule-switch rule-delete", [unit.rules.get(definition__wish="absent").pk], "HP"
    yield "rule-new", ["request", "leave"], "HP"
    yield "rule-new", ["dose", "limit"], "PS"
    yield "rule-preset", ["eu"], "PS"
    yield "pattern-edit pattern-delete", [unit.patterns.get().pk], "H"
    yield "pattern-ready", ["dupont"], "H"
    yield "member", [unit.memberships.get(user__username="planner").pk], "H"
    yield "ask-decide", [unit.asks.first().pk], "P"
    yield "mine-answer", [unit.asks.first().pk], "W"
    yield "plan-lengths", [made.plans["flexible"].pk], "HP"
    yield "run-decide", [made.runs["repair"].pk], "P"
    yield "run-leave-open", [made.runs["roster"].pk], "P"
    yield "run-keep", [made.runs["rotation"].pk, made.runs["rotation"].summary["head_counts"][0]["workers"]], "PS"
    for key, who in TABLES.items():
        yield "table table-template", [key], who
    for name, plan in made.plans.items():
        yield "plan plan-history plan-changes plan-download plan-xlsx plan-csv report", [plan.pk], STAFF
        yield "wall-chart cards" if plan.brief.every else "plan-print", [plan.pk], STAFF
        changing = "plan-edit plan-cells plan-optimise plan-repair plan-publish plan-details plan-copy plan-delete"
        yield changing, [plan.pk], CHANGE[name]
    for name, run in made.runs.items():
        yield "run run-stop run-delete", [run.pk], FOLLOW[name]


def api_calls(made):
    """Each is a route's name, a method, an address and who may call it."""
    unit = f"/api/v1/units/{made.unit.pk}"
    yield "list_units", "get", "/api/v1/units", ACCOUNTS
    yield "add_unit", "post", "/api/v1/units", "HPSO"
    yield "get_unit", "get", unit, ""
    yield "put_unit", "put", unit, ""
    yield "start_run", "post", f"{unit}/runs", "P"
    yield "judge_plan", "post", f"{unit}/judge", "P"
    yield "list_plans", "get", f"{unit}/plans", STAFF
    for plan in made.plans.values():
        yield "get_plan", "get", f"{unit}/plans/{plan.pk}", STAFF
    for name, run in made.runs.items():
        yield "follow_run", "get", f"{unit}/runs/{run.pk}", FOLLOW[name]
        yield "stop_run", "post", f"{unit}/runs/{run.pk}/stop", FOLLOW[name]
