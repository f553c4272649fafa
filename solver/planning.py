"""Solves any problem, with the planner that its contents call for."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from random import Random

from solver.advice.conflicts import explain
from solver.control import Control, TimeUpError
from solver.crews.planner import crew_fronts, plan_crews
from solver.errors import MOST_SHOWN, ImpossibleError, InputError
from solver.flexible.planner import FlexiblePlanner
from solver.fronts import Front
from solver.goals import Goal
from solver.outcome import Conflict, Outcome, Status
from solver.plan import Plan
from solver.problem import Problem
from solver.readiness import front_obstacles, obstacles
from solver.roster.front import roster_front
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
    if problem.crews or problem.flexible:
        return _crews_or_flexible(problem, goals, control, random, on_progress)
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


def trace_fronts(
    problems: Sequence[Problem],
    goals: Sequence[Goal],
    control: Control,
    on_progress: Callable[[list[Front]], None],
    starts: Sequence[Plan] = (),
    seed: int = 0,
) -> list[Front]:
    """A front for each of several patterns' crews, or for one roster."""
    if faults := [fault for problem in problems for fault in front_obstacles(problem, goals)]:
        raise InputError(*faults)
    if problems[0].crews:
        return crew_fronts(problems, goals, control, Random(seed), on_progress)
    (problem,) = problems
    try:
        if unsafe := tuple(islice(unsafe_jobs(problem), MOST_SHOWN)):
            raise ImpossibleError(*unsafe)
        return [roster_front(problem, goals, control, Random(seed), lambda front: on_progress([front]), starts)]
    except (ImpossibleError, TimeUpError) as stop:
        conflicts = explain(problem, control.part(EXPLAINING_SECONDS), getattr(stop, "worker", None))
        reasons = tuple(each.sentence for each in conflicts) or stop.args
        return [Front(tuple(goals), proved=bool(conflicts) or isinstance(stop, ImpossibleError), reasons=reasons)]


def _crews_or_flexible(
    problem: Problem,
    goals: Sequence[Goal],
    control: Control,
    random: Random,
    on_progress: Callable[[Outcome], None] | None,
) -> Outcome:
    """These planners say for themselves what is lacking."""
    try:
        if problem.crews:
            return plan_crews(problem, goals, control, random, on_progress)
        return FlexiblePlanner(problem, goals[0], control, random, on_progress).solve()
    except (ImpossibleError, TimeUpError) as stop:
        status: Status = "infeasible" if isinstance(stop, ImpossibleError) else "unknown"
        return Outcome(status, reasons=stop.args, seconds=control.elapsed)


def _explained(problem: Problem, outcome: Outcome, control: Control, worker: str | None) -> Outcome:
    """A rotation's planner has already said what is lacking, unless it is the rules or pins that conflict."""
    if problem.rotates and not problem.pins and all(rule.weight for rule in problem.rules):
        return outcome
    if not (conflicts := explain(problem, control.part(EXPLAINING_SECONDS), worker)):
        return outcome
    short_handed = problem.rotates and any(each.lacking for each in conflicts)
    return replace(outcome, status="infeasible", conflicts=conflicts, reasons=outcome.reasons * short_handed)
