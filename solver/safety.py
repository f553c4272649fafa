"""How long a job may be held, and what would do when that is too short for any plan."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from math import floor
from typing import NamedTuple

from solver.hazards.base import Hazard, Spell
from solver.problem import Problem
from solver.text import duration
from solver.text import gettext as _
from solver.unit import Shift, Worker


class Case(NamedTuple):
    """One worker on one job, under one hazard."""

    hazard: Hazard
    reading: Fraction
    allowance: Fraction
    spell: Spell  # the least that they can be given
    banned: bool

    @property
    def is_safe(self) -> bool:
        return self.allows(self.reading)

    def allows(self, reading: Fraction) -> bool:
        ceiling = self.hazard.ceiling()
        return (ceiling is None or reading <= ceiling) and self.hazard.dose(reading, self.spell, None) <= self.allowance

    def highest_safe_reading(self) -> Fraction:
        """To the places that are shown, rounded down."""
        step = Fraction(1, 10 ** (self.hazard.decimals + 1))
        low, high = 0, floor(self.reading / step)
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if self.allows(middle * step) else (low, middle - 1)
        return low * step


def longest_safe_minutes(hazard: Hazard, reading: Fraction, allowance: Fraction, shift_minutes: int) -> Fraction | None:
    """In a day with no other dose. None where time does not come into it."""
    if (ceiling := hazard.ceiling()) is not None and reading > ceiling:
        return Fraction()
    minute, two = (hazard.dose(reading, Spell(minutes, shift_minutes), None) for minutes in (1, 2))
    return allowance / minute if 0 < minute < two else None


def cases(problem: Problem, worker: Worker, job: str, shift: Shift, day: date, spell: Spell) -> Iterator[Case]:
    for hazard in problem.limited:
        reading = problem.readings.find(hazard.id, job, shift.id, worker.id, day)
        allowance = problem.allowance(hazard, worker, shift, day)
        if reading is not None and allowance is not None:
            banned = hazard.id in problem.rotation_bans
            whole = Spell(spell.shift_minutes, spell.shift_minutes)
            yield Case(hazard, reading, allowance, whole if banned else spell, banned)


def unsafe_jobs(problem: Problem) -> Iterator[str]:
    """Each job that is needed, and that nobody able can hold for even the least time that a plan gives it."""
    told, safe = set(), set()
    # Where another period can take points off again, one period alone settles nothing.
    relieved = {each.hazard for each in problem.measurements if each.value < 0}
    several_shifts = len({id for _day, id in problem.open_shifts}) > 1
    for job, shift, day, spell in _needed_spells(problem) if problem.limited else ():
        key = job, shift.id, spell, problem.readings.changes_by_date and day
        if (job, shift.id) in told or key in safe:
            continue
        faults = []
        for worker in filter(lambda each: each.can_do(problem.job[job]), problem.workers):
            own = cases(problem, worker, job, shift, day, spell)
            faults.append(
                [each for each in own if not (each.is_safe or (shift.periods and each.hazard.id in relieved))]
            )
            if not faults[-1]:
                break
        if not faults or not faults[-1]:
            safe.add(key)
            continue
        told.add((job, shift.id))
        name = problem.post_name(job, shift.id) if several_shifts else problem.name_of("job", job)
        for case in min(faults, key=lambda own: max(each.reading / each.allowance for each in own)):
            yield _advice(problem, case, name, shift)


def _needed_spells(problem: Problem) -> Iterator[tuple[str, Shift, date, Spell]]:
    """Of a shift's periods, the longest comes first."""
    for rotation in problem.open_rotations:
        for period in sorted(rotation.periods, key=lambda each: each.start - each.end):
            for job, spells in period.spells.items():
                if period.needs[job][0]:
                    yield from ((job, rotation.shift, day, spell) for day, spell in spells.items())
    for day, posts in () if problem.rotates else problem.posts.items():
        for (job, id), need in posts.items():
            if need.least:
                yield job, (shift := problem.shift[id]), day, problem.spell(shift, day, *shift.times(day))


def _advice(problem: Problem, case: Case, job: str, shift: Shift) -> str:
    hazard, target = case.hazard, case.highest_safe_reading()
    longest = longest_safe_minutes(hazard, case.reading, case.allowance, case.spell.shift_minutes)
    words = {
        "job": job,
        "hazard": hazard.label,
        "mark": hazard.marks[hazard.binding or ""],
        "reading": hazard.reading_words(case.reading),
        "target": hazard.reading_words(target),
        "cut": hazard.reading_words(case.reading - target),
        "spell": duration(case.spell.minutes),
        "longest": duration(longest) if longest and longest >= 1 else _("under a minute"),
        "period": duration(floor(longest or 0)),
        "ban": problem.rotation_bans.get(hazard.id),
    }
    if case.banned:
        cause = _(
            "{job} is at {reading}, which is above the limit for {hazard} over a whole shift. "
            "{ban}, so no plan is made that way."
        )
    elif longest == 0:
        cause = _("{job} is at {reading}, at which no time at all is allowed ({hazard}).")
    elif longest is None:
        cause = _("{job} is at {reading}, which alone is above the {mark} for {hazard}.")
    elif shift.periods:
        cause = _(
            "With periods of {spell}, rotation can't make {job} safe: "
            "at {reading} its longest safe time is {longest} a day ({hazard})."
        )
    else:
        cause = _(
            "{job} is not safe for a shift of {spell}: "
            "at {reading} its longest safe time is {longest} a day ({hazard})."
        )
    remedy = _("Lower it by {cut}, to {target}.")
    if not case.banned and longest and longest >= 1:
        remedy = _("Lower it by {cut}, to {target}, or rotate people in periods of {period} or less.")
    return f"{cause} {remedy}".format(**words)
