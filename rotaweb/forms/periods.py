"""A shift's periods as one line of text."""

import re
from collections.abc import Sequence
from datetime import time
from itertools import pairwise
from math import ceil
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from rotaweb.forms.base import as_sentence
from solver.errors import cause
from solver.unit import MOST_PERIODS, Shift, Span

_TIME = r"(\d{1,2})[:.](\d\d)"


class PeriodsField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        options.setdefault("label", _("Periods"))
        options.setdefault(
            "help_text", _("How many (4), how long at most (45 min), or their times (08:00–10:00, 10:15–12:00).")
        )
        super().__init__(max_length=1000, **options)


def cut(shift: Shift, text: str) -> Shift:
    try:
        return shift.replace(periods=_read(shift, text.strip().casefold()) if text else ())
    except ValidationError as error:
        raise forms.ValidationError(as_sentence(cause(error.errors()[0]))) from None
    except ValueError as error:
        raise forms.ValidationError(as_sentence(str(error))) from None


def words_for(shift: Shift, periods: Sequence[Span]) -> str:
    if periods and tuple(periods) == shift.equal_periods(len(periods)):
        return str(len(periods))
    return ", ".join(f"{each.start:%H:%M}–{each.end:%H:%M}" for each in periods)


def _read(shift: Shift, text: str) -> tuple[Span, ...]:
    if found := re.fullmatch(r"(\d{1,4}(?:[.,]\d{1,2})?)\s*(periods?|min(?:ute)?s?|h|hrs?|hours?)|(\d{1,4})", text):
        figure, unit = float((found[1] or found[3]).replace(",", ".")), (found[2] or "p")[0]
        count = figure if unit == "p" else ceil(shift.clock_minutes / max(0.01, figure * (60 if unit == "h" else 1)))
        if count != int(count) or not 1 <= count <= MOST_PERIODS:
            raise ValueError(
                gettext("a shift has 1 to {most} periods, and this makes {count:g}").format(
                    most=MOST_PERIODS, count=count
                )
            )
        return shift.equal_periods(int(count))
    parts = [part for part in re.split(r"\s*[,;]\s*|\s+", re.sub(r"\s*(?:[-–—]|\bto\b)\s*", "-", text)) if part]
    if all(re.fullmatch(_TIME, part) for part in parts):  # the times at which people change
        inner = [each for each in map(_time, parts) if each not in (shift.start, shift.end)]
        return tuple(Span(start=start, end=end) for start, end in pairwise([shift.start, *inner, shift.end]))
    if wrong := [part for part in parts if not re.fullmatch(f"{_TIME}-{_TIME}", part)]:
        raise ValueError(gettext("“{text}” is not a period like 08:00–10:00").format(text=wrong[0][:30]))
    return tuple(Span(start=_time(start), end=_time(end)) for start, end in (part.split("-") for part in parts))


def _time(text: str) -> time:
    hour, minute = map(int, re.split("[:.]", text))
    if (hour, minute) > (24, 0) or minute > 59:
        raise ValueError(gettext("“{text}” is not a time of day").format(text=text))
    return time(hour % 24, minute)
