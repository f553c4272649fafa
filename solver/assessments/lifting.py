"""The revised NIOSH lifting equation, in metric units."""

from bisect import bisect_left
from decimal import Decimal
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from solver.assessments.base import Assessment
from solver.schema import Amount, Positive
from solver.text import gettext as _
from solver.text import gettext_noop, number

_RATES = (0.2, 0.5, *range(1, 16))
# Hundredths, for each rate; then the highest rate at which a lift from below 75 cm has a multiplier at all.
_FREQUENCY = {
    "short": ((100, 97, 94, 91, 88, 84, 80, 75, 70, 60, 52, 45, 41, 37, 34, 31, 28), 12),
    "moderate": ((95, 92, 88, 84, 79, 72, 60, 50, 42, 35, 30, 26, 23, 21, 0, 0, 0), 10),
    "long": ((85, 81, 75, 65, 55, 45, 35, 27, 22, 18, 15, 13, 0, 0, 0, 0, 0), 8),
}


class Lift(Assessment):
    method: Literal["lifting"] = "lifting"
    load: Annotated[Positive, Field(le=500)] = Field(title=gettext_noop("Load, in kg"))
    horizontal: Amount = Field(
        title=gettext_noop("Hands from the ankles (H), in cm"), description=gettext_noop("Measured horizontally.")
    )
    vertical: Amount = Field(title=gettext_noop("Hands above the floor (V), in cm"))
    distance: Amount = Field(title=gettext_noop("Height lifted (D), in cm"))
    asymmetry: Amount = Field(Decimal(0), title=gettext_noop("Twist (A), in degrees"))
    frequency: Positive = Field(title=gettext_noop("Lifts a minute"))
    duration: Literal["short", "moderate", "long"] = Field("long", title=gettext_noop("Lifting goes on for"))
    coupling: Literal["good", "fair", "poor"] = Field("fair", title=gettext_noop("Grip"))

    title = gettext_noop("Lifting (NIOSH equation)")
    summary = gettext_noop("The lifting index, from a load, its distances and its frequency")
    formula = gettext_noop(
        "Weight limit = 23 kg × 25/H × (1 − 0.003 |V − 75|) × (0.82 + 4.5/D) × (1 − 0.0032 A) × FM × CM. "
        "The lifting index is the load divided by that."
    )
    choices: ClassVar = {
        "duration": {
            "short": gettext_noop("Up to 1 hour"),
            "moderate": gettext_noop("Up to 2 hours"),
            "long": gettext_noop("Up to 8 hours"),
        },
        "coupling": {"good": gettext_noop("Good"), "fair": gettext_noop("Fair"), "poor": gettext_noop("Poor")},
    }

    @model_validator(mode="after")
    def _has_an_index(self) -> Self:
        for name, multiplier in self._multipliers().items():
            if not multiplier:
                raise ValueError(
                    _(
                        "with “{name}” at {value}, the weight limit is zero: no load is safe to lift like this, "
                        "so the task has no index and must be redesigned"
                    ).format(name=self.title_of(name), value=number(getattr(self, name)))
                )
        return self

    def _multipliers(self) -> dict[str, float]:
        reach, height, rise, twist = map(float, (self.horizontal, self.vertical, self.distance, self.asymmetry))
        return {
            "horizontal": 25 / max(25, reach) * (reach <= 63),
            "vertical": (1 - 0.003 * abs(height - 75)) * (height <= 175),
            "distance": (0.82 + 4.5 / max(25, rise)) * (rise <= 175),
            "asymmetry": (1 - 0.0032 * twist) * (twist <= 135),
            "frequency": self._frequency_multiplier(),
            "coupling": {"good": 1, "fair": 0.95 if height < 75 else 1, "poor": 0.9}[self.coupling],
        }

    def _frequency_multiplier(self) -> float:
        row, highest = _FREQUENCY[self.duration]
        values = [each / 100 * (self.vertical >= 75 or at <= highest) for at, each in zip(_RATES, row, strict=True)]
        rate = max(float(self.frequency), _RATES[0])
        if rate > _RATES[-1]:
            return 0
        above = max(1, bisect_left(_RATES, rate))
        part = (rate - _RATES[above - 1]) / (_RATES[above] - _RATES[above - 1])
        return values[above - 1] * (1 - part) + values[above] * part

    def weight_limit(self) -> float:
        kilograms = 23.0
        for multiplier in self._multipliers().values():
            kilograms *= multiplier
        return kilograms

    def figure(self) -> Decimal:
        return self.load / Decimal(self.weight_limit())

    def working(self) -> str:
        return _("Lifting index {index} = {load} kg / {limit} kg; the weight limit is 23 kg × {multipliers}").format(
            index=number(self.figure(), 2),
            load=number(self.load),
            limit=number(self.weight_limit(), 1),
            multipliers=" × ".join(number(each, 2) for each in self._multipliers().values()),
        )

    @classmethod
    def band(cls, figure: Decimal) -> str:
        return _("within the weight limit") if figure <= 1 else _("raised risk") if figure <= 3 else _("high risk")
