"""The published case, and what the judge says of crews."""

import threading
from fractions import Fraction

import pytest

from solver import examples
from solver.control import Control
from solver.errors import InputError
from solver.goals import COST, CREW_GOALS, EVALUATION, PREFERENCE
from solver.judge import judge
from solver.planning import solve, trace_fronts
from tests.solver.crews.rooms import room
from tests.solver.small import plan_of

LONG = 120


@pytest.mark.parametrize(
    ("name", "cost", "evaluation", "preference"), [("12-4", "117710.6", "36.25", 511), ("14-7", "130730", "39", 520)]
)
def test_the_control_room_reaches_its_best_values(name, cost, evaluation, preference):
    problem, stop = examples.problem(f"control-room-{name}"), threading.Event()
    for goal, best in ((COST, cost), (EVALUATION, evaluation)):
        outcome = solve(problem, Control(LONG), goal=goal)
        assert (outcome.status, outcome.goals) == ("optimal", {goal.name: Fraction(best)})
    outcome = solve(
        problem,
        Control(LONG, stop),
        goal=PREFERENCE,
        on_progress=lambda now: now.goals["preference"] >= preference and stop.set(),
    )
    assert judge(problem, outcome.plan).value(PREFERENCE) >= preference


def test_goals_are_means_over_crews_and_a_missing_preference_is_neutral():
    workers = [
        {"id": "A", "hourly_rate": 10, "evaluation": 4, "preferences": {"B": 9, "C": 1}},
        {"id": "B", "hourly_rate": 20, "evaluation": 5},
        {"id": "C", "hourly_rate": 30, "evaluation": 8},
        {"id": "D"},
    ]
    problem = room(workers, "N-", crews={"pay": {"overtime_after": 100}})
    verdict = judge(problem, plan_of(problem, A="N-", B="N-", C="-N"))
    assert verdict.valid
    assert [verdict.value(goal) for goal in CREW_GOALS] == [(9 + 5.5) / 2, 60 * (120 + 42 + 8), 17 / 2]


@pytest.mark.parametrize(
    ("rows", "sentence"),
    [
        ({"A": "MM--", "B": "--MM", "C": "M-M-"}, "Days that depart from the crew’s pattern"),
        ({"A": "MM--", "B": "--MM", "C": "M---"}, "Days that depart from the crew’s pattern"),
        ({"A": "MM--"}, "Crews with too few or too many of a level"),
        ({"A": "MM--", "B": "MM--", "C": "MM--", "D": "--MM"}, "Crews with too few or too many of a level"),
    ],
)
def test_leaving_the_pattern_or_the_mix_is_hard_unless_it_has_a_weight(rows, sentence):
    for weight in (None, 3):
        problem = room("ABCD", "MM--", (0, 2), crews={"weight": weight})
        assert (sentence, weight) in [
            (each.sentence, each.weight) for each in judge(problem, plan_of(problem, **rows)).broken
        ]


def test_rules_ask_nothing_of_those_in_no_crew():
    problem = room("ABC", rules=[{"kind": "count", "per": "plan", "least": 1}])
    assert judge(problem, plan_of(problem, A="M-", B="-M")).valid


def test_too_few_people_are_told_with_the_rule_that_keeps_them_out():
    problem = room("AB", "N-", rules=[{"kind": "request", "who": {"workers": ["A"]}, "work": {"night": True}}])
    outcome = solve(problem, Control(LONG))
    assert outcome.status == "infeasible"
    assert (
        outcome.reasons[0]
        == "ward: 2 crews need 2 people, and only 1 can be in one. This keeps some out: No work for A on nights."
    )


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"cycle": "M--"}, "on day 3 of the cycle no crew works shift M"),
        ({"offsets": (0, 1, 2)}, "crews A and C would always work together"),
        ({"calendar": {"days": 1}}, "the whole cycle of 2 days"),
        ({"goals": [{"kind": "penalty"}]}, "use preference, cost or evaluation"),
        ({"demand": [{"job": "ward", "shift": "M"}]}, "demand: leave it out"),
        ({"levels": [("ward", 0, 1)]}, "at least one person"),
    ],
)
def test_a_problem_that_does_not_fit_is_refused(fields, words):
    with pytest.raises(InputError, match=words):
        room("AB", **fields)


def test_a_missing_evaluation_is_never_taken_as_zero():
    problem = room(["A", "B", {"id": "C", "hourly_rate": 1}])
    with pytest.raises(InputError, match="no evaluation for C"):
        solve(problem, Control(LONG), goal=EVALUATION)
    assert solve(problem, Control(LONG), goal=COST).status == "optimal"


def test_patterns_that_differ_only_in_pay_have_the_same_crews():
    problem, stop = examples.problem("control-room-12-4"), threading.Event()
    dearer = problem.replace(crews=problem.crews.replace(pay={"night_percent": 70}))
    seen = []
    one, other = trace_fronts(
        [problem, dearer], CREW_GOALS, Control(LONG, stop), lambda now: (seen.append(now), len(seen) > 1 and stop.set())
    )
    assert len(one.points) > len(seen[0][0].points)
    assert [each.members for each in one.points] == [each.members for each in other.points]
    assert {b.values[1] / a.values[1] for a, b in zip(one.points, other.points, strict=True)} == {Fraction(2236, 2026)}


def test_nothing_is_claimed_where_leave_or_a_weight_allows_other_plans():
    leave = [
        {"kind": "request", "wish": "leave", "who": {"workers": [id]}, "first_day": day}
        for id, day in (("A", "2027-03-01"), ("B", "2027-03-02"))
    ]
    problem = room("AB", "M", (0,), calendar={"days": 2}, rules=leave)
    assert judge(problem, plan_of(problem, A="-M", B="M-")).valid
    assert solve(problem, Control(LONG), goal=COST).status == "unknown"
    assert solve(room("AB", crews={"weight": 1}), Control(LONG), goal=COST).status == "feasible"
