"""Fronts of crews beside NSGA-II, the study's own method: python -m benchmarks.crews."""

import argparse
import resource
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from random import Random
from statistics import median
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem as PymooProblem
from pymoo.core.repair import Repair
from pymoo.indicators.hv import HV
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.optimize import minimize

from benchmarks.tables import show
from solver import examples, fronts
from solver.control import Control
from solver.crews.seats import Array, Seats
from solver.goals import COST, CREW_GOALS, EVALUATION, PREFERENCE
from solver.planning import trace_fronts

POPULATION, CROSSOVER, MUTATION = 100, 0.6, 0.25  # as published


class Crewing(PymooProblem):  # type: ignore[misc]
    """A gene for each worker: their crew, or -1. Each has one level, as in the study."""

    def __init__(self, seats: Seats) -> None:
        self.seats, self.count = seats, len(seats.crews.offsets)
        self.levels = seats.allowed.argmax(axis=1) % len(seats.crews.levels)
        self.seen: list[Array] = []
        super().__init__(n_var=len(self.levels), n_obj=3, xl=-1, xu=self.count - 1, vtype=int)

    def _evaluate(self, genes: Array, out: dict[str, Any], **_options: Any) -> None:
        seats = self.seats
        member = (genes[:, None, :] == np.arange(self.count)[:, None]).astype(float)
        scores = {goal: member.sum(axis=1) @ seats.own[goal][:, 0] for goal in (COST, EVALUATION)}
        scores[PREFERENCE] = (member @ np.array(seats.pairs, float) * member).sum(axis=(1, 2)) / 2
        out["F"] = np.column_stack([scores[goal] * float(seats.steps[goal]) for goal in CREW_GOALS])
        self.seen.append(out["F"])


class SwapOrMove(Mutation):  # type: ignore[misc]
    def _do(self, problem: Crewing, genes: Array, random_state: np.random.Generator, **_options: Any) -> Array:
        genes = genes.copy()
        for own in genes:
            one = random_state.integers(len(own))
            other = random_state.choice(np.flatnonzero(problem.levels == problem.levels[one]))
            if random_state.random() < 0.6:
                own[[one, other]] = own[[other, one]]
            else:
                own[one] = random_state.integers(-1, problem.count)
        return genes


class KeepTheMix(Repair):  # type: ignore[misc]
    """So that no time is spent on crews that are not valid."""

    def __init__(self, random: Random) -> None:
        super().__init__()
        self._random = random

    def _do(self, problem: Crewing, genes: Array, **_options: Any) -> Array:
        rows, levels = genes.astype(int).tolist(), problem.levels.tolist()
        for own in rows:
            for index, level in enumerate(problem.seats.crews.levels):
                people = [worker for worker, held in enumerate(levels) if held == index]
                self._random.shuffle(people)
                teams = [[each for each in people if own[each] == crew] for crew in range(problem.count)]
                spare = [each for team in teams for each in team[level.least : level.most]]
                for each in (each for team in teams for each in team[level.most :]):
                    own[each] = -1
                spare += [each for each in people if own[each] < 0]
                for crew, team in enumerate(teams):
                    for _lacking in range(level.least - len(team)):
                        own[spare.pop()] = crew
        return np.array(rows)


def nsga(name: str, seconds: float, seed: int) -> tuple[Array, Array, int]:
    """Its last front, the best of all that it tried, and its generations."""
    problem = Crewing(Seats(examples.problem(name), CREW_GOALS, Control(seconds)))
    genes = np.random.default_rng(seed).integers(-1, problem.count, (POPULATION, problem.n_var))
    repair = KeepTheMix(Random(seed))
    operators = {"crossover": UniformCrossover(prob=CROSSOVER), "mutation": SwapOrMove(prob=MUTATION), "repair": repair}
    algorithm = NSGA2(POPULATION, sampling=repair._do(problem, genes), **operators)
    result = minimize(problem, algorithm, ("time", seconds), seed=seed, copy_algorithm=False)
    seen = np.concatenate(problem.seen)
    return result.F, seen[fronts.undominated(seen.tolist())], len(problem.seen)


def ours(name: str, seconds: float, seed: int) -> tuple[Array, float]:
    (front,) = trace_fronts([examples.problem(name)], CREW_GOALS, Control(seconds), lambda _fronts: None, seed=seed)
    points = np.array([fronts.lowered(CREW_GOALS, each.values) for each in front.points])
    return points, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def rows(name: str, seconds: float, seeds: int) -> Iterator[list[object]]:
    """The two run at once, on a core each. Goals are scaled from 0 to 1 over all fronts, with a reference of 1.1."""
    runs = []
    for seed in range(seeds):
        with ProcessPoolExecutor(2) as pool:
            mine, theirs = pool.submit(ours, name, seconds, seed), pool.submit(nsga, name, seconds, seed)
            runs.append((*mine.result(), *theirs.result()))
    own, megabytes, last, tried, generations = zip(*runs, strict=True)
    everything = np.concatenate([*own, *last, *tried])
    lowest, span, volume = everything.min(axis=0), np.ptp(everything, axis=0), HV(ref_point=np.full(3, 1.1))
    for method, found in (
        (f"Rotaweb ({max(megabytes):.0f} MB)", own),
        (f"NSGA-II's last front ({median(generations):.0f} generations)", last),
        ("the best of all that NSGA-II tried", tried),
    ):
        volumes = [volume((each - lowest) / span) for each in found]
        bests = np.abs(np.median([each.min(axis=0) for each in found], axis=0))
        figures = f"{median(volumes):.4f} ({min(volumes):.4f} to {max(volumes):.4f})"
        yield [
            f"`{name}`",
            method,
            f"{median(map(len, found)):.0f}",
            figures,
            ", ".join(f"{round(each, 2):.10g}" for each in bests),
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", nargs="*", default=["control-room-12-4", "control-room-14-7"])
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--write", action="store_true", help="put the table into docs/figures.md")
    options = parser.parse_args()
    found = (row for name in options.examples for row in rows(name, options.seconds, options.seeds))
    show(["example", "method", "points", "hypervolume", "best preference, cost and evaluation"], found, options.write)


if __name__ == "__main__":
    main()
