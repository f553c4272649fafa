"""Repairs, pins, conflicts and open posts against brute force, on seeded random problems of every kind."""

from datetime import datetime, time
from random import Random

import pytest

from solver.advice.conflicts import explain
from solver.advice.open_posts import leave_open
from solver.advice.repair import repair
from solver.control import Control
from solver.grid import changes
from solver.judge import Judgement, judge
from solver.pins import Pin
from solver.planning import solve
from solver.readiness import obstacles
from tests.solver.advice.brute import SHAPES, absence, drawn, every_plan

LONG = 300
SEEDS = {"roster": 30, "rotation": 8, "long": 6, "rostered": 12}


def cases(name, shape):
    for seed in range(SEEDS[shape]):
        random = Random(f"{name} {shape} {seed}")
        yield seed, random, drawn(random, shape)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_repair_has_as_few_changes_as_brute_force(shape):
    counts = set()
    for seed, random, problem in cases("repair", shape):
        grid, valid = problem.grid, [cells for cells, verdict in every_plan(problem) if cells and verdict.valid]
        if not valid:
            continue
        plan = min(random.choices(valid, k=3), key=len)
        worker, slot = random.choice(list(plan))
        days = (grid.last_day(slot) - slot.day).days + 1
        ill = problem.replace(rules=[*problem.rules, absence(worker, slot.day, days)])
        cleared = {cell: held for cell, held in plan.items() if (cell[0], cell[1].day) != (worker, slot.day)}
        ways = [changes(cleared, cells) for cells, verdict in every_plan(ill) if verdict.valid]
        fewest = min((len(way) for way in ways if all(each.slot.day >= slot.day for each in way)), default=None)
        outcome = repair(ill, grid.plan(plan), Control(LONG), datetime.combine(slot.day, time()))
        made = changes(cleared, grid.cells(outcome.plan))
        assert all(each.slot.day >= slot.day for each in made), seed
        if fewest is None:
            assert not judge(ill, outcome.plan).valid, seed
            assert outcome.conflicts or outcome.status == "optimal", seed
        else:
            assert (outcome.status, len(made), outcome.goals["changes"]) == ("optimal", fewest, fewest), seed
            assert judge(ill, outcome.plan).valid, seed
        counts.add(fewest)
    assert len(counts) > 1


@pytest.mark.parametrize("shape", SHAPES)
def test_pins_are_kept_and_a_conflict_is_found_just_when_there_is_no_plan(shape):
    seen = set()
    for seed, random, problem in cases("pins", shape):
        grid = problem.grid
        cells = random.sample([(worker, slot) for worker in problem.worker for slot in grid.slots], 2)
        pins = {cell: random.choice([(), *((post,) for post in grid.needs(cell[1]))]) for cell in cells}
        valid = [
            verdict
            for cells, verdict in every_plan(problem)
            if verdict.valid and all(cells.get(cell, ()) == held for cell, held in pins.items())
        ]
        problem = problem.replace(pins=[Pin.of(*each) for each in pins.items()])
        assert bool(explain(problem, Control(LONG))) == (not valid), seed
        seen.add(bool(valid))
        if any(obstacles(problem, problem.all_goals)):
            continue
        outcome = solve(problem, Control(0.5 if shape == "rostered" else LONG), seed=seed)
        if outcome.plan is not None:
            assert all(grid.cells(outcome.plan).get(cell, ()) == held for cell, held in pins.items()), seed
        if shape == "roster" and valid:
            best = min([each.value(goal) for goal in problem.all_goals] for each in valid)
            assert (outcome.status, list(outcome.goals.values())) == ("optimal", best), seed
        elif shape != "rostered" or outcome.status == "infeasible":
            assert outcome.status == ("optimal" if valid else "infeasible"), seed
    assert seen == {True, False}


@pytest.mark.parametrize("shape", SHAPES)
def test_no_plan_leaves_fewer_posts_open(shape):
    counts = set()
    for seed, _random, problem in cases("open", shape):
        fewest = min(
            (
                verdict.open_posts
                for _cells, verdict in every_plan(problem)
                if all(each.lacking for rule in verdict.broken if rule.hard for each in rule.breaches)
            ),
            default=None,
        )
        outcome = leave_open(problem, Control(LONG))
        assert (outcome.verdict and outcome.verdict.open_posts) == fewest, seed
        assert outcome.status == ("feasible" if fewest == 0 else "infeasible"), seed
        counts.add(fewest)
    assert len(counts) > 1


@pytest.mark.parametrize("shape", SHAPES)
def test_judging_only_the_changed_rows_gives_the_same_verdict(shape):
    for seed, random, problem in cases("rows", shape):
        grid, cells = problem.grid, {}
        judgement = Judgement.of(problem, ())
        for _edit in range(12):
            worker, slot = random.choice(list(problem.worker)), random.choice(grid.slots)
            posts = [(job, shift) for job in problem.job for shift in problem.shift]
            cells[worker, slot] = tuple(random.choices(posts, k=random.choice([0, 1, 1, 1, 2])))
            plan = grid.plan(cells)
            judgement = judgement.after([worker], [each for each in plan if each.worker == worker])
            assert judgement.verdict == judge(problem, plan), seed
