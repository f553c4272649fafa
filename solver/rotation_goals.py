"""The goals of a plan with rotations, where the problem leaves them open."""

from __future__ import annotations

from typing import TYPE_CHECKING

from solver.goals import CHANGEOVERS, PENALTY, ROSTER_KINDS, VARIANCE, WORKERS, WORST_SHARE, Goal

if TYPE_CHECKING:
    from solver.problem import Problem


def rotation_goals(problem: Problem) -> tuple[Goal, ...]:
    listed = problem.goals
    penalty = [PENALTY] if any(rule.weight for rule in problem.rules) else []
    worst, even = ([WORST_SHARE], [VARIANCE]) if problem.shared_out else ([], [])
    if not problem.is_one_rotation:
        first = [] if any(goal.kind == "worst_share" for goal in listed) else worst
        goals = _once([*first, *listed, *penalty, WORKERS, *even, CHANGEOVERS])
        return tuple(sorted(goals, key=lambda goal: goal.kind not in ROSTER_KINDS))  # the roster is settled first
    if listed:
        return _once([*listed, *penalty])
    summed = [
        each for each in problem.hazards if not each.binding or (problem.rotate_every and each in problem.shared_out)
    ]
    loads = [Goal(kind="worst_load", name=f"worst_load:{each.id}", hazard=each.id) for each in summed]
    if problem.rotate_every:
        return (*loads, *penalty, CHANGEOVERS)
    return (WORKERS, *penalty, *worst, *even, *loads, CHANGEOVERS)


def _once(goals: list[Goal]) -> tuple[Goal, ...]:
    first: dict[tuple[str, str | None], Goal] = {}
    for goal in goals:
        first.setdefault((goal.kind, goal.hazard), goal)
    return tuple(first.values())
