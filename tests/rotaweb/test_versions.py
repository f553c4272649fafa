"""Pins, repairs, reasons, versions and publishing, with the real solver."""

from datetime import time

import pytest
from django.urls import reverse

from rotaweb import demo
from rotaweb.models import Plan
from rotaweb.problems import problem_of, stints_of
from rotaweb.reports.judged import Judged
from tests.rotaweb.test_editing import EVENING, MON, MORNING, NIGHT, TUE, shifts_of
from tests.rotaweb.test_rotations import finish

FULL = ("ann,morning,morning", "bo,evening,evening", "cy,night,night")
SICK = {"worker": "ann", "first_day": TUE, "now": "2027-03-01T20:00"}


@pytest.fixture
def publish(planner):
    def publish(plan, reason=""):
        address = reverse("plan-publish", args=[plan.unit_id, plan.pk])
        response = planner.post(address, {"seen": planner.get(address).context["seen"], "reason": reason})
        plan.refresh_from_db()
        return response

    return publish


@pytest.fixture
def decide(planner, at):
    def decide(run, wish, without=()):
        rows = planner.get(run.get_absolute_url()).context["rows"]
        ticked = [row["key"] for row in rows if row["worker"] not in without]
        return planner.post(at("run-decide", run.pk), {"do": wish, "change": ticked}, follow=wish != "again")

    return decide


def test_optimising_keeps_the_pins_and_makes_a_new_version(planner, at, upload, send):
    plan = upload("ed,night,", "ann,,morning")
    send(plan, pins=[["ed", MON, True], ["ed", TUE, True]])
    made = finish(planner.post(at("plan-optimise", plan.pk), {"seconds": 10})).plan
    assert shifts_of(plan) == [("ann", 2, "morning"), ("ed", 1, "night")]
    assert [each for each in shifts_of(made) if each[0] == "ed"] == [("ed", 1, "night")]
    assert (made.name, made.based_on, made.pins.count(), Judged.of(made).proof) == (
        "Manual, version 2",
        plan,
        2,
        "pinned",
    )


def test_a_rotation_is_optimised_around_its_pins(planner, send):
    plan = demo.load_example("press-shop").plans.get()
    send(plan, ["W7", "2027-01-04/day/3", "", "day/MC2"], pins=[["W7", "2027-01-04/day/3", True]])
    made = finish(planner.post(reverse("plan-optimise", args=[plan.unit_id, plan.pk]), {"seconds": 10})).plan
    assert ("W7", "MC2", 14) in [(each.worker, each.job, each.start.hour) for each in stints_of(made)]
    assert Judged.of(made).verdict.valid


def test_pins_that_conflict_are_named_and_open_posts_are_not_offered(planner, unit, at, upload, send):
    unit.rules.create(definition={"kind": "rest", "hours": 11})
    plan = upload("ann,evening,morning")
    send(plan, pins=[["ann", MON, True], ["ann", TUE, True]])
    text = planner.get(finish(planner.post(at("plan-optimise", plan.pk), {"seconds": 10})).get_absolute_url()).text
    assert "Ann is pinned: Evening (Mon 1 Mar) and Morning (Tue 2 Mar)" in text
    assert "with open posts" not in text


def test_an_impossible_run_offers_the_plan_that_leaves_fewest_posts_open(planner, unit, at):
    unit.rules.create(
        definition={"kind": "request", "wish": "leave", "who": {"workers": ["ann", "bo", "cy"]}, "first_day": TUE}
    )
    run = finish(planner.post(at("unit"), {"first_day": MON, "days": 2, "seconds": 10}))
    text = planner.get(run.get_absolute_url()).text
    assert "Tuesday 2 March, General duty: 3 are needed and only 2 can work." in text
    assert "Make the best plan with open posts" in text
    fullest = finish(planner.post(at("run-leave-open", run.pk)))
    assert "Not valid: 1 post is left open" in planner.get(fullest.get_absolute_url()).text
    assert (fullest.plan.name, len(shifts_of(fullest.plan))) == ("Roster with open posts", 5)


