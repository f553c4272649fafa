"""Airborne chemicals, alone and in mixtures. A dose is concentration times hours."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from solver.hazards.base import Hazard, Spell
from solver.schema import MILLION, PLACES, Id, Positive, check_action_level
from solver.text import gettext as _
from solver.text import gettext_noop, number
from solver.unit import Worker

# The section of 29 CFR 1910 that forbids rotation, by the names that the substance goes by.
_NO_ROTATION = {
    "1001": r"asbest|chrysotil|amosit|crocidolit",
    "1024": r"beryll|^be\b",
    "1026": r"hexavalent|chromate|\b(chrom\w*?|cr)\W*(vi|6)\b",
    "1027": r"cadmium|\bcd\b",
    "1047": r"\bethylene\W*oxide|oxirane|\beto\b",
    "1050": r"methylene\W*dianilin|\bmda\b",
    "1051": r"butadien",
    "1052": r"methylene\W*chloride|dichloromethan|\bdcm\b",
}


class _Airborne(Hazard):
    places = 3
    mean_name: ClassVar[str | None] = gettext_noop("Mean")

    def dose(self, reading: Fraction, spell: Spell, mark: str | None) -> Fraction:
        return reading * spell.hours

    def level(self, dose: Fraction, mark: str, shift_minutes: int) -> float:
        return float(dose * 60 / max(8 * 60, shift_minutes))

    @staticmethod
    def _hours_allowed(shift_minutes: int) -> Fraction:
        """Brief and Scala's factor times the shift's hours. It would reach zero at 24, so it stops falling at 23."""
        return 8 * (24 - Fraction(min(23 * 60, max(8 * 60, shift_minutes)), 60)) / 16

    @staticmethod
    def _long_shift_words() -> str:
        return _(
            "In a shift of h hours above 8, the mean over those hours is held against the limit times "
            "(8/h)(24 − h)/16, after Brief and Scala."
        )


class Chemical(_Airborne):
    kind: Literal["chemical"] = "chemical"
    unit: Literal["ppm", "mg/m³", "µg/m³", "f/cc"] = Field("ppm", title=gettext_noop("Measured in"))
    limit: Positive = Field(title=gettext_noop("Limit, as a mean over 8 hours"))
    action: Positive | None = Field(None, title=gettext_noop("Action level, if it has one"))
    no_rotation: bool = Field(
        False,
        title=gettext_noop("Rotation may not be used to meet this limit"),
        description=gettext_noop(
            "OSHA says so of asbestos, beryllium, chromium VI, cadmium, ethylene oxide, methylenedianiline, "
            "1,3-butadiene and methylene chloride, which are recognised by name. That list may be incomplete."
        ),
    )

    title = gettext_noop("Airborne chemical")
    summary = gettext_noop("One substance, against its 8-hour limit")
    example: ClassVar = {"name": ""}
    choices: ClassVar = {"unit": {each: each for each in ("ppm", "mg/m³", "µg/m³", "f/cc")}}

    @model_validator(mode="after")
    def _action_below_limit(self) -> Self:
        check_action_level(self.action, self.limit)
        return self

    @property
    def reading_unit(self) -> str:
        return self.unit

    @property
    def decimals(self) -> int:
        """Enough for three figures of the limit."""
        return min(PLACES - 1, max(self.places, 2 - self.limit.adjusted()))

    @property
    def dose_unit(self) -> str:
        return f"{self.unit} × h"

    @property
    def marks(self) -> dict[str, str]:
        return ({"action": _("action level")} if self.action else {}) | {"limit": _("limit")}

    def allowance(self, mark: str, worker: Worker, shift_minutes: int) -> Fraction:
        return Fraction(getattr(self, mark)) * self._hours_allowed(shift_minutes)

    def check(self, reading: Decimal) -> None:
        self._check_between(reading, 0, MILLION)

    def rotation_ban(self) -> str:
        for section, names in _NO_ROTATION.items():
            if re.search(names, f"{self.name} {self.id}".strip().replace("_", " "), re.IGNORECASE):
                return _("29 CFR 1910.{section} forbids rotation as the way to meet the limit for {name}").format(
                    section=section, name=self.label
                )
        marked = _("{name} is marked as a substance whose limit may not be met by rotation")
        return marked.format(name=self.label) if self.no_rotation else ""

    def method_words(self) -> Iterator[str]:
        yield _(
            "29 CFR 1910.1000. Exposure = Σ C t / 8, where C is a job’s concentration and t the hours on it. "
            "The limit is {limit} {unit}. Short-term and ceiling limits are not checked."
        ).format(limit=number(self.limit), unit=self.unit)
        yield self._long_shift_words()


class Mixture(_Airborne):
    kind: Literal["mixture"] = "mixture"
    substances: Annotated[tuple[Id, ...], Field(min_length=2)] = Field(
        title=gettext_noop("Substances"), description=gettext_noop("Add each as an airborne chemical first.")
    )

    title = gettext_noop("Mixture of chemicals")
    summary = gettext_noop("Substances whose effects add up")

    @property
    def reading_unit(self) -> str:
        return _("(sum of shares)")

    @property
    def dose_unit(self) -> str:
        return _("shares × h")

    @property
    def marks(self) -> dict[str, str]:
        return {"limit": _("limit")}

    def allowance(self, mark: str, worker: Worker, shift_minutes: int) -> Fraction:
        return self._hours_allowed(shift_minutes)

    def check(self, reading: Decimal) -> None:
        raise ValueError(_("a mixture is worked out from its substances, so measure those"))

    def parts(self, hazards: Mapping[str, Hazard]) -> dict[str, Fraction]:
        factors = {}
        for id in self.substances:
            if not isinstance(substance := hazards.get(id), Chemical):
                raise ValueError(_("“{name}” is not an airborne chemical").format(name=id))
            factors[id] = 1 / Fraction(substance.limit)
        return factors

    def method_words(self) -> Iterator[str]:
        yield _("29 CFR 1910.1000. Each substance’s exposure is divided by its limit, and the sum may not pass 1.")
        yield self._long_shift_words()
