"""Solves any problem, with the planner that its contents call for."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from random import Random

from solver.advice.conflicts import explain
from solver.control import Control, TimeUpError
from solver.errors import MOST_SHOWN, ImpossibleError, InputError
from solver.goals import Goal
from solver.outcome import Conflict, Outcome
from solver.plan import Plan
from solver.problem import Problem
from solver.readiness import obstacles
from solver.roster.planner import plan_roster
from solver.rotation.rostered import RosteredPlanner
from solver.rotation.single import SinglePlanner
from solver.safety import unsafe_jobs

EXPLAINING_SECONDS = 60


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
    if unsafe := tuple(islice(unsafe_jobs(problem), MOST_SHOWN)):
        return Outcome("infeasible", reasons=unsafe, seconds=control.elapsed)
    worker, noticed = None, list[Conflict]()

    def doubt() -> None:
        noticed.extend(explain(problem, control.part(control.left / 2), glance=True))
        if noticed:
            raise ImpossibleError

    try:
        if problem.is_one_rotation:
            outcome = SinglePlanner(problem, goals, control, random, on_progress).solve(starts, head_counts)
        elif problem.rotates:
            outcome = RosteredPlanner(problem, goals, control, random, on_progress).solve(starts)
        else:
            outcome = plan_roster(problem, goals, control, random, on_progress, starts, doubt=doubt)
    except ImpossibleError as proof:
        outcome, worker = Outcome("infeasible", reasons=proof.args, conflicts=tuple(noticed)), proof.worker
    except TimeUpError as stop:
        outcome = Outcome("unknown", reasons=stop.args)
    if outcome.plan is None and not noticed:
        outcome = _explained(problem, outcome, control, worker)
    return replace(outcome, seconds=control.elapsed)


def _explained(problem: Problem, outcome: Outcome, control: Control, worker: str | None) -> Outcome:
    """A rotation's planner has already said what is lacking, unless it is the rules or pins that conflict."""
    if problem.rotates and not problem.pins and all(rule.weight for rule in problem.rules):
        return outcome
    if not (conflicts := explain(problem, control.part(EXPLAINING_SECONDS), worker)):
        return outcome
    short_handed = problem.rotates and any(each.lacking for each in conflicts)
    return replace(outcome, status="infeasible", conflicts=conflicts, reasons=outcome.reasons * short_handed)
