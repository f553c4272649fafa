"""The part of a roster that a model plans afresh."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from solver.roster.tables import Option, Tables


@dataclass(frozen=True)
class Scope:
    workers: Sequence[str]
    days: range
    options: Collection[Option] | None = None  # if given, the only posts on offer
    kept: Collection[tuple[str, int]] = ()  # cells within it that stay as they are

    @classmethod
    def whole(cls, tables: Tables) -> "Scope":
        return cls(list(tables.problem.worker), tables.days)
