"""Runs CP-SAT on a model, within a time limit and stoppable."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from ortools.sat.python import cp_model

from solver.control import Control

WHOLE_MODEL_CHOICES = 100_000  # beyond this, a model of everyone takes gigabytes and finds nothing

# With fewer, CP-SAT leaves out its strongest searches, however few cores there are.
PORTFOLIO = 8

Effort = Literal["whole", "part", "any", "bare", "knapsack"]


@dataclass(frozen=True)
class Answer:
    proved: bool  # optimal if there is a solution, impossible if there is none
    solution: Sequence[int] | None
    bound: int | None


class _Relay(cp_model.CpSolverSolutionCallback):
    def __init__(self, receive: Callable[[Sequence[int]], None]) -> None:
        super().__init__()
        self._receive = receive

    def on_solution_callback(self) -> None:
        self._receive(list(self.response_proto.solution))


def run(
    model: cp_model.CpModel,
    control: Control,
    seed: int,
    *,
    effort: Effort = "part",
    on_solution: Callable[[Sequence[int]], None] | None = None,
) -> Answer:
    """A whole problem gets the full portfolio. A part gets one thread, a full LP and little preparation.

    `bare` skips even that preparation, for a model that its LP nearly settles. A `knapsack` skips it too, and has cuts.
    """
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.max_time_in_seconds = max(control.left, 0.001)
    settings.random_seed = seed
    settings.catch_sigint_signal = False
    settings.absolute_gap_limit = 0
    settings.num_workers = PORTFOLIO if effort == "whole" else 1
    settings.stop_after_first_solution = effort == "any"
    settings.cp_model_presolve = effort not in ("bare", "knapsack")
    if effort in ("part", "bare", "knapsack"):
        settings.linearization_level = 2
        settings.cut_level = int(effort == "knapsack")
        settings.add_lp_constraints_lazily = False
        settings.max_presolve_iterations = 1
        settings.cp_model_probing_level = 0
        settings.symmetry_level = 0

    finished = threading.Event()

    def pass_on_stop() -> None:
        # Asked again and again, because a stop before the search has begun is lost.
        while not finished.wait(0.05):
            if control.stop.is_set():
                solver.stop_search()

    threading.Thread(target=pass_on_stop, daemon=True).start()
    try:
        status = solver.solve(model, _Relay(on_solution) if on_solution else None)
    finally:
        finished.set()
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(status == cp_model.INFEASIBLE, None, None)
    solution = list(solver.response_proto.solution)
    return Answer(status == cp_model.OPTIMAL, solution, solver.response_proto.inner_objective_lower_bound)
