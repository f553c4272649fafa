"""Two people on the same shifts, or on different ones."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from solver.rules.base import Breach, Rule
from solver.rules.phrases import Phrase
from solver.rules.selection import Who, Work
from solver.schema import Id
from solver.text import day_name, gettext_noop
from solver.text import gettext as _

if TYPE_CHECKING:
    from solver.judge.timesheet import Timesheet
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide


class Pair(Rule):
    kind: Literal["pair"] = "pair"
    worker: Id
    partner: Id
    keep: Literal["apart", "together", "accompanied"] = "apart"

    topic = gettext_noop("Pairs")
    counts_per = gettext_noop("day")
    takes_who = False
    links_workers = True
    phrases = (
        Phrase("apart", gettext_noop("{worker} and {partner} are never on the same shift")),
        Phrase(
            "together", gettext_noop("{worker} and {partner} always work the same shifts"), fixed={"keep": "together"}
        ),
        Phrase(
            "accompanied", gettext_noop("{worker} works only on shifts with {partner}"), fixed={"keep": "accompanied"}
        ),
    )

    @model_validator(mode="after")
    def _two_people(self) -> Self:
        if self.worker == self.partner:
            raise ValueError(_("a pair needs two different workers"))
        if self.who != Who():
            raise ValueError(_("a pair names its own workers, and takes no “who”"))
        return self

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        rows = sheet.rows[self.worker], sheet.rows[self.partner]
        for day in sheet.problem.calendar.dates:
            if self.keep == "together" and any(day in row.absent for row in rows):
                continue
            one, other = ({on.id for each in row.on(day) for on in each.shifts} for row in rows)
            if {"apart": one & other, "together": one ^ other, "accompanied": one - other}[self.keep]:
                words = _("{day}: on the same shift") if self.keep == "apart" else _("{day}: not on the same shift")
                yield Breach(words.format(day=day_name(day)), 1, (self.worker, self.partner), day, day)

    def encode(self, model: RosterModel) -> None:
        worker, partner = model.problem.worker[self.worker], model.problem.worker[self.partner]
        shifts = [Work(shifts=(id,)) for id in model.problem.shift]
        excused = model.absent(worker) | model.absent(partner) if self.keep == "together" else ()
        for day in (day for day in model.days if day not in excused):
            patterns = []
            for shift in shifts:
                one, other = model.works(worker, day, shift), model.works(partner, day, shift)
                patterns.append([one, other] if self.keep == "apart" else [one, 1 - other])
                if self.keep == "together":
                    patterns.append([1 - one, other])
            model.forbid_any(patterns, self.weight)

    def guide(self, rows: Guide) -> None:
        apart, together = self.keep == "apart", self.keep == "together"
        group = rows.group({self.worker: 1, self.partner: 1 if apart else -1})
        both = [rows.problem.worker[id] for id in (self.worker, self.partner)]
        excused = set[int]().union(*map(rows.past.absent, both)) if together else ()
        for mask in (rows.mask(Work(shifts=(id,))) for id in rows.problem.shift):
            for day in (day for day in rows.days if day not in excused):
                rows.quota(day, mask, group, 0 if together else None, int(apart), self.weight)
