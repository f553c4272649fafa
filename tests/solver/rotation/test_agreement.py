"""The board, both CP-SAT models, the annealer, the judge and brute force agree."""

from fractions import Fraction
from itertools import permutations, product
from random import Random

import pytest

from solver.control import Control
from solver.goals import Goal
from solver.judge import judge
from solver.plan import Stint
from solver.planning import solve
from solver.rotation import board, exact, kernel
from solver.rotation.board import REST
from solver.rotation.matching import laid_out
from solver.rotation.search import Search
from solver.rotation.setting import Setting
from tests.solver.rotation.shops import RULES, random_shop

LOADS = [{"kind": "worst_load", "hazard": "load"}, {"kind": "total_load", "hazard": "load"}]
DAILY = [{"kind": kind} for kind in ("workers", "worst_share", "penalty", "cost", "changeovers")] + LOADS
LONG = [{"kind": kind} for kind in ("workers", "penalty", "changeovers")] + LOADS


def every_plan(problem):
    """Each way of giving each job just its people in each period, using nothing of the planner."""
    rotation, ids = problem.open_rotations[0], list(problem.worker)
    ways = []
    for period in rotation.periods:
        places = [job for job, (least, _most) in period.needs.items() for _ in range(least)]
        teams = {frozenset(zip(team, places, strict=True)) for team in permutations(ids, len(places))}
        ways.append(
            [
                [Stint.during(id, period.start, period.end, job, rotation.shift) for id, job in sorted(team)]
                for team in sorted(teams, key=sorted)
            ]
        )
    return [tuple(stint for part in choice for stint in part) for choice in product(*ways)]


def best_values(problem):
    verdicts = (judge(problem, plan) for plan in every_plan(problem))
    return min(
        ([verdict.value(goal) for goal in problem.all_goals] for verdict in verdicts if verdict.valid), default=None
    )


def drawn(name, seed, long):
    random = Random(f"{name} {seed} {long}")
    size = random.choice([(3, 3), (4, 2), (3, 2)])
    problem = random_shop(random, random.sample(list(RULES), random.randint(0, 2)), *size, long=long, hard_share=0.3)
    return problem.replace(goals=random.choice([[], random.sample(LONG if long else DAILY, 3)]))


@pytest.mark.parametrize("long", [False, True])
@pytest.mark.parametrize("kind", RULES)
def test_board_and_judge_give_any_rotation_the_same_verdict(kind, long):
    seen = set()
    for seed in range(50):
        random = Random(f"{kind} {seed}")
        problem = random_shop(random, [kind], workers=4, count=3, long=long)
        goals = [Goal(**each) for each in (LONG if long else [*DAILY, {"kind": "variance"}])]
        setting = Setting(problem, problem.open_rotations[0], goals)
        layout = setting.layout(problem.workers)
        for _ in range(6):
            columns = [[*layout.board.places(period), REST, REST][:4] for period in layout.board.periods]
            rows = tuple(zip(*(random.sample(column, 4) for column in columns), strict=True))
            verdict, values = (
                judge(problem, setting.stints(problem.workers, rows)),
                layout.board.values(rows, layout.aims),
            )
            assert verdict.valid == (values is not None), seed
            if values:
                assert [value * step for value, step in zip(values, layout.steps, strict=True)] == list(
                    map(verdict.value, goals)
                ), seed
            sentence = problem.rules[0].sentence(problem.name_of)
            seen.add((problem.rules[0].weight is None, any(rule.sentence == sentence for rule in verdict.broken)))
    assert len(seen) == 4, "the draws should keep and break the rule, both hard and weighted"


@pytest.mark.parametrize(("long", "listing"), [(False, True), (False, False), (True, False)])
def test_the_planner_finds_and_proves_brute_forces_optimum(long, listing, monkeypatch):
    if not listing:
        monkeypatch.setattr(exact.Exact, "_lists_rows", lambda *_: False)
    statuses = set()
    for seed in range(12 if long else 20):
        problem = drawn(f"brute {listing}", seed, long)
        best, outcome = best_values(problem), solve(problem, Control(120), seed=seed)
        assert outcome.status == ("optimal" if best else "infeasible"), seed
        assert list(outcome.goals.values()) == list(outcome.bounds.values()) == (best or []), seed
        assert best or outcome.reasons, seed
        statuses.add(outcome.status)
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("long", [False, True])
def test_annealing_alone_reaches_brute_forces_optimum_and_counting_never_passes_it(long):
    reached = solvable = 0
    for seed in range(12 if long else 20):
        problem = drawn("anneal", seed, long)
        layout = Setting(problem, problem.open_rotations[0], problem.all_goals).layout(problem.workers)
        search, best = Search(layout.board, layout.aims, Random(seed)), best_values(problem)
        for _ in range(4):
            search.sketch(1000, Control(600))
        assert (search.rows is None) == (best is None), seed
        if best:
            assert search.bounds[0] * layout.steps[0] <= best[0], seed
            solvable += 1
            reached += [value * step for value, step in zip(search.values, layout.steps, strict=True)] == best
    assert reached >= 0.85 * solvable >= 5


def test_head_counts_match_brute_force():
    compared = 0
    for seed in range(12):
        problem = random_shop(Random(seed), [], workers=4, count=2)
        lowest = {}
        for verdict in (judge(problem, plan) for plan in every_plan(problem)):
            if all("above the" in rule.sentence for rule in verdict.broken) and verdict.shares:
                for size in range(verdict.head_count, 5):
                    lowest[size] = min(lowest.get(size, Fraction(1000)), max(verdict.shares))
        for point in solve(problem, Control(120), head_counts=True).head_counts:
            assert (point.worst_share, point.proved) == (lowest[point.workers], True), seed
            compared += 1
    assert compared >= 12


def test_any_counts_of_periods_can_be_laid_out():
    for seed in range(60):
        random = Random(seed)
        count, workers = random.randint(2, 6), random.randint(5, 12)
        places = sorted(random.choices(range(4), k=random.randint(1, workers)))
        cells = [*places, *[REST] * (workers - len(places))] * count
        random.shuffle(cells)
        rows = tuple(tuple(cells[first : first + count]) for first in range(0, len(cells), count))
        result = laid_out(rows, [list(range(count))])
        assert list(map(sorted, result)) == list(map(sorted, rows))
        assert all(sorted(job for job in column if job != REST) == places for column in zip(*result, strict=True))


def test_the_kernel_numbers_its_columns_as_the_board_does():
    for each in (*board.Column, *board.Fold):
        assert getattr(kernel, each.name) == each
