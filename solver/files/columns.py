"""Reads a table by the titles of its columns, and tells every fault by sheet, row and column."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from pydantic import ValidationError

from solver.errors import InputError, cause
from solver.files.sheets import Sheet
from solver.files.words import bare
from solver.text import all_of
from solver.text import gettext as _

MOST_FAULTS = 200
TITLE_ROWS = 15  # the header is sought in so many
Reader = Callable[[str], Any]


class Column(NamedTuple):
    key: str
    title: str
    read: Reader = str
    required: bool = False
    also: tuple[str, ...] = ()  # other titles
    for_column: Callable[[list[str]], Reader] | None = None  # makes `read` from all of the column's cells


def plain_title(text: str) -> str:
    return " ".join(re.sub(r"[\W_]+", " ", re.sub(r"(?<=\S) *\(.*\)$", "", bare(text))).split())


class Row(NamedTuple):
    number: int
    values: dict[str, Any]  # for each column that the table has; None where the cell is empty


class Table:
    """Rows with a fault are left out of `rows`. Nothing may be kept unless `tell` then passes."""

    def __init__(self, sheets: Sequence[Sheet], columns: Sequence[Column], name: str = "") -> None:
        self._faults: list[tuple[int, str]] = []
        self._columns = {each.key: each for each in columns}
        self._titles = {
            plain_title(title): each.key for each in reversed(columns) for title in (*each.also, each.key, each.title)
        }
        self.sheet, top = self._find(sheets, name)
        number, titles = self.sheet.lines[top]
        self._places: dict[str, int] = {}
        for place, title in enumerate(titles):
            if (key := self._titles.get(plain_title(title))) and self._places.setdefault(key, place) != place:
                self._faults.append(
                    (
                        number,
                        _("{where}: “{title}” is there twice").format(
                            where=self.sheet.where(number, place), title=title
                        ),
                    )
                )
        if lacking := [f"“{each.title}”" for each in columns if each.required and each.key not in self._places]:
            self._faults.append(
                (
                    number,
                    _("{where}: there is no column {titles}").format(
                        where=self.sheet.where(number), titles=all_of(lacking)
                    ),
                )
            )
        self.tell()
        body = [line for line in self.sheet.lines[top + 1 :] if line[1] != titles]
        self.unread = [title for place, title in enumerate(titles) if title and place not in self._places.values()]
        self._readers = {
            key: make([cells[place] for _number, cells in body if place < len(cells)])
            if (make := self._columns[key].for_column)
            else self._columns[key].read
            for key, place in self._places.items()
        }
        self.rows = [row for line in body if (row := self._row(*line, len(titles)))]

    def has(self, key: str) -> bool:
        return key in self._places

    def refuse(self, row: int, key: str | None, why: str) -> None:
        where = self.sheet.where(row, self._places.get(key or ""))
        title = f" ({self._columns[key].title})" if key in self._columns else ""
        self._faults.append((row, f"{where}{title}: {why}"))
        if len(self._faults) >= MOST_FAULTS:
            self._faults.append((row, _("…and perhaps more further down.")))
            self.tell()

    @contextmanager
    def noting(self, row: int, key: str | None = None) -> Iterator[None]:
        try:
            yield
        except ValidationError as error:
            for details in error.errors():
                self.refuse(
                    row, next((str(each) for each in details["loc"] if each in self._columns), key), cause(details)
                )
        except ValueError as error:
            self.refuse(row, key, str(error))

    def once(self, seen: dict[Any, int], subject: Any, row: int) -> None:
        if seen.setdefault(subject, row) != row:
            raise ValueError(_("is about the same as row {row}").format(row=seen[subject]))

    def tell(self) -> None:
        if self._faults:
            raise InputError(
                *(words for _row, words in sorted(self._faults, key=lambda each: each[0])), most=MOST_FAULTS
            )

    def _find(self, sheets: Sequence[Sheet], name: str) -> tuple[Sheet, int]:
        """The row with most known titles, in the sheet of that name if there is one."""
        shown = [each for each in sheets if plain_title(each.name) == plain_title(name) and each.lines]
        found = [
            (len({self._titles.get(plain_title(title)) for title in cells} - {None}), sheet, place)
            for sheet in shown or (each for each in sheets if not each.hidden)
            for place, (_number, cells) in enumerate(sheet.lines[:TITLE_ROWS])
        ]
        count, sheet, place = max(found, key=lambda each: each[0], default=(0, sheets[0], 0))
        if not count:
            titles = all_of(f"“{each.title}”" for each in list(self._columns.values())[:8])
            raise InputError(_("has no header row with titles such as {titles}").format(titles=titles))
        if rivals := [each for most, each, _place in found if most == count and each is not sheet]:
            words = _("the sheets “{one}” and “{other}” could both be meant; call the right one “{name}”")
            raise InputError(words.format(one=sheet.name, other=rivals[0].name, name=name))
        return sheet, place

    def _row(self, number: int, cells: list[str], width: int) -> Row | None:
        values, before = dict[str, Any](), len(self._faults)
        for key, place in self._places.items():
            with self.noting(number, key):
                text = cells[place] if place < len(cells) else ""
                if not text and self._columns[key].required:
                    raise ValueError(_("is missing"))
                values[key] = self._readers[key](text) if text else None
        if any(cells[width:]):
            self.refuse(number, None, _("has more cells than the header; a comma in a value needs quotes around it"))
        return Row(number, values) if len(self._faults) == before else None
