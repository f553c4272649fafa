"""A plan: who does which job from when to when."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Self

from solver.unit import Shift


@dataclass(frozen=True, slots=True, order=True)
class Stint:
    """One unbroken piece of work, in the unit's local time."""

    worker: str
    start: datetime
    end: datetime
    job: str
    shift: str

    @classmethod
    def whole_shift(cls, worker: str, day: date, job: str, shift: Shift) -> Self:
        return cls(worker, *shift.times(day), job, shift.id)

    @property
    def day(self) -> date:
        """A night belongs to the day on which it starts."""
        return self.start.date()


Plan = tuple[Stint, ...]
