"""Carries each worker's surplus of nights, weekends, hours or load on from one published plan to the next."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date

from rotaweb.models import Plan
from solver.history import History
from solver.judge.timesheet import Timesheet
from solver.plan import Stint
from solver.problem import Problem
from solver.rules.balance import Balance
from solver.rules.base import Rule

REMEMBERED_DAYS = 366


def surpluses(problem: Problem, stints: Iterable[Stint]) -> dict[str, dict[str, float]]:
    """Within this plan alone: by what is shared, and then by worker."""
    found: dict[str, dict[str, float]] = {}
    if rules := [rule for rule in problem.rules if isinstance(rule, Balance)]:
        workers = [each.replace(starting_load={}) for each in problem.workers]
        sheet = Timesheet(problem.replace(history=History(), workers=workers), stints)
        for rule in rules:
            own = {row.worker.id: float(has - share) for row, has, share in rule.shares(sheet.rows_of(rule.who))}
            found[_subject(rule)] = own
    return found


def with_balances(rules: list[Rule], previous: Plan | None, first_day: date, workers: set[str]) -> Iterator[Rule]:
    """The rules see the previous plan itself, so what is carried comes from those before it."""
    earlier = []
    while previous and (before := previous.previous) and (first_day - before.first_day).days <= REMEMBERED_DAYS:
        if before.last_day < previous.first_day:  # or some of its days were planned again, and not worked so
            earlier.append(before.balances)
        previous = before
    for rule in rules:
        carried = Counter[str]()
        for balances in earlier if isinstance(rule, Balance) else ():
            carried.update(balances.get(_subject(rule), {}))
        own = [{"worker": id, "amount": round(amount, 4)} for id, amount in sorted(carried.items()) if id in workers]
        yield rule.replace(carried=own) if own else rule


def _subject(rule: Rule) -> str:
    """The same when only its margin or weight changes."""
    return rule.model_dump_json(include={"measure", "work", "on", "hazard", "who"})
