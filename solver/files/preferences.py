"""Reads a matrix of co-worker preferences: a row for each worker, and a column for each colleague."""

from collections.abc import Mapping
from decimal import Decimal

from solver.errors import InputError
from solver.files.figures import read_number
from solver.files.pasted import Faults
from solver.files.tables import Ids, Line
from solver.text import gettext as _
from solver.unit import LEAST_LIKING, MOST_LIKING

Preferences = dict[str, dict[str, Decimal | None]]  # None where a cell is empty
_EMPTY = ("", "-", "–", "—", "x", "n/a")


def read_liking(text: str) -> Decimal | None:
    if text.casefold() in _EMPTY:
        return None
    if not LEAST_LIKING <= (value := read_number(text)) <= MOST_LIKING:
        raise ValueError(
            _("{value} is not from {least} to {most}").format(value=text[:20], least=LEAST_LIKING, most=MOST_LIKING)
        )
    return round(value, 2)


def read_preferences(lines: list[Line], workers: Mapping[str, str]) -> Preferences:
    """`workers` are ids with their names. What people say of themselves is ignored."""
    ids, faults, found = Ids("worker", workers.items()), Faults(), Preferences()
    top = next((place for place, (_number, cells) in enumerate(lines) if any(map(ids.get, cells[1:]))), None)
    if top is None or top + 1 == len(lines):
        raise InputError(_("This needs a row of colleagues’ names or ids, and under it a row for each worker."))
    (number, titles), body = lines[top], [line for line in lines[top + 1 :] if line[1] != lines[top][1]]
    if ids.get(titles[0]):  # the empty corner was lost in copying
        titles = ["", *titles]
    columns: dict[int, str] = {}
    for place, title in enumerate(titles):
        with faults.noting(number, ""):
            if place and title:
                if (id := ids.find(title)) in columns.values():
                    raise ValueError(_("{worker} has two columns").format(worker=title))
                columns[place] = id
    for number, cells in body:
        with faults.noting(number, cells[0]):
            if (id := ids.find(cells[0])) in found:
                raise ValueError(_("has two rows"))
            if any(cell and not "".join(titles[place : place + 1]) for place, cell in enumerate(cells) if place):
                raise ValueError(_("has a figure under no name"))
            found[id] = {}
            for place, other in columns.items():
                with faults.noting(number, f"{cells[0]}, {titles[place]}"):
                    if other != id:
                        found[id][other] = read_liking("".join(cells[place : place + 1]))
    faults.tell()
    return found
