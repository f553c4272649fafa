"""Patterns, crews and fronts through the pages."""

import pytest
from django.urls import reverse

from rotaweb import demo
from rotaweb.access.sight import EVERYTHING
from rotaweb.editing.live import live
from rotaweb.editing.reruns import proposal
from rotaweb.models import Plan
from rotaweb.reports.front_points import Study
from rotaweb.reports.fronts import front_page
from rotaweb.reports.judged import Judged
from rotaweb.runs.execution import carry_out
from solver.goals import COST, EVALUATION
from solver.problem import Problem

OWN = {"name": "Own", "cycle": "DDNN----", "times": "D 07:00-19:00\nN 19:00-07:00"}


@pytest.fixture
def room(db):
    return demo.load_example("control-room-12-4")


def compare(planner, room, goals=("cost", "evaluation")):
    given = {"patterns": [each.pk for each in room.patterns.all()], "goals": goals, "seconds": 300}
    assert planner.post(reverse("crews", args=[room.pk]), given).status_code == 302
    carry_out(room.runs.first().pk)
    return room.runs.first()


def make_plan(planner, run, key, **given):
    address = f"{reverse('run-point', args=[run.unit_id, run.pk])}?key={key}"
    return planner.post(address, {"first_day": "2027-02-01", "cycles": 2} | given)


@pytest.mark.parametrize(
    "cycle", ["DDNN----", "dd nn, o o o o", "D\tD\tN\tN\t\t\t\t\r\n", "DDNN––..", "D D N N off off off off"]
)
def test_a_cycle_is_read_however_it_is_typed(planner, unit, at, cycle):
    assert planner.post(at("pattern-new"), OWN | {"cycle": cycle, "times": "d: 7-19; N = 7pm–7am"}).status_code == 302
    record = unit.patterns.get().record()
    assert (record.cycle, record.offsets, str(record.times["N"].start)) == ("DDNN----", (0, 2, 4, 6), "19:00:00")
    assert "Crew D" in planner.get(at("crews")).text
    assert unit.shifts.count() == 3


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"crews": 3}, "of the cycle no crew works shift"),
        ({"starts": "1, 2, 5, 7"}, "On day 4 of the cycle no crew works shift D"),
        ({"cycle": "DDEE"}, "No times are given for E"),
        ({"cycle": "----"}, "The cycle has no shift in it"),
        ({"cycle": "D" * 200}, "182 days at most"),
        ({"times": "D early"}, "is not a letter and its times"),
        ({"starts": "1, 30"}, "The cycle has only 8 days"),
    ],
)
def test_a_pattern_that_cannot_be_worked_is_refused(planner, unit, at, changes, words):
    assert words in planner.post(at("pattern-new"), OWN | changes).text
    assert not unit.patterns.exists()


def test_preferences_are_pasted_or_typed_and_a_fault_changes_nothing(planner, unit, at):
    planner.post(at("preferences"), {"matrix": "Our survey\n\tBo\tann\nAnn\t7,5\t0\nCy\t\t10"})
    ann, bo, cy = unit.workers.all()[:3]
    assert [each.preferences for each in (ann, bo, cy)] == [{"bo": 7.5}, {}, {"ann": 10}]
    text = planner.post(at("preferences"), {"matrix": ",Ann,Bob\nBo,11,1\nCy,2,2"}).text
    assert "did you mean “Bo”?" in text
    assert "11 is not from 1 to 10" in text
    planner.post(at("preferences"), {f"{ann.pk}-bo": "", f"{bo.pk}-cy": "3"})
    assert [each.preferences for each in unit.workers.all()[:3]] == [{}, {"cy": 3}, {"ann": 10}]


def test_what_is_missing_is_said_before_any_run(planner, unit, at):
    planner.post(at("pattern-ready", "dupont"))
    given, job = {"patterns": [unit.patterns.get().pk], "goals": ["cost", "evaluation"], "seconds": 10}, unit.jobs.get()
    assert "First say how many" in planner.post(at("crews"), given).text
    terms = {"night_percent": 35, "overtime_percent": 40, "overtime_after": 176, "days": 30, "neutral_preference": 5}
    assert (
        "is below the least" in planner.post(at("crew-terms"), terms | {f"least-{job.pk}": 2, f"most-{job.pk}": 1}).text
    )
    planner.post(at("crew-terms"), terms | {f"least-{job.pk}": 1, f"most-{job.pk}": 1})
    text = planner.post(at("crews"), given).text
    assert "no hourly rate for Ann, Bo" in text
    assert "There is no evaluation for Ann" in text
    assert "Tick two or three" in planner.post(at("crews"), given | {"goals": ["cost"]}).text
    assert "a level in the crews’ mix" in planner.post(at("jobs-delete", job.pk)).text
    assert not unit.runs.exists()


