"""What every kind of hazard has: a dose that adds up, marks that a day's dose is held against, and a way back
to the unit that its users know. docs/hazards.md gives the sources.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple

from solver.schema import Named
from solver.text import gettext as _
from solver.text import number
from solver.unit import Worker


class Spell(NamedTuple):
    """Time on one job in one shift."""

    minutes: int
    shift_minutes: int
    period_days: int = 1  # the shifts that a period of weeks or months holds

    @property
    def hours(self) -> Fraction:
        return Fraction(self.minutes, 60)


class Hazard(Named):
    kind: str

    title: ClassVar[str]
    summary: ClassVar[str]
    example: ClassVar[dict[str, object]] = {}  # what a new one's form starts with
    places: ClassVar[int] = 2  # to which a level is shown
    spellings: ClassVar[tuple[str, ...]] = ()  # other ways in which people write the readings' unit
    mean_name: ClassVar[str | None] = None  # how repeated readings combine, if they do

    @property
    @abstractmethod
    def reading_unit(self) -> str: ...

    @property
    @abstractmethod
    def dose_unit(self) -> str: ...

    @property
    def decimals(self) -> int:
        return self.places

    @property
    def level_unit(self) -> str:
        return self.reading_unit

    @property
    @abstractmethod
    def marks(self) -> dict[str, str]:
        """The action levels and the limit, lowest first, each with its name."""

    @property
    def binding(self) -> str | None:
        """The mark that no plan may pass."""
        return "limit" if "limit" in self.marks else None

    @abstractmethod
    def dose(self, reading: Fraction, spell: Spell, mark: str | None) -> Fraction:
        """Exact where it can be, and otherwise rounded against the worker."""

    @abstractmethod
    def allowance(self, mark: str, worker: Worker, shift_minutes: int) -> Fraction | None:
        """The most dose in a day. None if that takes a figure which the worker lacks."""

    def level(self, dose: Fraction, mark: str, shift_minutes: int) -> float | None:
        """A day's dose in `level_unit`, or None if it is too small to have one."""
        return float(dose)

    @abstractmethod
    def method_words(self) -> Iterator[str]:
        """The standard and its formula, as a report states them."""

    def check(self, reading: Decimal) -> None:
        """Raises `ValueError` if no instrument or assessment could have given this."""

    def ceiling(self) -> Fraction | None:
        """A reading above this is not allowed for any time at all."""
        return None

    def rotation_ban(self) -> str:
        """Why people may not be rotated to meet the limit, if that is so."""
        return ""

    def parts(self, hazards: Mapping[str, Hazard]) -> dict[str, Fraction]:
        """For a hazard that is not measured itself: the others whose readings add up to it, with their factors."""
        return {}

    @property
    def is_personal(self) -> bool:
        """Whether its limit comes from a figure of the worker's."""
        return bool(self.lacking(Worker(id="anyone")))

    def lacking(self, worker: Worker) -> str:
        """What must be known of a worker before they have a limit."""
        return ""

    def mean(self, readings: Sequence[Decimal]) -> Decimal:
        return sum(readings, Decimal()) / len(readings)

    @property
    def binding_words(self) -> str:
        """The mark that binds, with its value in a shift of 8 hours."""
        if not (mark := self.binding):
            return ""
        if (allowed := self.allowance(mark, Worker(id="anyone"), 480)) is None:
            return _("each worker’s own {mark}").format(mark=self.marks[mark])
        return _("the {mark} of {value}").format(mark=self.marks[mark], value=self.level_words(allowed, mark, 480))

    @property
    def load_label(self) -> str:
        """With the unit of its sums, where that is not the unit of its readings."""
        return self.label if self.dose_unit == self.level_unit else f"{self.label} ({self.dose_unit})"

    def settings(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude={"id", "name"})

    def level_words(self, dose: Fraction, mark: str, shift_minutes: int, finer: int = 0) -> str:
        level = self.level(dose, mark, shift_minutes)
        if level is None:
            return _("below the threshold")
        return f"{number(level, self.decimals + finer)} {self.level_unit}"

    def reading_words(self, reading: Fraction | Decimal) -> str:
        return f"{number(reading, self.decimals + 1)} {self.reading_unit}"

    def _check_between(self, reading: Decimal, low: float, high: float) -> None:
        if not low <= reading <= high:
            raise ValueError(
                _("{reading} is outside the range of {low} to {high} {unit}").format(
                    reading=number(reading), low=number(low), high=number(high), unit=self.reading_unit
                )
            )
