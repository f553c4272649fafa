"""Gives each day's openings to people. Where a rule over several days bars too many, the day is planned again."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

from solver.control import Control
from solver.flexible.days import Sheet
from solver.judge.accounts import accounts
from solver.judge.timesheet import Timesheet
from solver.plan import Plan, Stint
from solver.problem import Problem

MOST_ROUNDS = 12


class StuckError(Exception):
    def __init__(self, day: date, rule: str) -> None:
        self.day, self.rule = day, rule


class Dealer:
    """Of those who would do, whoever has worked least for their contract goes first."""

    def __init__(self, problem: Problem, checking: bool) -> None:
        assert problem.flexible
        self._problem, self._step, self._checking = problem, problem.flexible.step_minutes, checking
        self._shortest = problem.flexible.choices_of_length[0]
        # Weighted rules would only slow the checks.
        self._strict = (
            problem.replace(rules=[rule for rule in problem.rules if not rule.weight]) if checking else problem
        )
        self._rows: dict[str, list[Stint]] = {id: [] for id in problem.worker}
        self._shares = dict.fromkeys(problem.worker, 0.0)
        self._fault = ""

    def deal(self, sheets: list[Sheet], control: Control) -> Plan:
        """Raises `StuckError` for a day that can't be staffed after those before it."""
        for waiting, sheet in zip(range(len(sheets), 0, -1), sheets, strict=True):
            for stint in self._staffed(sheet, control, control.left / waiting / 12):
                self._rows[stint.worker].append(stint)
                self._shares[stint.worker] += _minutes([stint]) / self._problem.worker[stint.worker].contract_minutes
        return tuple(sorted(each for row in self._rows.values() for each in row))

    def _staffed(self, sheet: Sheet, control: Control, seconds: float) -> list[Stint]:
        for _round in range(MOST_ROUNDS):
            if self._checking:
                control.check()
            stints, misfits = self._try(sheet)
            if not misfits:
                return stints
            sheet = Sheet(self._problem, sheet.day, {**sheet.caps, **{id: self._narrowed(sheet, id) for id in misfits}})
            turn = control.part(seconds)
            while not sheet.search.is_proved and (turn.left or not sheet.search.best):
                control.check()
                sheet.search.advance(control)
            if not sheet.search.best:
                break
        raise StuckError(sheet.day, self._fault)

    def _try(self, sheet: Sheet) -> tuple[list[Stint], set[str]]:
        """The stints, or else those who could not take an opening that was left."""
        taken: dict[str, list[Stint]] = {}
        refused: set[tuple[str, int]] = set()
        misfits: set[str] = set()
        for group, block in sheet.openings():
            for id in sorted(set(group) - taken.keys(), key=lambda id: (self._shares[id], id)):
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
        fault = accounts(Timesheet(self._strict, [*self._rows[worker], *stints], [worker]))[worker].hard_fault()
        self._fault = fault or self._fault
        return not fault

    def _narrowed(self, sheet: Sheet, worker: str) -> tuple[int, ...]:
        """Each block is tried as it is now, and if it does not fit, with an ever earlier end."""
        caps, found = list(sheet.caps[worker]), dict[int, int]()
        for place, block in enumerate(sheet.search.blocks):
            stints = sheet.stints(worker, block)
            if block[0] in found:
                caps[place] = min(caps[place], found[block[0]])
            elif caps[place] and not self._fits(worker, stints):
                found[block[0]] = self._longest(worker, stints)
                caps[place] = min(caps[place], found[block[0]])
        return tuple(caps)

    def _longest(self, worker: str, stints: list[Stint]) -> int:
        lengths = range(self._shortest, _minutes(stints), self._step)
        if not lengths or not self._fits(worker, _cut(stints, lengths[0])):
            return 0
        return lengths[bisect_left(lengths, True, 1, key=lambda each: not self._fits(worker, _cut(stints, each))) - 1]


def _minutes(stints: Iterable[Stint]) -> int:
    return sum((each.end - each.start) // timedelta(minutes=1) for each in stints)


def _cut(stints: list[Stint], minutes: int) -> list[Stint]:
    end = stints[0].start + timedelta(minutes=minutes)
    return [replace(each, end=min(each.end, end)) for each in stints if each.start < end]
