"""Energy expenditure, against a personal limit from VO2max."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import ClassVar, Literal

from pydantic import Field

from solver.hazards.base import Hazard, Spell
from solver.text import gettext as _
from solver.text import gettext_noop
from solver.unit import Worker

KCAL_FOR_EACH_LITRE_A_MINUTE = Fraction(33, 100) * 5 * 480


class Energy(Hazard):
    kind: Literal["energy"] = "energy"
    unit: Literal["kcal/h", "kcal/min"] = Field("kcal/h", title=gettext_noop("Measured in"))

    title = gettext_noop("Energy expenditure")
    summary = gettext_noop("Kilocalories, against each worker’s own limit from their VO2max")
    places = 1
    mean_name = gettext_noop("Mean")
    choices: ClassVar = {"unit": {"kcal/h": gettext_noop("kcal an hour"), "kcal/min": gettext_noop("kcal a minute")}}

    @property
    def reading_unit(self) -> str:
        return self.unit

    @property
    def dose_unit(self) -> str:
        return "kcal"

    @property
    def level_unit(self) -> str:
        return "kcal"

    @property
    def marks(self) -> dict[str, str]:
        return {"limit": _("limit")}

    def dose(self, reading: Fraction, spell: Spell, mark: str | None) -> Fraction:
        return reading * (spell.hours if self.unit == "kcal/h" else spell.minutes)

    def allowance(self, mark: str, worker: Worker, shift_minutes: int) -> Fraction | None:
        return None if worker.vo2max is None else Fraction(worker.vo2max) * KCAL_FOR_EACH_LITRE_A_MINUTE

    def lacking(self, worker: Worker) -> str:
        return "VO2max" if worker.vo2max is None else ""

    def check(self, reading: Decimal) -> None:
        self._check_between(reading, *((30, 1500) if self.unit == "kcal/h" else (0.5, 25)))

    def method_words(self) -> Iterator[str]:
        yield _(
            "A worker’s limit for a day is 33% of their VO2max × 5 kcal a litre × 480 minutes, after Yaoyuenyong "
            "and Nanthavanij. It is stated for 8 hours and is the same in a longer or shorter shift. "
            "Rest periods count as nothing."
        )
