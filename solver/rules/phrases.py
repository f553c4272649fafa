"""Sentences with blanks. One text gives both a rule's wording and the form that edits it.

In a text, `{field}` is a blank, `<…>` is a clause that is read only when its blanks are filled,
and `[day|days]` follows the last number.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from solver.text import gettext

_PLURAL = re.compile(r"\[([^|\]]*)\|([^\]]*)\]")


class Clause(NamedTuple):
    """Words and the names of blanks, by turns."""

    parts: list[str]
    optional: bool

    @property
    def blanks(self) -> list[str]:
        return self.parts[1::2]


@dataclass(frozen=True)
class Phrase:
    key: str
    text: str
    sample: Mapping[str, Any] = field(default_factory=dict)  # what a new rule's blanks start with
    fixed: Mapping[str, Any] = field(default_factory=dict)  # what the words themselves say

    def clauses(self) -> Iterator[Clause]:
        for index, words in enumerate(re.split(r"<([^>]*)>", gettext(self.text))):
            if words:
                yield Clause(re.split(r"\{(\w+)\}", words), optional=bool(index % 2))

    def blanks(self) -> dict[str, bool]:
        """Each blank's field, and whether it must be filled."""
        return {name: not clause.optional for clause in self.clauses() for name in clause.blanks}


def inflect(words: str, singular: bool = False) -> str:
    return _PLURAL.sub(r"\1" if singular else r"\2", words)
