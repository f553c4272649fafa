"""A problem file as a workbook: a sheet for each list, and a column for each field.

A title `a/b` is the field b within a, and `a[]` is a list parted by semicolons. What could be misread is JSON.
"""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest
from typing import Any
from unicodedata import is_normalized

from pydantic import ValidationError

from solver.errors import InputError, field_path, path_of
from solver.files.dates import one_day
from solver.files.figures import read_amount
from solver.files.sheets import Sheet
from solver.files.tables import tidy
from solver.files.words import bare
from solver.files.writing import as_workbook
from solver.problem import Problem
from solver.schema import Data
from solver.text import gettext as _

SETTINGS, KEPT = "settings", "kept"
LISTS = (
    "workers",
    "jobs",
    "shifts",
    "demand",
    "hazards",
    "measurements",
    "rules",
    "goals",
    "pins",
    "history.stints",
    "flexible.output",
)
CHUNK = 30_000  # a cell holds 32,767 characters
_BY_ID = "starting_load", "preferences"  # their keys are ids, whose letter case matters
_NUMBER_FAULTS = "decimal_parsing", "int_parsing"


def write_workbook(problem: Problem, kept: Data | None = None) -> bytes:
    """`kept` is not for people to edit."""
    data = _without_empties(problem.to_data(), problem.model_dump(mode="json", exclude_defaults=True))
    tables: dict[str, Any] = {SETTINGS: []}
    for name in LISTS:
        *outer, field = name.split(".")
        rows = [dict(_flat(each)) for each in (data.get(outer[0], {}) if outer else data).pop(field, ())]
        if titles := list(dict.fromkeys(title for row in rows for title in row)):
            tables[name] = [titles, *([row.get(title) for title in titles] for row in rows)]
    tables[SETTINGS] = [("field", "value"), *_flat(data)]
    if kept is not None:
        text = json.dumps(kept, separators=(",", ":")).replace("_x", "\\u005fx")
        tables[KEPT] = [[_("Plans and settings, for Rotaweb to read. Leave this sheet as it is.")]]
        tables[KEPT] += [[f"|{text[first : first + CHUNK]}|"] for first in range(0, len(text), CHUNK)]
    return as_workbook(tables)


def _without_empties(whole: Any, changed: Any) -> Any:
    """An empty value is left out only if it is the default too."""
    if isinstance(whole, dict) and isinstance(changed, dict):
        kept = {key: value for key, value in whole.items() if key in changed or value not in (None, "", [], {})}
        return {key: _without_empties(value, changed.get(key, {})) for key, value in kept.items()}
    if isinstance(whole, list) and isinstance(changed, list):
        return [_without_empties(*pair) for pair in zip(whole, changed, strict=True)]
    return whole


def _is_plain(text: Any) -> bool:
    odd = r'^([\[{"#]|null$)|[\x00-\x1f\x7f-\x9f\ufffe\uffff]|_x[0-9a-fA-F]{4}_'
    return (
        isinstance(text, str)
        and bool(text)
        and tidy(text) == text
        and is_normalized("NFC", text)
        and not re.search(odd, text)
    )


def _flat(record: Data, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict) and (value or not prefix):
            yield from _flat(value, f"{prefix}{key}/")
        elif isinstance(value, list) and value and all(_is_plain(each) and ";" not in each for each in value):
            yield f"{prefix}{key}[]", "; ".join(value)
        elif isinstance(value, int | float) or _is_plain(value):
            yield prefix + key, value
        else:
            yield prefix + key, json.dumps(value, separators=(",", ":")).replace("_x", "\\u005fx")


def read_workbook(sheets: list[Sheet]) -> tuple[Problem, Any]:
    """With what was kept in it, if anything."""
    named = {bare(each.name): each for each in sheets}
    if SETTINGS not in named:
        raise InputError(
            _("is no unit’s workbook, since it has no sheet “settings”; a roster is brought in as a roster")
        )
    reader = _Reader()
    for number, cells in named[SETTINGS].lines:
        if len(cells) > 1 and cells[0] and cells[1] and bare(cells[0]) != "field":
            reader.take(reader.data, (), cells[0], cells[1], named[SETTINGS].where(number, 1))
    for name in LISTS:
        if name in named or name in LISTS[:3]:
            reader.take_list(name, named.get(name, Sheet(name, [])))
    return reader.problem(), _kept(named[KEPT]) if KEPT in named else None


