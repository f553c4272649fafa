"""Reads the rows of a CSV file, whatever its separator, and the ids in them."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice

from solver.consistency import unknown_id
from solver.errors import InputError
from solver.files.words import bare
from solver.text import gettext as _

Line = tuple[int, list[str]]  # the number of a line in the file, and its cells

_SEPARATORS = ",;\t|"
FORMULA_SIGNS = "=+-@"


def all_rows(text: str, separator: str = "") -> list[Line]:
    """Every row that holds something, trimmed."""
    if declared := re.match(r'(?i)"?sep=(.)"?\n', text):
        text, separator = "\n" + text[declared.end() :], declared[1]
    reader = csv.reader(io.StringIO(text), delimiter=separator or _separator(text), skipinitialspace=True)
    try:
        return [
            (reader.line_num, row) for cells in reader if any(row := [tidy(cell) if cell else "" for cell in cells])
        ]
    except csv.Error as error:
        raise InputError(_("line {line}: {cause}").format(line=reader.line_num, cause=error)) from None


def rows(text: str, separator: str = "") -> list[Line]:
    return without_margin(all_rows(text, separator))


def without_margin(lines: list[Line]) -> list[Line]:
    """Without `# comments`, and without empty columns at the left."""
    lines = [(number, cells) for number, cells in lines if not re.match(r"#(\s|$)", cells[0])]
    margin = min((next(i for i, cell in enumerate(cells) if cell) for _number, cells in lines), default=0)
    return [(number, cells[margin:]) for number, cells in lines]


def _separator(text: str) -> str:
    """That which most lines have equally often. A comma loses a tie, since names and decimals have them too."""
    head = re.sub(r'"[^"]*"', "", "".join(islice(io.StringIO(text), 50))).splitlines()

    def steadiness(mark: str) -> tuple[float, bool]:
        counts = Counter(line.count(mark) for line in head if mark in line)
        return max((lines * count**0.5 for count, lines in counts.items()), default=0), mark != ","

    return max(_SEPARATORS, key=steadiness) if any(mark in line for line in head for mark in _SEPARATORS) else ","


def tidy(cell: str) -> str:
    """A spreadsheet's mark for text that only looks like a formula is dropped too."""
    cell = cell.strip(" \t\n\u00a0\u200b\u200e\u200f\ufeff\u3000")
    return cell[1:] if cell[:1] == "'" and cell[1:2] and cell[1] in FORMULA_SIGNS else cell


class Ids:
    """Finds a record by its id, or else by its id or name in any letter case, if only one has that."""

    def __init__(self, sort: str, records: Iterable[tuple[str, str]]) -> None:
        self._sort, self._known = sort, dict(records)
        self._loose: dict[str | tuple[str, ...], set[str]] = {}
        for id, name in self._known.items():
            for spelling in (folded(id), folded(name or id), words_of(name or id)):
                self._loose.setdefault(spelling, set()).add(id)

    def get(self, text: str) -> str | None:
        if text in self._known:
            return text
        found = self._loose.get(folded(text)) or (
            self._loose.get(words_of(text), set()) if self._sort == "worker" else set()
        )
        return next(iter(found)) if len(found) == 1 else None

    def find(self, text: str) -> str:
        if not text:
            raise ValueError(_("the {sort} is missing").format(sort=_(self._sort)))
        if (id := self.get(text)) is None:
            names = [name for name in self._known.values() if name]
            by_name = get_close_matches(text[:60].casefold(), [name.casefold() for name in names], n=1)
            raise ValueError(unknown_id(self._sort, text, names if by_name else self._known))
        return id


def words_of(name: str) -> tuple[str, ...]:
    """Without accents and in any order, so that “Lee, Min” is “Min Lee”."""
    return tuple(sorted(re.findall(r"[^\W_]+", bare(name).replace("'", "")))) or (name,)


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())
