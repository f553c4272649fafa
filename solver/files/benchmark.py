"""Reads the format of Curtois and Qu's rostering benchmark into an ordinary problem."""

import re
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from math import ceil, floor
from typing import Any

from solver.errors import InputError
from solver.schema import Data
from solver.text import gettext as _

_MONDAY = date(2027, 1, 4)  # instances have no dates, but all start on a Monday
_JOB = "work"


def is_instance(text: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*SECTION_HORIZON", text))


def read(text: str) -> Data:
    data: Data = {"jobs": [{"id": _JOB}], "workers": [], "shifts": [], "demand": [], "rules": []}
    data["note"] = _("A benchmark instance. Its shifts have lengths but no times, so all are shown from midnight.")
    reader = None
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("#"):
            continue
        if line.upper() in _SECTIONS:
            reader = _SECTIONS[line.upper()]
            continue
        try:
            if reader is None:
                raise ValueError
            for key, record in reader([cell.strip() for cell in line.split(",")]):
                if key == "calendar":
                    data[key] = record
                else:
                    data[key].append(record)
        except (ValueError, OverflowError):
            message = _("line {number}: “{line}” does not have the fields of its section")
            raise InputError(message.format(number=number, line=line[:60])) from None
    return data


def _day(text: str) -> date:
    return _MONDAY + timedelta(int(text))


def _horizon(cells: list[str]) -> Iterator[tuple[str, Data]]:
    (days,) = cells
    yield "calendar", {"start": _MONDAY, "days": int(days)}


def _shift(cells: list[str]) -> Iterator[tuple[str, Data]]:
    id, minutes, not_next = cells
    if not 0 < int(minutes) <= 24 * 60:
        raise ValueError
    # Shifts have lengths but no times. From midnight, none can run into the next day's.
    yield "shifts", {"id": id, "start": "00:00", "end": "{:02}:{:02}".format(*divmod(int(minutes), 60))}
    if not_next:
        yield "rules", {"kind": "sequence", "after": {"shifts": [id]}, "then": {"shifts": not_next.split("|")}}


def _staff(cells: list[str]) -> Iterator[tuple[str, Data]]:
    id, caps, *figures = cells
    most_minutes, least_minutes, longest, shortest, shortest_rest, weekends = map(int, figures)
    # Rounded outward, so that a whole number of minutes on the limit still passes.
    least, most = floor(least_minutes * 1000 / 60) / 1000, ceil(most_minutes * 1000 / 60) / 1000
    yield "workers", {"id": id}
    rules: list[Data] = [
        {"kind": "count", "measure": "hours", "per": "plan", "least": least, "most": most},
        {"kind": "count", "measure": "weekends", "per": "plan", "most": weekends},
        {"kind": "run", "shortest": shortest or None, "longest": longest},
        {"kind": "run", "of": "rest", "shortest": shortest_rest or 1},
    ]
    for shift, cap in (entry.split("=") for entry in caps.split("|")):
        rules.append({"kind": "count", "per": "plan", "work": {"shifts": [shift]}, "most": int(cap)})
    yield from (("rules", rule | {"who": {"workers": [id]}}) for rule in rules)


def _request(worker: str, day: str, **fields: Any) -> tuple[str, Data]:
    return "rules", {
        "kind": "request",
        "who": {"workers": [worker]},
        "first_day": _day(day),
        "last_day": _day(day),
        **fields,
    }


def _days_off(cells: list[str]) -> Iterator[tuple[str, Data]]:
    yield from (_request(cells[0], day) for day in cells[1:] if day)


def _wishes(wish: str) -> Callable[[list[str]], Iterator[tuple[str, Data]]]:
    def read_wish(cells: list[str]) -> Iterator[tuple[str, Data]]:
        worker, day, shift, weight = cells
        if int(weight):
            yield _request(worker, day, wish=wish, work={"shifts": [shift]}, weight=int(weight))

    return read_wish


def _cover(cells: list[str]) -> Iterator[tuple[str, Data]]:
    day, shift, *figures = cells
    weights = dict(zip(("wanted", "short_weight", "extra_weight"), map(int, figures), strict=True))
    yield "demand", {"job": _JOB, "shift": shift, "dates": [_day(day)], **weights}


_SECTIONS = {
    "SECTION_HORIZON": _horizon,
    "SECTION_SHIFTS": _shift,
    "SECTION_STAFF": _staff,
    "SECTION_DAYS_OFF": _days_off,
    "SECTION_SHIFT_ON_REQUESTS": _wishes("work"),
    "SECTION_SHIFT_OFF_REQUESTS": _wishes("off"),
    "SECTION_COVER": _cover,
}
