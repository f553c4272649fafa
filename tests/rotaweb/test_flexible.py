"""Flexible shifts through the pages."""

from datetime import date

import pytest

from rotaweb.access.sight import EVERYTHING
from rotaweb.editing.versions import new_draft
from rotaweb.models import Plan
from rotaweb.problems import build_problem
from rotaweb.reports.judged import Judged
from rotaweb.runs.execution import carry_out
from solver.goals import COST

TERMS = {
    **{
        "job": "general",
        "shifts": ["evening", "morning"],
        "max": 150,
        "min": 50,
        "shortest_hours": 3,
        "longest_hours": 6,
    },
    **{"step_minutes": 60, "most_hours": 12, "day_cost": 60, "hourly_rate": 20},
}
DATES = "?first_day=2027-03-01&days=2"


@pytest.fixture
def optimise(planner, unit, at):
    planner.post(at("flexible-terms"), TERMS)
    shifts = unit.shifts.all()[:2]
    planner.post(at("flexible-output"), {f"{shift.pk}-{day}": "550" for shift in shifts for day in ("mon", "tue")})
    unit.refresh_from_db()

    def run():
        assert planner.post(at("flexible"), {"first_day": "2027-03-01", "days": 2, "seconds": 300}).status_code == 302
        carry_out(unit.runs.first().pk)
        return unit.runs.first()

    return run


def judged(plan):
    return Judged.of(Plan.objects.get(pk=plan.pk), EVERYTHING)


def test_a_run_gives_a_proved_plan_beside_one_with_fixed_lengths(planner, unit, at, optimise):
    run = optimise()
    plan, fixed = judged(run.plan), judged(run.baseline)
    assert (plan.verdict.valid, plan.proof, plan.verdict.value(COST)) == (True, "optimal", 2 * (60 + 9 * 20))
    assert (fixed.verdict.valid, fixed.verdict.value(COST)) == (True, 4 * (60 + 8 * 20))
    for address in (run.get_absolute_url(), run.plan.get_absolute_url()):
        assert "Output missing if fatigue is ignored" in planner.get(address).text
    for name in ("plan-edit", "plan-publish", "plan-history", "plan-lengths"):
        assert planner.get(at(name, run.plan_id)).status_code == 200
    assert planner.get(at("compare")).status_code == 200
    assert planner.get(at("plan-repair", run.plan_id)).url == at("flexible")
    assert optimise().baseline == run.baseline


def test_cells_and_lengths_can_be_edited_and_are_judged(planner, unit, at, optimise, send):
    plan = optimise().plan
    worker = judged(plan).stints[0].worker
    day = judged(plan).stints[0].day.isoformat()
    answer = send(plan, [worker, day, "evening/general+morning/general", "morning/general"])
    assert answer["standing"]["rules"][0]["sentence"] == "Shifts that make less than is needed"
    assert "can take it" in planner.get(at("plan-why", plan.pk), {"slot": day, "post": "evening/general"}).text
    send(plan, [worker, day, "morning/general", "morning/general+evening/general"])
    assert judged(plan).verdict.valid
    assert "must be from 3 to 6 hours" in planner.post(at("plan-lengths", plan.pk), {f"{day}-0": "7"}).text
    planner.post(at("plan-lengths", plan.pk), {f"{day}-0": "3:00", f"{day}-1": "6"})
    own = [each for each in judged(plan).stints if (each.worker, each.day.isoformat()) == (worker, day)]
    assert sorted((each.start.hour, each.end.hour) for each in own) == [(7, 10), (10, 16)]
    assert not judged(plan).verdict.valid
    assert "Shift lengths changed" in planner.get(at("plan-history", plan.pk)).text


def test_the_next_plan_looks_back_at_the_true_times(unit, optimise):
    past = build_problem(unit, date(2027, 3, 3), 1, optimise().plan).past
    assert [(each.start.hour, each.end.hour) for each in past] == [(7, 16)] * 2


def test_a_date_overrides_the_usual_week_and_too_few_are_told(planner, unit, at, optimise):
    ann, *others = unit.workers.all()
    planner.post(at("flexible-offers"), {f"{each.pk}-tue": "no" for each in (ann, *others)})
    planner.post(at("flexible-offers") + DATES, {f"{ann.pk}-2027-03-02": "1"})
    planner.post(at("flexible-curves"), {f"{ann.pk}-max": "100", f"{ann.pk}-min": "100"})
    planner.post(at("flexible-output") + DATES, {f"{unit.shifts.first().pk}-2027-03-02": "700"})
    text = planner.get(optimise().get_absolute_url()).text
    assert "The output can’t be met" in text
    assert "Tue 2 Mar, Morning: 100 short of the 700 needed" in text


def test_bad_figures_are_refused_and_nothing_is_saved(planner, unit, at, optimise):
    ann, shift = unit.workers.first(), unit.shifts.first()
    for name, given, words in (
        ("flexible-terms", TERMS | {"min": 200}, "above the rate when fresh"),
        ("flexible-terms", TERMS | {"longest_hours": 2}, "No whole number of steps"),
        ("flexible-curves", {f"{ann.pk}-max": "100"}, "Ann, After 18 hours: is missing"),
        ("flexible-offers", {f"{ann.pk}-mon": "maybe"}, "neither yes nor no"),
        ("flexible-output", {f"{shift.pk}-mon": "9", f"{shift.pk}-tue": "-1"}, "must be 0 or more"),
    ):
        assert words in planner.post(at(name), given).text
    assert {each.amount for each in unit.outputs.all()} == {550}
    assert "flexible shifts are set up with it" in planner.post(at("shifts-delete", shift.pk)).text


def test_a_plan_keeps_its_times_when_the_first_shift_is_moved(unit, optimise):
    before = judged(plan := optimise().plan).stints
    unit.shifts.filter(code="morning").update(start="21:00")
    assert (judged(plan).stints, judged(new_draft(plan, None)).stints, len(judged(plan).cautions)) == (
        before,
        before,
        1,
    )
