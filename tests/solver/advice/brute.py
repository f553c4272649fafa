"""Small problems of every kind, and every plan that each has."""

from datetime import timedelta
from itertools import product

from solver.judge import Judgement, judge
from tests.solver import small
from tests.solver.rotation import shops

SHAPES = ["roster", "rotation", "long", "rostered"]


def drawn(random, shape):
    if shape == "roster":
        size = random.choice([(2, 4, 1, 1), (2, 2, 2, 1), (3, 3, 1, 1), (2, 2, 1, 2), (3, 2, 1, 1)])
        problem = small.random_problem(random, random.sample(list(small.RULES), 2), *size, hard_share=0.7)
        first = problem.demand[0]
        return problem.replace(demand=[first.replace(least=1, wanted=1), *problem.demand[1:]])
    problem = shops.random_shop(random, random.sample(list(shops.RULES), 1), 3, 2, long=shape == "long")
    if shape != "rostered":
        return problem
    return problem.replace(
        calendar=problem.calendar.replace(days=2),
        workers=problem.workers[:2],
        jobs=problem.jobs[:1],
        demand=[problem.demand[0].replace(least=1)],
        measurements=[each for each in problem.measurements if each.job == "a"],
        rules=[
            {"kind": "dose", "hazard": "load", "limit": random.choice([3, 7.5, 100]), "per": "plan"},
            random.choice([{"kind": "run", "longest": 1}, {"kind": "count", "least": 1, "per": "plan"}]),
        ],
    )


def every_plan(problem):
    """As cells, each with the judge's verdict. Rows that break a hard rule by themselves are left out."""
    grid, blank = problem.grid, Judgement.of(problem, ())
    lines = list(product(*([(), *((post,) for post in grid.needs(slot))] for slot in grid.slots)))

    def rows(worker):
        for line in lines:
            row = {(worker, slot): held for slot, held in zip(grid.slots, line, strict=True) if held}
            own = blank.after([worker], grid.plan(row)).accounts[worker]
            if not own.findings and all(problem.rules[place].weight for place, _breach in own.breaches):
                yield row

    for choice in product(*map(rows, problem.worker)):
        cells = {cell: held for row in choice for cell, held in row.items()}
        yield cells, judge(problem, grid.plan(cells))


def absence(worker, first, days=1):
    last = first + timedelta(days - 1)
    return {"kind": "request", "wish": "absent", "who": {"workers": [worker]}, "first_day": first, "last_day": last}
