"""What a repair leaves alone, what an absence excuses, and who could stand in."""

from datetime import datetime, time, timedelta

import pytest

from solver.advice.repair import repair
from solver.advice.stand_ins import stand_ins
from solver.control import Control
from solver.grid import Slot, changes
from solver.judge import Judgement, judge
from tests.solver.advice.brute import absence
from tests.solver.rotation import shops
from tests.solver.small import MONDAY, plan_of, small_problem

MORNINGS = [{"job": "ward", "shift": "M", "least": 1}, {"job": "ward", "shift": "E"}]
REST = {"kind": "rest", "hours": 11}
TUESDAY, WEDNESDAY = MONDAY + timedelta(1), MONDAY + timedelta(2)


def repaired(rows, rules, since=MONDAY, lenient=False, at=time(), **fields):
    problem = small_problem(len(rows["A"]), rules=rules, **{"workers": list(rows), "demand": MORNINGS} | fields)
    plan, grid = plan_of(problem, **rows), problem.grid
    outcome = repair(problem, plan, Control(300), datetime.combine(since, at), lenient)
    made = changes(grid.cells(plan), grid.cells(outcome.plan))
    return outcome, [(each.worker, each.slot.day.day, grid.held_name(each.now)) for each in made]


@pytest.mark.parametrize(
    "rule",
    [
        {"kind": "count", "least": 3, "per": "plan"},
        {"kind": "count", "least": 24, "measure": "hours", "per": "plan"},
        {"kind": "contract", "under": 5, "over": 0},
        {"kind": "run", "shortest": 3},
        {"kind": "run", "of": "rest", "shortest": 2},
        {"kind": "request", "wish": "work", "on": ["wed"]},
        {"kind": "pair", "worker": "A", "partner": "B", "keep": "together"},
    ],
)
def test_an_absence_is_never_made_up(rule):
    leave = absence("A", WEDNESDAY) | {"wish": "leave"}
    verdicts = []
    for away in (absence("A", WEDNESDAY), leave):
        problem = small_problem(5, "AB", rules=[rule, away])
        verdicts.append(judge(problem, plan_of(problem, A="-M-M-", B="-MMM-")).valid)
    assert verdicts == [True, False]


def test_the_stand_in_is_the_one_who_bears_least():
    outcome, made = repaired({"A": "--M", "B": "MM-", "C": "---"}, [absence("A", WEDNESDAY)])
    assert (outcome.status, made) == ("optimal", [("A", 3, "off"), ("C", 3, "M")])


def test_the_past_stays_although_changing_it_would_help():
    rows, rules = {"A": "MMM", "B": "-E-"}, [REST, absence("A", WEDNESDAY)]
    assert repaired(rows, rules)[0].goals == {"changes": 2}
    outcome, made = repaired(rows, rules, since=WEDNESDAY)
    assert (outcome.status, made, outcome.verdict.open_posts) == ("infeasible", [("A", 3, "off")], 1)
    assert outcome.conflicts[0].headline == "Wednesday 3 March, M: 1 is needed and nobody can work."


def test_shifts_that_have_begun_today_stay_but_an_open_one_may_be_filled_late():
    demand = [{"job": "ward", "shift": shift, "least": 1} for shift in "ME"]
    rows, rules = (
        {"A": "E", "B": "M", "C": "-"},
        [{"kind": "request", "who": {"workers": ["C"]}, "work": {"shifts": ["E"]}}],
    )
    changes_by_hour = [repaired(rows, [*rules, absence("A", MONDAY)], at=time(hour), demand=demand) for hour in (6, 8)]
    assert [(outcome.status, len(made)) for outcome, made in changes_by_hour] == [("optimal", 3), ("infeasible", 1)]
    assert repaired(rows, [absence("B", MONDAY)], at=time(8), demand=demand)[1] == [("B", 1, "off"), ("C", 1, "M")]


def test_a_breach_in_the_past_does_not_stand_in_the_way():
    outcome, made = repaired({"A": "EMMM", "B": "----"}, [REST, absence("A", MONDAY + timedelta(3))], WEDNESDAY)
    assert (outcome.status, made, outcome.verdict.hard_breaches) == ("optimal", [("A", 4, "off"), ("B", 4, "M")], 2)


