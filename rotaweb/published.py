"""A worker's days as they are published, and what they were before."""

from datetime import date, timedelta
from itertools import chain
from typing import NamedTuple

from rotaweb.models import Plan, Unit, Worker
from rotaweb.problems import stints_of
from solver.plan import Stint


class Published(NamedTuple):
    """What one kind of plan gives a worker on a day, which may be nothing."""

    day: date
    plan: Plan
    stints: list[Stint]
    earlier: list[Stint] | None  # what they last had that was different, if that was ever so
    changed_by: Plan  # the first version with these stints


def _versions(unit: Unit) -> list[list[Plan]]:
    """Versions stand together in the first one's place, so that a new version takes no day back from a later plan."""
    versions: dict[tuple[object, ...], list[Plan]] = {}
    for plan in sorted(unit.plans.exclude(published_at=None), key=Plan.published_order):
        versions.setdefault((plan.first_day, plan.days, plan.brief.kind), []).append(plan)
    return list(versions.values())


def current_plans(unit: Unit) -> list[Plan]:
    """The published version of each."""
    return [versions[-1] for versions in _versions(unit)]


def days_overtaken(plan: Plan, current: list[Plan]) -> set[date]:
    """Those of its days on which a later one of the `current_plans` counts."""
    later = [each for each in current[current.index(plan) + 1 :] if each.brief.is_like(plan.brief)]
    own = (plan.first_day + timedelta(offset) for offset in range(plan.days))
    return {day for day in own if any(each.first_day <= day <= each.last_day for each in later)}


def published_days(worker: Worker, since: date) -> list[Published]:
    """Where plans of a kind overlap, the later one counts."""
    found: dict[tuple[object, ...], Published] = {}
    for plan in chain.from_iterable(_versions(worker.unit)):
        if plan.last_day < since:
            continue
        brief, own = plan.brief, dict[date, list[Stint]]()
        for stint in sorted(stints_of(plan, [worker.code])):
            own.setdefault(stint.day, []).append(stint)
        for day in (plan.first_day + timedelta(offset) for offset in range(plan.days)):
            stints, known = own.get(day, []), found.get(key := (day, brief.every or "", brief.rotated or ""))
            if known and known.stints == stints:
                found[key] = known._replace(plan=plan)
            else:
                found[key] = Published(day, plan, stints, known.stints if known else None, plan)
    return [
        each
        for _key, each in sorted(found.items())
        if each.day >= since or any(stint.end.date() >= since for stint in each.stints)
    ]


def shifts_ahead(worker: Worker, first: date = date.min, last: date = date.max) -> list[Published]:
    now = worker.unit.now()
    return [
        each
        for each in published_days(worker, now.date())
        if each.stints and each.stints[0].start > now and first <= each.day <= last
    ]
