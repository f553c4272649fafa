"""Each worker's dose on each day, against the action levels and the limit."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from math import ceil

from solver.hazards.base import Hazard, Spell
from solver.judge.basics import Finding
from solver.judge.timesheet import Row, Timesheet, total
from solver.judge.worked import Worked
from solver.schema import MILLION
from solver.text import gettext as _
from solver.text import number, percent


@dataclass(frozen=True)
class Exposure:
    """A dose or an allowance of None is unknown."""

    worker: str
    day: date
    hazard: Hazard
    shift_minutes: int
    doses: Mapping[str, Fraction | None]  # by mark, since a standard may count differently toward each
    allowances: Mapping[str, Fraction | None]
    barred: tuple[tuple[str, str], ...]  # why a job may not be held for any time, and which

    def share(self, mark: str) -> Fraction | None:
        """Of the allowance, rounded up to a millionth."""
        dose, allowed = self.doses[mark], self.allowances[mark]
        if dose is None or allowed is None:
            return None
        return Fraction(max(0, ceil(MILLION * dose / allowed)), MILLION)

    def level_words(self, mark: str) -> str:
        dose = self.doses[mark]
        return _("unknown") if dose is None else self.hazard.level_words(dose, mark, self.shift_minutes)


def exposures(sheet: Timesheet) -> Iterator[Exposure]:
    problem = sheet.problem
    if not (hazards := [hazard for hazard in problem.hazards if hazard.marks]):
        return
    for row in sheet.rows.values():
        for day, today in row.working_days():
            minutes = sum(map(_minutes_exposed, today))
            for hazard in hazards:
                doses = {mark: total(row.doses(hazard.id, today, mark)) for mark in hazard.marks}
                allowances = {mark: hazard.allowance(mark, row.worker, minutes) for mark in hazard.marks}
                barred = _barred_jobs(row, hazard, today, hazard.binding, allowances) if hazard.binding else ()
                yield Exposure(row.worker.id, day, hazard, minutes, doses, allowances, tuple(barred))


def findings(sheet: Timesheet, found: tuple[Exposure, ...]) -> Iterator[Finding]:
    for each in found:
        hazard, row = each.hazard, sheet.rows[each.worker]
        if not (mark := hazard.binding):
            continue
        names = {"hazard": hazard.label, "mark": hazard.marks[mark]}
        if (share := each.share(mark)) is None:
            lacking = hazard.lacking(row.worker)
            breach = row.unmeasured(each.day, each.day)
            if lacking:
                breach = row.breach(_("their {figure} is not known").format(figure=lacking), 1, each.day, each.day)
            yield _("{hazard} can't be checked against the {mark}").format(**names), None, breach
        elif share > 1:
            what = _("{level}, or {percent}% of what is allowed").format(
                level=each.level_words(mark), percent=number(percent(share))
            )
            yield (
                _("{hazard} above the {mark}").format(**names),
                None,
                replace(row.breach(what, 1, each.day, each.day), share=share, personal=hazard.is_personal),
            )
        for sentence, what in each.barred:
            yield sentence, None, row.breach(what, 1, each.day, each.day)


def _minutes_exposed(worked: Worked) -> int:
    """Periods that leave no gap for the break all count, toward the length of the day as toward its dose."""
    return max(worked.minutes, *(part.spell.shift_minutes for part in worked.parts))


def _barred_jobs(
    row: Row, hazard: Hazard, today: list[Worked], mark: str, allowances: Mapping[str, Fraction | None]
) -> Iterator[tuple[str, str]]:
    problem, allowed = row.problem, allowances[mark]
    ceiling, ban = hazard.ceiling(), problem.rotation_bans.get(hazard.id)
    if ceiling is None and not ban:
        return
    for worked in today:
        for (job, shift), minutes in {
            (part.job, on.id): part.spell.shift_minutes for part, on in worked.pieces()
        }.items():
            reading = problem.readings.find(hazard.id, job, shift, row.worker.id, worked.day)
            if reading is None:
                continue
            name = problem.name_of("job", job)
            if ceiling is not None and reading > ceiling:
                sentence = _("{hazard} above {ceiling}, at which no time is allowed")
                words = _("{job} is at {reading}").format(job=name, reading=hazard.reading_words(reading))
                yield sentence.format(hazard=hazard.label, ceiling=hazard.reading_words(ceiling)), words
            whole = hazard.dose(reading, Spell(minutes, minutes), mark)
            if ban and allowed is not None and whole > allowed:
                level = hazard.level_words(whole, mark, _minutes_exposed(worked))
                yield (
                    ban,
                    _("a whole shift on {job} gives {level}, which is above the limit").format(job=name, level=level),
                )
