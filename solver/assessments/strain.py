"""Moore and Garg's Strain Index, for hands and wrists."""

from decimal import Decimal
from math import prod
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from solver.assessments.base import Assessment
from solver.schema import Whole
from solver.text import gettext as _
from solver.text import gettext_noop, number

Rating = Annotated[Whole, Field(ge=1, le=5)]
_MULTIPLIERS = {
    "intensity": (1, 3, 6, 9, 13),
    "share_of_cycle": (0.5, 1, 1.5, 2, 3),
    "efforts": (0.5, 1, 1.5, 2, 3),
    "posture": (1, 1, 1.5, 2, 3),
    "speed": (1, 1, 1, 1.5, 2),
    "hours": (0.25, 0.5, 0.75, 1, 1.5),
}


def _ratings(*names: str) -> dict[int, str]:
    return dict(enumerate(names, 1))


class Strain(Assessment):
    method: Literal["strain"] = "strain"
    intensity: Rating = Field(title=gettext_noop("Intensity of exertion"))
    share_of_cycle: Rating = Field(title=gettext_noop("Exertion, as a share of the cycle"))
    efforts: Rating = Field(title=gettext_noop("Efforts a minute"))
    posture: Rating = Field(title=gettext_noop("Hand and wrist posture"))
    speed: Rating = Field(title=gettext_noop("Speed of work"))
    hours: Rating = Field(title=gettext_noop("Hours a day"))

    title = gettext_noop("Hands and wrists (Strain Index)")
    summary = gettext_noop("From six ratings of a repetitive task")
    formula = gettext_noop("The Strain Index (Moore and Garg) is the product of six multipliers.")
    choices: ClassVar = {
        "intensity": _ratings(
            gettext_noop("1: light"),
            gettext_noop("2: somewhat hard"),
            gettext_noop("3: hard"),
            gettext_noop("4: very hard"),
            gettext_noop("5: near the most possible"),
        ),
        "share_of_cycle": _ratings("1: < 10%", "2: 10–29%", "3: 30–49%", "4: 50–79%", "5: ≥ 80%"),
        "efforts": _ratings("1: < 4", "2: 4–8", "3: 9–14", "4: 15–19", "5: ≥ 20"),
        "posture": _ratings(
            gettext_noop("1: very good"),
            gettext_noop("2: good"),
            gettext_noop("3: fair"),
            gettext_noop("4: bad"),
            gettext_noop("5: very bad"),
        ),
        "speed": _ratings(
            gettext_noop("1: very slow"),
            gettext_noop("2: slow"),
            gettext_noop("3: fair"),
            gettext_noop("4: fast"),
            gettext_noop("5: very fast"),
        ),
        "hours": _ratings("1: ≤ 1", "2: 1–2", "3: 2–4", "4: 4–8", "5: > 8"),
    }

    def _multipliers(self) -> list[float]:
        return [by_rating[getattr(self, name) - 1] for name, by_rating in _MULTIPLIERS.items()]

    def figure(self) -> Decimal:
        return Decimal(prod(self._multipliers()))

    def working(self) -> str:
        return _("Strain Index {index} = {multipliers}").format(
            index=number(self.figure()), multipliers=" × ".join(map(number, self._multipliers()))
        )

    @classmethod
    def band(cls, figure: Decimal) -> str:
        return _("probably safe") if figure <= 3 else _("in between") if figure < 7 else _("probably hazardous")
