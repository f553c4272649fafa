"""The colours and short labels by which shifts and jobs are told apart, the same on every page."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import cycle
from typing import Any, Self

from rotaweb.models import Shift, Unit
from solver.calendar import Calendar
from solver.problem import Problem


@dataclass(frozen=True)
class Legend:
    shifts: dict[str, dict[str, Any]]
    jobs: dict[str, dict[str, str]]  # empty where there is only one, or where they change within a shift

    @classmethod
    def of(cls, unit: Unit, problem: Problem) -> Self:
        colours = dict(unit.shifts.values_list("code", "colour"))
        shifts = _shift_labels(unit, {each.id: each.label for each in problem.shifts})
        jobs = short_labels({each.id: each.label for each in problem.jobs}, taken=shifts.values())
        opened = {shift for _day, shift in problem.open_shifts} or problem.shift
        flexible = problem.flexible.shifts if problem.flexible else ()
        return cls(
            {
                each.id: {
                    "shift": each,
                    "short": shifts[each.id],
                    "colour": colours.get(each.id, "sand"),
                    "timed": each.id not in flexible,
                    "open": each.id in opened,
                }
                for each in problem.shifts
            },
            {
                each.id: {"name": each.label, "short": jobs[each.id]}
                for each in problem.jobs
                if len(jobs) > 1 and not problem.rotates
            },
        )


def cell_codes(unit: Unit) -> dict[tuple[str, str], str]:
    """By job and shift, as a spreadsheet of the roster has them."""
    shifts = _shift_labels(unit, dict(unit.shifts.values_list("code", "name")))
    jobs = short_labels(dict(unit.jobs.values_list("code", "name")), taken=shifts.values())
    return {
        (job, shift): f"{short} {jobs[job]}" if len(jobs) > 1 else short
        for job in jobs
        for shift, short in shifts.items()
    }


def _shift_labels(unit: Unit, names: Mapping[str, str]) -> dict[str, str]:
    """The codes of the unit's own spreadsheet come first, and “Night 12 h” is N12."""
    own = {
        id: f"{found[1]}{found[2]}" for id, name in names.items() if (found := re.fullmatch(r"(\w)\w* (\d\d?) h", name))
    }
    for code, meaning in sorted(unit.roster_codes.items(), key=lambda each: (len(each[0]), each[0]), reverse=True):
        sort, _colon, id = meaning.get("what", "").partition(":")
        if sort == "shift" and id in names and re.fullmatch(r"[^\W\d]\w{0,2}", code) and not meaning.get("job"):
            own[id] = code
    own = dict({code.casefold(): (id, code) for id, code in own.items()}.values())
    away = [code for code, meaning in unit.roster_codes.items() if meaning.get("what") in ("off", "leave", "absent")]
    taken = [spelled for code in (*own.values(), *away) for spelled in (code.upper(), code.capitalize())]
    labels = own | short_labels({id: name for id, name in names.items() if id not in own}, taken)
    return {id: labels[id] for id in names}


def job_colours(jobs: Iterable[str]) -> dict[str, str]:
    """For rotations. They repeat after eight, so a job's name always goes with its colour."""
    return dict(zip(jobs, cycle(Shift.Colour.values)))


def short_labels(names: Mapping[str, str], taken: Collection[str] = ()) -> dict[str, str]:
    """The first of initial, initials or opening letters that no other name shares; failing that, a number."""

    def spellings(name: str) -> list[str]:
        initials = "".join(word if word.isdigit() else word[0] for word in name.split())
        return [
            name[:1].upper(),
            initials[:3].upper(),
            name[:2].capitalize(),
            name[:3].capitalize(),
            name[:1].upper() + name[-2:].strip(),
        ]

    options = {id: spellings(name) for id, name in names.items()}
    labels: dict[str, str] = {}
    for place, (id, own) in enumerate(options.items(), 1):
        shared = {spelling for other, theirs in options.items() if other != id for spelling in theirs}
        labels[id] = next((each for each in own if each not in shared and each not in taken), f"{own[0]}·{place}")
    return labels


def day_heads(calendar: Calendar, days: Iterable[date]) -> list[dict[str, Any]]:
    return [
        {
            "date": day,
            "weekend": calendar.is_weekend(day),
            "holiday": day in calendar.holidays,
            "opens_week": calendar.week_start(day) == day,
        }
        for day in days
    ]


def weeks_of(calendar: Calendar) -> list[list[date]]:
    """Seven days at a time from the first, so that plans of different dates can be laid side by side."""
    return [list(calendar.dates[first : first + 7]) for first in range(0, calendar.days, 7)]
