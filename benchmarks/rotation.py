"""The fewest workers by Rotaweb, the study's heuristic and plain CP-SAT: python -m benchmarks.rotation"""

import argparse
import time
from collections.abc import Callable
from math import ceil
from random import Random

from ortools.sat.python import cp_model

from benchmarks.plants import plant
from solver import examples
from solver.control import Control
from solver.goals import WORKERS, WORST_SHARE
from solver.judge import judge
from solver.outcome import Outcome
from solver.plan import Plan, Stint
from solver.planning import solve
from solver.problem import Problem
from solver.rotation.counting import fewest_workers
from solver.rotation.heuristic import study_plan
from solver.rotation.setting import Setting
from solver.schema import MILLION

SIZES = (5, 10, 20, 50, 100, 200)
Result = tuple[Plan | None, float]  # and when its head count was reached


def ours(problem: Problem, seconds: float) -> Result:
    reached: dict[object, float] = {}

    def note(outcome: Outcome) -> None:
        reached.setdefault(outcome.goals["workers"], outcome.seconds)

    outcome = solve(problem, Control(seconds), on_progress=note)
    return outcome.plan, reached.get(outcome.goals.get("workers"), outcome.seconds)


def study(problem: Problem, seconds: float) -> Result:
    control, setting = Control(seconds), Setting(problem, problem.open_rotations[0], ())
    rows = study_plan(setting.layout(problem.workers).board, control, Random(0))
    return setting.stints(problem.workers, rows) if rows else None, control.elapsed


class _Clock(cp_model.CpSolverSolutionCallback):
    latest = 0.0

    def on_solution_callback(self) -> None:
        self.latest = time.monotonic()


def plain_cp_sat(problem: Problem, seconds: float) -> Result:
    """A choice for each worker, period and job, with all its time on the head count and eight search workers."""
    started, model, rotation = time.monotonic(), cp_model.CpModel(), problem.open_rotations[0]
    stints: dict[Stint, cp_model.IntVar] = {}
    holders: dict[object, list[cp_model.IntVar]] = {}
    used = [model.new_bool_var("") for _worker in problem.workers]
    for worker, works in zip(problem.workers, used, strict=True):
        doses = []
        for period in rotation.periods:
            flags = {job.id: model.new_bool_var("") for job in problem.jobs if worker.can_do(job)}
            model.add(sum(flags.values()) <= works)
            for job, flag in flags.items():
                stints[Stint.during(worker.id, period.start, period.end, job, rotation.shift)] = flag
                holders.setdefault((period, job), []).append(flag)
                spell = period.spells[job][period.day]
                dose = problem.readings.dose("noise", job, rotation.shift.id, worker.id, period.day, spell) or 0
                doses.append(ceil(dose * MILLION) * flag)
        model.add(sum(doses) <= 100 * MILLION * works)
    for each in holders.values():
        model.add_exactly_one(each)
    model.minimize(sum(used))
    solver, clock = cp_model.CpSolver(), _Clock()
    solver.parameters.num_workers = 8
    solver.parameters.max_time_in_seconds = max(0.1, seconds - (time.monotonic() - started))
    if solver.solve(model, clock) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, seconds
    return tuple(stint for stint, flag in stints.items() if solver.value(flag)), clock.latest - started


def cell(problem: Problem, method: Callable[[Problem, float], Result], seconds: float) -> str:
    plan, reached = method(problem, seconds)
    if plan is None:
        return "none"
    verdict = judge(problem, plan)
    if not verdict.valid:
        return "NOT VALID"
    return f"{verdict.value(WORKERS)} ({reached:.1f} s), {float(verdict.value(WORST_SHARE) or 0):.1%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--jobs", type=int, nargs="*", default=SIZES)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    problems = {f"{jobs} jobs": plant(jobs, options.seed) for jobs in options.jobs}
    problems["`large-plant`"] = examples.problem("large-plant")
    print("| plant | counting bound | Rotaweb | the study's heuristic | plain CP-SAT |\n" + "| --- " * 5 + "|")
    for name, problem in problems.items():
        bound = fewest_workers(Setting(problem, problem.open_rotations[0], ()).layout(problem.workers).board)
        cells = [cell(problem, method, options.seconds) for method in (ours, study, plain_cp_sat)]
        print(f"| {name} | {bound} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
