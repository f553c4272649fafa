"""How someone's rate of work falls over a day, after Akbari (2017)."""

from math import log
from typing import Self

from pydantic import model_validator

from solver.schema import MILLION, Amount, Positive, Record
from solver.text import gettext as _

CURVE_HOURS = 18


class Curve(Record):
    """Output an hour: `max` when fresh, and `min` after 18 hours. If they are equal, there is no fatigue."""

    max: Positive
    min: Amount

    @model_validator(mode="after")
    def _falls(self) -> Self:
        if self.min > self.max:
            raise ValueError(_("the rate when tired ({min}) is above the rate when fresh ({max})").format(**dict(self)))
        if 0 < self.max - self.min <= 1:
            raise ValueError(_("the two rates must be equal, or more than 1 apart; count output in smaller units"))
        return self

    @property
    def _power(self) -> float:
        return log(self.max - self.min) / log(CURVE_HOURS)

    def rate(self, hours: float) -> float:
        return float(self.max) - (float(hours**self._power) if self.max > self.min else 0)

    def output(self, minutes: int) -> int:
        """In millionths, over the first minutes of a day's work. Past 18 hours the rate stays at its least."""
        hours = min(minutes / 60, CURVE_HOURS)
        lost: float = hours ** (self._power + 1) / (self._power + 1) if self.max > self.min else 0
        made = float(self.max) * hours - lost + float(self.min) * (minutes / 60 - hours)
        return int(round(made * MILLION, 0))
