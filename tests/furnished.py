"""An invented unit with some of everything, made through the pages and with real runs.

`python -m tests.furnished MARK` puts it into an installation, with that mark in every name, and prints its addresses.
"""

import json
import sys
from datetime import date, timedelta
from types import SimpleNamespace

import django
from django.test import Client
from django.urls import reverse

from tests.servers import PASSWORD

NAMES = "Ann", "Bo", "Cy", "Di", "Ed", "Fay", "Gus", "Hal"
ROWS = "ann,morning,,night", "bo,evening,evening,", "cy,night,night,", "di,,morning,morning", "ed,,,evening"
FLEXIBLE = {"job": "general", "shifts": ["evening", "morning"], "max": 150, "min": 50, "shortest_hours": 3}
FLEXIBLE |= {"longest_hours": 6, "step_minutes": 60, "most_hours": 12, "day_cost": 60, "hourly_rate": 20}


def furnish(mark="", first=None):
    from rotaweb.models import Unit, User
    from rotaweb.units import TEMPLATES, set_up

    first = first or date.today() + timedelta(7)
    unit, admin = Unit(name=f"{mark}Invented ward", note=mark), Client(SERVER_NAME="localhost")
    admin.force_login(User.objects.create_superuser("admin", password=PASSWORD))
    set_up(unit, TEMPLATES["three-shifts"], NAMES, [])
    made = SimpleNamespace(unit=unit, admin=admin, first=first, mark=mark, runs={}, plans={})
    made.at = lambda name, *ids: reverse(name, args=[unit.pk, *ids])
    for step in (_people, _methods, _hazards, _plans, _requests):
        step(made)
    return made


def post(made, address, given=None, client=None):
    response = (client or made.admin).post(address, given or {})
    assert response.status_code == 302, response.text[-3000:]


def run(made, name, address, **given):
    from rotaweb.runs.execution import carry_out

    post(made, address, {"first_day": made.first, "days": 3, "seconds": 300} | given)
    carry_out(made.unit.runs.first().pk)
    made.runs[name] = found = made.unit.runs.first()
    assert (found.state, bool(found.best_plan or found.choices)) == ("finished", True), (name, found.summary)
    return found.plan


def _people(made):
    from rotaweb.models import User

    unit, mark = made.unit, made.mark
    for row in (*unit.workers.all(), *unit.jobs.all(), *unit.shifts.all()):
        row.name = mark + row.name
        row.save()
    unit.jobs.create(code="spare", name=f"{mark}Spare", skills=[f"{mark}driver"])
    unit.workers.update(hourly_rate=20, evaluation=5, vo2max=3)
    unit.workers.filter(code="bo").update(hourly_rate=23, preferences={"cy": 9}, curve={"max": "140", "min": "60"})
    made.clients = {}
    for name in ("hr", "planner", "safety", "worker"):
        user, worker = (
            User.objects.create_user(name, password=PASSWORD),
            unit.workers.first() if name == "worker" else None,
        )
        unit.memberships.create(user=user, roles=[] if worker else [name], worker=worker)
        made.clients[name] = Client(SERVER_NAME="localhost")
        made.clients[name].force_login(user)


def _methods(made):
    unit, at = made.unit, made.at
    post(made, at("flexible-terms"), FLEXIBLE)
    days = [day for day, _name in unit.weekdays()]
    post(made, at("flexible-output"), {f"{shift.pk}-{day}": "550" for shift in unit.shifts.all()[:2] for day in days})
    made.plans["flexible"] = run(made, "flexible", at("flexible"), days=2)
    unit.refresh_from_db()
    unit.crew_terms = {"levels": [{"job": "general", "least": 1, "most": 1}], "pay": {}, "neutral_preference": 5}
    unit.save()
    times = "M 07:00-15:00\nE 15:00-23:00\nN 23:00-07:00"
    post(made, at("pattern-new"), {"name": f"{made.mark}Own", "cycle": "MMEENN--", "times": times})
    run(made, "crews", at("crews"), patterns=unit.patterns.get().pk, goals=["cost", "evaluation"])
    post(made, point(made.runs["crews"]), {"first_day": made.first + timedelta(60), "cycles": 1})
    made.plans["crews"] = unit.plans.first()


