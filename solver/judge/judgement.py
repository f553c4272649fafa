"""Judges a plan, and then the same plan with some rows changed."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Self

from solver.crew_terms import Member
from solver.judge import basics, crews, output
from solver.judge.accounts import Account, accounts
from solver.judge.basics import Finding, Place
from solver.judge.timesheet import Timesheet
from solver.judge.verdict import BrokenRule, Verdict
from solver.plan import Stint
from solver.problem import Problem
from solver.rules.base import Breach
from solver.schema import MILLION


class Judgement:
    """Never changed once made."""

    def __init__(self, sheet: Timesheet, found: dict[str, Account], held: Counter[Place]) -> None:
        self.problem, self._sheet, self.accounts, self._held = sheet.problem, sheet, found, held

    @classmethod
    def of(cls, problem: Problem, plan: Iterable[Stint]) -> Self:
        sheet, held = Timesheet(problem, plan), Counter[Place]()
        found = accounts(sheet)
        for own in found.values():
            held.update(own.places)
        return cls(sheet, found, held)

    def after(self, workers: Collection[str], stints: Iterable[Stint]) -> Self:
        """With these stints as all of these workers' work."""
        sheet, held = Timesheet(self.problem, stints, workers), self._held.copy()
        new = accounts(sheet)
        for id, own in new.items():
            held.subtract(self.accounts[id].places)
            held.update(own.places)
        return type(self)(sheet, self.accounts | new, held)

    @cached_property
    def verdict(self) -> Verdict:
        everyone = self.accounts.values()
        return Verdict(
            tuple(sorted([*self._basics(), *self._rules()], key=lambda rule: (not rule.hard, -rule.penalty))),
            {id: own.figures for id, own in self.accounts.items()},
            self._staffed(),
            tuple(each for own in everyone for each in own.exposures),
            tuple(each for own in everyone for each in own.shares),
            changeovers=sum(own.changeovers for own in everyone),
            head_count=sum(own.rotations if self.problem.rotate_every else own.figures.shifts for own in everyone),
            crews=crews.figures(self.problem, self.problem.crews, self._members) if self.problem.crews else None,
            made=self._made,
        )

    @cached_property
    def _members(self) -> tuple[Member, ...]:
        return tuple(own.member for own in self.accounts.values() if own.member)

    @cached_property
    def _made(self) -> dict[tuple[date, str], Fraction]:
        made = output.Made()
        for own in self.accounts.values() if self.problem.flexible else ():
            made.update(own.made)
        return {key: Fraction(amount, MILLION) for key, amount in made.items()}

    def _joint_findings(self) -> Iterator[Finding]:
        problem = self.problem
        yield from basics.cover(problem, self._held)
        if problem.crews:
            yield from crews.mix(problem, problem.crews, self._members)
        if problem.flexible:
            yield from output.shortfalls(problem, problem.flexible, self._made)
            timings = (each for own in self.accounts.values() for each in own.timings)
            yield from output.mistimed(problem, problem.flexible, timings)

    def _basics(self) -> list[BrokenRule]:
        grouped: dict[tuple[str, int | None], list[Breach]] = {}
        for findings in (self._joint_findings(), *(own.findings for own in self.accounts.values())):
            for sentence, weight, breach in findings:
                grouped.setdefault((sentence, weight), []).append(breach)
        return [BrokenRule(sentence, weight, tuple(found)) for (sentence, weight), found in grouped.items()]

    def _rules(self) -> list[BrokenRule]:
        problem = self.problem
        whole = self._sheet.among({id: own.row for id, own in self.accounts.items()})
        found = [list(rule.breaches(whole)) if rule.links_workers else [] for rule in problem.rules]
        for own in self.accounts.values():
            for place, breach in own.breaches:
                found[place].append(breach)
        return [
            BrokenRule(rule.sentence(problem.name_of), rule.weight, tuple(breaches), rule)
            for rule, breaches in zip(problem.rules, found, strict=True)
            if breaches
        ]

    def _staffed(self) -> Counter[tuple[date, str, str]]:
        """In a rotation, those on a post in its thinnest period."""
        thinnest = {place: count for place, count in self._held.items() if count and len(place) == 3}
        for rotation in self.problem.open_rotations:
            for period in rotation.periods:
                for job, days in period.spells.items():
                    count = self._held[period, job]
                    for key in ((day, job, rotation.shift.id) for day in days):
                        thinnest[key] = min(thinnest.get(key, count), count)
        return Counter(thinnest)


def judge(problem: Problem, plan: Iterable[Stint]) -> Verdict:
    return Judgement.of(problem, plan).verdict
