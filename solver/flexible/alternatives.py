"""Sets a plan of flexible shifts beside others: with fixed lengths, with fatigue ignored, and with other curves."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from random import Random

from solver.control import Control, TimeUpError
from solver.errors import ImpossibleError
from solver.fatigue import Curve
from solver.files.plans import write_plan
from solver.flexible.lengths import with_usual_lengths
from solver.flexible.planner import FlexiblePlanner
from solver.flexible_terms import fits_a_day
from solver.goals import COST
from solver.judge import judge
from solver.outcome import Outcome, plain
from solver.problem import Problem
from solver.schema import Data
from solver.text import gettext as _

PERCENTS = -10, 10, -20, 20
NEAR_ENOUGH = 0.005  # for a point on a chart


def study(problem: Problem, control: Control, on_progress: Callable[[Data], None]) -> Data:
    """What there is too little time for is left out."""
    found: Data = {"curves": [], "lacking": 2 * len(PERCENTS)}
    variants = [(end, percent) for percent in PERCENTS for end in ("max", "min")]
    fixed = with_usual_lengths(problem)
    assert fixed.flexible
    if all(fits_a_day(fixed.opens(day), lengths) for day, lengths in fixed.flexible.lengths.items()):
        outcome = _solved(fixed, control.part(control.left / 4))
    else:
        outcome = Outcome("infeasible", reasons=(_("At their usual lengths the shifts don’t fit into a day."),))
    found["fixed"] = _brief(outcome) | {"plan": "" if outcome.plan is None else write_plan(problem, outcome.plan)}
    blind = _solved(_with_curves(problem, lambda curve: curve.replace(min=curve.max)), control.part(control.left / 4))
    found["blind"] = _brief(blind) | {"short": list(_shortfalls(problem, blind))}
    for waiting, (end, percent) in zip(range(len(variants), 0, -1), variants, strict=True):
        on_progress(found)
        try:
            changed = _with_curves(problem, partial(_scaled, end=end, percent=percent))
        except ValueError:  # no such curve exists
            found["lacking"] -= 1
            continue
        outcome = _solved(changed, control.part(max(control.left / waiting, min(control.left, 3))), NEAR_ENOUGH)
        if outcome.status != "unknown":
            found["lacking"] -= 1
            found["curves"].append(_brief(outcome) | {"end": end, "percent": percent})
    return found


def _solved(problem: Problem, control: Control, enough: float = 0) -> Outcome:
    try:
        outcome = (planner := FlexiblePlanner(problem, COST, control, Random(0))).solve(enough)
        return Outcome("unknown") if planner.is_rough else outcome  # it would mislead beside a good plan
    except ImpossibleError as proof:
        return Outcome("infeasible", reasons=proof.args)
    except TimeUpError as stop:
        return Outcome("unknown", reasons=stop.args)


def _brief(outcome: Outcome) -> Data:
    return {"status": outcome.status, "cost": plain(outcome.goals.get(COST.name)), "reasons": list(outcome.reasons)}


def _scaled(curve: Curve, end: str, percent: int) -> Curve:
    return curve.replace(**{end: getattr(curve, end) * (100 + percent) / Decimal(100)})


def _with_curves(problem: Problem, change: Callable[[Curve], Curve]) -> Problem:
    assert problem.flexible
    workers = [each.replace(curve=change(each.curve)) if each.curve else each for each in problem.workers]
    return problem.replace(workers=workers, flexible=problem.flexible.replace(curve=change(problem.flexible.curve)))


def _shortfalls(problem: Problem, outcome: Outcome) -> Iterator[Data]:
    """By the true curves."""
    assert problem.flexible
    made = {} if outcome.plan is None else judge(problem, outcome.plan).made
    for day, shift in problem.open_shifts if outcome.plan is not None else ():
        needed = float(problem.flexible.needed(day, shift))
        if (missing := needed - float(made.get((day, shift), 0))) > 0:
            yield {"day": day.isoformat(), "shift": shift, "missing": missing, "needed": needed}