def test_a_point_becomes_a_dated_plan_with_the_points_values(planner, room):
    study = Study(run := compare(planner, room))
    assert all(each["proved"] for each in run.summary["fronts"])
    assert min(each.values[0] for each in study.own(0)) == 117710.6
    assert max(each.values[1] for each in study.own(1)) == 39
    words = {each["name"]: each["words"] for each in front_page(run, EVERYTHING, "", "")["verdicts"]}
    assert words["12-4"].startswith("wins on cost in 30 days (117,710.6)")
    assert words["14-7"].startswith("wins on evaluation (39)")
    for spot in (study.own(0)[5], study.own(1)[-1], study.present):
        make_plan(planner, run, spot.key)
        judged = Judged.of(room.plans.first(), EVERYTHING)
        assert (judged.verdict.broken, judged.plan.days % 16 in (0, 10)) == ((), True)
        assert [float(judged.verdict.value(goal)) for goal in (COST, EVALUATION)] == spot.values
    assert [each.name for each in room.shifts.order_by("pk")][3:] == ["Day", "Night 12 h"]
    for name in ("plan", "plan-edit", "plan-publish", "plan-download"):
        assert planner.get(reverse(name, args=[room.pk, judged.plan.pk])).status_code == 200
    assert "Co-worker preference" in planner.get(reverse("compare", args=[room.pk])).text
    assert "moved on" in make_plan(planner, run, "gone").text
    room.workers.filter(code=run.choices[study.spots[0].key]["plan"][0][0]).update(active=False)
    assert "has left since" in make_plan(planner, run, study.spots[0].key).text


def test_a_pattern_that_breaks_the_rules_is_shown_with_them_and_is_not_the_balanced_choice(planner, room):
    room.rules.create(definition={"kind": "count", "measure": "hours", "most": 50, "per": "average_week"})
    room.rules.create(definition={"kind": "request", "who": {"workers": ["C01"]}, "work": {"night": True}})
    study = Study(run := compare(planner, room))
    assert [len(each["broken"]) for each in study.rivals] == [0, 1]
    assert study.balanced.rival == 0
    assert "C01" not in {each[0] for choice in run.choices.values() for each in choice["plan"]}
    make_plan(planner, run, study.own(1)[0].key)
    assert not Judged.of(room.plans.first(), EVERYTHING).verdict.valid


def test_a_sick_call_on_crews_is_repaired_from_another_crew(planner, room, send):
    plan = room.plans.get()
    senior = next(each for each in live(plan).judgement.verdict.crews.members if (each.crew, each.job) == (0, "senior"))
    given = {"worker": senior.worker, "first_day": "2027-01-05", "now": "2027-01-04T00:00"}
    planner.post(reverse("plan-repair", args=[room.pk, plan.pk]), given)
    carry_out(room.runs.get().pk)
    run = room.runs.get()
    keys = [f"{each.worker}|{each.slot.key}" for each in proposal(run, Problem.from_data(run.problem))]
    planner.post(reverse("run-decide", args=[room.pk, run.pk]), {"do": "accept", "change": keys})
    verdict = Judged.of(Plan.objects.get(pk=plan.pk), EVERYTHING).verdict
    assert verdict.valid
    assert [(each.sentence, each.penalty) for each in verdict.broken] == [
        ("Days that depart from the crew’s pattern", 1)
    ]


def test_a_rosters_front_marks_the_manual_plan_and_gives_plans(planner, unit, at, upload):
    for rate, worker in enumerate(unit.workers.all(), 10):
        unit.workers.filter(pk=worker.pk).update(hourly_rate=rate)
        unit.rules.create(definition={"kind": "request", "who": {"workers": [worker.code]}, "weight": 20 - rate})
    upload("Ann,morning", "Cy,evening", "Ed,night")
    planner.post(at("trade-offs"), {"first_day": "2027-03-01", "days": 1, "goals": ["penalty", "cost"], "seconds": 300})
    carry_out(unit.runs.get().pk)
    study = Study(run := unit.runs.get())
    assert [each.values for each in study.spots] == [[21 + step, 8 * (39 - step)] for step in range(7)]
    assert (study.present.values, study.balanced.values) == ([24, 288], [21, 312])
    assert "It is proved" in planner.get(run.get_absolute_url()).text
    make_plan(planner, run, study.spots[2].key)
    assert Judged.of(unit.plans.first(), EVERYTHING).verdict.value(COST) == 296


def test_a_point_that_was_chosen_during_the_search_outlasts_it(planner, room):
    run = compare(planner, room)
    key = Study(run).spots[3].key
    room.runs.update(state="running")
    planner.get(reverse("run-point", args=[room.pk, run.pk]), {"key": key})
    room.runs.update(state="finished", choices={})
    assert make_plan(planner, run, key).status_code == 302
