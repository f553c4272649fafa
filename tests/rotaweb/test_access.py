"""Every route as each kind of visitor, and what each role can learn of the figures that are not for it."""

import re
from contextlib import contextmanager
from html import unescape
from io import BytesIO

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve
from openpyxl import load_workbook

from rotaweb.models import StartingLoad, Token, Unit, User
from rotaweb.runs.execution import carry_out
from rotaweb.trail.snapshots import Snapshot
from tests.furnished import furnish
from tests.routes import SECRETS, addresses, api_calls, only_read

LETTERS = {"hr": "H", "planner": "P", "safety": "S", "worker": "W", "other": "O", "nobody": "N", "admin": "A"}


@pytest.fixture
def made(db):
    made = furnish()
    Unit.objects.create(name="Other").memberships.create(
        user=User.objects.create_user("other"), roles=["hr", "planner", "safety"]
    )
    User.objects.create_user("nobody")
    for name in LETTERS:
        User.objects.get(username=name).tokens.create(name="test", digest=Token.digest_of(name))
    return made


def visitor(name):
    client = Client(headers={"Authorization": f"Bearer {name}"})
    if name:
        client.force_login(User.objects.get(username=name))
    return client


@contextmanager
def undone(client):
    cookies = client.cookies.output(header="", sep=";")
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
    client.cookies.clear()
    client.cookies.load(cookies)


