"""Two workers exchange whole days of a published plan."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.utils.translation import gettext as _

from rotaweb.editing.edits import save_edit
from rotaweb.editing.live import Live, live
from rotaweb.editing.versions import new_draft, publish
from rotaweb.models import Ask, Plan, User
from rotaweb.plans import published_version
from rotaweb.published import published_days
from solver.advice.stand_ins import Broken, StandIn, newly_broken, tried
from solver.errors import InputError
from solver.grid import Change, Slot, held_from_key
from solver.judge import judge
from solver.text import all_of, day_name


def exchange(known: Live, worker: str, colleague: str, days: Collection[date]) -> list[Change]:
    mine, theirs = known.rows[worker], known.rows[colleague]
    slots = sorted(slot for slot in {*mine, *theirs} if slot.day in days and mine.get(slot) != theirs.get(slot))
    return [
        Change(id, slot, own.get(slot, ()), other.get(slot, ()))
        for id, own, other in ((worker, mine, theirs), (colleague, theirs, mine))
        for slot in slots
    ]


def describe(known: Live, changes: Iterable[Change]) -> str:
    problem, taken = known.problem, dict[tuple[str, date], list[str]]()
    for each in changes:
        if each.now:
            taken.setdefault((each.worker, each.slot.day), []).append(problem.grid.held_name(each.now))
    return "; ".join(
        _("{worker} takes {work} on {day}").format(
            worker=problem.name_of("worker", id), work=all_of(dict.fromkeys(posts)), day=day_name(day)
        )
        for (id, day), posts in taken.items()
    )


@dataclass
class Swap:
    """Judged by the unit as it is now, on the version that is published now."""

    plan: Plan
    changes: list[Change]

    @classmethod
    def of(cls, ask: Ask) -> "Swap":
        assert ask.plan
        changes = [Change(id, Slot.from_key(slot), *map(held_from_key, helds)) for id, slot, *helds in ask.cells]
        return cls(published_version(ask.plan) or ask.plan, changes)

    @cached_property
    def known(self) -> Live:
        return live(self.plan)

    @cached_property
    def obstacle(self) -> str:
        """Why it is too late for it, if it is."""
        known, unit = self.known, self.plan.unit
        ids, days = {each.worker for each in self.changes}, {each.slot.day for each in self.changes}
        workers = list(unit.workers.filter(code__in=ids & known.rows.keys(), active=True))
        if len(workers) < 2:
            return _("One of the two is no longer in the plans.")
        counting = {each.day for each in published_days(workers[0], min(days)) if each.plan == self.plan}
        if days - counting or set(exchange(known, workers[0].code, workers[1].code, days)) != set(self.changes):
            return _("The published plan has changed on those days since.")
        held = known.problem.grid.plan({each[:2]: each.was for each in self.changes})
        return _("One of its shifts has begun already.") * any(each.start <= unit.now() for each in held)

    @cached_property
    def outcome(self) -> StandIn:
        return tried(self.known.judgement, self.known.rows, [self.changes])[0]

    @cached_property
    def breaks(self) -> list[Broken]:
        return [*self.outcome.breaks, *self._breaks_later()]

    def _breaks_later(self) -> Iterator[Broken]:
        """The next published plan looks back into this one, as a rest after its last night does."""
        one, other = dict.fromkeys(each.worker for each in self.changes)
        days, swapped = {each.slot.day for each in self.changes}, {one: other, other: one}
        for later in self.plan.followers.exclude(published_at=None):
            if not later.is_replaced:
                known = live(later)
                past = [
                    each.columns()
                    | {"worker": swapped.get(each.worker, each.worker) if each.day in days else each.worker}
                    for each in known.problem.past
                ]
                stints = [each for each in past if each["worker"] in known.rows]
                problem = known.problem.replace(history={"days": known.problem.history.days, "stints": stints})
                yield from newly_broken(known.judgement.verdict, judge(problem, problem.grid.plan(known.cells)))

    def carry_out(self, ask: Ask, user: User) -> Plan:
        """As a new published version. Call it in a transaction that holds the unit."""
        if self.obstacle or self.breaks:
            raise InputError(self.obstacle or _("This swap now breaks a hard rule."))
        draft, words = new_draft(self.plan, user), _("Swap: {words}").format(words=ask.words)
        draft.brief_data = self.plan.brief_data  # the shifts' times stay as they were published
        draft.save(update_fields=["brief_data"])
        save_edit(draft, live(draft), user, f"swap-{ask.pk}", self.changes, note=words)
        earlier = self.plan.publish_reason if self.plan.published_breaches else ""
        publish(draft, live(draft), user, "; ".join(filter(None, [earlier, words])))
        return draft
