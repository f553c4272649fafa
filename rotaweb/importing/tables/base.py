"""What every kind of table has."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from django.db.models import Model
from django.utils.functional import Promise
from django.utils.translation import gettext as _

from rotaweb.access.sight import Sight
from rotaweb.models import Unit
from solver.files.columns import Column, Row, Table
from solver.files.dates import one_day_of
from solver.files.sheets import Sheet
from solver.files.tables import Ids


@dataclass
class Tally:
    added: int = 0
    changed: int = 0
    same: int = 0
    notes: list[str] = field(default_factory=list)


class Kind:
    title: ClassVar[str | Promise]
    summary: ClassVar[str | Promise]
    section: ClassVar[str]  # the page that shows these
    opened_by: ClassVar[str]  # the route whose roles may bring it in and out

    def __init__(self, unit: Unit, sight: Sight) -> None:
        self.unit, self.sight, self.tally = unit, sight, Tally()
        self.seen: dict[Any, int] = {}

    def columns(self) -> Sequence[Column]:
        raise NotImplementedError

    def rows(self) -> Iterable[Sequence[Any]]:
        """What the unit has now, for the template."""
        raise NotImplementedError

    def take_row(self, table: Table, row: Row) -> None:
        raise NotImplementedError

    def template(self) -> list[Sequence[Any]]:
        return [[each.title for each in self.columns()], *self.rows()]

    def take(self, sheets: list[Sheet]) -> None:
        table = Table(sheets, self.columns(), str(self.title))
        for row in table.rows:
            with table.noting(row.number):
                self.take_row(table, row)
        table.tell()
        self.tally.notes += [
            _("The column “{title}” is not one of this table’s, or not for your roles, and was not read.").format(
                title=each[:40]
            )
            for each in table.unread
        ]

    def reference(self, sort: str, title: str, required: bool = True, also: tuple[str, ...] = ()) -> Column:
        """A column of ids or names, read as the unit's rows."""
        known = {each.code: each for each in getattr(self.unit, f"{sort}s").all()}
        ids = Ids(sort, ((code, each.name) for code, each in known.items()))
        if required and len(known) == 1 and sort != "worker":
            required = False
        return Column(sort, title, lambda text: known[ids.find(text)], required, also)

    def the(self, row: Row, sort: str) -> Any:
        """That of the row or, in a unit that has only one, that one."""
        return row.values.get(sort) or getattr(self.unit, f"{sort}s").first()

    def worker(self, required: bool = True) -> Column:
        return self.reference("worker", _("Worker"), required, ("name", "id", "employee", "staff", "nurse"))

    @cached_property
    def _shared_names(self) -> set[tuple[type, str]]:
        names = [
            (type(each), each.name.casefold())
            for sort in ("workers", "jobs", "shifts", "hazards")
            for each in getattr(self.unit, sort).all()
        ]
        return {name for name, count in Counter(names).items() if count > 1}

    def label(self, row: Any) -> str:
        """Its name, unless another has that too."""
        return "" if not row else str(row.code if (type(row), row.name.casefold()) in self._shared_names else row.name)

    def keep(self, row: Model, before: dict[str, Any] | None) -> None:
        """`before` is `state(row)` as it was, or None for a new one."""
        if before and before == state(row):
            self.tally.same += 1
            return
        row.save()
        self.tally.added += before is None
        self.tally.changed += before is not None


def state(row: Model | None) -> dict[str, Any] | None:
    return deepcopy({name: value for name, value in vars(row).items() if name[0] != "_"}) if row and row.pk else None


def day_column(key: str, title: str, required: bool = False, also: tuple[str, ...] = ()) -> Column:
    return Column(key, title, str, required, also, one_day_of)


def parts(text: str) -> list[str]:
    return [
        name
        for each in re.split(r"[;,|\n،]", text)
        if (name := " ".join(each.split())).casefold() not in ("", "-", "–", "n/a", "none")
    ]