def test_a_sick_call_changes_nothing_until_it_is_accepted(planner, at, upload, decide):
    plan = upload(*FULL)
    before, run = shifts_of(plan), finish(planner.post(at("plan-repair", plan.pk), SICK))
    assert "A repair with 1 change" in planner.get(run.get_absolute_url()).text
    assert (shifts_of(plan), Judged.of(plan).verdict.hard_breaches) == (before, 1)
    decide(run, "accept")
    assert (len(set(shifts_of(plan)) ^ set(before)), Judged.of(plan).verdict.valid) == (2, True)
    assert plan.edits.get().note == "Absence of Ann on Tue 2 Mar 2027"
    assert "decided on already" in decide(run, "accept").text


def test_a_refused_change_is_left_out_of_every_later_proposal(planner, at, upload, decide):
    run, asked = finish(planner.post(at("plan-repair", upload(*FULL).pk), SICK)), []
    for _round in range(2):
        asked += [row["worker"] for row in planner.get(run.get_absolute_url()).context["rows"] if not row["absent"]]
        run = finish(decide(run, "again", without=asked))
    assert sorted(asked) == ["Di", "Ed"]
    page = planner.get(run.get_absolute_url())
    assert (page.context["headline"][1], page.context["verdict"].open_posts) == ("No full repair exists", 1)
    assert "The absence stays on record" in decide(run, "refuse").text


def test_a_repair_is_not_applied_over_a_newer_edit(planner, at, upload, send):
    plan = upload(*FULL)
    run = finish(planner.post(at("plan-repair", plan.pk), SICK))
    keys = [row["key"] for row in planner.get(run.get_absolute_url()).context["rows"]]
    send(plan, ["di", TUE, "", NIGHT], ["ed", TUE, "", NIGHT])
    response = planner.post(at("run-decide", run.pk), {"do": "accept", "change": keys}, follow=True)
    assert "nothing was changed" in response.text
    assert ("ann", 2, "morning") in shifts_of(plan)


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"last_day": MON}, "before the first"),
        ({"first_day": "2027-04-01"}, "outside the plan"),
        ({"first_day": ""}, "which day"),
    ],
)
def test_an_absence_that_makes_no_sense_is_not_recorded(planner, unit, at, upload, fields, fault):
    assert fault in planner.post(at("plan-repair", upload(*FULL).pk), SICK | fields).text
    assert not unit.rules.exists()


def test_in_a_long_rotation_only_an_absence_of_whole_periods_counts(planner):
    plan = (unit := demo.load_example("workshop-seasons")).plans.get()
    first = problem_of(plan).open_rotations[0].periods[0]
    away = {
        "kind": "request",
        "wish": "absent",
        "who": {"workers": [stints_of(plan)[0].worker]},
        "first_day": str(first.day),
    }
    before = Judged.of(plan).verdict.hard_breaches
    unit.rules.create(definition=away)
    assert Judged.of(plan).verdict.hard_breaches == before
    unit.rules.create(definition=away | {"last_day": str(first.last_day)})
    assert Judged.of(plan).verdict.hard_breaches > before


def test_a_published_version_is_frozen_and_a_repair_goes_into_a_new_draft(
    planner, unit, at, upload, send, publish, decide
):
    plan = upload(*FULL)
    publish(plan)
    frozen = stints_of(plan)
    assert "has been published" in send(plan, ["ann", MON, MORNING, ""])["refusal"]["faults"][0]
    assert "kept as a record" in planner.post(at("plan-delete", plan.pk)).text
    unit.shifts.filter(code="morning").update(start=time(6))
    decide(finish(planner.post(at("plan-repair", plan.pk), SICK)), "accept")
    draft = unit.plans.first()
    assert (stints_of(plan), draft.based_on, draft.published_at) == (frozen, plan, None)
    assert {each.start.hour for each in stints_of(draft) if each.shift == "morning"} == {6}
    assert planner.get(at("plan-publish", draft.pk)).context["count"] == 2
    assert "Sick call in that draft" in planner.get(at("plan-repair", plan.pk)).text
    publish(draft)
    assert (plan.is_replaced, draft.is_replaced) == (True, False)


