"""Noise, by OSHA's, NIOSH's or the EU's rule. A dose is a percentage of a day at the criterion level."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import ceil, log10
from typing import Annotated, ClassVar, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from solver.hazards.base import Hazard, Spell
from solver.schema import MILLION, Amount
from solver.text import gettext as _
from solver.text import gettext_noop, number
from solver.unit import Worker

OSHA_CEILING = 115
WIDEST_REPEATS = 10  # dB; a mean with a stray low figure would understate the dose


class Criterion(NamedTuple):
    """The dose is multiplied by `base` for each `step` of decibels above `level`."""

    name: str
    level: int
    base: int
    step: int
    slope: float
    threshold: int = 0
    percent: int = 100


_ACTION, _LIMIT = gettext_noop("action level"), gettext_noop("limit")
_CRITERIA = {
    "osha": {
        "action": Criterion(_ACTION, 90, 2, 5, 16.61, threshold=80, percent=50),
        "limit": Criterion(_LIMIT, 90, 2, 5, 16.61, threshold=90),
    },
    "niosh": {"limit": Criterion(_LIMIT, 85, 2, 3, 10, threshold=80)},
    "eu": {
        "lower": Criterion(gettext_noop("lower action value"), 80, 10, 10, 10),
        "action": Criterion(gettext_noop("upper action value"), 85, 10, 10, 10),
        "limit": Criterion(_LIMIT, 87, 10, 10, 10),
    },
}
_SOURCES = {
    "osha": "OSHA, 29 CFR 1910.95",
    "niosh": gettext_noop("NIOSH’s recommended exposure limit"),
    "eu": gettext_noop("Directive 2003/10/EC and ISO 9612"),
}


class Noise(Hazard):
    kind: Literal["noise"] = "noise"
    standard: Literal["osha", "osha_action", "niosh", "eu", "eu_lower", "eu_limit"] = Field(
        title=gettext_noop("Keep everyone within")
    )
    threshold: Amount | None = Field(
        None,
        title=gettext_noop("Count levels from, in dBA"),
        description=gettext_noop("If empty: 90 for OSHA’s limit, 80 for its action level and NIOSH, all for the EU."),
    )
    protector_nrr: Annotated[Amount, Field(ge=7, le=40)] | None = Field(
        None,
        title=gettext_noop("Hearing protectors’ NRR"),
        description=gettext_noop("Only if they are always worn. They count toward the limit, never an action level."),
    )
    derated: bool = Field(True, title=gettext_noop("Halve what the protectors take off, as is usual for real use"))

    title = gettext_noop("Noise")
    summary = gettext_noop("Readings in dBA, by the OSHA, NIOSH or EU rule")
    example: ClassVar = {"standard": "osha", "threshold": 80}
    places = 1
    spellings = ("dB", "dB(A)")
    mean_name = gettext_noop("Energy mean")
    choices: ClassVar = {
        "standard": {
            "osha": gettext_noop("OSHA’s limit, 90 dBA"),
            "osha_action": gettext_noop("OSHA’s action level, 85 dBA"),
            "niosh": gettext_noop("NIOSH’s limit, 85 dBA"),
            "eu": gettext_noop("The EU’s upper action value, 85 dBA"),
            "eu_lower": gettext_noop("The EU’s lower action value, 80 dBA"),
            "eu_limit": gettext_noop("The EU’s limit, 87 dBA"),
        }
    }

    @model_validator(mode="after")
    def _no_laxer_than_the_standard(self) -> Self:
        own = _CRITERIA[self._family]["limit"].threshold
        if self.threshold is not None and own and self.threshold > own:
            raise ValueError(_("this standard counts levels from {own} dBA at the highest").format(own=own))
        return self

    @property
    def _family(self) -> str:
        return self.standard.partition("_")[0]

    @property
    def reading_unit(self) -> str:
        return "dBA"

    @property
    def dose_unit(self) -> str:
        return _("% dose")

    @property
    def marks(self) -> dict[str, str]:
        return {key: _(each.name) for key, each in _CRITERIA[self._family].items()}

    @property
    def binding(self) -> str:
        return self.standard.partition("_")[2] or ("action" if self.standard == "eu" else "limit")

    def dose(self, reading: Fraction, spell: Spell, mark: str | None) -> Fraction:
        mark = mark or self.binding
        criterion = _CRITERIA[self._family][mark]
        if reading < self._threshold(criterion):
            return Fraction()
        above = reading - self._attenuation(mark) - criterion.level
        return _hourly_percent(criterion.base, above / criterion.step) * spell.hours

    def allowance(self, mark: str, worker: Worker, shift_minutes: int) -> Fraction:
        return Fraction(_CRITERIA[self._family][mark].percent)

    def level(self, dose: Fraction, mark: str, shift_minutes: int) -> float | None:
        criterion = _CRITERIA[self._family][mark]
        return criterion.level + criterion.slope * log10(dose / 100) if dose > 0 else None

    def check(self, reading: Decimal) -> None:
        self._check_between(reading, 30, 140)

    def ceiling(self) -> Fraction | None:
        return OSHA_CEILING + self._attenuation(self.binding) if self._family == "osha" else None

    def mean(self, readings: Sequence[Decimal]) -> Decimal:
        if max(readings) - min(readings) > WIDEST_REPEATS:
            words = _(
                "{low} and {high} dBA are too far apart to be averaged; if they are two jobs, give each its own name"
            )
            raise ValueError(words.format(low=number(min(readings)), high=number(max(readings))))
        return 10 * (sum((10 ** (each / 10) for each in readings), Decimal()) / len(readings)).log10()

    def method_words(self) -> Iterator[str]:
        yield _("{source}. L is a job’s level, t the hours on it, and D the day’s dose.").format(
            source=_(_SOURCES[self._family])
        )
        for mark, each in _CRITERIA[self._family].items():
            words = _(
                "For the {name}: D = Σ t/8 × {base}^((L − {level})/{step}), at most {percent}%. "
                "The day’s level is {level} + {slope} log D."
            ).format(**each._asdict() | {"name": _(each.name)})
            if threshold := self._threshold(each):
                words += " " + _("Levels below {threshold} dBA don’t count.").format(threshold=number(threshold))
            if attenuation := self._attenuation(mark):
                words += " " + _("Protectors take {decibels} dB off L.").format(decibels=number(attenuation))
            yield words
        if ceiling := self.ceiling():
            yield _("No time is allowed above {ceiling} dBA.").format(ceiling=number(ceiling))

    def _threshold(self, criterion: Criterion) -> Fraction:
        return Fraction(
            criterion.threshold if self.threshold is None else min(self.threshold, Decimal(criterion.threshold))
        )

    def _attenuation(self, mark: str) -> Fraction:
        if self.protector_nrr is None or mark != "limit":
            return Fraction()
        return Fraction(self.protector_nrr - 7) / (2 if self.derated else 1)


@lru_cache(4096)
def _hourly_percent(base: int, power: Fraction) -> Fraction:
    """Rounded up to a millionth. Whole powers come out exact, so a dose of just 100% stays that."""
    factor = Decimal(base) ** (Decimal(power.numerator) / power.denominator)
    return Fraction(ceil(factor * 100 * MILLION / 8), MILLION)