def test_a_pinned_cell_stays_unless_its_worker_is_absent():
    pins = [{"worker": "A", "day": MONDAY, "shift": "M", "job": "ward"}, {"worker": "B", "day": MONDAY}]
    rows = {"A": "M-", "B": "--", "C": "-M"}
    assert repaired(rows, [absence("A", MONDAY)], pins=pins)[1] == [("A", 1, "off"), ("C", 1, "M")]


def test_a_lenient_repair_covers_the_absence_and_mends_nothing_else():
    rows, rules = {"A": "M---", "B": "-MEM", "C": "--N-"}, [REST, absence("A", MONDAY)]
    outcome, made = repaired(rows, rules, lenient=True)
    assert (outcome.status, len(made), outcome.verdict.hard_breaches) == ("optimal", 2, 3)
    assert repaired(rows, rules)[0].verdict.valid


def test_stand_ins_are_ranked_and_the_others_have_their_reason():
    rules = [REST, absence("E", TUESDAY), {"kind": "request", "who": {"workers": ["D"]}, "weight": 4}]
    problem = small_problem(2, "ABCDE", rules=rules, demand=MORNINGS)
    plan = plan_of(problem, A="M-", B="E-")
    rows = {id: {} for id in problem.worker}
    for (worker, slot), held in problem.grid.cells(plan).items():
        rows[worker][slot] = held
    found = stand_ins(Judgement.of(problem, plan), rows, Slot(TUESDAY), ("ward", "M"))
    assert [(each.worker, each.penalty, each.after.own) for each in found[:3]] == [
        ("C", 0, 8),
        ("A", 0, 16),
        ("D", 4, 8),
    ]
    assert {each.worker: each.breaks[0][1].message for each in found[3:]} == {
        "B": "B, Mon 1 Mar – Tue 2 Mar: 8 hours of rest",
        "E": "E, Tue 2 Mar: works M",
    }


def test_in_a_rotation_one_person_stands_in_for_a_whole_shift():
    problem = shops.shop([80], 5, rules=[absence("W0", MONDAY)])
    assert len({each.worker for each in repair(problem, shops.plan_of(problem, "aaaa"), Control(300)).plan}) == 1


def test_work_that_has_ended_is_not_filled_and_periods_that_were_worked_stay():
    outcome, made = repaired({"A": "M", "B": "-"}, [absence("A", MONDAY)], at=time(20))
    assert (outcome.status, made) == ("optimal", [("A", 1, "off")])
    problem = shops.shop([80], 2, rules=[absence("W0", MONDAY)])
    outcome = repair(problem, shops.plan_of(problem, "aaaa"), Control(300), datetime.combine(MONDAY, time(12, 30)))
    assert (outcome.status, set(outcome.plan)) == ("optimal", set(shops.plan_of(problem, "aa--", "--aa")))


def test_a_long_period_that_is_under_way_is_still_filled():
    fields = {"demand": MORNINGS[:1], "rotate_every": "week", "rules": [absence("A", MONDAY, 7)]}
    problem = small_problem(7, "AB", **fields)
    plan = problem.grid.plan({("A", problem.grid.slots[0]): (("ward", "M"),)})
    outcome = repair(problem, plan, Control(300), datetime.combine(WEDNESDAY, time()))
    assert ([each.worker for each in outcome.plan], outcome.verdict.valid) == (["B"], True)


@pytest.mark.parametrize(("seniors", "status"), [(1, "infeasible"), (2, "optimal")])
def test_having_a_past_excuses_no_later_breach_however_large_the_unit(seniors, status):
    workers = [{"id": "A"}, *({"id": f"W{n}", "skills": ["senior"] * (n >= 70 - seniors)} for n in range(70))]
    rule = {"kind": "cover", "least": 2, "who": {"skills": ["senior"]}, "on": ["wed"], "work": {"shifts": ["M"]}}
    outcome, made = repaired({"A": "M" * 56}, [rule], since=TUESDAY, workers=workers)
    assert (outcome.status, bool(outcome.conflicts)) == (status, seniors == 1)
    assert seniors == 1 or len(made) == 16


def test_a_lenient_repair_fills_a_post_that_was_held_without_the_skill():
    fields = {"workers": [{"id": "A"}, {"id": "B", "skills": ["x"]}], "jobs": [{"id": "ward", "skills": ["x"]}]}
    outcome, made = repaired({"A": "M"}, [absence("A", MONDAY)], lenient=True, **fields)
    assert (outcome.status, made) == ("optimal", [("A", 1, "off"), ("B", 1, "M")])
