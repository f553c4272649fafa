"""Edits as the editor sends them, and what it is sent back."""

from datetime import date
from random import Random

import pytest
from django.urls import reverse

from rotaweb import demo
from rotaweb.editing.live import live
from rotaweb.models import Plan, User
from rotaweb.plans import save_plan
from rotaweb.problems import build_problem, problem_of, stints_of, usual_brief
from solver.grid import held_key
from solver.judge import judge

MON, TUE = "2027-03-01", "2027-03-02"
MORNING, EVENING, NIGHT = (f"{shift}/general" for shift in ("morning", "evening", "night"))


def shifts_of(plan):
    return [(each.worker, each.day.day, each.shift) for each in stints_of(plan)]


def test_an_edit_that_breaks_a_rule_is_saved_and_flagged_on_its_cells(unit, upload, send):
    unit.rules.create(definition={"kind": "rest", "hours": 11})
    plan = upload("ann,,morning")
    answer = send(plan, ["ann", MON, "", EVENING])
    assert (answer["refusal"], shifts_of(plan)) == (None, [("ann", 1, "evening"), ("ann", 2, "morning")])
    breaches = {rule["sentence"]: rule["breaches"] for rule in answer["standing"]["rules"]}
    assert breaches["At least 11 hours of rest between shifts"] == [
        ["Ann, Mon 1 Mar – Tue 2 Mar: 8 hours of rest", ["ann"], 0, 1, ""]
    ]


def test_a_stale_edit_is_refused_whole_with_the_newer_value_and_its_author(planner, upload, send):
    plan = upload("ann,morning,morning")
    send(plan, ["ann", MON, MORNING, NIGHT])
    planner.force_login(User.objects.create_superuser("deputy"))
    (stale,) = send(plan, ["ann", MON, MORNING, ""], ["bo", MON, "", MORNING])["refusal"]["stale"]
    assert (stale["theirs"], stale["mine"], stale["by"]) == (NIGHT, "", "planner")
    assert send(plan, ["ann", TUE, MORNING, EVENING])["refusal"] is None
    assert shifts_of(plan) == [("ann", 1, "night"), ("ann", 2, "evening")]


def test_an_edit_sent_twice_is_made_once_even_if_it_was_undone_in_between(upload, send):
    plan = upload("ann,morning,")
    send(plan, ["ann", MON, MORNING, NIGHT], key="the-same-edit")
    send(plan, ["ann", MON, NIGHT, MORNING])
    assert send(plan, ["ann", MON, MORNING, NIGHT], key="the-same-edit")["refusal"] is None
    assert (shifts_of(plan), plan.edits.count()) == ([("ann", 1, "morning")], 2)


@pytest.mark.parametrize(
    ("cell", "fault"),
    [
        (["zed", MON, "", MORNING], "There is no worker “zed”"),
        (["bo", "2027-03-03", "", MORNING], "no such day"),
        (["bo", f"{MON}/morning/0", "", MORNING], "no such day"),
        (["bo", "soon/", "", MORNING], "no such day"),
        (["bo", MON, "", "brunch/general"], "There is no post “brunch/general”"),
        (["ann", TUE, "", NIGHT], "the same cell twice"),
        (["bo", MON, ""], "is missing"),
    ],
)
def test_a_bad_edit_names_its_fault_and_changes_nothing(upload, send, cell, fault):
    plan = upload("ann,morning,")
    assert fault in send(plan, ["ann", TUE, "", MORNING], cell)["refusal"]["faults"][0]
    assert shifts_of(plan) == [("ann", 1, "morning")]


def test_a_page_is_sent_only_what_it_lacks_and_everything_when_the_unit_changes(planner, unit, at, upload, send):
    plan = upload("ann,morning,morning")
    first = planner.get(at("plan-edit", plan.pk)).context["state"]
    seen = {"stamp": first["stamp"], "revision": first["revision"]}
    assert planner.get(at("plan-cells", plan.pk), seen).status_code == 204
    send(plan, pins=[["bo", TUE, True]])
    news = planner.get(at("plan-cells", plan.pk), seen).json()
    assert (news["layout"], news["rows"]) == (None, [{"worker": "bo", "cells": {}, "pins": [TUE]}])
    unit.rules.create(definition={"kind": "run", "longest": 1})
    news = planner.get(at("plan-cells", plan.pk), seen | {"revision": 1}).json()
    assert (bool(news["layout"]), news["standing"]["hard"]) == (True, first["standing"]["hard"] + 1)


def test_someone_hired_later_joins_the_plan_with_their_first_shift(planner, unit, at, upload, send):
    plan = upload("ann,morning,")
    unit.workers.create(code="flo", name="Flo")
    assert planner.get(at("plan-edit", plan.pk)).context["state"]["layout"]["workers"][-1]["outside"]
    answer = send(plan, ["flo", TUE, "", NIGHT])
    assert (answer["layout"]["workers"][-1]["outside"], answer["standing"]["figures"][-1][1]["value"]) == (False, "1")


