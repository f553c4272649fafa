"""Points that add up: a site's own, or those of an assessment method."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from solver.assessments import METHODS
from solver.consistency import unknown_id
from solver.hazards.base import Hazard, Spell
from solver.schema import Name, Positive, check_action_level
from solver.text import gettext as _
from solver.text import gettext_noop
from solver.unit import Worker


class Score(Hazard):
    kind: Literal["score"] = "score"
    method: str | None = None
    unit: Name = Field("points", title=gettext_noop("Measured in"))
    per: Literal["shift", "hour", "period"] = Field("shift", title=gettext_noop("A measurement is for"))
    limit: Positive | None = Field(
        None,
        title=gettext_noop("The site’s limit for a day"),
        description=gettext_noop("Without one, the points are only shared out."),
    )
    action: Positive | None = Field(None, title=gettext_noop("The site’s action level for a day"))

    title = gettext_noop("A score of your own")
    summary = gettext_noop("Any points that add up, for a shift, an hour or a period")
    example: ClassVar = {"name": ""}
    choices: ClassVar = {
        "per": {
            "shift": gettext_noop("a whole shift"),
            "hour": gettext_noop("an hour of work"),
            "period": gettext_noop("one period of a rotation"),
        }
    }

    @field_validator("method")
    @classmethod
    def _known_method(cls, name: str | None) -> str | None:
        if name is not None and name not in METHODS:
            raise ValueError(unknown_id("method", name, METHODS))
        return name

    @model_validator(mode="after")
    def _action_below_limit(self) -> Self:
        check_action_level(self.action, self.limit)
        return self

    @property
    def reading_unit(self) -> str:
        return _("{unit} for {span}").format(unit=self.unit, span=_(self.choices["per"][self.per]))

    @property
    def dose_unit(self) -> str:
        return self.unit

    @property
    def level_unit(self) -> str:
        return self.unit

    @property
    def marks(self) -> dict[str, str]:
        names = {"action": _("action level"), "limit": _("limit")}
        return {mark: name for mark, name in names.items() if getattr(self, mark)}

    def dose(self, reading: Fraction, spell: Spell, mark: str | None) -> Fraction:
        if self.per == "period":
            return reading / spell.period_days
        if self.per == "hour":
            return reading * spell.hours
        return reading * spell.minutes / spell.shift_minutes if spell.shift_minutes else reading

    def allowance(self, mark: str, worker: Worker, shift_minutes: int) -> Fraction:
        return Fraction(getattr(self, mark))

    def check(self, reading: Decimal) -> None:
        if self.method:
            METHODS[self.method].check(reading)

    def method_words(self) -> Iterator[str]:
        yield _("Each job adds its figure, in {unit}.").format(unit=self.reading_unit)
        if self.method:
            yield _(METHODS[self.method].formula)
            yield _("This score rates a job and is no dose. Adding it up shares the work out, and makes no job safe.")
