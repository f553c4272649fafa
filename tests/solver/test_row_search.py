"""The row search against the judge and brute force, on seeded random problems."""

import threading
from itertools import product
from random import Random

import numpy as np
import pytest

from solver import examples
from solver.control import Control
from solver.goals import PENALTY
from solver.judge import judge
from solver.pins import Pin
from solver.planning import solve
from solver.roster.priced import compile
from solver.roster.priced import search as search_module
from solver.roster.priced.board import board
from solver.roster.priced.guide import Guide
from solver.roster.priced.kernel import arrays, entries
from solver.roster.priced.search import RowSearch
from solver.roster.priced.walk import Walk
from solver.roster.tables import Tables
from tests.solver.small import RULES, random_problem, small_problem

LONG = 300
# A share moves with the total, and a pair pays once a day where the row search counts each shift.
EXACT = [kind for kind in RULES if kind not in ("balance", "pair")]


def laid_out(random, kinds, *size):
    """With no change of clocks and no absence, which the row search takes strictly where the judge excuses."""
    problem = random_problem(random, kinds, *size)
    rules = [rule for rule in problem.rules if getattr(rule, "wish", "") != "absent"]
    problem = problem.replace(rules=rules, calendar=problem.calendar.replace(time_zone="UTC"))
    guide = Guide(Tables(problem), Control(LONG))
    weights = [
        each for entry in problem.demand if entry.is_weighted for each in (entry.short_weight, entry.extra_weight)
    ]
    point = min(filter(None, [*weights, *(rule.weight for rule in rules)]), default=1)
    return guide, board(guide, {PENALTY: 1}, {PENALTY: 0})[0], point


def judged(guide, rows):
    verdict = judge(guide.problem, guide.tables.plan(guide.roster(np.array(rows))))
    return verdict.value(PENALTY) if verdict.valid else None


def choices(guide):
    return [[0, *map(guide.number, options)] for options in guide.tables.open]


@pytest.mark.parametrize("kind", EXACT)
def test_a_roster_costs_what_the_judge_says(kind):
    valid = 0
    for seed in range(40):
        random = Random(f"cost {kind} {seed}")
        guide, laid, point = laid_out(random, [kind, kind], 2, random.choice([5, 9, 15]), 2, 2)
        for _roster in range(4):
            rows = [[random.choice([0, *each]) for each in choices(guide)] for _worker in range(2)]
            walk = Walk(laid, (), np.array(rows), random)
            entries.recount(laid, walk.state)
            penalty = judged(guide, rows)
            assert walk.cost >= arrays.HARD if penalty is None else walk.cost * point == pytest.approx(penalty), seed
            valid += penalty is not None
    assert valid


@pytest.mark.parametrize("kind", [kind for kind in EXACT if kind != "cover"])
def test_a_row_is_as_good_as_brute_forces(kind):
    for seed in range(12):
        random = Random(f"row {kind} {seed}")
        guide, laid, _point = laid_out(random, [kind, "run"], 1, *random.choice([(8, 1, 1), (5, 2, 1), (3, 2, 2)]))
        penalties = [each for row in product(*choices(guide)) if (each := judged(guide, [row])) is not None]
        walk = Walk(laid, (), np.zeros((1, len(guide.days)), np.int64), random)
        entries.recount(laid, walk.state)
        for _sweep in range(20):
            entries.sweep(laid, walk.state, arrays.room_for(laid), np.array([0]), 0.0, 0.0, False, seed)
        assert judged(guide, walk.state.best_rows) == min(penalties, default=None), seed


@pytest.mark.parametrize("kind", ["balance", "pair"])
def test_rules_that_are_only_priced_still_tell_valid_rosters_from_others(kind):
    outcomes = set()
    for seed in range(40):
        random = Random(f"priced {kind} {seed}")
        tables = laid_out(random, [kind], 3, 5, 2, 1)[0].tables
        search = RowSearch(tables, Control(LONG), random).aim({PENALTY: 1}, {PENALTY: 0}, Control(LONG))
        guide = search._guide
        rows = [[random.choice([0, *each]) for each in choices(guide)] for _worker in range(3)]
        walk = Walk(search._board, search._shares, np.array(rows), random)
        walk.descend(Control(0))
        outcomes.add(valid := judged(guide, rows) is not None)
        assert (walk.cost < arrays.HARD) == valid, seed
    assert outcomes == {True, False}


def test_a_solve_does_not_wait_for_the_compiler(monkeypatch):
    started, stop = [], threading.Event()
    monkeypatch.setattr(compile, "_start_compiling", lambda: started.append(True))
    monkeypatch.setattr(compile, "_ENTRIES", [arrays.room_for])  # which is in no cache
    monkeypatch.setattr(search_module, "RowSearch", None)
    problem = examples.problem("care-home")
    outcome = solve(problem, Control(LONG, stop), on_progress=lambda _outcome: stop.set())
    assert (judge(problem, outcome.plan).valid, bool(started)) == (True, True)


def test_a_long_plan_is_planned_in_windows_and_keeps_its_pins():
    rules = [
        {"kind": "count", "measure": "hours", "per": "plan", "least": 800, "most": 816},
        {"kind": "count", "measure": "weekends", "per": "plan", "most": 12},
        {"kind": "run", "shortest": 2, "longest": 5},
        {"kind": "rest", "hours": 11},
    ]
    demand = [{"job": "ward", "shift": shift, "least": 1} for shift in "MEN"]
    problem = small_problem(182, "ABCDEFGH", rules=rules, demand=demand, goals=[{"kind": "penalty"}])
    pins = [Pin.of(("A", slot), (("ward", "N"),)) for slot in problem.grid.slots[100:103]]
    problem = problem.replace(pins=pins)
    assert (
        board(Guide(Tables(problem), Control(LONG)), {PENALTY: 1}, {PENALTY: 0})[0].people[:, arrays.WINDOW].max() < 182
    )
    outcome = solve(problem, Control(LONG))
    assert (outcome.status, judge(problem, outcome.plan).valid) == ("optimal", True)
