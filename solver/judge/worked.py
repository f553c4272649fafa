"""Turns stints into shifts worked, each with its spells on jobs, and into each worker's line in a rotation."""

from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta
from itertools import repeat
from typing import NamedTuple

from solver.hazards.base import Spell
from solver.periods import Rotation
from solver.plan import Stint
from solver.problem import Problem
from solver.unit import Shift


class Part(NamedTuple):
    job: str
    spell: Spell


class Worked(NamedTuple):
    """One worker's shift with its true times, which differ from the clock's when the clocks change."""

    worker: str
    day: date
    shift: Shift
    start: datetime
    end: datetime
    minutes: int
    parts: tuple[Part, ...]
    later: tuple[Shift, ...] = ()  # flexible shifts worked straight after it, which are its further parts

    @property
    def shifts(self) -> tuple[Shift, ...]:
        return self.shift, *self.later

    def pieces(self) -> Iterator[tuple[Part, Shift]]:
        return zip(self.parts, self.shifts if self.later else repeat(self.shift), strict=False)

    @property
    def job(self) -> str:
        return self.parts[0].job


class Diary:
    """In a rotation, whoever holds any period is on duty for the whole shift."""

    def __init__(self, problem: Problem, stints: Iterable[Stint]) -> None:
        self._problem = problem
        self._instants: dict[datetime, datetime] = {}
        self.lines: dict[tuple[str, Rotation], list[list[str]]] = {}  # the jobs held in each period
        self.off_periods: list[Stint] = []
        if problem.flexible:
            self.worked = [self._joined(run) for run in _back_to_back(stints)]
            return
        if not problem.rotates:
            self.worked = [self._as_given(stint) for stint in stints]
            return
        shifts: dict[tuple[str, date, str], list[Part]] = {}
        for stint in stints:
            for day, spell in self._spells(stint):
                shifts.setdefault((stint.worker, day, stint.shift), []).append(Part(stint.job, spell))
        self.worked = [self._whole_shift(*key, tuple(parts)) for key, parts in shifts.items()]

    def instant(self, local: datetime) -> datetime:
        if local not in self._instants:
            self._instants[local] = local.replace(tzinfo=self._problem.calendar.zone).astimezone(UTC)
        return self._instants[local]

    def _as_given(self, stint: Stint) -> Worked:
        shift = self._problem.shift[stint.shift]
        start, end, minutes = self._times(shift, stint.start, stint.end)
        return Worked(stint.worker, stint.day, shift, start, end, minutes, (Part(stint.job, Spell(minutes, minutes)),))

    def _joined(self, run: list[Stint]) -> Worked:
        """Flexible shifts have no unpaid break."""
        lengths = [max(0, (self.instant(each.end) - self.instant(each.start)) // timedelta(minutes=1)) for each in run]
        parts = tuple(Part(each.job, Spell(minutes, sum(lengths))) for each, minutes in zip(run, lengths, strict=True))
        shift, *later = (self._problem.shift[each.shift] for each in run)
        start, end = self.instant(run[0].start), self.instant(run[-1].end)
        return Worked(run[0].worker, run[0].day, shift, start, end, sum(lengths), parts, tuple(later))

    def _whole_shift(self, worker: str, day: date, id: str, parts: tuple[Part, ...]) -> Worked:
        shift = self._problem.shift[id]
        return Worked(worker, day, shift, *self._times(shift, *shift.times(day)), parts)

    def _times(self, shift: Shift, start: datetime, end: datetime) -> tuple[datetime, datetime, int]:
        start, end = self.instant(start), self.instant(end)
        return start, end, max(0, (end - start) // timedelta(minutes=1) - shift.break_minutes)

    def _spells(self, stint: Stint) -> Iterator[tuple[date, Spell]]:
        problem, shift = self._problem, self._problem.shift[stint.shift]
        rotation = problem.rotations.get((stint.day, stint.shift))
        filled = rotation.within(stint.start, stint.end) if rotation else None
        if rotation and not filled:
            self.off_periods.append(stint)
            if problem.rotate_every:
                filled = [
                    i for i, each in enumerate(rotation.periods) if stint.start < each.end and each.start < stint.end
                ]
        if not rotation or not filled:
            yield stint.day, problem.spell(shift, stint.day, stint.start, stint.end)
            return
        line = self.lines.setdefault((stint.worker, rotation), [[] for _period in rotation.periods])
        for index in filled:
            period = rotation.periods[index]
            line[index].append(stint.job)
            if stint.job in period.spells:
                yield from period.spells[stint.job].items()
            else:
                end = shift.times(period.day)[1] if problem.rotate_every else period.end
                yield period.day, problem.spell(shift, period.day, period.start, end)


def _back_to_back(stints: Iterable[Stint]) -> list[list[Stint]]:
    runs: list[list[Stint]] = []
    for each in sorted(stints):
        if runs and (runs[-1][-1].worker, runs[-1][-1].day, runs[-1][-1].end) == (each.worker, each.day, each.start):
            runs[-1].append(each)
        else:
            runs.append([each])
    return runs
