"""Fronts in general, and a roster's against brute force."""

import threading
from itertools import product
from random import Random

import pytest

from solver import examples, fronts
from solver.control import Control
from solver.errors import InputError
from solver.goals import COST, PENALTY, PREFERENCE, Goal
from solver.judge import judge
from solver.planning import trace_fronts
from tests.solver.small import SHIFTS, plan_of, small_problem

LONG = 120
WORST = Goal(kind="worst_load", hazard="lift")


@pytest.mark.parametrize("goals", [1, 2, 3])
def test_undominated_keeps_one_of_each_that_nothing_beats(goals):
    for seed in range(100):
        random = Random(seed)
        rows = [tuple(random.randint(0, 6) for _goal in range(goals)) for _row in range(random.randint(1, 40))]
        best = sorted({row for row in rows if not any(fronts.beats(other, row) for other in rows)})
        assert [rows[place] for place in fronts.undominated(rows)] == best


def test_the_balanced_point_is_the_global_criterions_and_is_always_shown():
    rows = [[100, -10], [110, -18], [150, -19], [200, -20]]
    assert fronts.balanced([COST, PREFERENCE], rows) == 1
    assert fronts.balanced([COST, PREFERENCE.replace(weight=20)], rows) == 3
    assert fronts.balanced([PENALTY, COST], [[0, 300], [1, 100]]) == 1
    assert fronts.spread([COST, PREFERENCE], rows, 3) == [0, 1, 3]


def small_ward(random):
    wishes = [
        {"kind": "request", "who": {"workers": [random.choice("ABC")]}, "on": [day], "weight": random.randint(1, 9)}
        for day in random.choices(["mon", "tue", "wed", "thu"], k=7)
    ]
    return small_problem(
        4,
        [
            {"id": id, "hourly_rate": random.randint(10, 30), "starting_load": {"lift": random.randint(0, 6)}}
            for id in "ABC"
        ],
        shifts=SHIFTS[:1],
        demand=[
            {"job": "ward", "shift": "M", "least": 1, "wanted": 2, "most": 2, "short_weight": random.randint(2, 9)}
        ],
        hazards=[{"id": "lift"}],
        measurements=[{"hazard": "lift", "job": "ward", "value": 3}],
        rules=[*wishes, {"kind": "run", "longest": 3}],
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_small_rosters_front_is_that_of_brute_force(seed):
    problem, goals = small_ward(Random(seed)), [[WORST, PENALTY], [PENALTY, COST], [COST, WORST]][seed % 3]
    plans = (
        {id: "".join("M" if id in day else "-" for day in days) for id in "ABC"}
        for days in product(["A", "B", "C", "AB", "AC", "BC"], repeat=4)
    )
    verdicts = (judge(problem, plan_of(problem, **rows)) for rows in plans)
    rows = {tuple(map(each.value, goals)) for each in verdicts if each.valid}
    (front,) = trace_fronts([problem], goals, Control(LONG), lambda _fronts: None)
    assert front.proved
    assert [each.values for each in front.points] == sorted(
        row for row in rows if not any(fronts.beats(other, row) for other in rows)
    )


def test_a_front_of_three_goals_has_only_valid_rosters_that_none_beats():
    problem, stop = examples.problem("care-home"), threading.Event()
    goals = [*problem.goals, COST]
    (front,) = trace_fronts([problem], goals, Control(LONG, stop), lambda now: len(now[0].points) > 2 and stop.set())
    assert len(front.points) > 1
    assert not front.proved
    for point in front.points:
        verdict = judge(problem, point.plan)
        assert (verdict.valid, tuple(map(verdict.value, goals))) == (True, point.values)
        assert not any(fronts.beats(other.values, point.values) for other in front.points)


def test_a_roster_with_no_plan_has_its_reason():
    problem = small_problem(demand=[{"job": "ward", "shift": "M", "least": 2}], workers=[{"id": "A", "hourly_rate": 1}])
    (front,) = trace_fronts([problem], [PENALTY, COST], Control(LONG), lambda _fronts: None)
    assert (front.points, front.proved, bool(front.reasons)) == ((), True, True)
    with pytest.raises(InputError, match="two or three different goals"):
        trace_fronts([problem], [COST, COST], Control(LONG), lambda _fronts: None)
