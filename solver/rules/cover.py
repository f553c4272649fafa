"""The least and most people on a shift, across jobs or with some skill."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from solver.calendar import Calendar
from solver.linear import total
from solver.rules.base import Breach, Rule, check_limits, outside
from solver.rules.phrases import Phrase
from solver.rules.selection import ANY_WORK, Days, Work
from solver.schema import Whole
from solver.text import day_name, gettext_noop
from solver.text import gettext as _

if TYPE_CHECKING:
    from solver.judge.timesheet import Timesheet
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide


class Cover(Rule):
    """Holds on each shift that has a matching post open. `who` are the people who count."""

    kind: Literal["cover"] = "cover"
    work: Work = ANY_WORK
    on: Days = ()
    least: Whole | None = None
    most: Whole | None = None

    topic = gettext_noop("Cover and skill mix")
    counts_per = gettext_noop("person short or over")
    links_workers = True
    phrases = (
        Phrase(
            "least",
            gettext_noop("At least {least} on duty< from {who}>< on {work}>< on {on}>, every shift"),
            {"least": 1},
        ),
        Phrase(
            "most", gettext_noop("At most {most} on duty< from {who}>< on {work}>< on {on}>, every shift"), {"most": 2}
        ),
        Phrase(
            "between",
            gettext_noop("Between {least} and {most} on duty< from {who}>< on {work}>< on {on}>, every shift"),
            {"least": 1, "most": 3},
        ),
    )

    @model_validator(mode="after")
    def _has_a_limit(self) -> Self:
        check_limits(self.least, self.most)
        return self

    def holds_on(self, calendar: Calendar, day: date) -> bool:
        return calendar.is_any(day, self.on)

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        problem, rows = sheet.problem, sheet.rows_of(self.who)
        for day in problem.calendar.dates:
            if not self.holds_on(problem.calendar, day):
                continue
            on_duty = Counter(on.id for row in rows for each in row.on(day, self.work) for on in each.shifts)
            for shift in problem.shifts:
                if not any(id == shift.id and self.work.matches(job, shift) for job, id in problem.posts[day]):
                    continue
                if amount := outside(on_duty[shift.id], self.least, self.most):
                    message = _("{day}, {shift}: {count} on duty")
                    message = message.format(day=day_name(day), shift=shift.label, count=on_duty[shift.id])
                    yield Breach(message, amount, (), day, day, lacking=on_duty[shift.id] < (self.least or 0))

    def encode(self, model: RosterModel) -> None:
        workers = model.all_workers(self.who)
        calendar = model.problem.calendar
        for day in (day for day in model.days if self.holds_on(calendar, calendar.dates[day])):
            for shift in model.tables.open_shifts(day, self.work):
                work = Work(shifts=(shift,), jobs=self.work.jobs)
                on_duty = total(model.works(worker, day, work) for worker in workers)
                model.between(self.least, on_duty, self.most, self.weight)

    def guide(self, rows: Guide) -> None:
        group, calendar = rows.group({worker.id: 1 for worker in rows.workers(self.who)}), rows.problem.calendar
        for day in (day for day in rows.days if self.holds_on(calendar, calendar.dates[day])):
            for shift in rows.tables.open_shifts(day, self.work):
                mask = rows.mask(Work(shifts=(shift,), jobs=self.work.jobs))
                rows.quota(day, mask, group, self.least, self.most, self.weight)
