"""The planner's model, the judge and brute force agree, for every kind of rule."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest
from ortools.sat.python import cp_model

from solver import cpsat
from solver.control import Control
from solver.goals import PENALTY
from solver.judge import judge
from solver.plan import Stint
from solver.planning import solve
from solver.roster.model import RosterModel
from solver.roster.scope import Scope
from solver.roster.tables import Tables
from solver.rules import KINDS
from tests.solver.rotation.shops import RULES as ROTATION_RULES
from tests.solver.small import RULES, random_problem, small_problem


def test_every_kind_of_rule_is_drawn():
    assert RULES.keys() | ROTATION_RULES.keys() == KINDS.keys()


def random_roster(random, tables):
    busy = random.choice([0.3, 0.6, 0.9])
    return {
        worker.id: tuple(
            random.choice(tables.options(worker, day) or [None]) if random.random() < busy else None
            for day in tables.days
        )
        for worker in tables.problem.workers
    }


def pinned_penalty(tables, base, scope, roster):
    """The model's penalty for this roster and for its base, or None if the model rules the roster out."""
    model = RosterModel(tables, base, scope, Control(60))
    for worker in model.free_workers():
        for day in scope.days:
            for option, flag in model.choices(worker, day).items():
                model.sums.not_all([1 - flag if option == roster[worker.id][day] else flag])
    model.sums.minimise(model.penalty)
    answer = cpsat.run(model.sums.model, Control(60), 0)
    assert answer.proved
    if answer.solution is None:
        return None
    return model.sums.value(model.penalty, answer.solution), model.sums.value(model.penalty)


@pytest.mark.parametrize("kind", RULES)
def test_model_and_judge_give_any_roster_the_same_verdict(kind):
    seen = set()
    for seed in range(80):
        random = Random(f"{kind} {seed}")
        problem = random_problem(random, [kind], workers=2, days=random.choice([2, 7, 10, 16]), shifts=3, jobs=2)
        problem = problem.replace(demand=[entry for entry in problem.demand if not entry.least])
        tables = Tables(problem)
        roster = random_roster(random, tables)
        verdict = judge(problem, tables.plan(roster))
        found = pinned_penalty(tables, roster, Scope.whole(tables), roster)
        assert found == ((verdict.value(PENALTY),) * 2 if verdict.valid else None), seed
        own = [rule for rule in verdict.broken if rule.sentence == problem.rules[0].sentence(problem.name_of)]
        seen.add((problem.rules[0].weight is None, bool(own)))
    assert len(seen) == 4, "the draws should keep and break the rule, both hard and weighted"


def test_model_and_judge_agree_on_the_weekly_rest_that_spans_the_join():
    blamed = 0
    for seed in range(150):
        random = Random(seed)
        rule = {"kind": "rest", "per": "week", "hours": random.choice([35, 40, 60]), "weight": 1}
        problem = small_problem(2, rules=[rule], past={"A": "".join(random.choices("MEN", k=6)) + random.choice("M--")})
        roster = random_roster(random, tables := Tables(problem))
        points = judge(problem, tables.plan(roster)).value(PENALTY)
        assert pinned_penalty(tables, roster, Scope.whole(tables), roster) == (points, points), seed
        blamed += points
    assert 0 < blamed < 150


@pytest.mark.parametrize("kind", RULES)
def test_a_part_of_a_roster_is_modelled_like_the_whole(kind):
    compared = 0
    for seed in range(80):
        random = Random(f"part {kind} {seed}")
        problem = random_problem(random, [kind], workers=3, days=10, shifts=2, jobs=2, hard_share=0.2)
        problem = problem.replace(demand=[entry for entry in problem.demand if not entry.least and entry.most is None])
        tables = Tables(problem)
        base, other = random_roster(random, tables), random_roster(random, tables)
        if not (before := judge(problem, tables.plan(base))).valid:
            continue
        first = random.randrange(8)
        scope = Scope(random.sample(list(base), random.randint(1, 2)), range(first, first + 3))
        changed = base | {
            id: base[id][:first] + other[id][first : first + 3] + base[id][first + 3 :] for id in scope.workers
        }
        after, found = judge(problem, tables.plan(changed)), pinned_penalty(tables, base, scope, changed)
        assert (found is not None) == after.valid, seed
        if found:
            compared += 1
            assert found[0] - found[1] == after.value(PENALTY) - before.value(PENALTY), seed
    assert compared >= 15


