"""The audit trail."""

from django.core.files.uploadedfile import SimpleUploadedFile

from rotaweb.models import Event

ANN = {"name": "Ann", "contract_hours": 40, "active": "on"}


def test_a_change_is_told_with_its_author_and_a_refused_one_is_not(member, unit, at):
    hr, address = member("hr", "hr"), at("workers-edit", unit.workers.first().pk)
    for given in (ANN, ANN | {"contract_hours": "-4"}, ANN | {"contract_hours": 30, "hourly_rate": "73.19"}):
        hr.post(address, given)
    assert [(str(each.user), each.text) for each in unit.events.all()] == [
        ("hr", "Changed the worker “Ann”: contract hours a week 40 → 30; hourly rate")
    ]
    assert [len(hr.get(at("trail"), {"find": each}).context["events"]) for each in ("ann", "hr", "Bo")] == [1, 1, 0]


def test_rules_roles_and_tables_are_all_in_it(planner, member, unit, at):
    member("nora", "planner")
    planner.post(at("member", unit.memberships.get().pk), {"roles": ["planner", "safety"]})
    rule = unit.rules.create(definition={"kind": "run", "longest": 5})
    planner.post(at("rule-switch", rule.pk), {"enabled": "no"})
    planner.post(at("rule-delete", rule.pk))
    planner.post(at("table", "workers"), {"file": SimpleUploadedFile("w.csv", b"Name,VO2max\nBo,3.41\nFay,2.87")})
    planner.get(at("unit-json"))
    assert [line for each in unit.events.order_by("pk") for line in each.lines] == [
        "Changed the access of “nora”: roles Planner → Planner, Safety engineer",
        "Changed the rule “At most 5 working days in a row (must)”: switched on yes → no",
        "Removed the rule “At most 5 working days in a row (must)”",
        "Changed the worker “Bo”: VO2max, in litres a minute",
        "Added the worker “Fay”: contract hours a week 40",
        "Downloaded the unit, with its pay and health figures",
    ]


def test_a_deleted_unit_leaves_one_line(planner, at):
    planner.post(at("unit-delete"))
    assert list(Event.objects.values_list("unit", "text")) == [(None, "Deleted the unit “Ward”")]
