"""The base of every record in a problem, and the types of their fields."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer

from solver.text import gettext as _

Data = dict[str, Any]  # as JSON has it
PLACES = 6
MILLION = 10**PLACES
ID_LENGTH = 50
FIRST_DATE, LAST_DATE = date(1970, 1, 1), date(2200, 12, 31)

# A field with one of these names holds ids of that sort, in whichever record it stands.
_REFERENCES = {
    "worker": "worker",
    "workers": "worker",
    "partner": "worker",
    "job": "job",
    "jobs": "job",
    "shift": "shift",
    "shifts": "shift",
    "cycle": "shift",
    "hazard": "hazard",
    "substances": "hazard",
}

Location = tuple[str | int, ...]


def check_id(text: str) -> str:
    # No leading "=" or "-", so that no spreadsheet takes an id for a formula.
    unmarked = "".join(each for each in text[: ID_LENGTH + 1] if not unicodedata.category(each).startswith("M"))
    if not re.fullmatch(r"\w[\w .\-]*", unmarked) or len(text) > ID_LENGTH:
        raise ValueError(
            _(
                "“{id}” can't be an id: use up to {length} letters, digits, spaces, dots or dashes, "
                "starting with a letter or digit"
            ).format(id=text[:60], length=ID_LENGTH)
        )
    return text


def check_date(day: date) -> date:
    if not FIRST_DATE <= day <= LAST_DATE:
        raise ValueError(_("{day} is outside the years 1970 to 2200").format(day=day))
    return day


def check_order(first: date | None, last: date | None) -> None:
    if first and last and last < first:
        raise ValueError(_("the last day ({last}) is before the first ({first})").format(first=first, last=last))


def check_range(least: int | Decimal | None, most: int | Decimal | None) -> None:
    if least is not None and most is not None and most < least:
        raise ValueError(_("the most ({most}) is below the least ({least})").format(least=least, most=most))


def check_action_level(action: Decimal | None, limit: Decimal | None) -> None:
    if action and limit and action > limit:
        raise ValueError(
            _("the action level ({action}) is above the limit ({limit})").format(action=action, limit=limit)
        )


def millionths(value: Decimal) -> int:
    return int(value * MILLION)


def _no_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(_("must be a number, not true or false"))
    return value


def rounded(value: Decimal) -> Decimal:
    return Decimal(f"{round(value, PLACES).normalize():f}")


def _plain(value: Decimal) -> int | float:
    return int(value) if value == int(value) else float(value)


Id = Annotated[str, AfterValidator(check_id)]
Name = Annotated[str, Field(max_length=200)]
Date = Annotated[date, AfterValidator(check_date)]
Whole = Annotated[int, Field(ge=0, le=MILLION), BeforeValidator(_no_boolean)]
Number = Annotated[
    Decimal, Field(ge=-MILLION, le=MILLION), AfterValidator(rounded), PlainSerializer(_plain, when_used="json")
]
Amount = Annotated[Number, Field(ge=0)]
Positive = Annotated[Number, Field(gt=0)]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True, coerce_numbers_to_str=True)

    choices: ClassVar[dict[str, dict[Any, str]]] = {}  # the words for the values of some fields

    @classmethod
    def title_of(cls, field: str) -> str:
        return _(cls.model_fields[field].title or field)

    def replace(self, **changes: Any) -> Self:
        """A validated copy. Unlike `model_copy`, it leaves cached look-ups behind."""
        return type(self)(**{name: getattr(self, name) for name in type(self).model_fields} | changes)

    def references(self, at: Location = ()) -> Iterator[tuple[Location, str, str]]:
        """Each id that this record mentions: where, of which sort, and the id."""
        for name in type(self).model_fields:
            value = getattr(self, name)
            many = isinstance(value, tuple)
            for index, item in enumerate(value if many else (value,)):
                where = (*at, name, index) if many else (*at, name)
                if isinstance(item, Record):
                    yield from item.references(where)
                elif name in _REFERENCES and isinstance(item, str):
                    yield where, _REFERENCES[name], item


class Named(Record):
    id: Id
    name: Name = ""

    @property
    def label(self) -> str:
        return self.name or self.id