def route_names(patterns, prefix=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from route_names(each.url_patterns, f"{each.namespace}:" if each.namespace else prefix)
        else:
            yield f"{prefix}{each.name}"


def is_refusal(response, address):
    """Another's upload is as good as gone."""
    place = response.headers.get("Location", "")
    sent_away = place.startswith("/login/?") or (address.startswith("/imports/") and place == "/")
    return response.status_code in (401, 403, 404) or sent_away


def test_every_route_is_known_and_opens_for_its_own_roles_alone(made):
    calls = [(name, method, *rest) for name, *rest in addresses(made) for method in ("get", "post")]
    calls += [(f"api:{name}", *rest) for name, *rest in api_calls(made)]
    assert {each[0] for each in calls} | SECRETS == set(route_names(get_resolver().url_patterns))
    wrong, links, opened, unposted = [], set(), set(), only_read(made)
    for name, letter in (*LETTERS.items(), ("", "X")):
        client, before, posted = visitor(name), Snapshot(made.unit.pk), set()
        for route, method, address, who in calls:
            opens = letter in who or (letter == "A" and who != "W")
            if opens and (method == "get" or (letter, address) not in unposted):
                # Every refusal is tried. Of what opens, those that would show nothing new are passed over.
                if (letter == "A" and who) or (method != "get" and (route, who) in posted):
                    continue
                posted |= {(route, who)} if method != "get" else set()
                opened.add((name, address))
                with undone(client):
                    response = getattr(client, method)(address, **body(route, method))
                right = not is_refusal(response, address)
                if method == "get" and "html" in response["Content-Type"]:
                    links |= {
                        (name, route, unescape(each)) for each in re.findall(r'<a [^>]*href="(/[^"#]*)', response.text)
                    }
            else:
                response = getattr(client, method)(address, **body(route, method))
                right = is_refusal(response, address) or response.status_code == 405
                right &= letter not in "ONX" or not (
                    response.status_code == 403 and f"/units/{made.unit.pk}" in address
                )
            wrong += [(name, method, address, response.status_code)] * (not right)
        assert not list(Snapshot(made.unit.pk).since(before)), name
    assert wrong == []
    tried = {
        (name, resolve(link.partition("?")[0]).view_name, route): link
        for name, route, link in sorted(links)
        if name not in ("admin", "") and (name, link) not in opened
    }
    clients, unique = (
        {name: visitor(name) for name in LETTERS},
        {(name, link): route for (name, _to, route), link in tried.items()},
    )
    assert not [(key, route) for key, route in unique.items() if clients[key[0]].get(key[1]).status_code >= 400], (
        "dead links"
    )


def body(route, method):
    if method == "get" or not route.startswith("api:"):
        return {}
    return {"data": {"stints": []} if route == "api:judge_plan" else {}, "content_type": "application/json"}


def contents(response):
    if "spreadsheet" in response["Content-Type"]:
        return str([list(sheet.values) for sheet in load_workbook(BytesIO(response.content))])
    # Without form tokens, the editor's stamps and a repair's time of day.
    return re.sub(r'\b(?:[a-zA-Z0-9]{64}|[0-9a-f]{24})\b|name="now" value="[^"]*"', "", response.text)


def test_no_page_file_or_answer_of_a_role_depends_on_figures_that_are_not_for_it(made):
    workers, loads = made.unit.workers, StartingLoad.objects.exclude(worker__code="ann")  # Ann's is the worst load
    pages = [(address, who) for _name, address, who in addresses(made)]
    pages += [(address, who) for _name, method, address, who in api_calls(made) if method == "get"]
    # So that there are breaches to tell of, and every proof is outdated already.
    workers.filter(code="cy").update(vo2max=2)
    made.unit.rules.create(
        definition={"kind": "dose", "hazard": "lifting", "limit": 4, "per": "plan", "who": {"workers": ["bo"]}}
    )
    changes = {
        "pay": ("H", lambda: workers.filter(code="bo").update(hourly_rate=31)),
        "extra pay": ("H", lambda: made.unit.shifts.update(premium_percent=37)),
        "evaluation": ("H", lambda: workers.filter(code="bo").update(evaluation=8)),
        "preferences": ("H", lambda: workers.filter(code="bo").update(preferences={"cy": 2})),
        "VO2max": (
            "S",
            lambda: [workers.filter(code=id).update(vo2max=value) for id, value in {"bo": 3.5, "cy": 2.2}.items()],
        ),
        "starting load": ("S", lambda: loads.update(value=3)),
    }
    for name in ("hr", "planner", "safety", "worker"):
        client, letter = visitor(name), LETTERS[name]

        def look(client=client, letter=letter):
            with undone(client):
                return {
                    address: contents(client.get(address))
                    for address, who in pages
                    if letter in who and "trail" not in address
                }

        before = look()
        with undone(client):
            for whose, change in changes.values():
                if whose != letter:
                    change()
            assert [address for address, text in look().items() if text != before[address]] == [], name
        for sort, (whose, change) in changes.items():
            with undone(client):
                change()
                own = [address for address in before if re.search("workers/|people|preferences|shifts/", address)]
                assert any(contents(client.get(each)) != before[each] for each in own) == (whose == letter), (
                    name,
                    sort,
                )


def test_a_form_or_a_table_cannot_change_what_its_sender_may_not_see(member, unit, at):
    lifting, ann = unit.hazards.create(code="lifting", name="Lifting"), unit.workers.first()
    unit.workers.update(hourly_rate=20, vo2max=3)
    ann.starting_loads.create(hazard=lifting, value=4)
    given = {"name": "Anne", "contract_hours": 30, "active": "on", "hourly_rate": 99, "vo2max": 5}
    nora = member("nora", "planner")
    nora.post(at("workers-edit", ann.pk), given)
    page = nora.post(at("table", "workers"), {"text": "Name,Hourly rate,VO2max\nAnne,99,5"}, follow=True).text
    assert "“Hourly rate” is not one of this table’s, or not for your roles" in page
    figures = unit.workers.filter(pk=ann.pk).values_list("name", "hourly_rate", "vo2max", "starting_loads__value")
    assert figures.get() == ("Anne", 20, 3, 4)
    member("sam", "safety").post(at("workers-edit", ann.pk), given | {"name": "Other", f"load_{lifting.pk}": 1})
    assert figures.get() == ("Anne", 20, 5, 1)


def test_another_units_rows_cannot_be_reached_through_ones_own(member, unit, at, upload):
    plan, other = upload("ann,morning"), Unit.objects.create(name="Other")
    client = member("nora")
    other.memberships.create(user=User.objects.get(username="nora"), roles=["hr", "planner", "safety"])
    for name, pk in {
        "plan": plan.pk,
        "workers-edit": unit.workers.first().pk,
        "member": unit.memberships.get().pk,
    }.items():
        assert client.get(at(name, pk).replace(f"/units/{unit.pk}/", f"/units/{other.pk}/")).status_code == 404


def test_a_reason_keeps_its_figures_from_those_who_may_not_know_a_personal_limit(member, unit, at):
    energy = unit.hazards.create(code="energy", name="Energy", definition={"kind": "energy"})
    energy.measurements.create(job=unit.jobs.get(), value=396)
    unit.workers.update(vo2max=2)
    nora, both = member("nora", "planner"), member("sam", "planner", "safety")
    nora.post(at("unit"), {"first_day": "2027-03-01", "days": 1, "seconds": 300})
    carry_out(unit.runs.get().pk)
    hidden, whole = (each.get(unit.runs.get().get_absolute_url()).context["reasons"][0] for each in (nora, both))
    assert ("198" in whole, "is not safe" in hidden, re.search(r"\d", hidden)) == (True, True, None)
