"""Small control rooms drawn at random, and every choice of crews for them."""

from itertools import product

from solver.crew_terms import Member
from solver.crews.lines import crew_plan
from solver.judge import judge
from solver.problem import Problem
from tests.solver.small import MONDAY, SHIFTS


def room(workers, cycle="M-", offsets=(0, 1), levels=(("ward", 1, 2),), calendar=None, crews=None, **fields):
    terms = {
        "cycle": [None if each == "-" else each for each in cycle],
        "offsets": offsets,
        "levels": [{"job": job, "least": least, "most": most} for job, least, most in levels],
    }
    data = {
        "calendar": {"start": MONDAY, "days": len(cycle), **(calendar or {})},
        "workers": [
            {"id": each, "hourly_rate": 1, "evaluation": 1} if isinstance(each, str) else each for each in workers
        ],
        "jobs": [{"id": "ward"}, {"id": "desk", "skills": ["senior"]}],
        "shifts": SHIFTS,
        "crews": terms | (crews or {}),
    }
    return Problem.from_data(data | fields)


def random_room(random):
    ids = "ABCDEF"[: random.randint(5, 6)]
    workers = [
        {
            "id": id,
            "skills": [skill for skill in ("senior", "aid") if random.random() < 0.45],
            "hourly_rate": random.randint(40, 70) / 2,
            "evaluation": random.randint(-2, 9),
            "preferences": {other: random.randint(1, 10) for other in ids if other != id and random.random() < 0.8},
        }
        for id in ids
    ]
    rules = [
        {"kind": "pair", "worker": "A", "partner": "B", "keep": random.choice(["apart", "together", "accompanied"])},
        {"kind": "cover", "who": {"skills": ["aid"]}, random.choice(["least", "most"]): 1},
        {"kind": "request", "who": {"workers": ["C"]}, "on": ["sat"]},
        {"kind": "count", "who": {"workers": ["D"]}, "per": "plan", "least": 3},
    ]
    cycle = random.choice(["M-", "N-", "NN--"])
    return room(
        workers,
        cycle,
        (0, len(cycle) // 2),
        random.choice([[("ward", 1, 3)], [("ward", 1, 2), ("desk", 0, 1)], [("ward", 0, 2), ("desk", 1, 1)]]),
        random.choice([{}, {"start": "2027-03-26", "time_zone": "Europe/Berlin"}]),
        rules=[each for each in rules if random.random() < 0.3],
        skills=["aid"],
    )


def every_valid_verdict(problem):
    seats = [(crew, level) for crew in range(len(problem.crews.offsets)) for level in problem.crews.levels]
    options = [[None, *(seat for seat in seats if each.can_do(problem.job[seat[1].job]))] for each in problem.workers]
    for seating in product(*options):
        if all(level.least <= seating.count((crew, level)) <= level.most for crew, level in seats):
            members = [
                Member(id, seat[0], seat[1].job) for id, seat in zip(problem.worker, seating, strict=True) if seat
            ]
            if (verdict := judge(problem, crew_plan(problem, members))).valid:
                yield verdict
