"""Flexible shifts beside a genetic algorithm, the study's own method: python -m benchmarks.flexible."""

import argparse
import json
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem as PymooProblem
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.optimize import minimize

from benchmarks.tables import show
from benchmarks.ward import measure
from solver import examples
from solver.flexible.day import blocks_of
from solver.flexible.rounding import Array
from solver.flexible_terms import changeovers
from solver.goals import COST
from solver.judge import judge
from solver.plan import Stint
from solver.presets import PRESETS
from solver.problem import Problem
from solver.schema import MILLION

POPULATION, CROSSOVER, MUTATION, ELITE = 100, 0.7, 0.1, 0.2  # as published
MISSING_PRICE = 1.0  # for a unit of output: about four times what it costs to make


def large_line(random: Random, personal: bool, rules: tuple[dict[str, Any], ...] = ()) -> Problem:
    """Invented: the part-time line ten times over, for four weeks."""
    small = examples.problem("part-time")
    assert small.flexible
    days = [small.calendar.start + timedelta(day) for day in range(28)]
    workers = []
    for number in range(150):
        own = {
            "hourly_rate": random.randint(34, 50) / 2,
            "curve": {"max": random.randint(125, 175), "min": random.randint(30, 70)},
        }
        workers.append(
            {"id": f"P{number:03}", "not_offered": [day for day in days if random.random() < 0.3]}
            | (own if personal else {})
        )
    output = [
        {"shift": id, "dates": [day], "amount": 500 * random.randint(40, 100)} for day in days for id in small.shift
    ]
    calendar, flexible = small.calendar.replace(days=len(days)), small.flexible.replace(output=output)
    return small.replace(calendar=calendar, workers=workers, flexible=flexible, rules=rules)


class OneDay(PymooProblem):  # type: ignore[misc]
    """Genes for the shifts' lengths, and one for each worker's block of shifts. The days are evolved apart."""

    def __init__(self, problem: Problem, day: date) -> None:
        flexible = self.flexible = problem.flexible
        assert flexible
        self.blocks = np.array([(0, 0), *blocks_of(len(flexible.shifts))])
        self.lengths = np.array(flexible.choices_of_length)
        self.needs = np.array([float(flexible.needed(day, id)) for id in flexible.shifts])
        self.rates = np.array([float(flexible.rate_of(each, day) or 0) for each in problem.workers])
        steps = range(0, 24 * 60 + 1, flexible.step_minutes)
        self.made = np.array(
            [[flexible.curve_of(each).output(minutes) / MILLION for minutes in steps] for each in problem.workers]
        )
        tops = [len(self.lengths) - 1] * len(flexible.shifts) + [len(self.blocks) - 1] * len(problem.workers)
        super().__init__(n_var=len(tops), n_obj=1, xl=0, xu=np.array(tops), vtype=int)
        self.best: tuple[float, Array] | None = None

    def decoded(self, genes: Array) -> tuple[Array, Array]:
        """A block that is too long loses its last shift."""
        assert self.flexible
        shifts, rows = len(self.needs), np.arange(len(genes))[:, None]
        moments, blocks = (
            np.pad(self.lengths[genes[:, :shifts]].cumsum(axis=1), [(0, 0), (1, 0)]),
            self.blocks[genes[:, shifts:]],
        )
        blocks[..., 1] -= moments[rows, blocks[..., 1]] - moments[rows, blocks[..., 0]] > 60 * float(
            self.flexible.most_hours
        )
        return moments, blocks

    def _evaluate(self, genes: Array, out: dict[str, Any], **_options: Any) -> None:
        assert self.flexible
        moments, blocks = self.decoded(genes.astype(int))
        first, last = (np.take_along_axis(moments, blocks[..., end], 1)[..., None] for end in (0, 1))
        minutes = np.clip(moments[:, None], first, last) - first
        made = np.diff(self.made[np.arange(len(self.rates))[:, None], minutes // self.flexible.step_minutes]).sum(
            axis=1
        )
        worked, missing = minutes[..., -1], np.maximum(0, self.needs - made).sum(axis=1)
        costs = float(self.flexible.day_cost) * (worked > 0).sum(axis=1) + worked @ self.rates / 60
        out["F"] = costs + MISSING_PRICE * missing
        for place in np.flatnonzero(missing == 0):
            if not self.best or costs[place] < self.best[0]:
                self.best = costs[place], genes[place].astype(int)


class Reset(Mutation):  # type: ignore[misc]
    def _do(self, problem: OneDay, genes: Array, random_state: np.random.Generator, **_options: Any) -> Array:
        drawn = random_state.integers(0, problem.xu + 1, genes.shape)
        return np.where(random_state.random(genes.shape) < 2 / problem.n_var, drawn, genes)


def genetic(problem: Problem, seconds: float) -> str:
    assert problem.flexible
    plan = []
    for day in problem.calendar.dates:
        one = OneDay(problem, day)
        operators = {"crossover": UniformCrossover(prob=CROSSOVER), "mutation": Reset(prob=MUTATION)}
        algorithm = GA(POPULATION, IntegerRandomSampling(), n_offsprings=round(POPULATION * (1 - ELITE)), **operators)
        minimize(one, algorithm, ("time", seconds / problem.calendar.days), seed=1)
        if not one.best:
            return "no plan"
        (minutes,), (blocks,) = one.decoded(one.best[1][None])
        moments = changeovers(problem.opens(day), np.diff(minutes).tolist())
        plan += [
            Stint(id, moments[place], moments[place + 1], problem.flexible.job, problem.flexible.shifts[place])
            for id, block in zip(problem.worker, blocks.tolist(), strict=True)
            for place in range(*block)
        ]
    verdict = judge(problem, plan)
    return f"{float(verdict.value(COST) or 0):.0f}" if verdict.valid else "not valid"


def row(name: str, problem: Problem, seconds: float) -> list[object]:
    """The two run at once, on a core each."""
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as pool:
        theirs = None if problem.rules else pool.submit(genetic, problem, seconds)
        (path := Path(folder) / "problem.json").write_text(json.dumps(problem.to_data()))
        ours = measure([str(path)], seconds, Path(folder) / "plan.csv")
    cost = f"{ours['goals']['cost']:.0f}{', proved' * (ours['status'] == 'optimal')}" if ours["valid"] else "no plan"
    gap = f"{ours['gaps']['cost']:.2%}" if ours["valid"] else ""
    spent = f"{ours['total']:.1f} s", f"{ours['megabytes']:.0f} MB"
    return [name, f"{seconds:.0f}", cost, gap, *spent, theirs.result() if theirs else ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="for the large lines")
    parser.add_argument("--write", action="store_true", help="put the table into docs/figures.md")
    options = parser.parse_args()
    cases = [
        ("`part-time`", examples.problem("part-time"), min(20, options.seconds)),
        ("150 workers, all alike", large_line(Random(1), False), options.seconds),
        ("with their own rates and curves", large_line(Random(2), True), options.seconds),
        ("and the EU rules", large_line(Random(2), True, PRESETS["eu"].rules), options.seconds),
    ]
    titles = ["line", "seconds allowed", "cost", "above the bound", "whole run", "memory", "genetic algorithm"]
    show(titles, (row(*each) for each in cases), options.write)


if __name__ == "__main__":
    main()
