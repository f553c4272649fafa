"""Leave and wishes."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.importing.tables.base import Kind, day_column, state
from rotaweb.models import Rule
from solver.files.columns import Column, Row, Table, plain_title
from solver.files.figures import read_whole, read_yes
from solver.rules.request import Request
from solver.rules.selection import Who, Work

_WISHES = {
    "leave": ("leave", "annual leave", "al", "holiday", "vacation"),
    "absent": ("absent", "absence", "sick", "sick leave"),
    "off": ("off", "day off", "unavailable", "not work", "no work"),
    "work": ("work", "on", "wants"),
}


def _wish(text: str) -> str:
    if not (wish := next((wish for wish, words in _WISHES.items() if plain_title(text) in words), None)):
        raise ValueError(gettext("“{text}” is none of leave, absent, off and work").format(text=text[:30]))
    return wish


def _granted(text: str) -> bool:
    words = {
        "approved": True,
        "granted": True,
        "accepted": True,
        "rejected": False,
        "refused": False,
        "cancelled": False,
        "pending": False,
    }
    return words[plain_title(text)] if plain_title(text) in words else read_yes(text)


class Requests(Kind):
    title = _("Leave and wishes")
    summary = _("A row for each: leave, absent, off or work. With points it is a wish, and without them a must.")
    section = opened_by = "requests"

    def columns(self) -> Sequence[Column]:
        return [
            self.worker(),
            Column("wish", gettext("Kind"), _wish, True, ("request", "type")),
            day_column("first_day", gettext("From"), True, ("date", "day", "start")),
            day_column("last_day", gettext("To"), also=("until", "end")),
            self.reference("shift", gettext("Shift"), False),
            Column("weight", gettext("Points"), read_whole),
            Column("granted", gettext("Status"), _granted, also=("approved",)),
        ]

    @cached_property
    def _stored(self) -> dict[Any, Rule]:
        return {each.record().replace(weight=None): each for each in self.unit.rules.filter(definition__kind="request")}

    def rows(self) -> Iterable[Sequence[Any]]:
        """Those that a row can say."""
        workers, shifts = (
            {each.code: self.label(each) for each in rows.all()} for rows in (self.unit.workers, self.unit.shifts)
        )
        for rule, row in self._stored.items():
            simple = rule.who == Who(workers=rule.who.workers[:1]) != Who() and rule.work == Work(
                shifts=rule.work.shifts[:1]
            )
            if simple and rule.first_day and rule.last_day and not rule.on and row.enabled:
                shift = "".join(shifts[each] for each in rule.work.shifts)
                yield workers[rule.who.workers[0]], rule.wish, rule.first_day, rule.last_day, shift, row.record().weight

    def take_row(self, table: Table, row: Row) -> None:
        given = row.values
        if given.get("granted") is False:
            self.tally.notes.append(gettext("Row {row} is not approved, and is left out.").format(row=row.number))
            return
        rule = Request(
            who=Who(workers=(given["worker"].code,)),
            wish=given["wish"],
            first_day=given["first_day"],
            last_day=given.get("last_day") or given["first_day"],
            work=Work(shifts=(given["shift"].code,) if given.get("shift") else ()),
            weight=given.get("weight"),
        )
        table.once(self.seen, subject := rule.replace(weight=None), row.number)
        before = state(stored := self._stored.get(subject) or Rule(unit=self.unit))
        stored.definition, stored.enabled = rule.model_dump(mode="json"), True
        self.keep(stored, before)
