"""Judges a plan: the rules that it breaks, each worker's figures, and the goals."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import pairwise
from statistics import variance

from solver.goals import Goal
from solver.judge import basics, exposure
from solver.judge.exposure import Exposure
from solver.judge.timesheet import Row, Timesheet
from solver.plan import Plan
from solver.problem import Problem
from solver.rules.base import Breach


@dataclass(frozen=True)
class BrokenRule:
    sentence: str
    weight: int | None
    breaches: tuple[Breach, ...]

    @property
    def hard(self) -> bool:
        return self.weight is None

    @property
    def penalty(self) -> int:
        return (self.weight or 0) * sum(breach.amount for breach in self.breaches)


@dataclass(frozen=True)
class WorkerFigures:
    """A load includes the starting load. A load or cost of None is unknown."""

    shifts: int
    hours: Fraction
    nights: int
    weekends: int
    loads: Mapping[str, Fraction | None]
    starting_loads: Mapping[str, Fraction]
    cost: Fraction | None


@dataclass(frozen=True)
class Verdict:
    broken: tuple[BrokenRule, ...]
    workers: Mapping[str, WorkerFigures]
    staffed: Mapping[tuple[date, str, str], int]
    exposures: tuple[Exposure, ...]
    shares: tuple[Fraction | None, ...]  # for each worker's day, the highest share of a limit
    changeovers: int
    head_count: int  # someone counts once for each shift, or once in a rotation over weeks or months

    @property
    def valid(self) -> bool:
        return not self.hard_breaches

    @property
    def hard_breaches(self) -> int:
        return sum(len(rule.breaches) for rule in self.broken if rule.hard)

    def burdens(self, hazard: str | None) -> dict[str, Fraction | None]:
        """Each worker's load or, in a unit with no hazard, their hours."""
        return {id: each.loads[hazard] if hazard else each.hours for id, each in self.workers.items()}

    def value(self, goal: Goal) -> Fraction | None:
        """The goal's value, or None where a figure that it needs is unknown."""
        if goal.kind == "penalty":
            return Fraction(sum(rule.penalty for rule in self.broken))
        if goal.kind in ("workers", "changeovers"):
            return Fraction(self.head_count if goal.kind == "workers" else self.changeovers)
        if goal.kind in ("worst_share", "variance"):
            shares = [share for share in self.shares if share is not None]
            if len(shares) < len(self.shares):
                return None
            if goal.kind == "worst_share":
                return max(shares, default=Fraction())
            return variance(shares) if len(shares) > 1 else Fraction()
        everyone = self.workers.values()
        figures = [each.loads[goal.hazard] if goal.hazard else each.cost for each in everyone]
        known = [figure for figure in figures if figure is not None]
        if len(known) < len(figures):
            return None
        if goal.kind == "worst_load":
            return max(known, default=Fraction())
        brought = sum(each.starting_loads[goal.hazard] for each in everyone) if goal.hazard else 0
        return sum(known, Fraction()) - brought


def judge(problem: Problem, plan: Plan) -> Verdict:
    sheet = Timesheet(problem, plan)
    grouped: dict[tuple[str, int | None], list[Breach]] = {}
    exposures = tuple(exposure.exposures(sheet))
    for sentence, weight, breach in (*basics.findings(sheet), *exposure.findings(sheet, exposures)):
        grouped.setdefault((sentence, weight), []).append(breach)
    broken = [BrokenRule(sentence, weight, tuple(found)) for (sentence, weight), found in grouped.items()]
    for rule in problem.rules:
        if breaches := tuple(rule.breaches(sheet)):
            broken.append(BrokenRule(rule.sentence(problem.name_of), rule.weight, breaches))
    broken.sort(key=lambda rule: (not rule.hard, -rule.penalty))
    workers, lines = {id: _figures(row) for id, row in sheet.rows.items()}, sheet.diary.lines.values()
    return Verdict(
        tuple(broken),
        workers,
        sheet.staffed,
        exposures,
        _shares(problem, exposures),
        changeovers=sum(job not in before for line in lines for before, after in pairwise(line) for job in after),
        head_count=len(lines) if problem.rotate_every else sum(each.shifts for each in workers.values()),
    )


def _shares(problem: Problem, exposures: tuple[Exposure, ...]) -> tuple[Fraction | None, ...]:
    days: dict[tuple[str, date], list[Fraction | None]] = {}
    for each in exposures:
        if (mark := each.hazard.binding) and each.hazard.id not in problem.rotation_bans:
            days.setdefault((each.worker, each.day), []).append(each.share(mark))
    return tuple(None if None in shares else max(filter(None, shares), default=Fraction()) for shares in days.values())


def _figures(row: Row) -> WorkerFigures:
    first, last = row.problem.calendar.start, row.problem.calendar.end
    worked, rate = row.shifts(first, last), row.worker.hourly_rate
    starting = {hazard: row.starting_load(hazard) for hazard in row.problem.hazard}
    added = {hazard: row.load(hazard, first, last) for hazard in row.problem.hazard}
    paid_hours = Fraction(sum(each.minutes * (100 + each.shift.premium_percent) for each in worked), 60 * 100)
    return WorkerFigures(
        shifts=len(worked),
        hours=Fraction(sum(each.minutes for each in worked), 60),
        nights=sum(each.shift.night for each in worked),
        weekends=int(row.measure("weekends", first, last)),
        loads={hazard: None if load is None else load + starting[hazard] for hazard, load in added.items()},
        starting_loads=starting,
        cost=None if rate is None else Fraction(rate) * paid_hours,
    )
