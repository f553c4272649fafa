"""Gives each day's openings to people. Where a rule over several days bars too many, the day is planned again."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

from solver.control import Control
from solver.flexible.days import Cap, Caps, Sheet
from solver.flexible_terms import changeovers
from solver.judge import exposure
from solver.judge.basics import clashes
from solver.judge.timesheet import Timesheet
from solver.plan import Plan, Stint
from solver.problem import Problem
from solver.rules.request import Request

MOST_ROUNDS = 12
STEPS = 8  # of a day that is planned again; more gain little


class StuckError(Exception):
    def __init__(self, day: date, rule: str) -> None:
        self.day, self.rule = day, rule


class Dealer:
    """Of those who would do, whoever has worked least for their contract goes first.

    With a `pace`, each full day that someone is ahead of the others makes them seem dearer by that share.
    That costs a little early on, and leaves people for the later days.
    """

    def __init__(self, problem: Problem, checking: bool, pace: float = 0) -> None:
        assert problem.flexible
        self._problem, self._flexible, self._checking, self._pace = problem, problem.flexible, checking, pace
        self._rules = [rule for rule in problem.rules if not rule.weight and not isinstance(rule, Request)]
        self._rows: dict[str, list[Stint]] = {id: [] for id in problem.worker}
        self._minutes = dict.fromkeys(problem.worker, 0)
        self._fault = ""

    def deal(self, sheets: list[Sheet], control: Control) -> Plan:
        """Raises `StuckError` for a day that can't be staffed after those before it."""
        for sheet in sheets:
            for stint in self._staffed(self._again(sheet, {}, control) if self._pace else sheet, control):
                self._rows[stint.worker].append(stint)
                self._minutes[stint.worker] += _minutes([stint])
        return tuple(sorted(each for row in self._rows.values() for each in row))

    def _staffed(self, sheet: Sheet, control: Control) -> list[Stint]:
        for _round in range(MOST_ROUNDS):
            if self._checking:
                control.check()
            stints, misfits = self._try(sheet)
            if not misfits:
                return stints
            sheet = self._again(sheet, {id: self._narrowed(sheet, id) for id in misfits}, control)
        raise StuckError(sheet.day, self._fault)

    def _again(self, sheet: Sheet, caps: Caps, control: Control) -> Sheet:
        mean, full_day = sum(self._minutes.values()) / len(self._minutes), 60 * float(self._flexible.most_hours)
        percents = {
            id: max(20, 100 + round(100 * self._pace * (own - mean) / full_day)) for id, own in self._minutes.items()
        }
        sheet, steps = Sheet(self._problem, sheet.day, {**sheet.caps, **caps}, percents=percents), 0
        while not sheet.search.is_proved and (steps < STEPS or not sheet.search.best):
            control.check()
            sheet.search.advance(control)
            steps += 1
        if not sheet.search.best:
            raise StuckError(sheet.day, self._fault)
        return sheet

    def _try(self, sheet: Sheet) -> tuple[list[Stint], set[str]]:
        """The stints, or else those who could not take an opening that was left."""
        taken: dict[str, list[Stint]] = {}
        refused: set[tuple[str, int]] = set()
        misfits: set[str] = set()
        for group, block in sheet.openings():
            for id in sorted(
                set(group) - taken.keys(),
                key=lambda id: (self._minutes[id] / self._problem.worker[id].contract_minutes, id),
            ):
                stints = sheet.stints(id, sheet.search.blocks[block])
                if (id, block) not in refused and self._fits(id, stints):
                    taken[id] = stints
                    break
                refused.add((id, block))
            else:
                misfits |= {id for id in group if (id, block) in refused}
        return [each for own in taken.values() for each in own], {id for id, _block in refused} if misfits else set()

    def _fits(self, worker: str, stints: list[Stint]) -> bool:
        if not self._checking:
            return True
        problem = self._problem
        sheet = Timesheet(problem, [*self._rows[worker], *stints], [worker])
        rules = (rule.sentence(problem.name_of) for rule in self._rules if any(rule.breaches(sheet)))
        fault = next(rules, "") or next((each[0] for each in clashes(sheet)), "")
        if problem.limited and not fault:
            today = Timesheet(problem, stints, [worker])
            fault = next((each[0] for each in exposure.findings(today, tuple(exposure.exposures(today)))), "")
        self._fault = fault or self._fault
        return not fault

    def _narrowed(self, sheet: Sheet, worker: str) -> Cap:
        """Each block is tried as it is now, and if it does not fit, with an ever earlier end."""
        caps, found = list(sheet.caps[worker].most_minutes), dict[int, int]()
        earliest = max(sheet.caps[worker].earliest, self._earliest(sheet.day, worker))
        for place, block in enumerate(sheet.search.blocks):
            stints = sheet.stints(worker, block)
            if block[0] in found:
                caps[place] = min(caps[place], found[block[0]])
            elif caps[place] and sum(sheet.lengths[: block[0]]) >= earliest and not self._fits(worker, stints):
                found[block[0]] = self._longest(worker, stints)
                caps[place] = min(caps[place], found[block[0]])
        return Cap(tuple(caps), earliest)

    def _earliest(self, day: date, worker: str) -> int:
        """When a shortest shift first fits, as after a late end the day before. It is 0 if none does."""
        flexible, lengths = self._flexible, self._flexible.choices_of_length
        starts = range(0, (len(flexible.shifts) - 1) * lengths[-1] + 1, lengths.step)

        def fits(minutes: int) -> bool:
            start, end = changeovers(self._problem.opens(day), [minutes, lengths[0]])[1:]
            return self._fits(worker, [Stint(worker, start, end, flexible.job, flexible.shifts[-1])])

        return 0 if fits(0) or not fits(starts[-1]) else starts[bisect_left(starts, True, 1, key=fits)]

    def _longest(self, worker: str, stints: list[Stint]) -> int:
        lengths = range(self._flexible.choices_of_length[0], _minutes(stints), self._flexible.step_minutes)
        if not lengths or not self._fits(worker, _cut(stints, lengths[0])):
            return 0
        return lengths[bisect_left(lengths, True, 1, key=lambda each: not self._fits(worker, _cut(stints, each))) - 1]


def _minutes(stints: Iterable[Stint]) -> int:
    return sum((each.end - each.start) // timedelta(minutes=1) for each in stints)


def _cut(stints: list[Stint], minutes: int) -> list[Stint]:
    end = stints[0].start + timedelta(minutes=minutes)
    return [replace(each, end=min(each.end, end)) for each in stints if each.start < end]
