"""Rosters whose shifts have periods, and limits in rosters that have none."""

import threading
from datetime import date, timedelta
from random import Random

from solver import examples
from solver.control import Control
from solver.files.plans import read_plan, write_plan
from solver.goals import PENALTY, WORKERS
from solver.judge import judge
from solver.planning import solve
from tests.solver.rotation.shops import DAY, OSHA, RULES, periods, random_shop, shop
from tests.solver.small import plan_of, small_problem


def first_plan(problem, seconds=300, **options):
    stop = threading.Event()
    return solve(problem, Control(seconds, stop), on_progress=lambda _: stop.set(), **options)


def test_the_three_shift_plant_gets_a_safe_rotation_on_every_shift():
    problem = examples.problem("three-shift-plant")
    plan = first_plan(problem).plan
    verdict = judge(problem, plan)
    assert verdict.valid
    assert 0 < max(verdict.shares) <= 1
    assert {stint.day.weekday() for stint in plan} == {0, 1, 2, 3, 4}, "a night's late periods belong to its first day"
    assert not judge(problem, examples.manual_plan("three-shift-plant")).valid
    for layout in ("rows", "grid"):
        assert sorted(read_plan(problem, write_plan(problem, plan, layout).encode())) == sorted(plan)


def test_the_roster_brings_enough_able_people():
    """One place on a job that takes two people, and two of the six who can do it are away on each day."""
    workers = [{"id": f"W{n}", "skills": ["press"] * (n < 4)} for n in range(8)]
    away = [
        {"kind": "request", "wish": "leave", "who": {"workers": [f"W{n}"]}, "first_day": DAY + timedelta(n // 2)}
        for n in range(4)
    ]
    problem = shop([95, 80], workers, calendar={"start": DAY, "days": 2}, rules=away)
    problem = problem.replace(jobs=[{"id": "a", "skills": ["press"]}, {"id": "b"}])
    outcome = solve(problem, Control(300), goal=WORKERS)
    assert (outcome.status, outcome.goals) == ("optimal", {"workers": 6})
    assert {(each.worker, each.day.day) for each in outcome.plan if each.job == "a"} == {
        ("W2", 1),
        ("W3", 1),
        ("W0", 2),
        ("W1", 2),
    }


def test_a_unit_too_small_for_one_shift_is_told_how_many_more():
    outcome = solve(shop([95, 95], 3, calendar={"start": DAY, "days": 3}), Control(300))
    assert outcome.status == "infeasible"
    assert outcome.reasons[0].startswith("Mon 1 Mar, day, even with everyone on duty")
    assert outcome.reasons[-1] == "More workers needed: 1."


def test_a_weekly_limit_holds_across_rotations_and_the_previous_plan():
    past = {"worker": "W0", "job": "a", "shift": "day", "start": "2027-03-01T08:00", "end": "2027-03-01T16:00"}
    problem = shop(
        [90],
        4,
        calendar={"start": date(2027, 3, 2), "days": 4},
        history={"days": 1, "stints": [past]},
        rules=[{"kind": "dose", "hazard": "noise", "limit": 150}],
    )
    loads = first_plan(problem).verdict.burdens("noise")
    assert loads["W0"] <= 50
    assert max(loads.values()) <= 150
    assert sum(loads.values()) == 400


def test_random_plants_get_valid_plans():
    planned = 0
    for seed in range(25):
        random = Random(seed)
        problem = random_shop(random, random.sample(list(RULES), 2), workers=12, count=3, hard_share=0.3)
        other = periods(*random.choice([[4, 4], [6]]), start=14) | {"id": "late"}
        problem = problem.replace(
            calendar=problem.calendar.replace(days=4),
            shifts=[*problem.shifts, other | random.choice([{}, {"periods": []}])],
            demand=[*problem.demand, {"job": "a", "shift": "late", "least": 1}],
            rules=[
                *(rule for rule in problem.rules if rule.kind != "dose" or rule.weight),
                {"kind": "rest", "hours": 11},
            ],
            goals=random.choice([[], [{"kind": "worst_load", "hazard": "load"}, {"kind": "cost"}]]),
        )
        outcome = first_plan(problem, 20, seed=seed)
        assert outcome.plan or outcome.reasons, seed
        if outcome.plan:
            planned += 1
            verdict = judge(problem, outcome.plan)
            assert verdict.valid
            assert outcome.goals == {goal.name: verdict.value(goal) for goal in problem.all_goals}
            assert all(bound <= outcome.goals[name] for name, bound in outcome.bounds.items())
    assert planned >= 12


def ordinary(hazard, value, workers):
    demand = [{"job": "ward", "shift": "M", "least": 1}]
    return small_problem(
        3,
        workers,
        hazards=[hazard],
        demand=demand,
        measurements=[{"hazard": hazard["id"], "job": "ward", "value": value}],
    )


def test_an_ordinary_roster_keeps_each_workers_own_limit():
    problem = ordinary({"id": "energy", "kind": "energy"}, 330, [{"id": "A", "vo2max": 3}, {"id": "B", "vo2max": 3.54}])
    assert {stint.worker for stint in solve(problem, Control(300), goal=PENALTY).plan} == {"B"}
    (broken,) = judge(problem, plan_of(problem, A="M--", B="-MM")).broken
    assert broken.breaches[0].message == "A, Mon 1 Mar: 2640 kcal, or 111.12% of what is allowed"


def test_an_ordinary_roster_names_a_job_too_loud_for_a_shift():
    (reason,) = solve(ordinary(OSHA, 92, "AB"), Control(300)).reasons
    assert "ward is not safe for a shift of 8 h" in reason
    assert "6 h 3 min" in reason
    assert "by 2 dBA, to 90 dBA" in reason
