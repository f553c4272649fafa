import threading
from itertools import pairwise, permutations

import pytest

from solver import examples
from solver.control import Control
from solver.errors import InputError
from solver.judge import judge
from solver.planning import solve
from solver.presets import PRESETS
from solver.roster.search import Search
from tests.solver.small import plan_of, small_problem

LONG = 600  # these solves end by a proof or a stop, never by the clock
ROUND_THE_CLOCK = [{"job": "ward", "shift": shift, "least": 1} for shift in "MEN"]


def test_the_emergency_ward_reaches_its_proved_optimum():
    ward, seen = examples.problem("emergency-ward"), []
    outcome = solve(ward, Control(LONG), on_progress=seen.append)
    assert outcome.status == "optimal"
    assert outcome.goals == outcome.bounds == {"worst_load": 317, "mental_load": 5298}
    assert all(judge(ward, each.plan).valid for each in seen)
    assert {each.status for each in seen[:-1]} == {"feasible"}
    assert seen[-1].plan == outcome.plan


def test_a_stop_keeps_the_best_plan_and_claims_no_proof():
    home, stop, seen = examples.problem("care-home"), threading.Event(), []

    def stop_at_the_second(outcome):
        seen.append(list(outcome.goals.values()))
        if len(seen) == 2:
            stop.set()

    outcome = solve(home, Control(LONG, stop), on_progress=stop_at_the_second)
    assert outcome.status == "feasible"
    assert judge(home, outcome.plan).valid
    assert all(before > after for before, after in pairwise(seen))
    assert list(outcome.goals.values()) == seen[-1]
    assert 0 < outcome.summary()["gaps"]["worst_load"] < 1


def test_no_time_means_unknown_and_not_impossible():
    outcome = solve(examples.problem("emergency-ward"), Control(0))
    assert (outcome.status, outcome.plan, outcome.goals) == ("unknown", None, {})


def test_a_valid_start_is_the_first_plan_and_an_invalid_one_is_ignored():
    problem = small_problem(2, "ABCD", demand=ROUND_THE_CLOCK)
    for rows, kept in (({"A": "MM", "B": "EE", "C": "NN", "D": "NN"}, True), ({"A": "MM"}, False)):
        seen, start = [], plan_of(problem, **rows)
        assert solve(problem, Control(LONG), starts=[start], on_progress=seen.append).status == "optimal"
        assert (seen[0].plan == start) == kept


@pytest.mark.parametrize(
    ("workers", "rules", "reason"),
    [
        ("AB", [], "Monday 1 March, ward: 3 are needed and only 2 can work."),
        (
            "ABC",
            [
                {
                    "kind": "request",
                    "wish": "leave",
                    "who": {"workers": ["B"]},
                    "first_day": "2027-03-03",
                    "last_day": "2027-03-03",
                }
            ],
            "Wednesday 3 March, ward: 3 are needed and only 2 can work. Leave for B",
        ),
        (
            "ABCDE",
            [{"kind": "count", "least": 7, "who": {"workers": ["C"]}}, {"kind": "run", "longest": 5}],
            "C, Monday 1 March – Sunday 7 March: these can't all be kept.",
        ),
        (
            "ABCD",
            [{"kind": "count", "most": 5}],
            "Monday 1 March – Sunday 7 March, ward: 21 shifts are needed and only 20",
        ),
    ],
)
def test_an_impossible_problem_is_proved_so_and_has_no_plan(workers, rules, reason):
    outcome = solve(small_problem(7, workers, demand=ROUND_THE_CLOCK, rules=rules), Control(LONG))
    assert (outcome.status, outcome.plan) == ("infeasible", None)
    assert outcome.summary()["reasons"][0].startswith(reason)


def test_every_preset_can_be_kept_at_once():
    rules = [rule for preset in PRESETS.values() for rule in preset.rules]
    outcome = solve(small_problem(14, "ABCDEFGH", demand=ROUND_THE_CLOCK, rules=rules), Control(LONG))
    assert (outcome.status, outcome.goals) == ("optimal", {"penalty": 0})


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ({"kind": "cost"}, "A has no hourly rate"),
        ({"kind": "worst_load", "hazard": "h"}, "h is not measured for ward on E"),
    ],
)
def test_a_goal_with_a_missing_figure_is_refused(goal, message):
    problem = small_problem(
        goals=[goal], hazards=[{"id": "h"}], measurements=[{"hazard": "h", "job": "ward", "shift": "M", "value": 1}]
    )
    with pytest.raises(InputError, match=message):
        solve(problem, Control(LONG))


def test_a_blend_too_fine_for_64_bits_still_gives_the_best_plan():
    workers = [{"id": "A", "hourly_rate": 10.123457}, {"id": "B", "hourly_rate": 30.765431}]
    measurements = [
        {"hazard": "h", "job": "ward", "worker": id, "value": value}
        for id, value in (("A", 90.000001), ("B", 1.234567))
    ]
    goals = [{"kind": "cost", "weight": 0.333333}, {"kind": "total_load", "hazard": "h"}]
    problem = small_problem(
        3,
        workers,
        demand=ROUND_THE_CLOCK[:1],
        hazards=[{"id": "h"}],
        measurements=measurements,
        goals=goals,
        combine="global",
    )
    control = Control(LONG)
    best = plan_of(problem, B="MMM")
    assert solve(problem, control, on_progress=lambda found: found.plan == best and control.stop.set()).plan == best


@pytest.mark.parametrize("loads", list(permutations([(2, 1, 5), (1, 2, 5), (1, 2, 3)])))
def test_a_later_goals_proof_is_made_again_when_an_earlier_goal_moves(loads, monkeypatch):
    measurements = [
        {"hazard": hazard, "job": "ward", "worker": worker, "value": value}
        for worker, values in zip("ABC", loads, strict=True)
        for hazard, value in zip("xyz", values, strict=True)
    ]
    goals = [{"kind": "total_load", "hazard": hazard, "name": hazard} for hazard in "xyz"]
    problem = small_problem(
        1,
        "ABC",
        demand=ROUND_THE_CLOCK[:1],
        hazards=[{"id": id} for id in "xyz"],
        measurements=measurements,
        goals=goals,
    )
    run, turns = Search.run, [Control(0)]  # the first goal's first turn has no time
    monkeypatch.setattr(Search, "run", lambda search, control: run(search, turns.pop() if turns else control))
    outcome = solve(problem, Control(LONG))
    assert (outcome.status, outcome.goals) == ("optimal", {"x": 1, "y": 2, "z": 3})


def fine_shares(contract, load):
    workers = [{"id": "A", "contract_hours": contract}, "B", "C", "D", "E"]
    measurements = [
        {"hazard": "h", "job": "ward", "value": load},
        {"hazard": "h", "job": "ward", "shift": "N", "value": 1},
    ]
    rules = [{"kind": "balance", "hazard": "h", "within": 40, "weight": 1000}]
    return small_problem(
        28,
        workers,
        demand=ROUND_THE_CLOCK,
        hazards=[{"id": "h", "per": "hour"}],
        measurements=measurements,
        rules=rules,
    )


def test_thirds_as_a_spreadsheet_writes_them_can_be_planned_with():
    outcome = solve(fine_shares(26.666667, 1.333333), Control(LONG))
    assert (outcome.status, outcome.goals) == ("optimal", {"penalty": 0})


def test_figures_too_fine_to_improve_on_still_leave_the_first_plan():
    outcome = solve(fine_shares(26.683333, 999_999.999999), Control(LONG))
    assert (outcome.status, bool(outcome.plan)) == ("feasible", True)
    assert "too many digits" in outcome.reasons[0]
