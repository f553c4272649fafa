"""No two heavy periods running."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, product
from typing import TYPE_CHECKING, Literal

from solver.rules.base import Breach, RotationRule
from solver.rules.phrases import Phrase
from solver.rules.selection import ANY_WORK, Work
from solver.text import gettext as _
from solver.text import gettext_noop

if TYPE_CHECKING:
    from solver.judge.timesheet import Row, Timesheet
    from solver.periods import Rotation
    from solver.rotation.setting import Scaled, Setting


class Heavy(RotationRule):
    """Unless the work is named, a job is heavy for someone if a whole shift of it would take them past a limit."""

    kind: Literal["heavy"] = "heavy"
    work: Work = ANY_WORK

    counts_per = gettext_noop("heavy period that follows another")
    phrases = (
        Phrase("heavy", gettext_noop("No two periods running on jobs too heavy for a whole shift")),
        Phrase("named", gettext_noop("No two periods running on {work}")),
    )

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        for row, rotation, line in sheet.lines_of(self.who):
            weighty = {job for job in set().union(*line) if self._is_heavy(row, rotation, job)}
            heavy = [
                (period, [job for job in jobs if job in weighty])
                for period, jobs in zip(rotation.periods, line, strict=True)
            ]
            for (_period, before), (period, after) in pairwise(heavy):
                if before and after:
                    names = [sheet.problem.name_of("job", jobs[0]) for jobs in (before, after)]
                    what = _("{then} ({period}) follows {after}").format(
                        then=names[1], period=period.name, after=names[0]
                    )
                    yield row.breach(what, 1, period.day, period.day, period.start)

    def _is_heavy(self, row: Row, rotation: Rotation, job: str) -> bool:
        problem, shift, day = row.problem, rotation.shift, rotation.day
        if self.work != ANY_WORK:
            return self.work.matches(job, shift)
        if problem.rotate_every:  # such a job is not allowed at all there
            return False
        spells = [each.spells[job][day] for each in rotation.periods if job in each.spells]
        for hazard in problem.shared_out:
            doses = [problem.readings.dose(hazard.id, job, shift.id, row.worker.id, day, spell) for spell in spells]
            allowed = problem.allowance(hazard, row.worker, shift, day)
            if allowed is not None and sum(dose or 0 for dose in doses) > allowed:
                return True
        return False

    def restrict(self, setting: Setting) -> None:
        tables: dict[tuple[str, ...], list[Scaled]] = {}
        for worker in setting.workers_in(self.who):
            jobs = setting.too_heavy(worker) if self.work == ANY_WORK else setting.jobs_in(self.work)
            if (key := tuple(jobs)) not in tables:
                pairs = pairwise(range(len(setting.periods)))
                tables[key] = [setting.table(dict.fromkeys(product(periods, jobs), 1)) for periods in pairs]
            for table in tables[key]:
                setting.at_most(worker, table, 1, self.weight)
