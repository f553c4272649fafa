"""Drafts a roster a row at a time, each row taking its share of the demand and load that is left."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from solver import cpsat
from solver.control import Control, TimeUpError
from solver.errors import ImpossibleError
from solver.goals import Goal
from solver.linear import ZERO, Linear, total
from solver.roster.model import RosterModel
from solver.roster.scope import Scope
from solver.roster.tables import Roster, Tables
from solver.text import gettext as _
from solver.unit import Worker

ROW_SECONDS = 0.05


def draft(tables: Tables, goals: Sequence[Goal], control: Control, random: Random) -> tuple[Roster, int]:
    """A roster that keeps each worker's own hard rules, and how far it is from keeping the rest."""
    roster, faults = tables.empty_roster(), 0
    weighted = any(goal.kind == "penalty" for goal in goals)
    waiting = sorted(tables.problem.workers, key=lambda each: (len(tables.jobs_of[each.id]), each.contract_hours))
    while waiting:
        model = RosterModel(
            tables, roster, Scope([waiting[0].id], tables.days), control, weighted=weighted, elastic=True
        )
        aim = _cover(model, waiting) + model.penalty * 5 + total(_load_share(model, goal, waiting) for goal in goals)
        model.sums.minimise(aim)
        solution = _solve(model, waiting.pop(0), control, random)
        roster, faults = model.roster(solution), model.sums.value(model.faults, solution)
    return roster, faults


def _solve(model: RosterModel, worker: Worker, control: Control, random: Random) -> Sequence[int]:
    answer = cpsat.run(model.sums.model, control.part(ROW_SECONDS), random.randrange(2**30))
    if answer.solution is None and not answer.proved:
        answer = cpsat.run(model.sums.model, control, random.randrange(2**30), effort="any")
    if answer.solution is not None:
        return answer.solution
    if answer.proved:
        message = _("The hard rules for {worker} contradict each other, whatever anyone else works.")
        raise ImpossibleError(message.format(worker=worker.label), worker=worker.id)
    raise TimeUpError


def _cover(model: RosterModel, waiting: list[Worker]) -> Linear:
    """Favours the posts that are furthest behind, up to this worker's share of all that are open."""
    done = 1 - (len(waiting) - 1) / len(model.base)
    prices, open_posts = [], 0
    for need, count in model.staffed:
        lacking = need.target - count.constant
        open_posts += max(0, lacking)
        urgency = 30 + 20 * (done - count.constant / max(1, need.target)) + 100 * lacking / len(waiting)
        prices.append(count * (-round(urgency) if lacking > 0 else 40))
    share = open_posts * waiting[0].contract_hours / sum(each.contract_hours for each in waiting)
    shifts = model.measure(waiting[0], "shifts", model.days)
    return total(prices) + model.sums.excess(shifts, round(share)) * 70 + model.faults * 10


def _load_share(model: RosterModel, goal: Goal, waiting: list[Worker]) -> Linear:
    """Keeps the row's load near what would leave the waiting workers level."""
    if goal.kind != "worst_load" or not goal.hazard:
        return ZERO
    tables, worker, hazard = model.tables, waiting[0], goal.hazard
    options = [(day, option) for day in tables.days for option in tables.open[day]]
    left = posts = 0
    for (day, option), (need, count) in zip(options, model.staffed, strict=True):
        able = next((each for each in waiting if option.job in tables.jobs_of[each.id]), None)
        if able and (lacking := need.target - count.constant) > 0:
            left, posts = left + lacking * tables.load(able, hazard, day, option), posts + lacking
    if left <= 0:
        return ZERO
    level = Fraction(left + sum(tables.starting_load(each, hazard) for each in waiting), len(waiting))
    load = model.sums.named(model.load(worker, hazard, model.days) + tables.starting_load(worker, hazard))
    unit = max(1, left // (4 * posts))
    return (model.sums.excess(load, level + unit, unit) + model.sums.excess(load * -1, unit - level, unit)) * 8