def point(run):
    return f"{reverse('run-point', args=[run.unit_id, run.pk])}?key={next(iter(run.choices))}"


def _hazards(made):
    unit, mark = made.unit, made.mark
    kinds = {
        "lifting": ({"kind": "score", "method": "lifting"}, 3),
        "energy": ({"kind": "energy"}, 250),
        "noise": ({"kind": "noise", "standard": "niosh"}, 78),
    }
    for code, (definition, value) in kinds.items():
        hazard = unit.hazards.create(code=code, name=mark + code.title(), definition=definition)
        for job in unit.jobs.all():
            hazard.measurements.create(job=job, value=value, source=mark)
    lifting = unit.hazards.first()
    for code, value in {"ann": 70, "bo": 2}.items():
        unit.workers.get(code=code).starting_loads.create(hazard=lifting, value=value)
    unit.goals.create(kind="worst_load", hazard=lifting, position=2)
    unit.goals.create(kind="cost", position=3)
    unit.rules.create(definition={"kind": "rest", "hours": 11})
    unit.rules.create(definition={"kind": "dose", "hazard": "lifting", "limit": 200, "per": "plan"})
    unit.demand.create(job=unit.jobs.first(), shift=unit.shifts.first(), date=made.first + timedelta(99), least=1)


def _plans(made):
    from django.core.files.uploadedfile import SimpleUploadedFile

    unit, at = made.unit, made.at
    rows = [
        ",".join(f"{cell}/general" if cell and place else cell for place, cell in enumerate(row.split(",")))
        for row in ROWS
    ]
    file = SimpleUploadedFile("ward.csv", "\n".join(["worker,day,day,day", *rows]).encode())
    given = {"name": f"{made.mark}Manual", "first_day": made.first, "days": 3, "file": file}
    post(made, f"{at('plan-new')}?make=roster", given)
    made.plans["published"] = manual = unit.plans.first()
    from rotaweb.editing.live import live
    from rotaweb.editing.versions import publish

    publish(manual, live(manual), None, made.mark)
    made.plans["rotation"] = run(made, "rotation", f"{at('unit')}?make=shift", shift="morning", periods="2")
    unit.shifts.update(periods=[])
    made.plans["roster"] = run(made, "roster", f"{at('unit')}?make=roster")
    run(made, "costed", at("trade-offs"), goals=["cost", "penalty"])
    run(made, "front", at("trade-offs"), goals=["workers", "penalty"])
    working = made.plans["roster"].assignments.filter(day=made.first).first().worker.code
    run(
        made,
        "repair",
        at("plan-repair", made.plans["roster"].pk),
        worker=working,
        now=f"{made.first - timedelta(1)}T00:00",
    )
    unit.rules.filter(definition__wish="absent").update(enabled=False)


def _requests(made):
    unit, at, ann = made.unit, made.at, made.clients["worker"]
    post(made, at("mine-ask"), {"kind": "leave", "first_day": made.first, "note": made.mark}, ann)
    made.swap = f"{at('mine-swap', made.plans['published'].pk)}?day={made.first}"
    post(made, f"{made.swap}&colleague={unit.workers.get(code='hal').pk}", {"note": made.mark}, ann)
    post(made, at("mine-calendar"), client=ann)
    post(made, at("workers-archive", unit.workers.create(code="ivy", name=f"{made.mark}Ivy").pk))
    post(
        made,
        reverse("unit-from-roster"),
        {"text": f"Name,2027-03-01,2027-03-02,2027-03-03\n{made.mark}Ann,M,M,N\nBo,N,N,M"},
    )


if __name__ == "__main__":
    django.setup()
    from tests.routes import addresses

    print(json.dumps(sorted(set(addresses(furnish(sys.argv[1]))))))