def test_the_hint_is_complete_and_feasible():
    for seed in range(40):
        random = Random(seed)
        problem = random_problem(random, RULES, workers=3, days=9, shifts=1, jobs=2, hard_share=0)
        always = [entry for entry in problem.demand if entry.occasions == ("always",)]
        tables = Tables(
            problem.replace(demand=always, history={}, rules=[rule for rule in problem.rules if rule.weight])
        )
        model = RosterModel(tables, random_roster(random, tables), Scope.whole(tables), Control(60))
        model.sums.hint()
        solver = cp_model.CpSolver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.num_workers = 1
        assert len(model.sums.model.proto.solution_hint.vars) == len(model.sums.model.proto.variables)
        assert solver.solve(model.sums.model) == cp_model.OPTIMAL, seed


def valid_verdicts(problem):
    """Brute force over every job, shift and day off, using nothing of the planner."""
    cells = [
        [(), *((Stint.whole_shift(worker.id, day, job.id, shift),) for job in problem.jobs for shift in problem.shifts)]
        for worker in problem.workers
        for day in problem.calendar.dates
    ]
    verdicts = (judge(problem, sum(choice, ())) for choice in product(*cells))
    return [verdict for verdict in verdicts if verdict.valid]


ALONE = [(1, 8, 1, 1), (1, 5, 2, 1), (1, 5, 1, 2), (1, 3, 2, 2)]  # workers, days, shifts, jobs
TOGETHER = [(2, 4, 1, 1), (2, 2, 2, 1), (3, 3, 1, 1), (2, 2, 1, 2)]


@pytest.mark.parametrize("kind", RULES)
def test_the_planner_finds_brute_forces_optimum(kind):
    for seed in range(8):
        random = Random(f"brute {kind} {seed}")
        size = (TOGETHER if KINDS[kind].links_workers else ALONE)[seed % 4]
        problem = random_problem(random, [kind, kind], *size)
        verdicts, outcome = valid_verdicts(problem), solve(problem, Control(60), seed=seed)
        if not verdicts:
            assert (outcome.status, outcome.plan) == ("infeasible", None), seed
            continue
        best = min(verdict.value(PENALTY) for verdict in verdicts)
        assert (outcome.status, outcome.goals, outcome.bounds) == ("optimal", {"penalty": best}, {"penalty": best}), (
            seed
        )
        assert judge(problem, outcome.plan).valid


GOALS = [
    {"kind": "worst_load", "hazard": "load"},
    {"kind": "total_load", "hazard": "load"},
    {"kind": "penalty"},
    {"kind": "cost"},
]


@pytest.mark.parametrize("combine", ["priority", "global"])
def test_joined_goals_match_brute_force(combine):
    signs = set()
    for seed in range(30):
        random = Random(f"{combine} {seed}")
        goals = [goal | {"weight": random.choice([1, 2, 0.5])} for goal in random.sample(GOALS, random.randint(1, 3))]
        problem = random_problem(
            random, random.sample(list(RULES), 2), *TOGETHER[seed % 2], hard_share=0.2, goals=goals, combine=combine
        )
        verdicts, outcome = valid_verdicts(problem), solve(problem, Control(60), seed=seed)
        assert outcome.status == ("optimal" if verdicts else "infeasible"), seed
        if not verdicts:
            continue
        ideals = {goal: min(verdict.value(goal) for verdict in verdicts) for goal in problem.goals}
        signs |= {(ideal > 0) - (ideal < 0) for ideal in ideals.values()}

        def rank(verdict, problem=problem, ideals=ideals):
            if combine == "priority":
                return [verdict.value(goal) for goal in problem.all_goals]
            blend = sum(
                Fraction(goal.weight) * (verdict.value(goal) - ideal) / (abs(ideal) or 1)
                for goal, ideal in ideals.items()
            )
            return [blend, *(verdict.value(goal) for goal in problem.all_goals if goal not in ideals)]

        found = judge(problem, outcome.plan)
        assert rank(found) == min(map(rank, verdicts)), seed
        assert outcome.goals == {goal.name: found.value(goal) for goal in problem.all_goals}
        if combine == "global":
            assert all(outcome.bounds[goal.name] <= ideal for goal, ideal in ideals.items()), seed
    assert signs == {-1, 0, 1}
