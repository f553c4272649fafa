"""Measurements, and the dose that a spell of work adds by them."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from solver.assessments import AnyAssessment
from solver.hazards.base import Hazard, Spell
from solver.schema import Amount, Date, Id, Name, Number, Record, check_order, rounded
from solver.text import gettext as _
from solver.text import number


class Measurement(Record):
    """With an assessment, the value is its figure plus the supplement, and may be left out."""

    hazard: Id
    job: Id
    assessment: AnyAssessment | None = None
    supplement: Amount = Decimal(0)
    value: Number = Field(None, validate_default=True)
    upper: Number | None = None
    shift: Id | None = None
    worker: Id | None = None
    first_day: Date | None = None
    last_day: Date | None = None
    measured_on: Date | None = None
    source: Name = ""
    repeats: Annotated[tuple[Number, ...], Field(max_length=100)] = ()  # the readings whose mean the value is

    @field_validator("value", mode="before")
    @classmethod
    def _given_or_worked_out(cls, value: Any, info: ValidationInfo) -> Any:
        if value is not None:
            return value
        if assessment := info.data.get("assessment"):
            return assessment.figure() + info.data.get("supplement", 0)
        if "assessment" in info.data:
            raise ValueError(_("is missing"))
        return 0  # the assessment is refused, and its fault is the one to tell

    @model_validator(mode="after")
    def _complete(self) -> Self:
        check_order(self.first_day, self.last_day)
        if self.supplement and not self.assessment:
            raise ValueError(_("only an assessment takes a supplement"))
        if self.assessment and self.value != (figure := rounded(self.assessment.figure() + self.supplement)):
            words = _("the value is {value}, but its assessment gives {figure}")
            raise ValueError(words.format(value=number(self.value), figure=number(figure)))
        if self.upper is not None and self.upper < self.value:
            raise ValueError(
                _("the upper value ({upper}) is below the value ({value})").format(
                    upper=number(self.upper), value=number(self.value)
                )
            )
        return self

    @property
    def span(self) -> tuple[date, date]:
        return self.first_day or date.min, self.last_day or date.max

    @property
    def is_dated(self) -> bool:
        return bool(self.first_day or self.last_day)

    @property
    def subject(self) -> tuple[object, ...]:
        """What it measures, whatever its value."""
        return self.hazard, self.job, self.shift, self.worker, self.first_day, self.last_day

    def planned_value(self, use_upper: bool) -> Decimal:
        return self.upper if use_upper and self.upper is not None else self.value

    def check_against(self, hazard: Hazard) -> None:
        figure = self.assessment.figure() if self.assessment else self.value
        for each in (figure, self.upper, *self.repeats):
            if each is not None:
                hazard.check(each)
        if self.assessment and self.assessment.method != getattr(hazard, "method", None):
            raise ValueError(
                _("{hazard} is not assessed by the method “{method}”").format(
                    hazard=hazard.label, method=self.assessment.method
                )
            )

    def working(self, hazard: Hazard) -> str:
        if self.assessment:
            band = self.assessment.band(self.assessment.figure())
            words = self.assessment.working() + f" ({band})" * bool(band)
            extra = _("{working}; plus {supplement} for the shift")
            return extra.format(working=words, supplement=number(self.supplement)) if self.supplement else words
        if self.repeats and hazard.mean_name:
            return _("{mean} of {readings}").format(
                mean=_(hazard.mean_name), readings="; ".join(map(number, self.repeats))
            )
        return ""


class Readings:
    """Finds the narrowest measurement: one for the worker, then for the dates, then for the shift."""

    def __init__(self, measurements: Iterable[Measurement], hazards: Mapping[str, Hazard], use_upper: bool) -> None:
        self._hazards = hazards
        self._parts = {id: hazard.parts(hazards) for id, hazard in hazards.items()}
        self._by_job: dict[tuple[str, str, str | None], list[tuple[str | None, date, date, Fraction]]] = {}
        self._personal: set[tuple[str, str]] = set()
        self._dated: set[str] = set()
        self._doses: dict[tuple[object, ...], Fraction | None] = {}
        for each in sorted(measurements, key=lambda each: (not each.is_dated, each.shift is None)):
            entry = each.shift, *each.span, Fraction(each.planned_value(use_upper))
            self._by_job.setdefault((each.hazard, each.job, each.worker), []).append(entry)
            for id in (each.hazard, *(id for id, parts in self._parts.items() if each.hazard in parts)):
                self._personal |= {(id, each.worker)} if each.worker else set()
                self._dated |= {id} if each.is_dated else set()

    @property
    def changes_by_date(self) -> bool:
        return bool(self._dated)

    def owner(self, hazard: str, worker: str | None) -> str | None:
        """The worker, if any of this hazard's measurements is their own. All others have the same readings."""
        return worker if (hazard, worker) in self._personal else None

    def find(self, hazard: str, job: str, shift: str, worker: str | None, day: date) -> Fraction | None:
        """None where nothing was measured."""
        if parts := self._parts[hazard]:
            found = [(self.find(id, job, shift, worker, day), factor) for id, factor in parts.items()]
            known = [reading * factor for reading, factor in found if reading is not None]
            return sum(known, Fraction()) if len(known) == len(found) else None
        for owner in (worker, None):
            for its_shift, first, last, value in self._by_job.get((hazard, job, owner), ()):
                if its_shift in (None, shift) and first <= day <= last:
                    return value
        return None

    def dose(
        self, hazard: str, job: str, shift: str, worker: str | None, day: date, spell: Spell, mark: str | None = None
    ) -> Fraction | None:
        """Toward this mark, or else toward the one that binds."""
        key = hazard, job, shift, self.owner(hazard, worker), hazard in self._dated and day, spell, mark
        if key not in self._doses:
            reading = self.find(hazard, job, shift, worker, day)
            self._doses[key] = None if reading is None else self._hazards[hazard].dose(reading, spell, mark)
        return self._doses[key]
