"""Reads a number, or a hazard's reading with its unit, as people type them."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from solver.hazards.base import Hazard
from solver.schema import rounded
from solver.text import gettext as _

_NUMBER = r"[-+]?(?:\d{0,20}[.,]\d{1,30}|\d{1,20}\.?)(?:[eE][-+]?\d{1,2})?"
_WITH_UNIT = re.compile(rf"({_NUMBER})\s*([^\W\d][^\s;]*)?")
MOST_REPEATS = 100


class Reading(NamedTuple):
    value: Decimal
    repeats: tuple[Decimal, ...] = ()


def read_number(text: str) -> Decimal:
    text = _plain(text)
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        words = _("“{text}” could be thousands or decimals; leave out the comma, or use a point")
        raise ValueError(words.format(text=text))
    if not re.fullmatch(_NUMBER, text):
        raise ValueError(_("“{text}” is not a number").format(text=text[:30]))
    return Decimal(text.replace(",", "."))


def read_reading(text: str, hazard: Hazard) -> Reading:
    """Repeated readings are parted by semicolons, or by a comma and a space, and combine as the hazard says."""
    values = []
    for part in filter(None, map(str.strip, re.split(r";|,\s", _plain(text)))):
        found = _WITH_UNIT.fullmatch(part)
        if found and found[2]:
            check_unit(found[2], hazard)
        values.append(read_number(found[1] if found else part))
        hazard.check(values[-1])
    if not values:
        raise ValueError(_("the reading is missing"))
    return combined(values, hazard)


def combined(values: list[Decimal], hazard: Hazard) -> Reading:
    if len(values) == 1:
        return Reading(values[0])
    if not hazard.mean_name or len(values) > MOST_REPEATS:
        raise ValueError(_("has {count} figures, which is too many").format(count=len(values)))
    return Reading(rounded(hazard.mean(values)), tuple(values))


def check_unit(unit: str, hazard: Hazard) -> None:
    if _folded(unit) not in map(
        _folded, (hazard.reading_unit, hazard.level_unit * (not hazard.binding), *hazard.spellings)
    ):
        words = _("“{unit}” is not the unit of {hazard}, which is {own}")
        raise ValueError(words.format(unit=unit[:20], hazard=hazard.label, own=hazard.reading_unit))


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").replace("\u066b", ".").split())


def _folded(unit: str) -> str:
    return re.sub(r"[\s^()]", "", unicodedata.normalize("NFKC", unit).casefold().replace("μ", "u"))
