"""Solves any problem, with the planner that its contents call for."""

from collections.abc import Callable, Sequence
from itertools import islice
from random import Random

from solver.control import Control, TimeUpError
from solver.errors import MOST_SHOWN, ImpossibleError, InputError
from solver.goals import Goal
from solver.outcome import Outcome
from solver.plan import Plan
from solver.problem import Problem
from solver.readiness import obstacles
from solver.roster.planner import plan_roster
from solver.rotation.rostered import RosteredPlanner
from solver.rotation.single import SinglePlanner
from solver.safety import unsafe_jobs


def solve(
    problem: Problem,
    control: Control,
    *,
    goal: Goal | None = None,
    on_progress: Callable[[Outcome], None] | None = None,
    starts: Sequence[Plan] = (),
    seed: int = 0,
    head_counts: bool = False,
) -> Outcome:
    """The best plan found in the time. With `goal`, that one alone is optimised.

    The result is no worse than any valid plan in `starts`. With `head_counts`, a rotation within one shift
    spends some of the time on what smaller and larger teams could reach.
    """
    goals, random = (goal,) if goal else problem.all_goals, Random(seed)
    if faults := list(obstacles(problem, goals)):
        raise InputError(*faults)
    try:
        if unsafe := list(islice(unsafe_jobs(problem), MOST_SHOWN)):
            raise ImpossibleError(*unsafe)
        if problem.is_one_rotation:
            return SinglePlanner(problem, goals, control, random, on_progress).solve(starts, head_counts)
        if problem.rotates:
            return RosteredPlanner(problem, goals, control, random, on_progress).solve(starts)
        return plan_roster(problem, goals, control, random, on_progress, starts)
    except ImpossibleError as proof:
        return Outcome("infeasible", reasons=proof.args, seconds=control.elapsed)
    except TimeUpError as stop:
        return Outcome("unknown", reasons=stop.args, seconds=control.elapsed)
