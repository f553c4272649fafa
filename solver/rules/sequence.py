"""What may not follow what."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from solver.automata import Sequel
from solver.rules.base import Breach, Rule
from solver.rules.phrases import Phrase
from solver.rules.selection import ANY_WORK, Work
from solver.text import gettext as _
from solver.text import gettext_noop

if TYPE_CHECKING:
    from solver.judge.timesheet import Timesheet
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide

FewDays = Annotated[int, Field(ge=1, le=28)]


class Sequence(Rule):
    """After `times` days running of `after`, there is no `then` for `days` days."""

    kind: Literal["sequence"] = "sequence"
    after: Work = ANY_WORK
    times: FewDays = 1
    then: Work = ANY_WORK
    days: FewDays = 1

    topic = gettext_noop("What follows what")
    counts_per = gettext_noop("shift that comes too soon")
    phrases = (
        Phrase("day-off", gettext_noop("The day after working {after} is off"), {"after": {"night": True}}),
        Phrase(
            "next",
            gettext_noop("After working {after}, no work on {then} for {days} [day|days]"),
            {"after": {"night": True}, "then": {"night": False}, "days": 2},
        ),
        Phrase(
            "several",
            gettext_noop("After {times} [shift|shifts] in a row on {after}, no work< on {then}> for {days} [day|days]"),
            {"times": 3, "after": {"night": True}, "days": 2},
        ),
    )

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        for row in sheet.rows_of(self.who):
            running, trigger = 0, None
            for day in row.known_days:
                too_soon = trigger is not None and (day - trigger).days <= self.days
                if trigger and too_soon and day >= sheet.problem.calendar.start and (now := row.on(day, self.then)):
                    before = row.on(trigger, self.after)[0]
                    message = _("{then} follows {after}").format(
                        then=sheet.post_name(now[0]), after=sheet.post_name(before)
                    )
                    yield row.breach(message, 1, trigger, day)
                running = running + 1 if row.on(day, self.after) else 0
                if running >= self.times:
                    trigger = day

    def encode(self, model: RosterModel) -> None:
        for worker in model.free_workers(self.who):
            first = model.known_days(worker).start
            for day in model.days:
                then = model.works(worker, day, self.then)
                patterns = [
                    [then, *(model.works(worker, last - back, self.after) for back in range(self.times))]
                    for last in range(max(day - self.days, first + self.times - 1), day)
                ]
                model.forbid_any(patterns, self.weight)

    def guide(self, rows: Guide) -> None:
        sequel = Sequel(rows.mask(self.after), self.times, rows.mask(self.then), self.days)
        for worker in rows.workers(self.who):
            rows.pattern(worker, sequel, self.weight)
