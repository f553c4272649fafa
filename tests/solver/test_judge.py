import subprocess
import sys
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction

import pytest

from solver.goals import COST, PENALTY, Goal
from solver.judge import judge
from tests.solver.small import SHIFTS, plan_of, small_problem

WORST, TOTAL = Goal(kind="worst_load", hazard="h"), Goal(kind="total_load", hazard="h")


def broken(problem, plan):
    return {rule.sentence: [each.message for each in rule.breaches] for rule in judge(problem, plan).broken}


def test_the_judge_loads_no_planner_and_no_django():
    script = "import sys, solver.judge; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "solver.rules.count" in modules
    assert not [name for name in modules if name.startswith(("ortools", "django", "solver.roster", "rotaweb"))]


def test_a_date_beats_a_holiday_which_beats_a_weekday():
    post = {"job": "ward", "shift": "M"}
    demand = [
        post | {"least": 1},
        post | {"on": ["tue", "wed", "thu"], "least": 2},
        post | {"on": ["holiday"], "least": 3},
        post | {"dates": ["2027-03-04"], "least": 4},
    ]
    problem = small_problem(4, demand=demand, calendar={"holidays": ["2027-03-03", "2027-03-04"]})
    assert broken(problem, ()) == {
        "Posts with fewer people than needed": [
            f"{day} Mar, M: 0 instead of {need}" for need, day in enumerate(["Mon 1", "Tue 2", "Wed 3", "Thu 4"], 1)
        ]
    }


@pytest.mark.parametrize(
    ("people", "valid", "points"), [(0, False, 7), (1, True, 7), (2, True, 0), (3, True, 2), (4, False, 4)]
)
def test_least_and_most_are_hard_and_wanted_is_weighted(people, valid, points):
    demand = [{"job": "ward", "shift": "M", "least": 1, "wanted": 2, "most": 3, "short_weight": 7, "extra_weight": 2}]
    problem = small_problem(1, "ABCD", demand=demand)
    verdict = judge(problem, plan_of(problem, **dict.fromkeys("ABCD"[:people], "M")))
    assert (verdict.valid, verdict.value(PENALTY)) == (valid, points)


def test_what_no_unit_allows():
    problem = small_problem(
        2,
        jobs=[{"id": "ward"}, {"id": "lab", "skills": ["blood"]}],
        demand=[{"job": job, "shift": "M"} for job in ("ward", "lab")],
    )
    (morning,) = plan_of(problem, A="M")
    for plan, sentence in [
        (plan_of(problem, A="E"), "Work on a closed post"),
        (plan_of(problem, A="m"), "Work without the skills for it"),
        (plan_of(problem, A="--M"), "Work outside the plan's dates"),
        ((morning, morning), "Two shifts in a day, or at once"),
        ((replace(morning, end=morning.end - timedelta(hours=1)),), "Work at other times than its shift's"),
    ]:
        assert list(broken(problem, plan)) == [sentence]
        assert not judge(problem, plan).valid


def test_a_night_of_the_previous_plan_can_overlap_the_first_morning():
    problem = small_problem(1, shifts=[SHIFTS[0], SHIFTS[2] | {"end": "08:00"}], past={"A": "N"})
    assert list(broken(problem, plan_of(problem, A="M"))) == ["Two shifts in a day, or at once"]


def test_the_narrowest_measurement_counts():
    base = {"hazard": "h", "job": "ward"}
    measurements = [
        base | {"value": 1},
        base | {"shift": "N", "value": 10},
        base | {"first_day": date(2027, 3, 3), "value": 100},
        base | {"worker": "B", "value": 1000},
    ]
    problem = small_problem(
        3, [{"id": "A", "starting_load": {"h": 0.5}}, "B"], hazards=[{"id": "h"}], measurements=measurements
    )
    verdict = judge(problem, plan_of(problem, A="MNN", B="--N"))
    assert verdict.burdens("h") == {"A": Fraction("111.5"), "B": 1000}
    assert (verdict.value(WORST), verdict.value(TOTAL)) == (1000, 1111)


def test_what_is_not_measured_is_unknown_and_never_zero():
    setting = {"hazards": [{"id": "h"}], "measurements": [{"hazard": "h", "job": "ward", "shift": "M", "value": 1}]}
    problem = small_problem(1, "AB", rules=[{"kind": "dose", "hazard": "h", "limit": 9}], **setting)
    verdict = judge(problem, plan_of(problem, A="M", B="E"))
    assert verdict.burdens("h") == {"A": 1, "B": None}
    assert (verdict.value(WORST), verdict.value(TOTAL), verdict.value(COST), verdict.valid) == (None, None, None, False)


def test_cost_counts_premiums_and_not_breaks():
    shifts = [SHIFTS[0] | {"break_minutes": 30}, SHIFTS[2] | {"premium_percent": 25}]
    problem = small_problem(2, [{"id": "A", "hourly_rate": 10.1}], shifts=shifts)
    assert judge(problem, plan_of(problem, A="MN")).value(COST) == Fraction("176.75")
