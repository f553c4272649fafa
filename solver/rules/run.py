"""The shortest and longest stretch of work, of rest, of a shift or of a job."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from solver.automata import Stretch
from solver.calendar import MOST_DAYS
from solver.linear import ZERO
from solver.rules.base import Breach, Rule, check_limits
from solver.rules.phrases import Phrase
from solver.rules.selection import ANY_WORK, Work
from solver.text import gettext as _
from solver.text import gettext_noop

if TYPE_CHECKING:
    from solver.judge.timesheet import Timesheet
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide

Length = Annotated[int, Field(ge=1, le=MOST_DAYS)]


class Run(Rule):
    """A stretch that reaches the plan's last day, or the first known one or an absence, is never too short."""

    kind: Literal["run"] = "run"
    of: Literal["work", "rest"] = "work"
    work: Work = ANY_WORK
    each_job: bool = False
    shortest: Length | None = None
    longest: Length | None = None

    topic = gettext_noop("Days in a row")
    counts_per = gettext_noop("day short or over")
    choices: ClassVar = {
        "of": {"work": gettext_noop("[working day|working days]"), "rest": gettext_noop("[day off|days off]")},
        "each_job": {False: gettext_noop("all jobs together"), True: gettext_noop("each job")},
    }
    phrases = (
        Phrase("longest", gettext_noop("At most {longest} {of} in a row"), {"longest": 5}),
        Phrase("shortest", gettext_noop("At least {shortest} {of} in a row"), {"shortest": 2, "of": "rest"}),
        Phrase(
            "longest-on",
            gettext_noop("At most {longest} [shift|shifts] in a row on {work}"),
            {"longest": 3, "work": {"night": True}},
        ),
        Phrase(
            "between",
            gettext_noop("Between {shortest} and {longest} {of} in a row<, counting only {work}>"),
            {"shortest": 2, "longest": 5},
        ),
        Phrase(
            "job",
            gettext_noop("At most {longest} [day|days] in a row in the same job"),
            {"longest": 2},
            {"each_job": True},
        ),
        Phrase(
            "any",
            gettext_noop(
                "<at least {shortest}>< at most {longest}> {of} in a row<, counting only {work}><, for {each_job}>"
            ),
            {"shortest": 2, "work": {"night": True}},
        ),
    )

    @model_validator(mode="after")
    def _has_a_limit(self) -> Self:
        check_limits(self.shortest, self.longest)
        return self

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        calendar = sheet.problem.calendar
        for row in sheet.rows_of(self.who):
            for work, job_name in row.split_by_job(self.work, self.each_job):
                marked = [
                    (day, bool(row.on(day, work)) == (self.of == "work") and day not in row.absent)
                    for day in row.known_days
                ]
                for counts, stretch in groupby(marked, key=lambda pair: pair[1]):
                    days = [day for day, _counts in stretch]
                    first, last = days[0], days[-1]
                    if not counts or last + timedelta(1) < calendar.start:
                        continue
                    amount = 0
                    if self.longest and len(days) > self.longest:
                        amount = sum(day >= calendar.start for day in days[self.longest :])
                    elif self.shortest and first > row.known_days[0] and last < calendar.end:
                        cut_short = row.absent & {first - timedelta(1), last + timedelta(1)}
                        amount = 0 if cut_short else max(0, self.shortest - len(days))
                    if amount:
                        message = _("{count} in a row").format(count=len(days)) + job_name
                        yield row.breach(message, amount, first, last)

    def encode(self, model: RosterModel) -> None:
        for worker in model.free_workers(self.who):
            known, absent = model.known_days(worker), model.absent(worker)
            for work in model.job_by_job(worker, self.work) if self.each_job else [self.work]:
                flags = {day: model.works(worker, day, work) for day in known}
                if self.of == "rest":
                    flags = {day: 1 - flag for day, flag in flags.items()}
                flags |= dict.fromkeys(absent, ZERO)
                for day in model.days:
                    model.control.check()
                    if self.longest and day - self.longest in known:
                        model.forbid([flags[past] for past in range(day - self.longest, day + 1)], self.weight)
                    for length in range(1, min(self.shortest or 0, day - known.start)):
                        if day in absent or day - length - 1 in absent:
                            continue
                        stretch = [flags[past] for past in range(day - length, day)]
                        weight = self.weight and self.weight * ((self.shortest or 0) - length)
                        model.forbid([1 - flags[day - length - 1], *stretch, 1 - flags[day]], weight)

    def guide(self, rows: Guide) -> None:
        for worker in rows.workers(self.who):
            for work in rows.past.job_by_job(worker, self.work) if self.each_job else [self.work]:
                counted = rows.mask(work, negated=self.of == "rest")
                rows.pattern(worker, Stretch(counted, self.shortest or 1, self.longest), self.weight)
