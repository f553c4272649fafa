"""Invented plants for the rotation benchmark: one shift of four periods, with noisy jobs and partly skilled workers."""

from itertools import pairwise
from random import Random

from solver.problem import Problem


def plant(jobs: int, seed: int) -> Problem:
    """Levels are 82 to 97 dBA. There are twice as many workers as jobs, each able to do about fifteen."""
    random = Random(f"{jobs} {seed}")
    ids = [f"J{number}" for number in range(jobs)]
    share = min(0.85, 15 / jobs)
    hours = [f"{hour:02}:00" for hour in range(8, 17, 2)]
    periods = [{"start": start, "end": end} for start, end in pairwise(hours)]
    return Problem.from_data(
        {
            "calendar": {"start": "2027-01-04", "days": 1},
            "workers": [
                {"id": f"W{number}", "skills": [id for id in ids if random.random() < share]}
                for number in range(2 * jobs)
            ],
            "jobs": [{"id": id, "skills": [id]} for id in ids],
            "shifts": [{"id": "day", "start": hours[0], "end": hours[-1], "periods": periods}],
            "demand": [{"job": id, "shift": "day", "least": 1} for id in ids],
            "hazards": [{"id": "noise", "kind": "noise", "standard": "osha", "threshold": 80}],
            "measurements": [{"hazard": "noise", "job": id, "value": round(random.uniform(82, 97), 1)} for id in ids],
        }
    )