def _kept(sheet: Sheet) -> Any:
    try:
        return json.loads("".join(cells[0][1:-1] for _number, cells in sheet.lines if cells[0][:1] == "|"))
    except (ValueError, RecursionError):
        raise InputError(
            _("the sheet “{name}” has been changed; delete it, or use the workbook as it was").format(name=sheet.name)
        ) from None


class _Reader:
    def __init__(self) -> None:
        self.data: Data = {}
        self._places: dict[str, str] = {}  # by a field's path, where it stands
        self._cells: dict[str, tuple[Data, str]] = {}
        self._faults: list[str] = []

    def take_list(self, name: str, sheet: Sheet) -> None:
        *outer, field = name.split(".")
        rows = (self.data.setdefault(outer[0], {}) if outer else self.data)[field] = []
        known = {"id", "job", "kind", "worker", "shift", "hazard"}
        top = next((place for place, (_number, cells) in enumerate(sheet.lines) if known & set(map(bare, cells))), 0)
        for index, (number, cells) in enumerate(sheet.lines[top + 1 :]):
            rows.append({})
            self._places[field_path((*outer, field, index))] = sheet.where(number)
            for place, (title, text) in enumerate(zip_longest(sheet.lines[top][1], cells, fillvalue="")):
                if text and not title:
                    self._faults.append(_("{where}: this column has no title").format(where=sheet.where(number, place)))
                elif text:
                    self.take(rows[-1], (*outer, field, index), title, text, sheet.where(number, place))

    def take(self, record: Data, at: tuple[str | int, ...], title: str, text: str, where: str) -> None:
        parts = [each.strip() for each in title.removesuffix("[]").split("/")]
        parts = [
            part if place and parts[place - 1].lower() in _BY_ID else part.lower().replace(" ", "_")
            for place, part in enumerate(parts)
        ]
        try:
            for part in parts[:-1]:
                record = record.setdefault(part, {})
            if text[0] in '[{"' or text == "null":
                record[parts[-1]] = json.loads(text)
            else:
                record[parts[-1]] = (
                    [each.strip() for each in text.split(";") if each.strip()] if title.endswith("[]") else text
                )
        except (ValueError, RecursionError, TypeError, AttributeError):
            self._faults.append(_("{where}: “{text}” can’t be read").format(where=where, text=text[:40]))
        else:
            path = field_path((*at, *parts))
            self._places[path], self._cells[path] = f"{where} ({title})", (record, parts[-1])

    def problem(self) -> Problem:
        if self._faults:
            raise InputError(*self._faults)
        if self.data.get("format") not in ("1", None):
            raise InputError(
                _("format: version {version} needs a newer Rotaweb").format(version=str(self.data["format"])[:10])
            )
        self.data["format"] = 1
        try:
            with suppress(InputError):
                self._mend_what_is_typed_otherwise()
            return Problem.from_data(self.data)
        except InputError as error:
            raise InputError(*map(self._placed, error.faults)) from None

    def _mend_what_is_typed_otherwise(self) -> None:
        """A field's type is known only once it is refused. Then 37,5 and 1.3.2027 are read as they are meant."""
        try:
            Problem.model_validate(self.data)
        except ValidationError as error:
            for details in error.errors():
                record, key = self._cells.get(path_of(details), ({}, ""))
                with suppress(ValueError):
                    if isinstance(text := record.get(key), str):
                        record[key] = _mended(details["type"], text)

    def _placed(self, fault: str) -> str:
        path, colon, why = fault.partition(": ")
        stem = re.sub(r" \(.*", "", path)
        while stem and stem not in self._places:
            stem = re.sub(r"(\[\d+\]|\.?[^.\[]*)$", "", stem, count=1) if not stem.endswith("[") else ""
        rest = path.removeprefix(stem).lstrip(".")
        return f"{self._places[stem]}{f', {rest}' * bool(rest)}: {why}" if stem and colon else fault


def _mended(fault: str, text: str) -> Any:
    if fault in _NUMBER_FAULTS:
        return read_amount(text)
    if fault.startswith("date_"):
        return one_day(text)
    if fault == "literal_error":
        return int(text) if text.isdecimal() else text.lower()
    return [each.strip() for each in text.split(";")] if fault == "tuple_type" else text
