"""Hand-arm vibration, in the exposure points of Directive 2002/44/EC."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from math import ceil, sqrt
from typing import ClassVar, Literal

from pydantic import Field

from solver.hazards.base import Hazard, Spell
from solver.schema import MILLION
from solver.text import gettext as _
from solver.text import gettext_noop
from solver.unit import Worker

_POINTS = {"action": 100, "limit": 400}


class Vibration(Hazard):
    kind: Literal["vibration"] = "vibration"
    within: Literal["limit", "action"] = Field("limit", title=gettext_noop("Keep everyone within"))

    title = gettext_noop("Hand-arm vibration")
    summary = gettext_noop("Readings in m/s², held against the EU’s values for A(8)")
    spellings = ("m/s^2", "m/s/s", "ms-2")
    mean_name = gettext_noop("Root mean square")
    choices: ClassVar = {
        "within": {"limit": gettext_noop("The limit, 5 m/s²"), "action": gettext_noop("The action value, 2.5 m/s²")}
    }

    @property
    def reading_unit(self) -> str:
        return "m/s²"

    @property
    def dose_unit(self) -> str:
        return _("points")

    @property
    def marks(self) -> dict[str, str]:
        return {"action": _("action value"), "limit": _("limit")}

    @property
    def binding(self) -> str:
        return self.within

    def dose(self, reading: Fraction, spell: Spell, mark: str | None) -> Fraction:
        return Fraction(ceil(2 * reading**2 * MILLION), MILLION) * spell.hours

    def allowance(self, mark: str, worker: Worker, shift_minutes: int) -> Fraction:
        return Fraction(_POINTS[mark])

    def level(self, dose: Fraction, mark: str, shift_minutes: int) -> float:
        return 2.5 * sqrt(dose / 100)

    def check(self, reading: Decimal) -> None:
        self._check_between(reading, 0, 60)

    def mean(self, readings: Sequence[Decimal]) -> Decimal:
        return super().mean([each**2 for each in readings]).sqrt()

    def method_words(self) -> Iterator[str]:
        yield _(
            "Directive 2002/44/EC, for hand-arm vibration only. "
            "a is a job’s vibration, as a mean over the time on it, and t the hours."
        )
        yield _(
            "Points = Σ 2 a² t, and A(8) = 2.5 √(points/100). The action value is 100 points (2.5 m/s²), "
            "and the limit 400 (5 m/s²)."
        )
