"""A plan: who does which job from when to when."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Self

from solver.unit import Shift

COLUMNS = ("worker", "job", "shift", "start", "end")


@dataclass(frozen=True, slots=True, order=True)
class Stint:
    """One unbroken piece of work, in the unit's local time."""

    worker: str
    start: datetime
    end: datetime
    job: str
    shift: str
    after_midnight: bool = False  # a period of a shift that began the day before

    @classmethod
    def during(cls, worker: str, start: datetime, end: datetime, job: str, shift: Shift) -> Self:
        late = start.time() < shift.start and shift.minutes_to(start.time()) < shift.clock_minutes
        return cls(worker, start, end, job, shift.id, late and bool(shift.periods))

    @classmethod
    def whole_shift(cls, worker: str, day: date, job: str, shift: Shift) -> Self:
        return cls(worker, *shift.times(day), job, shift.id)

    @property
    def day(self) -> date:
        """A night belongs to the day on which it starts."""
        return self.start.date() - timedelta(1) if self.after_midnight else self.start.date()

    def columns(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in COLUMNS}


Plan = tuple[Stint, ...]
