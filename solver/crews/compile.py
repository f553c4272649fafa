"""Compiles the annealer into Numba's cache, so that no solve waits for it."""

from random import Random

from solver.control import Control
from solver.crews.search import CrewSearch
from solver.crews.seats import Seats
from solver.goals import PREFERENCE
from solver.problem import Problem


def main() -> None:
    problem = Problem.from_data(
        {
            "calendar": {"start": "2027-01-04", "days": 1},
            "workers": [{"id": "one"}, {"id": "other"}],
            "jobs": [{"id": "job"}],
            "shifts": [{"id": "shift", "start": "08:00", "end": "16:00"}],
            "crews": {"cycle": ["shift"], "offsets": [0], "levels": [{"job": "job", "most": 2}]},
        }
    )
    control = Control(3600)
    CrewSearch(Seats(problem, [PREFERENCE], control), control, Random(0)).climb(Control(0.1))
