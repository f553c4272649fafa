"""Reads a number, a span of times, or a hazard's reading with its unit, as people type them."""

import re
import unicodedata
from datetime import time
from decimal import Decimal
from typing import NamedTuple

from solver.hazards.base import Hazard
from solver.schema import rounded
from solver.text import gettext as _
from solver.unit import Span

_NUMBER = r"[-+]?(?:\d{0,20}[.,]\d{1,30}|\d{1,20}\.?)(?:[eE][-+]?\d{1,2})?"
_WITH_UNIT = re.compile(rf"({_NUMBER})\s*([^\W\d][^\s;]*)?")
_CLOCK = r"(\d{1,2}?)(?:[:.h]?(\d\d))? ?(?:([ap])\.?m?\.?|h)?"
_SPAN = re.compile(rf"{_CLOCK} ?(?:[-–—]|to) ?{_CLOCK}", re.IGNORECASE)
YES, NO = {"yes", "y", "1", "x", "true", "✓", "✔", "ok"}, {"no", "n", "0", "-", "–", "false", "off"}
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


def read_amount(text: str) -> Decimal:
    """A number that may have a currency sign, a unit of hours, or marks between its thousands."""
    text = re.sub(r"(?i)^[€$£] ?| ?([€$£]|h|hrs?|hours|l/min)$", "", _plain(text))
    if grouped := re.fullmatch(
        r"(-?\d{1,3}(?:[ '\u066c]\d{3})+)([.,]\d+)?|(-?\d{1,3}(?:,\d{3})+)(\.\d+)|(-?\d{1,3}(?:\.\d{3})+)(,\d+)", text
    ):
        whole, rest = (next(filter(None, grouped.groups()[side::2]), "") for side in (0, 1))
        text = re.sub(r"[^-\d]", "", whole) + rest.replace(",", ".")
    return read_number(text)


def read_whole(text: str) -> int:
    if (value := read_amount(text)) != int(value):
        raise ValueError(_("“{text}” is not a whole number").format(text=text[:30]))
    return int(value)


def read_yes(text: str) -> bool:
    if (word := _plain(text).casefold()) not in YES | NO:
        raise ValueError(_("“{text}” is neither yes nor no").format(text=text[:30]))
    return word in YES


def read_minutes(text: str) -> Decimal:
    """From hours, written like 4:15 or 4.25."""
    if found := re.fullmatch(r"(\d{1,3}):([0-5]\d)(:00)?", _plain(text)):
        return Decimal(60 * int(found[1]) + int(found[2]))
    return 60 * read_number(text)


def read_span(text: str) -> Span | None:
    """Such as 7-15, 07:00–15:00, 1430-0000 or 7am-3pm."""
    if not (found := _SPAN.fullmatch(_plain(text))):
        return None
    ends = []
    for hours, minutes, half in (found.groups()[:3], found.groups()[3:]):
        hour, minute = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours), int(minutes or 0)
        if minute > 59 or 60 * int(hours) + minute > 24 * 60:
            return None
        ends.append(time(hour % 24, minute))
    return Span(start=ends[0], end=ends[1])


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
