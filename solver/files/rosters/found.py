"""What was found in a roster, and what a user can correct."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from solver.files.rosters.dating import Month


class Entry(NamedTuple):
    worker: str
    day: date
    code: str


@dataclass(frozen=True)
class Corrections:
    sheet: str = ""
    name_column: str = ""  # its letter or, where the days run down, its row's number
    month: Month | None = None
    first_day: date | None = None  # all dates move, so that this is the first
    names_in_cells: bool | None = None
    encoding: str = ""


@dataclass
class Found:
    entries: list[Entry] = field(default_factory=list)
    days: set[date] = field(default_factory=set)
    ids: dict[str, str] = field(default_factory=dict)  # by name, where the roster has a column of them
    hours: dict[str, Decimal] = field(default_factory=dict)  # a week, likewise
    idle: list[str] = field(default_factory=list)  # names in rows with no code
    legend: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # all that was left out or taken for granted
    faults: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    name_columns: dict[str, str] = field(default_factory=dict)  # those that could be it, with a sample
    name_column: str = ""
    names_in_cells: bool = False
