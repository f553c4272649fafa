"""Hazards, their measurements, and the load that a stint of work adds."""

from collections.abc import Iterable
from datetime import date
from typing import Literal, Self

from pydantic import model_validator

from solver.schema import MILLION, Date, Id, Name, Named, Number, Record, check_order, millionths

# Loads are whole numbers of ticks, so that sums are exact and a dose of exactly 100% passes.
TICKS = 60 * MILLION


class Hazard(Named):
    unit: Name = "points"
    per: Literal["shift", "hour"] = "shift"

    def ticks(self, reading: int, minutes: int) -> int:
        """The load of a stint, from its measurement in millionths."""
        return reading * (minutes if self.per == "hour" else 60)


class Measurement(Record):
    hazard: Id
    job: Id
    value: Number
    shift: Id | None = None
    worker: Id | None = None
    first_day: Date | None = None
    last_day: Date | None = None

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        check_order(self.first_day, self.last_day)
        return self

    @property
    def span(self) -> tuple[date, date]:
        return self.first_day or date.min, self.last_day or date.max

    @property
    def is_dated(self) -> bool:
        return bool(self.first_day or self.last_day)


class Readings:
    """Finds the narrowest measurement: one for the worker, then for the dates, then for the shift."""

    def __init__(self, measurements: Iterable[Measurement]) -> None:
        self._by_job: dict[tuple[str, str, str | None], list[tuple[str | None, date, date, int]]] = {}
        for each in sorted(measurements, key=lambda each: (not each.is_dated, each.shift is None)):
            entry = each.shift, *each.span, millionths(each.value)
            self._by_job.setdefault((each.hazard, each.job, each.worker), []).append(entry)

    def find(self, hazard: str, job: str, shift: str, worker: str | None, day: date) -> int | None:
        """The reading in millionths, or None where nothing was measured."""
        for owner in (worker, None):
            for its_shift, first, last, value in self._by_job.get((hazard, job, owner), ()):
                if its_shift in (None, shift) and first <= day <= last:
                    return value
        return None
