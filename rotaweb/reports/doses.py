"""Each worker's dose in the standard's unit, against the action levels and the limit, beside another plan's."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from django.utils.translation import gettext as _

from rotaweb.models import Plan
from rotaweb.reports.judged import Judged
from solver.hazards.base import Hazard
from solver.judge import Exposure
from solver.text import number, percent

BAR_PERCENT = 200  # where a bar ends


class Against(NamedTuple):
    """A worker's worst day against one mark."""

    name: str
    day: date
    level: str
    percent: Fraction | None
    allowed: str
    dose: str
    passed: bool
    tone: str
    hidden: bool  # the limit, and so the percentage

    @property
    def bar(self) -> int:
        return min(100, round(100 * (self.percent or 0) / BAR_PERCENT))


@dataclass(frozen=True)
class Dose:
    marks: list[Against]
    main: Against  # that which binds, or else the highest
    excused: bool  # within the limit, but by a way that is forbidden

    @property
    def standing(self) -> tuple[str, str]:
        if self.main.percent is None:
            return "warn", _("Unknown")
        passed = [each for each in self.marks if each.passed]
        if self.excused and not (passed and passed[-1].tone == "bad"):
            return "bad", _("Not compliant")
        if not passed:
            return "good", _("Below the {mark}").format(mark=self.marks[0].name) if len(self.marks) > 1 else _(
                "Within the {mark}"
            ).format(mark=self.main.name)
        words = _("Above the {mark}") if (passed[-1].percent or 0) > 100 else _("At the {mark}")
        return passed[-1].tone, words.format(mark=passed[-1].name)


class DoseRow(NamedTuple):
    worker: str
    now: Dose | None  # None for someone who does not work in that plan
    before: Dose | None

    @property
    def change(self) -> Fraction | None:
        now, before = (each.main.percent if each else Fraction() for each in (self.now, self.before))
        return None if now is None or before is None else now - before


@dataclass(frozen=True)
class DoseTable:
    hazard: Hazard
    rows: list[DoseRow]
    compared_with: Plan | None
    several_days: bool
    ban: str

    @property
    def heads(self) -> list[dict[str, object]]:
        """For each mark: its value if everyone's is the same, and how many pass it now and before."""
        nows, befores = ([dose for each in self.rows if (dose := getattr(each, side))] for side in ("now", "before"))
        return [
            {
                "name": name,
                "allowed": allowed.pop() if len(allowed := {each.marks[place].allowed for each in nows}) == 1 else "",
                "now": sum(each.marks[place].passed for each in nows),
                "before": sum(each.marks[place].passed for each in befores),
            }
            for place, name in enumerate(self.hazard.marks.values())
        ]

    @property
    def is_assumed(self) -> bool:
        return bool(self.compared_with and self.compared_with.origin == Plan.Origin.ASSUMED)

    @property
    def is_personal(self) -> bool:
        return not all(each["allowed"] for each in self.heads)

    @property
    def worse_off(self) -> list[str]:
        return [each.worker for each in self.rows if self.compared_with and (each.change or 0) > 0]


def dose_tables(judged: Judged, other: Judged | None = None) -> list[DoseTable]:
    problem, tables = judged.problem, []
    workers = (other.problem.worker if other else {}) | problem.worker
    for hazard in (each for each in problem.hazards if each.marks):
        now, before = worst_days(judged, hazard), worst_days(other, hazard) if other else {}
        rows = [
            DoseRow(each.label, now.get(id), before.get(id))
            for id, each in workers.items()
            if id in now or id in before
        ]
        ban = problem.rotation_bans.get(hazard.id, "")
        tables.append(DoseTable(hazard, rows, other.plan if other else None, problem.calendar.days > 1, ban))
    return tables


def worst_days(judged: Judged, hazard: Hazard) -> dict[str, Dose]:
    days: dict[str, list[Exposure]] = {}
    for each in judged.verdict.exposures:
        if each.hazard.id == hazard.id:
            days.setdefault(each.worker, []).append(each)
    doses = {}
    for worker, own in days.items():
        marks = {mark: _against(own, mark, judged.sight.hides_limit(hazard)) for mark in hazard.marks}
        main = marks[hazard.binding or list(marks)[-1]]
        doses[worker] = Dose(list(marks.values()), main, any(each.barred for each in own))
    return doses


def _against(days: Iterable[Exposure], mark: str, hidden: bool) -> Against:
    """An unknown day counts as the worst. An action level is reached at its value, and a limit only above it."""
    worst = max(days, key=lambda each: (each.share(mark) is None, each.share(mark) or 0))
    hazard, share, dose, allowed = worst.hazard, worst.share(mark), worst.doses[mark], worst.allowances[mark]
    over = share is not None and share > 1
    limit = _("unknown") if allowed is None else hazard.level_words(allowed, mark, worst.shift_minutes)
    return Against(
        name=hazard.marks[mark],
        day=worst.day,
        level=worst.level_words(mark),
        percent=None if share is None else percent(share),
        allowed=_("their own") if hidden else limit,
        hidden=hidden,
        dose="" if dose is None else f"{number(dose, 1)} {hazard.dose_unit}",
        passed=over or (mark != "limit" and dose is not None and dose == allowed),
        tone="bad" if over and mark in ("limit", hazard.binding) else "warn",
    )
