"""An invented ward of 60 nurses for six weeks, with and without the row search: python -m benchmarks.large_ward."""

import argparse
from contextlib import nullcontext
from datetime import date, timedelta
from random import Random
from typing import Any
from unittest.mock import patch

from benchmarks.tables import show
from solver.control import Control
from solver.planning import solve
from solver.presets import PRESETS
from solver.problem import Problem

START, DAYS = date(2027, 1, 4), 42
NEEDED = {"bay": (7, 6, 3), "acute": (4, 4, 2), "charge": (1, 1, 1)}  # on early, late and night shifts
LOADS = {"bay": 5, "acute": 8, "charge": 2}


def large_ward(random: Random) -> Problem:
    """A third work part-time. Everyone has four wishes, and a quarter have a week of leave."""
    workers: list[dict[str, Any]] = [
        {
            "id": f"N{number:02}",
            "skills": ["senior"] * (number % 5 == 0) + ["acute"] * (number % 3 != 0),
            "contract_hours": random.choice([37.5, 37.5, 37.5, 37.5, 30, 22.5]),
            "starting_load": {"handling": random.randint(0, 9)},
        }
        for number in range(60)
    ]
    rules = [
        *PRESETS["eu"].rules,
        {"kind": "contract", "over": 8, "per": "week"},
        {"kind": "contract", "under": 16, "over": 8, "weight": 1},
        {"kind": "run", "longest": 6},
        {"kind": "balance", "work": {"night": True}, "within": 1, "weight": 5},
    ]
    for worker in workers:
        request = {"kind": "request", "who": {"workers": [worker["id"]]}}
        first, *wished = (START + timedelta(day) for day in random.sample(range(DAYS - 6), 5))
        if random.random() < 0.25:
            rules.append(request | {"wish": "leave", "first_day": first, "last_day": first + timedelta(6)})
        for day in wished:
            wish = random.choice([{}, {}, {"wish": "work", "work": {"shifts": [random.choice(["early", "late"])]}}])
            rules.append(request | wish | {"first_day": day, "last_day": day, "weight": random.choice([2, 5, 10])})
    return Problem.from_data(
        {
            "calendar": {"start": START, "days": DAYS},
            "workers": workers,
            "jobs": [{"id": "bay"}, {"id": "acute", "skills": ["acute"]}, {"id": "charge", "skills": ["senior"]}],
            "shifts": [
                {"id": "early", "start": "07:00", "end": "15:00", "break_minutes": 30},
                {"id": "late", "start": "14:30", "end": "22:30", "break_minutes": 30},
                {"id": "night", "start": "22:00", "end": "07:30", "break_minutes": 30, "night": True},
            ],
            "demand": [
                {"job": job, "shift": shift, "least": least, "wanted": least + (job != "charge"), "extra_weight": 3}
                for job, needs in NEEDED.items()
                for shift, least in zip(("early", "late", "night"), needs, strict=True)
            ],
            "hazards": [{"id": "handling"}],
            "measurements": [{"hazard": "handling", "job": job, "value": value} for job, value in LOADS.items()],
            "rules": rules,
            "goals": [{"kind": "penalty"}, {"kind": "worst_load", "hazard": "handling"}],
        }
    )


def result(problem: Problem, seconds: float, row_search: bool) -> str:
    """Without the row search, the planner works as it does while that is being compiled."""
    with nullcontext() if row_search else patch("solver.roster.priced.compile.is_compiled", return_value=False):
        outcome = solve(problem, Control(seconds))
    return ", ".join(map(str, outcome.goals.values())) or "no roster"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wards", type=int, default=2)
    parser.add_argument("--write", action="store_true", help="put the table into docs/figures.md")
    options, rows = parser.parse_args(), []
    for seed in range(1, options.wards + 1):
        ward = large_ward(Random(seed))
        for order, problem in (
            ("penalty, worst load", ward),
            ("worst load, penalty", ward.replace(goals=ward.goals[::-1])),
        ):
            rows.append((seed, order, problem))
    found = ([seed, order, result(problem, 10, True), result(problem, 60, False)] for seed, order, problem in rows)
    show(["ward", "goals, in order", "Rotaweb in 10 s", "CP-SAT alone in 60 s"], found, options.write)


if __name__ == "__main__":
    main()
