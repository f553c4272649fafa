"""Two workers exchange whole days of a published plan."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.utils.translation import gettext as _

from rotaweb.editing.edits import save_edit
from rotaweb.editing.live import Live, live
from rotaweb.editing.versions import new_draft, publish
from rotaweb.models import Ask, Plan, User
from rotaweb.plans import published_version
from rotaweb.problems import build_problem, stints_of
from rotaweb.published import current_plans, days_overtaken, published_days
from solver.advice.stand_ins import Broken, StandIn, newly_broken, tried
from solver.errors import InputError
from solver.grid import Change, Slot, held_from_key
from solver.judge import Verdict, judge
from solver.plan import Stint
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


def _meet(earlier: Plan, later: Plan) -> bool:
    return later.previous == earlier or earlier.first_day < later.first_day <= earlier.last_day + timedelta(1)


def _judged(earlier: Plan, history: Iterable[Stint], later: Plan, stints: Iterable[Stint]) -> Verdict:
    workers = later.workers.all()
    problem = build_problem(later.unit, later.first_day, later.days, earlier, workers, later.brief, history=history)
    return judge(problem, tuple(each for each in stints if each.worker in problem.worker))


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
        if any(self._is_tangled_with(each) for each in self._others):
            return _("Two published plans overlap here, so a swap can’t be checked. Ask a planner to make the change.")
        held = known.problem.grid.plan({each[:2]: each.was for each in self.changes})
        return _("One of its shifts has begun already.") * any(each.start <= unit.now() for each in held)

    @cached_property
    def _current(self) -> list[Plan]:
        return current_plans(self.plan.unit)

    @cached_property
    def _others(self) -> list[Plan]:
        """The published plans that bear on this one, and still count on some day."""
        plan = self.plan
        near = (each for each in self._current if each.brief.is_like(plan.brief) or each.previous_id == plan.pk)
        return [each for each in near if each != plan and len(days_overtaken(each, self._current)) < each.days]

    def _is_tangled_with(self, other: Plan) -> bool:
        """An overlap has one seam only where the later plan takes over the earlier one's last days."""
        earlier, later = sorted((self.plan, other), key=self._current.index)
        overlap = earlier.first_day <= later.last_day and later.first_day <= earlier.last_day
        return overlap and not (earlier.first_day < later.first_day and earlier.last_day <= later.last_day)

    @cached_property
    def outcome(self) -> StandIn:
        return tried(self.known.judgement, self.known.rows, [self.changes])[0]

    @cached_property
    def breaks(self) -> list[Broken]:
        return list(dict.fromkeys([*self.outcome.breaks, *self._breaks_across()]))

    def _breaks_across(self) -> Iterator[Broken]:
        """At the seams with the published plans before and after, whether or not they are linked to this one."""
        plan, known = self.plan, self.known
        states = [
            known.problem.grid.plan(known.cells | now) for now in ({}, {each[:2]: each.now for each in self.changes})
        ]
        for other in self._others:
            if _meet(plan, other):
                theirs = stints_of(other)
                yield from newly_broken(*(_judged(plan, each, other, theirs) for each in states))
            elif _meet(other, plan) and other != plan.previous:
                theirs = stints_of(other)
                yield from newly_broken(*(_judged(other, theirs, plan, each) for each in states))

    def carry_out(self, ask: Ask, user: User) -> Plan:
        """As a new published version. Call it in a transaction that holds the unit."""
        if self.obstacle or self.breaks:
            raise InputError(self.obstacle or _("This swap now breaks a hard rule."))
        if waiting := self.plan.waiting_draft:
            raise InputError(
                _("The draft “{name}” would undo this swap. Publish or delete it first.").format(name=waiting)
            )
        draft, words = new_draft(self.plan, user), _("Swap: {words}").format(words=ask.words)
        draft.brief_data = self.plan.brief_data  # the shifts' times stay as they were published
        draft.save(update_fields=["brief_data"])
        save_edit(draft, live(draft), user, f"swap-{ask.pk}", self.changes, note=words)
        earlier = self.plan.publish_reason if self.plan.published_breaches else ""
        publish(draft, live(draft), user, "; ".join(filter(None, [earlier, words])))
        return draft