def test_totals_stand_against_the_nearest_limit_with_requests_and_the_days_before(planner, unit, at, upload):
    hazard = unit.hazards.create(code="lifting", name="Lifting")
    hazard.measurements.create(job=unit.jobs.get(), value=10)
    for rule in (
        {"kind": "count", "measure": "hours", "most": 48},
        {"kind": "contract", "over": 0, "per": "week"},
        {"kind": "count", "most": 1, "per": "plan", "work": {"night": True}},
        {"kind": "dose", "hazard": "lifting", "limit": 50},
        {"kind": "request", "wish": "leave", "who": {"workers": ["bo"]}, "first_day": TUE},
    ):
        unit.rules.create(definition=rule)
    upload("ann,,evening", first_day="2027-02-27")
    state = planner.get(at("plan-edit", upload("ann,night,night").pk)).context["state"]
    assert [(each["value"], each["limit"], each["share"]) for each in state["standing"]["figures"][0]] == [
        ("16", "16/40 wk", 0.4),
        ("2", "max 1", 2),
        ("20", "20/50 wk", 0.4),
    ]
    assert [day["shifts"] for day in state["layout"]["past"]] == [{}, {"ann": "evening"}]
    assert [(each["workers"], each["columns"]) for each in state["layout"]["requests"]] == [(["bo"], [1])]


def test_a_code_never_starts_as_a_formula_does(planner, unit, at, upload):
    unit.shifts.filter(code="morning").update(name="=1+1")
    posts = planner.get(at("plan-edit", upload("ann,night,").pk)).context["state"]["layout"]["posts"]
    assert [post["code"] for post in posts] == [MORNING, "E", "N"]


@pytest.mark.parametrize("example", ["care-home", "press-shop", "workshop-seasons", "three-shift-plant"])
def test_after_any_edits_the_kept_verdict_is_a_fresh_one(planner, send, example):
    unit, random = demo.load_example(example), Random(example)
    brief = usual_brief(unit)
    problem = build_problem(unit, *unit.usual_period(), brief=brief)
    plan = save_plan(Plan(unit=unit, name="Blank", brief_data=brief.to_data()), (), problem)
    cells = {}
    for _edit in range(12):
        worker, slot = random.choice(problem.workers[:3]).id, random.choice(problem.grid.slots[:8])
        now = random.choice([(), *((post,) for post in problem.grid.needs(slot))])
        answer = send(plan, [worker, slot.key, held_key(cells.get((worker, slot), ())), held_key(now)])
        assert answer["refusal"] is None
        cells[worker, slot] = now
    plan.refresh_from_db()
    assert set(stints_of(plan)) == set(problem.grid.plan(cells)) != set()
    assert live(plan).judgement.verdict == judge(problem_of(plan), stints_of(plan))


def test_an_open_post_lists_who_could_take_it_and_why_the_others_cannot(planner, unit, at, upload):
    unit.rules.create(definition={"kind": "rest", "hours": 11})
    unit.workers.filter(code="ed").update(name="<b>Ed</b>")
    plan = upload("ann,morning,", "bo,evening,", "cy,night,night", "di,,evening")
    response = planner.get(at("plan-why", plan.pk), {"slot": TUE, "post": MORNING})
    assert [row["name"] for row in response.context["able"]] == ["<b>Ed</b>", "Ann"]
    assert {row["name"]: row["choice"].breaks[0][1].message for row in response.context["unable"]} == {
        "Bo": "Bo, Mon 1 Mar – Tue 2 Mar: 8 hours of rest",
        "Di": "Tue 2 Mar, Evening: 0 instead of 1",
        "Cy": "Tue 2 Mar, Night: 0 instead of 1",
    }
    assert "<b>Ed" not in response.text


def test_any_cell_says_why(planner, unit, at, upload):
    unit.rules.create(definition={"kind": "request", "who": {"workers": ["bo", "cy", "di", "ed"]}, "last_day": MON})
    plan = upload("ann,morning,morning")
    leads = [
        planner.get(at("plan-why", plan.pk), {"worker": worker, "slot": slot}).context["lead"]
        for worker, slot in (("ann", MON), ("ann", TUE), ("bo", MON))
    ]
    assert [lead[:26] for lead in leads] == [
        "Nobody else can take it wi",
        "4 other choices would be b",
        "No post is possible withou",
    ]
    assert planner.get(at("plan-why", plan.pk), {"worker": "ann", "slot": date(2030, 1, 1)}).status_code == 404


def test_relieving_someone_who_stays_above_a_limit_is_a_choice_and_a_better_one(planner):
    plan = demo.load_example("press-shop").plans.get()
    shown = planner.get(
        reverse("plan-why", args=[plan.unit_id, plan.pk]), {"worker": "W2", "slot": "2027-01-04/day/1"}
    ).context
    assert {"W5", "W6", "W7"} <= {row["name"] for row in shown["able"] if row["choice"].is_better}
