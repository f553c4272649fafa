"""The best plan that keeps every worker's rules and leaves as few posts open as it can."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from random import Random

from solver import cpsat
from solver.advice.model import PlanModel
from solver.control import Control, TimeUpError
from solver.errors import DisagreementError, ImpossibleError, InputError
from solver.goals import PENALTY
from solver.judge import judge
from solver.linear import total
from solver.outcome import Outcome
from solver.plan import Plan
from solver.problem import Problem
from solver.readiness import obstacles
from solver.roster.planner import plan_roster
from solver.rules.base import Rule
from solver.rules.cover import Cover
from solver.schema import MILLION
from solver.text import gettext as _

FILLING_SHARE = 0.5  # of the time; the goals have the rest


def leave_open(problem: Problem, control: Control, on_progress: Callable[[Outcome], None] | None = None) -> Outcome:
    """The status is still the whole problem's: `infeasible` here proves that no plan leaves fewer posts open."""
    if faults := list(obstacles(problem, problem.all_goals)):
        raise InputError(*faults)

    def outcome(plan: Plan, proved: bool = False) -> Outcome:
        verdict = judge(problem, plan)
        if not verdict.only_lacks_people:
            raise DisagreementError("a plan with open posts")
        goals = {goal.name: verdict.value(goal) or Fraction() for goal in problem.all_goals}
        found = Outcome("feasible", plan, verdict, goals, seconds=control.elapsed)
        return found if verdict.valid else replace(found, status="infeasible" if proved else "unknown")

    def report(found: Outcome) -> None:
        if on_progress and found.plan is not None:
            on_progress(outcome(found.plan))

    try:
        return outcome(*(_rotation(problem, control) if problem.rotates else _roster(problem, control, report)))
    except ImpossibleError:
        reason = _("Leaving posts open does not help, because the rules or pins conflict among themselves.")
        return Outcome("infeasible", reasons=(reason,), seconds=control.elapsed)
    except TimeUpError:
        return Outcome("unknown", seconds=control.elapsed)


def _roster(problem: Problem, control: Control, report: Callable[[Outcome], None]) -> tuple[Plan, bool]:
    """First fills what it can. Then it lowers the goals, with that many people as the demand."""
    filling = problem.replace(
        demand=[each.replace(least=0, wanted=each.least, short_weight=1, extra_weight=0) for each in problem.demand],
        rules=[each for rule in problem.rules if not rule.weight for each in _bent(rule, 1)],
        goals=[PENALTY],
    )
    fullest = plan_roster(filling, [PENALTY], control.part(control.left * FILLING_SHARE), Random(0), report)
    plan, proved = fullest.plan or (), fullest.status == "optimal"
    staffed = Counter((each.day, each.job, each.shift) for each in plan)
    lowered = problem.replace(
        demand=[
            need.replace(on=(), dates=[day], least=min(need.least, staffed[day, *post]), wanted=need.target)
            for day, posts in problem.posts.items()
            for post, need in posts.items()
        ],
        rules=[each for rule in problem.rules for each in _bent(rule, MILLION)],
    )
    most = judge(problem, plan).open_posts

    def no_emptier(other: Plan) -> bool:
        return lowered.rules == problem.rules or judge(problem, other).open_posts <= most

    with suppress(TimeUpError):
        plan = plan_roster(lowered, lowered.all_goals, control, Random(0), report, [plan], no_emptier).plan or plan
    return plan, proved


def _bent(rule: Rule, weight: int) -> list[Rule]:
    """The people that a cover rule needs are posts too."""
    if not isinstance(rule, Cover) or rule.weight or not rule.least:
        return [rule]
    return [rule.replace(most=None, weight=weight), *([] if rule.most is None else [rule.replace(least=None)])]


def _rotation(problem: Problem, control: Control) -> tuple[Plan, bool]:
    model = PlanModel(problem, control, weighted=True)
    sums, gaps = model.sums, model.keep_all_but_cover(model.terms)
    sums.minimise(gaps)
    fullest = cpsat.run(sums.model, control.part(control.left * 0.7), 0, effort="whole")
    if fullest.solution is None:
        raise ImpossibleError if fullest.proved else TimeUpError
    work = total(flag for own in model.choices.values() for flag in own.values())
    sums.at_most(gaps, sums.value(gaps, fullest.solution))
    sums.minimise(model.penalty * (len(model.choices) + 1) + work)
    sums.hint(fullest.solution)
    solution = cpsat.run(sums.model, control, 0, effort="whole").solution or fullest.solution
    return problem.grid.plan(model.cells(solution)), fullest.proved
