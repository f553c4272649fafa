"""What those who look after a unit must know of its published plans without opening them."""

from collections.abc import Iterator
from typing import NamedTuple

from rotaweb.access.sight import NOTHING, Sight
from rotaweb.editing.live import live
from rotaweb.editing.versions import hard_breaches
from rotaweb.models import Plan, Unit
from rotaweb.published import current_plans, days_overtaken

MOST_PLANS = 6


class Alert(NamedTuple):
    plan: Plan
    breaches: list[str]


def broken_since_publishing(unit: Unit, sight: Sight) -> Iterator[Alert]:
    """Breaches that are not over yet, of plans that were published without them."""
    today, current = unit.today(), current_plans(unit)
    ahead = sorted((each for each in current if each.last_day >= today), key=lambda each: each.first_day)
    for plan in ahead[:MOST_PLANS]:
        known = live(plan)
        days = {day for day in known.problem.calendar.dates if day >= today} - days_overtaken(plan, current)
        seen, told = (
            hard_breaches(each.verdict(known.judgement.verdict, known.problem), days) for each in (sight, NOTHING)
        )
        if new := [own for own, words in zip(seen, told, strict=True) if words not in plan.published_breaches]:
            yield Alert(plan, new)


def unpublished_today(unit: Unit) -> Plan | None:
    """A draft for today, where workers have pages and would find nothing on them."""
    today = unit.today()
    plans = [each for each in unit.plans.filter(first_day__lte=today)[:50] if each.last_day >= today]
    waiting = plans and not any(each.published_at for each in plans)
    return plans[0] if waiting and unit.memberships.exclude(worker=None).exists() else None
