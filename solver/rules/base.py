"""What every kind of rule has: a sentence, a check for the judge, and encodings for the planners.

`breaches` shares no logic with `encode` (for rosters) or `restrict` (for rotations). It reads a timesheet
by dates, they build sums by day and period numbers, and property tests hold them to each other.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import TYPE_CHECKING, Annotated, ClassVar, NamedTuple

from pydantic import Field

from solver.rules.phrases import Phrase, inflect
from solver.rules.selection import NameOf, Who, Work, days_words
from solver.schema import Record, Whole, check_range
from solver.text import day_name, gettext, gettext_noop, number

if TYPE_CHECKING:
    from solver.judge.timesheet import Row, Timesheet
    from solver.problem import Problem
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide
    from solver.rotation.setting import Setting


@dataclass(frozen=True, slots=True)
class Breach:
    """One place where a rule is broken. A weighted rule costs its weight times `amount`."""

    message: str
    amount: int
    workers: tuple[str, ...]
    first_day: date
    last_day: date
    at: datetime | None = None  # the start of the period, where it lies in just one
    post: tuple[str, str] | None = None  # the job and shift, where the demand is not met
    lacking: bool = False  # whether `amount` is a number of people too few
    share: Fraction = Fraction()  # of a daily limit, which tells a smaller breach from a larger
    personal: bool = False  # whether the message's figures tell of someone's own limit or starting load


class Gauge(NamedTuple):
    """How near a worker comes to a rule's upper limit, at the nearest."""

    figure: str  # "hours", "nights" or a hazard's id
    value: Fraction | int
    most: Fraction
    per: str

    @property
    def share(self) -> Fraction:
        return self.value / self.most if self.most > 0 else Fraction(1 + self.value)


class Rule(Record):
    kind: str
    weight: Annotated[Whole, Field(ge=1)] | None = None  # without one, the rule is hard
    who: Who = Who()

    topic: ClassVar[str]
    phrases: ClassVar[tuple[Phrase, ...]]  # plainest first; every rule of the kind fits one
    counts_per: ClassVar[str]  # what one unit of `Breach.amount` is
    takes_who: ClassVar[bool] = True
    links_workers: ClassVar[bool] = False  # whether one worker's days can break it for another

    @abstractmethod
    def breaches(self, sheet: Timesheet) -> Iterator[Breach]: ...

    @abstractmethod
    def encode(self, model: RosterModel) -> None: ...

    def guide(self, rows: Guide) -> None:
        """Puts the rule to the row search, exactly or nearly. A kind that does not is left to CP-SAT."""
        return

    @property
    def sees_jobs(self) -> bool:
        """Whether it matters which job someone holds, and not only that they are on duty."""
        return getattr(self, "each_job", False) or any(
            sort in ("job", "hazard") for _at, sort, _id in self.references()
        )

    @property
    def fits_rotation(self) -> bool:
        """Whether `restrict` can put it to the rotation planner."""
        return False

    def restrict(self, setting: Setting) -> None:
        raise NotImplementedError

    def days_of_leave(self, problem: Problem) -> set[date]:
        return set()

    def days_absent(self, problem: Problem) -> set[date]:
        return set()

    def gauges(self, row: Row) -> Iterator[Gauge]:
        yield from ()

    def phrase(self) -> Phrase:
        return next(phrase for phrase in self.phrases if self._fits(phrase))

    def sentence(self, name_of: NameOf) -> str:
        phrase = self.phrase()
        text = "".join(words for words, _blank in self.wording(phrase, name_of))
        if "who" not in phrase.blanks() and not self._is_default("who"):
            return gettext("{sentence} (for {who})").format(sentence=text, who=self.who.words(name_of))
        return text

    def wording(self, phrase: Phrase, name_of: NameOf) -> list[tuple[str, bool]]:
        """The phrase's pieces with this rule's values, and whether each is a blank."""
        pieces, singular = [], False
        for clause in phrase.clauses():
            if clause.optional and all(self._is_default(name) for name in clause.blanks):
                continue
            for index, part in enumerate(clause.parts):
                if index % 2 and type(value := getattr(self, part)) in (int, Decimal):
                    singular = value == 1
                pieces.append(
                    (self._fill(part, name_of, singular), True) if index % 2 else (inflect(part, singular), False)
                )
        opening = pieces[0][0].lstrip(" ,")
        return [(opening[:1].upper() + opening[1:], False), *pieces[1:]]

    def _is_default(self, name: str) -> bool:
        return bool(getattr(self, name) == type(self).model_fields[name].default)

    def _fits(self, phrase: Phrase) -> bool:
        blanks = phrase.blanks()
        for name in type(self).model_fields.keys() - {"kind", "weight", "who", "carried"}:
            if name in blanks:
                fits = not blanks[name] or getattr(self, name) is not None
            else:
                fits = getattr(self, name) == phrase.fixed[name] if name in phrase.fixed else self._is_default(name)
            if not fits:
                return False
        return True

    def _fill(self, name: str, name_of: NameOf, singular: bool) -> str:
        value = getattr(self, name)
        if name in self.choices:
            return inflect(gettext(self.choices[name][value]), singular)
        if isinstance(value, Who | Work):
            return value.words(name_of)
        if isinstance(value, tuple):
            return days_words(value)
        if isinstance(value, date):
            return f"{day_name(value)} {value.year}"
        if isinstance(value, str):
            return name_of("hazard" if name == "hazard" else "worker", value)
        return number(value)


class RotationRule(Rule):
    """About the periods of a rotation. Where there is only one, or none, it asks nothing."""

    topic = gettext_noop("Job rotation")

    @property
    def sees_jobs(self) -> bool:
        return True

    @property
    def fits_rotation(self) -> bool:
        return True

    def encode(self, model: RosterModel) -> None:
        return


def check_limits(least: int | Decimal | None, most: int | Decimal | None) -> None:
    if least is None and most is None:
        raise ValueError(gettext("give a least, a most, or both"))
    check_range(least, most)


def outside(value: Fraction | int, least: Fraction | int | None, most: Fraction | int | None) -> int:
    """For the judge: how far a value lies outside its limits, rounded up."""
    if least is not None and value < least:
        return ceil(least - value)
    return ceil(value - most) if most is not None and value > most else 0
