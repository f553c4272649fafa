"""Flexible shifts: the curve, the judge, the planner against brute force, and the published case."""

from datetime import datetime, timedelta
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest
from pydantic import ValidationError

from solver import examples
from solver.control import Control
from solver.errors import InputError
from solver.fatigue import Curve
from solver.files.plans import read_plan, write_plan
from solver.flexible.alternatives import study
from solver.flexible.lengths import with_lengths_of
from solver.flexible_terms import changeovers
from solver.goals import COST
from solver.judge import judge
from solver.plan import Stint
from solver.planning import solve
from solver.presets import PRESETS
from solver.problem import Problem
from tests.solver.small import MONDAY

LONG = 120


def line(workers="A", needs=(0, 0, 0), days=1, opens="05:00", calendar=None, terms=None, **fields):
    ids = ["one", "two", "three"][: len(needs)]
    flexible = {"job": "line", "shifts": ids, "day_cost": 60, "hourly_rate": 20, "curve": {"max": 150, "min": 50}}
    output = [{"shift": id, "amount": need} for id, need in zip(ids, needs, strict=True)]
    data = {
        "calendar": {"start": MONDAY, "days": days, **(calendar or {})},
        "workers": [{"id": each} if isinstance(each, str) else each for each in workers],
        "jobs": [{"id": "line"}],
        "shifts": [{"id": id, "start": opens, "end": "10:00", "premium_percent": 25 * (id == "three")} for id in ids],
        "flexible": flexible | {"output": output} | (terms or {}),
    }
    return Problem.from_data(data | fields)


def hard(problem, **rows):
    text = "worker,day\n" + "".join(f"{id},{cell}\n" for id, cell in rows.items())
    return [each.sentence for each in judge(problem, read_plan(problem, text.encode())).broken if each.hard]


def test_output_is_the_integral_of_the_rate():
    curve = Curve(max=150, min=50)
    assert (curve.rate(0), curve.rate(18)) == (150, pytest.approx(50))
    assert curve.output(450) / 1e6 == pytest.approx(sum(curve.rate((minute + 0.5) / 60) for minute in range(450)) / 60)
    assert Curve(max=40, min=40).output(90) == 60e6
    for ends, words in (((50, 60), "above the rate when fresh"), ((2, 1.5), "smaller units")):
        with pytest.raises(ValidationError, match=words):
            Curve(max=ends[0], min=ends[1])


def test_a_second_shift_makes_less_and_a_call_in_costs_more():
    problem = line([{"id": "A", "not_offered": ["mon"]}, {"id": "B", "hourly_rate": 10}], terms={"call_in_percent": 50})
    verdict = judge(problem, read_plan(problem, b"worker,day\nA,one@5-9+two@9-13\nB,three@13-17"))
    first, second, third = (verdict.made[MONDAY, id] for id in problem.shift)
    assert first == third > second
    assert (first + second) * 10**6 == problem.flexible.curve.output(480)
    assert (verdict.valid, verdict.value(COST)) == (True, 60 + 8 * 30 + 60 + 4 * 12.5)


@pytest.mark.parametrize(
    ("rows", "sentence"),
    [
        ({"A": "one@5-9+three@13-17"}, "A day with a gap in it, or two shifts at once"),
        ({"A": "one@5-11+two@11-17+three@17-20"}, "More than 12 hours in a day"),
        ({"A": "one@5-9", "B": "one@5-10"}, "Shifts that don’t follow each other from the day’s start"),
        ({"A": "one@5-9", "B": "two@10-14"}, "Shifts that don’t follow each other from the day’s start"),
        ({"A": "one@6-10"}, "Shifts that don’t follow each other from the day’s start"),
        ({"A": "one@5-7"}, "Shifts of a length that is not allowed"),
        ({"A": "one@5-09:10"}, "Shifts of a length that is not allowed"),
        ({"A": "three@10-14"}, "Shifts of a length that is not allowed"),
        ({"C": "one@5-9"}, "Work on a day that was not offered"),
    ],
)
def test_what_the_judge_refuses(rows, sentence):
    assert hard(line(["A", "B", {"id": "C", "not_offered": [MONDAY]}]), **rows) == [sentence]


def test_rules_see_shifts_worked_back_to_back_as_one_day():
    rules = [*PRESETS["eu"].rules, {"kind": "request", "who": {"workers": ["B"]}, "work": {"shifts": ["two"]}}]
    assert hard(line("AB", rules=rules), A="one@5-9+two@9-13") == []
    assert hard(line("AB", rules=rules), B="one@5-9+two@9-13") == ["No work for B on two"]


def random_line(random):
    workers = [
        {"id": id}
        | random.choice([{}, {"hourly_rate": random.randint(30, 50) / 2}])
        | random.choice([{}, {}, {"curve": {"max": random.randint(100, 170), "min": 20}}, {"not_offered": ["sat"]}])
        for id in "ABC"
    ]
    ban = {"kind": "request", "who": {"workers": ["A"]}, "work": {"shifts": ["two"]}}
    return line(
        workers,
        [random.choice([0, random.randint(100, 1200), random.randint(100, 900)]) + 1 for _shift in range(2)],
        opens=random.choice(["05:00", "19:00"]),
        calendar={"start": random.choice(["2027-03-27", "2027-10-30"]), "time_zone": "Europe/Berlin"},
        terms={"step_minutes": 90, "most_hours": random.choice([7, 10]), "call_in_percent": random.choice([None, 50])},
        rules=[ban] * (random.random() < 0.3),
    )


