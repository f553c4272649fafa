"""Manual plans, and comparing two."""

from datetime import date

import plotly.graph_objects
import pytest

from rotaweb.reports.legend import short_labels


def test_a_file_becomes_a_plan_and_downloads_again(planner, at, upload):
    plan = upload("Ann,Morning,night")
    assert planner.get(at("plan-download", plan.pk) + "?layout=grid").text.splitlines()[1] == "ann,morning,night"
    assert "Not valid: 4 breaches" in planner.get(plan.get_absolute_url()).text


def test_cover_counts_who_is_short_and_who_is_extra_or_on_a_closed_post(planner, unit, upload):
    unit.demand.filter(shift__code="night").delete()
    unit.demand.filter(shift__code="evening").update(wanted=3)
    plan = upload("ann,morning,evening", "bo,morning,", "cy,night,")
    judged = planner.get(plan.get_absolute_url()).context["judged"]
    assert judged.cover() == {"on_duty": 4, "needed": 4, "short": 2, "below_wanted": 4, "extra": 2}


def test_plans_rules_and_ended_runs_are_deleted_only_when_confirmed(planner, unit, at, upload):
    rule = unit.rules.create(definition={"kind": "forward"})
    run = unit.runs.create(problem={}, seconds=1, state="finished")
    for name, row in (("plan", upload("ann,morning,")), ("rule", rule), ("run", run)):
        rows = type(row).objects.all()
        assert (planner.get(at(f"{name}-delete", row.pk)).status_code, rows.count()) == (200, 1)
        assert (planner.post(at(f"{name}-delete", row.pk)).url, rows.count()) == (at(f"{name}s"), 0)


def test_a_file_with_an_unknown_id_makes_no_plan(unit, upload):
    assert "ward.csv: line 2, worker: there is no worker “Zed”" in upload("Zed,morning,night").text
    assert not unit.plans.exists()


def test_rules_look_back_into_the_plan_before(planner, unit, at, upload):
    unit.rules.create(definition={"kind": "rest", "hours": 11})
    before = upload("ann,,evening", first_day="2027-02-27")
    pages = [planner.get(upload("ann,morning,", follows=follows).get_absolute_url()).text for follows in ("", "none")]
    assert ["Ann, Sun 28 Feb – Mon 1 Mar: 8 hours of rest" in page for page in pages] == [True, False]
    assert "follows on from it" in planner.post(at("plan-delete", before.pk)).text
    assert "does not hold the day before" in upload("ann,,", first_day="2027-06-01", follows=before.pk).text


def test_among_several_plans_before_the_user_chooses_and_can_change_it(planner, at, upload):
    one, other = (upload("ann,,evening", first_day="2027-02-27") for _ in range(2))
    assert "Several plans hold the day before" in upload("ann,,").text
    plan = upload("ann,,", follows=one.pk)
    planner.post(at("plan-details", plan.pk), {"name": "March", "previous": other.pk})
    assert str(other.followers.get()) == "March"


def test_hiring_and_leaving_make_no_plan_invalid(planner, unit, at, upload):
    unit.demand.update(least=0)
    unit.rules.create(definition={"kind": "count", "least": 1, "per": "plan"})
    old = upload(*(f"{code},morning," for code in ("ann", "bo", "cy", "di", "ed")))
    unit.workers.filter(code="ann").update(active=False)
    unit.workers.create(code="flo", name="Flo")
    new = upload(*(f"{code},morning," for code in ("bo", "cy", "di", "ed", "flo")))
    response = planner.get(at("compare"), {"left": old.pk, "right": new.pk})
    assert [side.verdict.valid for side in response.context["comparison"].sides] == [True, True]
    assert "not for the same workers" in response.text
    assert response.context["comparison"].worse_off() == []


@pytest.fixture
def two_plans(unit, upload):
    hazard = unit.hazards.create(code="lifting", name="Lifting")
    hazard.measurements.create(job=unit.jobs.get(), value=10)
    unit.goals.create(kind="worst_load", hazard=hazard, position=0)
    return upload("ann,morning,morning", "bo,night,night"), upload(
        "ann,morning,", "bo,night,night", "cy,evening,evening", "di,,morning"
    )


def test_the_comparison_scores_both_plans(planner, at, two_plans):
    left, right = two_plans
    left.assignments.filter(worker__code="bo", day=date(2027, 3, 2)).update(worker=left.unit.workers.get(code="ann"))
    comparison = planner.get(at("compare"), {"left": left.pk, "right": right.pk}).context["comparison"]
    worst = comparison.goals()[0]
    assert (worst.before, worst.after, round(worst.percent, 1)) == (30, 20, -33.3)
    assert [each.label for each in comparison.better_off()] == ["Ann"]
    assert [(each.label, each.percent) for each in comparison.worse_off()] == [("Cy", None), ("Bo", 100), ("Di", None)]
    assert (comparison.cover()[0].before, comparison.cover()[0].after) == (2, 0)
    assert [side.verdict.valid for side in comparison.sides] == [False, True]


def test_the_charts_are_valid_plotly_with_linked_axes_and_names_as_text(planner, unit, at, two_plans):
    unit.workers.filter(code="bo").update(name="<a href='x'>Bo</a>")
    context = planner.get(at("compare")).context
    gantt, burdens = (plotly.graph_objects.Figure(context[name]) for name in ("gantt", "burden_chart"))
    assert gantt.layout.xaxis2.matches == "x"
    assert [(trace.xaxis, trace.base, trace.x) for trace in gantt.data if trace.name == "Night"] == [
        ("x", (23, 47), (8, 8)),
        ("x2", (23, 47), (8, 8)),
    ]
    assert [trace.y[:3] for trace in burdens.data] == [(20, 20, 0), (10, 20, 20)]
    assert "<a" not in str(context["gantt"]) + str(context["burden_chart"])


def test_plans_of_other_dates_and_lengths_can_be_compared(planner, at, upload):
    short, long = upload("ann,morning,"), upload("ann" + ",evening" * 9, first_day="2027-05-03")
    response = planner.get(at("compare"), {"left": short.pk, "right": long.pk, "week": 99})
    assert "for different dates" in response.text
    assert [len(trace["x"]) for trace in response.context["gantt"]["data"]] == [0, 0, 0, 0, 2, 0]


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        (["Triage", "Outpatient", "Observation"], ["T", "Ou", "Ob"]),
        (["Long day", "Late", "Press 1", "Press 12"], ["LD", "La", "P1", "P12"]),
        (["Same", "Same"], ["S·1", "S·2"]),
    ],
)
def test_short_labels_tell_names_apart(names, labels):
    assert list(short_labels({str(index): name for index, name in enumerate(names)}).values()) == labels
