"""Forward rotation: from one day to the next, shifts start no earlier."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Literal

from solver.automata import Gap
from solver.rules.base import Breach, Rule
from solver.rules.phrases import Phrase
from solver.rules.selection import Work
from solver.text import gettext as _
from solver.text import gettext_noop
from solver.unit import DAY_MINUTES

if TYPE_CHECKING:
    from solver.judge.timesheet import Timesheet
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide


class Forward(Rule):
    kind: Literal["forward"] = "forward"

    topic = gettext_noop("What follows what")
    counts_per = gettext_noop("backward change")
    phrases = (
        Phrase("forward", gettext_noop("Shifts rotate forward: none starts earlier than the one the day before")),
    )

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        for row in sheet.rows_of(self.who):
            for before, after in pairwise(row.worked):
                adjoining = (after.day - before.day).days == 1 and after.day >= sheet.problem.calendar.start
                if adjoining and after.shift.start < before.shift.start:
                    message = _("{then} follows {after}").format(then=after.shift.label, after=before.shift.label)
                    yield row.breach(message, 1, before.day, after.day)

    def encode(self, model: RosterModel) -> None:
        shifts = model.problem.shifts
        steps_back = [
            (Work(shifts=(shift.id,)), Work(shifts=earlier))
            for shift in shifts
            if (earlier := tuple(other.id for other in shifts if other.start < shift.start))
        ]
        for worker in model.free_workers(self.who):
            for day in model.days:
                pairs = [
                    [model.works(worker, day - 1, one), model.works(worker, day, other)] for one, other in steps_back
                ]
                model.forbid_any(pairs, self.weight)

    def guide(self, rows: Guide) -> None:
        starts = rows.clock()[0]
        for worker in rows.workers(self.who):
            rows.pattern(worker, Gap(starts, tuple(start + DAY_MINUTES for start in starts)), self.weight)
