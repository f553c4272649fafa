"""Drafts and publishing. Of the plans for the same dates and work, one may be the published one."""

from collections.abc import Collection, Iterator
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from rotaweb.access.sight import NOTHING
from rotaweb.balances import surpluses
from rotaweb.briefs import Cut
from rotaweb.editing.live import Live
from rotaweb.models import Ask, Pin, Plan, Unit, User
from rotaweb.plans import save_plan, version_name, versions_of
from rotaweb.problems import problem_of, stints_of
from solver.errors import InputError
from solver.grid import Slot, held_key
from solver.judge import Verdict


def ancestors(plan: Plan) -> Iterator[Plan]:
    while plan.based_on:
        yield (plan := plan.based_on)


@transaction.atomic
def new_draft(plan: Plan, user: User | None) -> Plan:
    draft = Plan(unit=plan.unit, name=version_name(plan), based_on=plan, created_by=user)
    draft.previous, draft.origin, draft.measurements = plan.previous, plan.origin, plan.measurements
    draft.brief_data = plan.brief.thawed().to_data()
    save_plan(draft, stints_of(plan), problem_of(plan))
    Pin.objects.bulk_create(Pin(plan=draft, worker_id=each.worker_id, slot=each.slot) for each in plan.pins.all())
    return draft


def hard_breaches(verdict: Verdict, on: Collection[date] | None = None) -> list[str]:
    found = ((rule, each) for rule in verdict.broken if rule.hard for each in rule.breaches)
    return [
        f"{rule.sentence}: {each.message}"
        for rule, each in found
        if on is None or any(each.first_day <= day <= each.last_day for day in on)
    ]


@transaction.atomic
def publish(plan: Plan, seen: Live, user: User | None, reason: str) -> None:
    """Freezes the plan as it is in `seen`, with its shifts' times. Later plans then look back into it."""
    Unit.objects.select_for_update(no_key=True).get(pk=plan.unit_id)
    plan.refresh_from_db(from_queryset=Plan.objects.select_for_update(no_key=True))
    if plan.published_at:
        raise InputError(_("This version is published already."))
    if plan.revision != seen.revision:
        raise InputError(_("Someone has just changed this plan. Look at it again before you publish."))
    breaches = hard_breaches(NOTHING.verdict(seen.judgement.verdict, seen.problem))  # every role reads these
    if breaches and not reason.strip():
        raise InputError(_("A plan that breaks a hard rule can only be published with a reason."))
    Plan.objects.filter(previous__in=versions_of(plan)).update(previous=plan)
    plan.published_at, plan.published_by, plan.publish_reason = timezone.now(), user, reason.strip()
    plan.published_breaches = breaches
    plan.balances = surpluses(seen.problem, seen.problem.grid.plan(seen.cells))
    plan.brief_data = plan.brief.replace(cuts={each.id: Cut.published(each) for each in seen.problem.shifts}).to_data()
    plan.save()
    plan.pins.all().delete()
    for swap in plan.unit.asks.filter(state=Ask.State.APPROVED, plan__in=versions_of(plan)):
        held = ((seen.rows.get(id, {}).get(Slot.from_key(slot), ()), now) for id, slot, _was, now in swap.cells)
        if any(held_key(found) != now for found, now in held):
            plan.unit.asks.filter(pk=swap.pk).update(state=Ask.State.OVERTAKEN)
