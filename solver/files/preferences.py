"""Reads a matrix of co-worker preferences: a row for each worker, and a column for each colleague."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal

from solver.errors import InputError
from solver.files.figures import read_number
from solver.files.pasted import NOTES_TITLE
from solver.files.sheets import Sheet
from solver.files.tables import Ids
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


def read_preferences(sheet: Sheet, workers: Mapping[str, str]) -> Preferences:
    """`workers` are ids with their names. What people say of themselves is ignored."""
    ids, faults, found, lines = Ids("worker", workers.items()), list[str](), Preferences(), sheet.lines
    top = next((place for place, (_number, cells) in enumerate(lines) if any(map(ids.get, cells[1:]))), None)
    if top is None or top + 1 == len(lines):
        raise InputError(
            _("No row has the names of this unit’s workers, such as “{name}”, with a row for each under it.").format(
                name=next(iter(workers.values()), "")
            )
        )
    (number, titles), body = lines[top], [line for line in lines[top + 1 :] if line[1] != lines[top][1]]
    left = min(next(place for place, text in enumerate(cells) if text) for _number, cells in body)
    if ids.get(titles[left]):  # the empty corner was lost in copying
        titles = ["", *titles]

    @contextmanager
    def noting(row: int, column: int) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            faults.append(f"{sheet.where(row, column)}: {error}")

    columns: dict[int, str] = {}
    for place, title in enumerate(titles):
        with noting(number, place):
            if place > left and title and (ids.get(title) or not re.match(NOTES_TITLE, title.casefold())):
                if (id := ids.find(title)) in columns.values():
                    raise ValueError(_("{worker} has two columns").format(worker=title))
                columns[place] = id
    for number, cells in body:
        with noting(number, left):
            if (id := ids.find(cells[left])) in found:
                raise ValueError(_("{worker} has two rows").format(worker=cells[left]))
            if any(text and not "".join(titles[place : place + 1]) for place, text in enumerate(cells) if place > left):
                raise ValueError(_("the row has a figure under no name"))
            found[id] = {}
            for place, other in columns.items():
                with noting(number, place):
                    if other != id:
                        found[id][other] = read_liking("".join(cells[place : place + 1]))
    if faults:
        raise InputError(*faults)
    return found
