from random import Random

import pytest

from rotaweb.forms.rules import RuleForm
from rotaweb.models import Unit
from solver.rules import KINDS
from tests.solver.small import RULES, SHIFT_POOL, random_problem


def as_sent(form):
    """What a browser posts for a form that nobody touched."""
    return {
        field.name: value if isinstance(value, list) else str(value)
        for field in form
        if (value := field.value()) is not None
    }


@pytest.mark.parametrize(
    ("kind", "phrase"), [(key, phrase.key) for key, kind in KINDS.items() for phrase in kind.phrases]
)
def test_every_ready_sentence_can_be_saved(planner, unit, at, kind, phrase):
    unit.hazards.create(code="lifting", name="Lifting")
    address = at("rule-new", kind, phrase)
    chosen = {
        "worker": "ann",
        "partner": "bo",
        "hazard": "lifting",
        "who": ["worker:cy"],
        "first_day": "2027-03-01",
        "last_day": "2027-03-02",
    }
    listed = planner.post(address, as_sent(planner.get(address).context["form"]) | chosen, follow=True)
    assert unit.rules.get().definition["kind"] == kind
    assert listed.context["rows"][0]["sentence"] == str(unit.rules.get())
    assert kind == "request" or address in planner.get(at("rule-catalogue")).text


@pytest.mark.parametrize("kind", RULES)
def test_opening_and_saving_any_rule_leaves_it_the_same(db, kind):
    unit = Unit.objects.create(name="Any")
    for shift in SHIFT_POOL:
        unit.shifts.create(code=shift["id"], start=shift["start"], end=shift["end"])
    for worker, job in (("W0", "a"), ("W1", "b")):
        unit.workers.create(code=worker, skills=["senior"])
        unit.jobs.create(code=job)
    unit.hazards.create(code="load")
    for seed in range(25):
        rule = random_problem(Random(seed), [kind], workers=2, days=7, shifts=2, jobs=2).rules[0]
        options = {"unit": unit, "kind": type(rule), "phrase": rule.phrase(), "rule": rule}
        form = RuleForm(as_sent(RuleForm(**options)), **options)
        assert form.is_valid(), (seed, form.errors)
        assert form.rule == (rule.replace(carried=()) if rule.kind == "balance" else rule)


@pytest.mark.parametrize(
    ("route", "given", "message"),
    [
        (
            ("count", "between"),
            {"least": 9, "most": 3, "measure": "shifts", "per": "week"},
            "The most (3) is below the least (9)",
        ),
        (("run", "longest"), {"longest": -2, "of": "work"}, "Longest: Must be 1 or more"),
        (
            ("request", "leave"),
            {"who": "worker:ann", "first_day": "2027-03-09", "last_day": "2027-03-01"},
            "is before the first",
        ),
        (("request", "leave"), {"first_day": "2027-03-01", "last_day": "2027-03-09"}, "Choose whom this is for"),
        (("forward", "forward"), {"strength": "weighted"}, "Say how many points"),
    ],
)
def test_a_bad_blank_is_named(planner, unit, at, route, given, message):
    assert message in planner.post(at("rule-new", *route), {"strength": "hard"} | given).text
    assert not unit.rules.exists()


def test_a_preset_added_twice_is_there_once_and_a_rule_can_be_switched_off(planner, unit, at):
    for _ in range(2):
        planner.post(at("rule-preset", "eu"))
    planner.post(at("rule-switch", unit.rules.first().pk), {"enabled": "no"})
    assert (unit.rules.count(), len(planner.get(at("problem-file")).json()["rules"])) == (4, 3)


def test_a_cover_rule_opens_with_the_skill_that_the_catalogue_named(planner, unit, at):
    address = at("rule-new", "cover", "least")
    assert "Nobody has a skill" in planner.get(address).text
    unit.workers.filter(code="ann").update(skills=["IV", "Senior nurse"])
    assert "Senior nurse" in planner.get(at("rule-catalogue")).text
    assert ["Senior nurse" in each for each in planner.get(address).context["form"]["who"].value()] == [True]
