import re

import pytest
from django.test import Client
from django.urls import reverse

from rotaweb.api.routes import api
from rotaweb.models import Token, Unit, User
from rotaweb.runs.execution import carry_out
from tests.solver.small import small_problem

WARD = small_problem(
    2, "AB", name="Ward", demand=[{"job": "ward", "shift": "M", "least": 1}], rules=[{"kind": "run", "longest": 1}]
).to_data()


@pytest.fixture
def call(planner):
    secret = planner.post(reverse("tokens"), {"name": "Payroll"}).context["secret"]
    client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})

    def call(method, path, body=None):
        response = getattr(client, method)(f"/api/v1{path}", body, content_type="application/json")
        return response.status_code, response.json()

    return call


def test_put_a_unit_run_it_and_judge_its_plan(call):
    status, unit = call("post", "/units", WARD)
    assert (status, call("post", "/units", WARD), call("get", "/units")) == (201, (200, unit), (200, [unit]))
    at = f"/units/{unit['id']}"
    status, run = call("post", f"{at}/runs", {"seconds": 300})
    assert (status, run["state"], call("post", f"{at}/runs", {})[0], call("put", at, WARD)[0]) == (
        202,
        "queued",
        409,
        422,
    )
    carry_out(run["id"])
    run = call("get", f"{at}/runs/{run['id']}")[1]
    plan = call("get", f"{at}/plans/{run['plan']}")[1]
    assert (run["status"], plan["verdict"]["valid"], len(plan["stints"])) == ("optimal", True, 2)
    verdict = call("post", f"{at}/judge", {"stints": [each | {"worker": "A"} for each in plan["stints"]]})[1]
    assert (verdict["valid"], verdict["broken"][0]["rule"]) == (False, "At most 1 working day in a row")

    assert call("put", at, WARD | {"workers": [{"id": "A", "name": "Ann"}, {"id": "C"}]})[0] == 200
    assert list(Unit.objects.get().workers.values_list("name", "active")) == [("Ann", True), ("B", False), ("C", True)]
    assert call("get", f"{at}/plans/{run['plan']}")[1]["stints"] == plan["stints"]
    assert call("get", at)[1]["unit"]["plans"][0]["name"] == call("get", f"{at}/plans")[1][0]["name"]
    run = call("post", f"{at}/runs", {})[1]
    assert call("post", f"{at}/runs/{run['id']}/stop")[1]["state"] == "finished"


def test_bad_input_names_its_field(call):
    at = f"/units/{call('post', '/units', WARD)[1]['id']}"
    stint = {"worker": "Z", "job": "ward", "shift": "M", "start": "2027-03-01T07:00", "end": "2027-03-01T15:00"}
    for path, body, status, words in (
        ("/units", WARD | {"jobs": []}, 422, "demand[0].job"),
        ("/units", "[" * 100_000, 422, "nested too deeply"),
        (f"{at}/runs", {"days": 0}, 422, "days"),
        (f"{at}/runs", {"previous": 7}, 422, "previous"),
        (f"{at}/runs", "{", 400, "Cannot parse"),
        (f"{at}/judge", {"stints": [stint]}, 422, "stints[0].worker: there is no worker “Z”"),
        (f"/units/{10**30}/runs", {}, 404, "no such"),
    ):
        found = call("post", path, body)
        assert (found[0], words in found[1]["faults"][0]) == (status, True), found


def test_every_route_needs_a_live_token_and_a_login_is_none(call, planner):
    routes = [
        (method, re.sub(r"{\w+}", "1", path))
        for path, own in api.get_openapi_schema()["paths"].items()
        for method in own
    ]
    assert len(routes) == 10
    assert {getattr(planner, method)(path).status_code for method, path in routes} == {401}
    assert (planner.get("/api/v1/docs").status_code, Client().get("/api/v1/docs").status_code) == (200, 302)
    User.objects.update(is_active=False)
    assert call("get", "/units")[0] == 401
    User.objects.update(is_active=True)
    planner.post(reverse("tokens"), {"revoke": Token.objects.get().pk})
    assert call("get", "/units")[0] == 401
