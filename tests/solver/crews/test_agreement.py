"""The crew planner against enumeration by the judge."""

import threading
from functools import cache
from random import Random

import pytest

from solver import fronts
from solver.control import Control
from solver.crews.annealing import Annealer
from solver.crews.exact import best_seating
from solver.crews.seats import Seats
from solver.goals import COST, CREW_GOALS, EVALUATION, PREFERENCE
from solver.planning import solve, trace_fronts
from tests.solver.crews.rooms import every_valid_verdict, random_room

SEEDS, LONG = range(16), 120


@cache
def drawn(seed):
    problem = random_room(Random(f"room {seed}"))
    return problem, list(every_valid_verdict(problem))


def true_front(verdicts, goals):
    rows = {tuple(goal.sign * each.value(goal) for goal in goals) for each in verdicts}
    best = [row for row in rows if not any(fronts.beats(other, row) for other in rows)]
    return {tuple(goal.sign * value for goal, value in zip(goals, row, strict=True)) for row in best}


def test_the_rooms_are_of_both_kinds():
    assert 8 < sum(bool(drawn(seed)[1]) for seed in SEEDS) < len(SEEDS)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_front_of_cost_and_evaluation_is_that_of_enumeration(seed):
    problem, verdicts = drawn(seed)
    (front,) = trace_fronts([problem], [COST, EVALUATION], Control(LONG), lambda _fronts: None)
    assert front.proved
    assert sorted(each.values for each in front.points) == sorted(true_front(verdicts, [COST, EVALUATION]))
    assert bool(front.reasons) == (not verdicts)


@pytest.mark.parametrize("seed", SEEDS)
def test_goals_in_order_are_proved(seed):
    problem, verdicts = drawn(seed)
    outcome = solve(problem.replace(goals=[EVALUATION, COST]), Control(LONG))
    best = min(((-each.value(EVALUATION), each.value(COST)) for each in verdicts), default=None)
    assert outcome.status == ("optimal" if verdicts else "infeasible")
    assert not verdicts or (-outcome.goals["evaluation"], outcome.goals["cost"]) == best


@pytest.mark.parametrize("goals", [CREW_GOALS, (COST, PREFERENCE), (PREFERENCE,)])
def test_annealing_finds_the_whole_front_and_scores_it_rightly(goals):
    for problem, verdicts in filter(lambda each: each[1], map(drawn, SEEDS)):
        seats = Seats(problem, goals, Control(LONG))
        annealer, start = Annealer(seats, Random(0)), best_seating(seats, None, {}, Control(LONG)).seating
        for lead in goals * 4:
            annealer.run(start, {lead: 0.2}, {}, 0.6)
        rows, seatings = annealer.shelved()
        assert rows == [[seats.score(goal, each.astype(int)) for goal in goals] for each in seatings]
        best = [zip(goals, rows[place], strict=True) for place in fronts.undominated(rows)]
        found = {tuple(goal.sign * score * seats.steps[goal] for goal, score in each) for each in best}
        # Of crews whose costs are this near, it keeps only one.
        slack = [0.01 * max(each.value(goal) for each in verdicts) * (goal == COST) for goal in goals]
        for point in true_front(verdicts, goals):
            assert any(
                all(goal.sign * (a - b) <= near for goal, a, b, near in zip(goals, each, point, slack, strict=True))
                for each in found
            )


def test_preference_is_never_called_optimal():
    problem, verdicts = next(filter(lambda each: each[1], map(drawn, SEEDS)))
    best, stop = max(each.value(PREFERENCE) for each in verdicts), threading.Event()
    outcome = solve(
        problem,
        Control(LONG, stop),
        goal=PREFERENCE,
        on_progress=lambda now: now.goals["preference"] == best and stop.set(),
    )
    assert (outcome.status, outcome.goals, outcome.bounds) == ("feasible", {"preference": best}, {})
