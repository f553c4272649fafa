"""`rotaweb check`."""

import json
from argparse import Namespace

from rotaweb.cli.inputs import naming, open_problem
from solver.files.decoding import read_bytes
from solver.files.plans import read_plan
from solver.judge import judge
from solver.outcome import plain
from solver.text import number


def run(options: Namespace) -> int:
    problem = open_problem(options)
    with naming(options.plan):
        plan = read_plan(problem, read_bytes(options.plan))
    verdict = judge(problem, tuple(sorted(plan)))
    goals = {goal.name: verdict.value(goal) for goal in problem.all_goals}
    if options.json:
        broken = [rule.summary() for rule in verdict.broken]
        status = "feasible" if verdict.valid else "infeasible"
        print(
            json.dumps(
                {"status": status, "goals": {name: plain(value) for name, value in goals.items()}, "broken": broken}
            )
        )
    else:
        print("Valid: every hard rule is kept." if verdict.valid else "Not valid: a hard rule is broken.")
        for name, value in goals.items():
            print(f"{name}: {'unknown' if value is None else number(value)}")
        for rule in verdict.broken:
            print(f"\n{rule.sentence} ({'hard' if rule.hard else f'penalty {rule.penalty}'})")
            print(*(f"  {breach.message}" for breach in rule.breaches), sep="\n")
    return 0 if verdict.valid else 1
