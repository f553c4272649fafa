"""The most periods on one job, or on any, and so the fewest periods of rest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from solver.rules.base import Breach, RotationRule
from solver.rules.phrases import Phrase
from solver.rules.selection import ANY_WORK, Work
from solver.schema import Whole
from solver.text import gettext as _
from solver.text import gettext_noop

if TYPE_CHECKING:
    from solver.judge.timesheet import Timesheet
    from solver.rotation.setting import Setting


class Periods(RotationRule):
    kind: Literal["periods"] = "periods"
    most: Whole | None = None
    rest: Whole | None = None
    each_job: bool = False
    work: Work = ANY_WORK

    counts_per = gettext_noop("period short or over")
    phrases = (
        Phrase(
            "job",
            gettext_noop("At most {most} [period|periods] on any one job<, counting only {work}>"),
            {"most": 2},
            {"each_job": True},
        ),
        Phrase("most", gettext_noop("At most {most} [period|periods] in all< on {work}>"), {"most": 3}),
        Phrase("rest", gettext_noop("At least {rest} [period|periods] of rest< away from {work}>"), {"rest": 1}),
    )

    @model_validator(mode="after")
    def _one_limit(self) -> Self:
        if (self.most is None) == (self.rest is None) or (self.each_job and self.most is None):
            raise ValueError(_("give either the most periods, perhaps for each job, or the periods of rest"))
        return self

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        for row, rotation, line in sheet.lines_of(self.who):
            held = [job for jobs in line for job in jobs if self.work.matches(job, rotation.shift)]
            most = max(0, len(line) - (self.rest or 0)) if self.most is None else self.most
            for job, count in (Counter(held) if self.each_job else {"": len(held)}).items():
                if count > most:
                    what = _("{count} of {periods} periods").format(count=count, periods=len(line))
                    place = _(" in {job}").format(job=sheet.problem.name_of("job", job)) if job else ""
                    yield row.breach(what + place, count - most, rotation.day, rotation.periods[-1].last_day)

    def restrict(self, setting: Setting) -> None:
        if len(setting.periods) < 2:
            return
        jobs, periods = setting.jobs_in(self.work), range(len(setting.periods))
        most = max(0, len(periods) - (self.rest or 0)) if self.most is None else self.most
        for group in [[job] for job in jobs] if self.each_job else [jobs]:
            table = setting.table({(period, job): 1 for period in periods for job in group})
            for worker in setting.workers_in(self.who):
                setting.at_most(worker, table, most, self.weight)
