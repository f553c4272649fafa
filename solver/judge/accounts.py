"""All that can be said of one worker from their own work alone, so that an edit needs only its rows judged again."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from itertools import pairwise

from solver.crew_terms import Member
from solver.judge import basics, crews, exposure, output
from solver.judge.basics import Finding, Place
from solver.judge.exposure import Exposure
from solver.judge.timesheet import Row, Timesheet
from solver.judge.worked import Worked
from solver.problem import Problem
from solver.rules.base import Breach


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


@dataclass(eq=False)
class Account:
    row: Row
    figures: WorkerFigures
    findings: list[Finding] = field(default_factory=list)
    breaches: list[tuple[int, Breach]] = field(default_factory=list)  # each with its rule's place in the problem
    exposures: list[Exposure] = field(default_factory=list)
    shares: list[Fraction | None] = field(default_factory=list)  # for each day, the highest share of a limit
    places: Counter[Place] = field(default_factory=Counter)
    rotations: int = 0
    changeovers: int = 0
    member: Member | None = None
    made: output.Made = field(default_factory=Counter)
    timings: list[output.Timing] = field(default_factory=list)

    def hard_fault(self) -> str:
        """The sentence of some hard rule that their own work breaks, if there is one."""
        problem = self.row.problem
        basic = (sentence for sentence, weight, _breach in self.findings if weight is None)
        rules = (problem.rules[place] for place, _breach in self.breaches)
        return next(basic, "") or next((rule.sentence(problem.name_of) for rule in rules if not rule.weight), "")


def accounts(sheet: Timesheet) -> dict[str, Account]:
    problem = sheet.problem
    found = {id: Account(row, _figures(row)) for id, row in sheet.rows.items()}
    exposures = tuple(exposure.exposures(sheet))
    for each in exposures:
        found[each.worker].exposures.append(each)
    for finding in (*basics.own_findings(sheet), *exposure.findings(sheet, exposures)):
        found[finding[2].workers[0]].findings.append(finding)
    for place, rule in enumerate(problem.rules):
        if not rule.links_workers and sheet.rows_of(rule.who):
            for breach in rule.breaches(sheet):
                found[breach.workers[0]].breaches.append((place, breach))
    for stint in () if problem.rotates else sheet.stints:
        found[stint.worker].places[stint.day, stint.job, stint.shift] += 1
    for (worker, rotation), line in sheet.diary.lines.items():
        own = found[worker]
        own.places.update((period, job) for period, jobs in zip(rotation.periods, line, strict=True) for job in jobs)
        own.rotations += 1
        own.changeovers += sum(job not in before for before, after in pairwise(line) for job in after)
    for own in found.values():
        own.shares = _shares(problem, own.exposures)
        if problem.crews:
            own.member = crews.membership(own.row, problem.crews)
            own.findings += crews.departures(own.row, problem.crews, own.member)
        if problem.flexible:
            own.made = output.made_by(own.row, problem.flexible)
            own.findings += output.own_findings(own.row, problem.flexible)
    for stint in sheet.stints if problem.flexible else ():
        found[stint.worker].timings.append((stint.day, stint.shift, stint.start, stint.end))
    return found


def _shares(problem: Problem, exposures: list[Exposure]) -> list[Fraction | None]:
    days: dict[date, list[Fraction | None]] = {}
    for each in exposures:
        if (mark := each.hazard.binding) and each.hazard.id not in problem.rotation_bans:
            days.setdefault(each.day, []).append(each.share(mark))
    return [None if None in shares else max(filter(None, shares), default=Fraction()) for shares in days.values()]


def _figures(row: Row) -> WorkerFigures:
    first, last = row.problem.calendar.start, row.problem.calendar.end
    worked = row.shifts(first, last)
    starting = {hazard: row.starting_load(hazard) for hazard in row.problem.hazard}
    added = {hazard: row.load(hazard, first, last) for hazard in row.problem.hazard}
    return WorkerFigures(
        shifts=len(worked),
        hours=Fraction(sum(each.minutes for each in worked), 60),
        nights=sum(each.shift.night for each in worked),
        weekends=int(row.measure("weekends", first, last)),
        loads={hazard: None if load is None else load + starting[hazard] for hazard, load in added.items()},
        starting_loads=starting,
        cost=_cost(row, worked),
    )


def _cost(row: Row, worked: list[Worked]) -> Fraction | None:
    """With crews it is for a pay period, so that cycles of different lengths can be compared."""
    problem, rate = row.problem, row.worker.hourly_rate
    if problem.flexible:
        return output.cost_of(row, problem.flexible)
    if rate is None:
        return Fraction() if problem.crews and not worked else None
    if problem.crews:
        shifts = [(each.shift, each.minutes) for each in worked]
        return Fraction(rate) * problem.crews.pay.paid_hours(shifts, problem.calendar.days)
    return Fraction(rate) * sum(each.minutes * (100 + each.shift.premium_percent) for each in worked) / (60 * 100)