@pytest.mark.parametrize("seed", range(25))
def test_a_day_is_as_cheap_as_brute_forces(seed):
    problem = random_line(Random(seed))
    flexible, opens, verdicts = problem.flexible, problem.opens(problem.calendar.start), []
    for lengths in product(flexible.choices_of_length, repeat=2):
        moments = changeovers(opens, lengths)
        for blocks in product([(0, 0), *combinations(range(3), 2)], repeat=3):
            plan = [
                Stint(id, moments[place], moments[place + 1], "line", flexible.shifts[place])
                for id, block in zip("ABC", blocks, strict=True)
                for place in range(*block)
            ]
            verdicts.append(judge(problem, plan))
    best, outcome = (
        min((each.value(COST) for each in verdicts if each.valid), default=None),
        solve(problem, Control(LONG)),
    )
    assert (outcome.status, outcome.goals.get("cost")) == ("infeasible" if best is None else "optimal", best)


def test_the_part_time_line_costs_13295_and_its_plan_reads_back():
    problem = examples.problem("part-time")
    outcome = solve(problem, Control(LONG))
    assert (outcome.status, outcome.goals) == ("optimal", {"cost": 13295})
    days = [
        judge(problem, [each for each in outcome.plan if each.day == day]).value(COST) for day in problem.calendar.dates
    ]
    assert days == [1800, 2550, 2160, 2205, 2475, 2105]
    for layout in ("rows", "grid"):
        assert set(read_plan(problem, write_plan(problem, outcome.plan, layout).encode())) == set(outcome.plan)
    grid = with_lengths_of(problem, outcome.plan).grid
    assert grid.plan(grid.cells(outcome.plan)) == outcome.plan


def test_output_that_cannot_be_met_names_the_day_the_shift_and_how_much():
    tuesday = {"shift": "one", "on": ["tue"], "amount": 2000}
    problem = line("AB", [1], days=2, terms={"output": [{"shift": "one", "amount": 100}, tuesday]})
    missing = 2000 - 2 * Fraction(problem.flexible.curve.output(360), 10**6)
    outcome = solve(problem, Control(LONG))
    assert (outcome.status, round(float(missing), 2)) == ("infeasible", 280.38)
    assert outcome.reasons == (
        "Tue 2 Mar, one: 280.4 short of the 2000 needed, in the nearest plan found for the 2 who can work that day.",
    )


def test_hard_rules_over_several_days_are_kept():
    workers = [{"id": id, "hourly_rate": 10 + place} for place, id in enumerate("ABCDEF")]
    rules = [*PRESETS["eu"].rules, {"kind": "count", "measure": "hours", "per": "week", "most": 30}]
    problem = line(workers, [600, 500, 600], days=7, terms={"step_minutes": 180}, rules=rules)
    outcome = solve(problem, Control(LONG))
    assert (outcome.status, judge(problem, outcome.plan).valid) == ("feasible", True)
    assert (
        outcome.bounds["cost"] == solve(problem.replace(rules=[]), Control(LONG)).goals["cost"] < outcome.goals["cost"]
    )


def test_a_rule_that_leaves_no_way_is_named():
    outcome = solve(line("A", [100], days=2, rules=[{"kind": "run", "longest": 1}]), Control(LONG))
    assert outcome.status == "unknown"
    assert "At most 1 working day in a row" in outcome.reasons[0]
    with pytest.raises(InputError, match="asks for work or links people"):
        solve(line("A", [100], rules=[{"kind": "count", "per": "plan", "least": 1}]), Control(LONG))


def test_the_study_sets_the_plan_beside_fixed_lengths_no_fatigue_and_other_curves():
    problem = line("ABCDE", [1200, 900], terms={"step_minutes": 30})
    cost, found = solve(problem, Control(LONG)).goals["cost"], study(problem, Control(LONG), lambda _found: None)
    fixed = read_plan(problem, found["fixed"]["plan"].encode())
    assert {each.end - each.start for each in fixed} == {timedelta(hours=5)}
    assert min(each.start for each in fixed) == datetime(2027, 3, 1, 5)
    assert found["blind"]["cost"] < cost < found["fixed"]["cost"]
    assert all(0 < each["missing"] < each["needed"] for each in found["blind"]["short"])
    assert found["blind"]["short"]
    costs = {each["percent"]: each["cost"] for each in found["curves"] if each["end"] == "max"}
    assert costs[-20] > cost > costs[20]


def test_a_day_leaves_room_for_the_shifts_that_nobody_works():
    problem = line("A", (700, 0, 0), opens="16:00")
    assert hard(problem, A="one@16-22") == ["Shifts that leave no room for the rest of the day’s before midnight"]
    assert solve(problem, Control(LONG)).status == "infeasible"


def test_after_a_late_end_someone_is_given_a_later_start():
    past = {"worker": "A", "job": "line", "shift": "two", "start": "2027-02-28T17:00", "end": "2027-02-28T23:00"}
    problem = line("A", (0, 100), rules=[{"kind": "rest", "hours": 11}], history={"days": 1, "stints": [past]})
    (stint,) = solve(problem, Control(LONG)).plan
    assert stint.start.hour >= 10


def test_a_shift_that_the_clocks_skip_is_told():
    terms = {"lengths": {"2027-03-28": [120, 60, 180]}}
    problem = line(
        "A", (1, 1, 1), opens="00:00", calendar={"start": "2027-03-28", "time_zone": "Europe/Berlin"}, terms=terms
    )
    assert solve(problem, Control(LONG)).reasons == ("Sun 28 Mar: a shift would vanish when the clocks go forward.",)