def test_publishing_a_breach_takes_a_reason_which_is_kept(planner, upload, publish):
    plan = upload(*FULL[:2], "cy,night,")
    assert "only be published with a reason" in publish(plan, " ").text
    assert not plan.published_at
    publish(plan, "An agency nurse covers it.")
    text = planner.get(plan.get_absolute_url()).text
    assert "because: “An agency nurse covers it.”" in text
    assert plan.published_breaches == ["Posts with fewer people than needed: Tue 2 Mar, Night: 0 instead of 1"]


def test_nobody_publishes_what_they_have_not_seen(planner, at, upload, send):
    plan = upload(*FULL)
    seen = planner.get(at("plan-publish", plan.pk)).context["seen"]
    send(plan, ["di", MON, "", NIGHT])
    assert "changed while this page was open" in planner.post(at("plan-publish", plan.pk), {"seen": seen}).text


def test_a_draft_that_would_undo_a_published_one_says_so(planner, at, upload, publish):
    one, other = upload(*FULL), upload(*FULL)
    publish(one)
    assert "was not made from" in planner.get(at("plan-publish", other.pk)).text


def test_history_and_changes_say_who_changed_what(planner, unit, at, upload, send):
    plan = upload(*FULL)
    planner.post(at("plan-copy", plan.pk))
    send(draft := unit.plans.first(), ["ann", MON, MORNING, EVENING], pins=[["ann", MON, True]])
    (step,) = planner.get(at("plan-history", draft.pk)).context["steps"]
    assert (str(step["edit"].created_by), step["pins"]) == ("planner", ["Pinned Ann, Mon 1 Mar"])
    (row,) = planner.get(at("plan-changes", plan.pk), {"from": draft.pk}).context["rows"]
    assert (row["worker"], row["when"], row["was"]["name"], row["now"]["name"]) == (
        "Ann",
        "Mon 1 Mar",
        "Evening",
        "Morning",
    )


def test_the_next_period_follows_the_published_version_even_a_later_one(planner, unit, at, upload, publish):
    first, second, _draft = upload(*FULL), upload(*FULL), upload(*FULL)
    publish(first)
    assert str(planner.get(at("unit"), {"after": first.pk}).context["form"]["first_day"].value()) == "2027-03-03"
    following = upload(*FULL, first_day="2027-03-03")
    assert following.previous == first
    publish(second)
    assert Plan.objects.get(pk=following.pk).previous == second


def test_a_surplus_that_was_made_up_is_not_made_up_again(unit, upload, publish):
    unit.demand.update(least=0)
    unit.rules.create(
        definition={
            "kind": "balance",
            "within": 0,
            "weight": 1,
            "who": {"workers": ["ann", "bo"]},
            "work": {"night": True},
        }
    )
    publish(upload("ann,night,night", "bo,morning,"))
    publish(upload("ann,morning,", "bo,night,night", first_day="2027-03-03"))
    third = upload("ann,night,", "bo,,night", first_day="2027-03-05")
    assert [(each.worker, each.amount) for each in problem_of(third).rules[0].carried] == [("ann", 1), ("bo", -1)]
    assert not any(each.rule for each in Judged.of(third).verdict.broken)


def test_a_repair_is_not_applied_over_a_newer_pin(planner, at, upload, send, decide):
    plan = upload(*FULL)
    run = finish(planner.post(at("plan-repair", plan.pk), SICK))
    send(plan, pins=[["di", TUE, True], ["ed", TUE, True]])
    assert "pinned since, so nothing was changed" in decide(run, "accept").text


def test_a_plan_that_follows_a_draft_moves_on_to_the_version_that_is_published(upload, publish):
    upload(*FULL)
    following, better = upload(*FULL, first_day="2027-03-03"), upload(*FULL)
    publish(better)
    assert Plan.objects.get(pk=following.pk).previous == better


def test_each_fair_share_carries_its_own_surplus(unit, upload, publish):
    for who in ({"workers": ["ann", "bo"]}, {}):
        unit.rules.create(definition={"kind": "balance", "weight": 1, "who": who, "work": {"night": True}})
    for day in ("2027-03-01", "2027-03-03"):
        publish(upload("ann,night,", "bo,,night", first_day=day), "Invented.")
    rules = problem_of(upload("ann,,", first_day="2027-03-05")).rules
    assert [float(rule.carried[0].amount) for rule in rules] == [0, 0.6]
