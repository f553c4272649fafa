"""Hours worked against each worker's own contract."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar, Literal, Self

from pydantic import model_validator

from solver.rules.base import Breach, Gauge, Rule, outside
from solver.rules.phrases import Phrase
from solver.rules.selection import ANY_WORK
from solver.schema import Amount
from solver.text import gettext as _
from solver.text import gettext_noop, number

if TYPE_CHECKING:
    from solver.judge.timesheet import Row, Timesheet
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide


class Contract(Rule):
    """A day of leave takes a seventh of a week off the hours due."""

    kind: Literal["contract"] = "contract"
    under: Amount | None = None
    over: Amount | None = None
    per: Literal["week", "plan"] = "plan"

    topic = gettext_noop("Shifts, hours and weekends")
    counts_per = gettext_noop("hour short or over")
    choices: ClassVar = {"per": {"plan": gettext_noop("in the plan"), "week": gettext_noop("in each week")}}
    phrases = (
        Phrase("over", gettext_noop("At most {over} [hour|hours] over contract {per}"), {"over": 8}),
        Phrase("under", gettext_noop("At most {under} [hour|hours] under contract {per}"), {"under": 8}),
        Phrase(
            "both",
            gettext_noop("At most {under} [hour|hours] under and {over} over contract {per}"),
            {"under": 8, "over": 8},
        ),
    )

    @model_validator(mode="after")
    def _has_a_limit(self) -> Self:
        if self.under is None and self.over is None:
            raise ValueError(_("give the hours under contract, over it, or both"))
        return self

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        for row in sheet.rows_of(self.who):
            for first, last, whole in row.windows(self.per):
                due, least, most = self.due(row, first, last), None, None
                if self.under is not None and whole:
                    least = due - Fraction(self.under) - sheet.problem.excused(row.worker, "hours", first, last)
                if self.over is not None:
                    most = max(due + Fraction(self.over), row.measure("hours", first, last, past=True))
                hours = row.measure("hours", first, last)
                if amount := outside(hours, least, most):
                    message = _("{hours} hours against {due} due").format(hours=number(hours, 2), due=number(due, 2))
                    yield row.breach(message, amount, first, last)

    def due(self, row: Row, first: date, last: date) -> Fraction:
        length = 7 if self.per == "week" else (last - first).days + 1
        return Fraction(row.worker.contract_hours) * (length - row.days_of_leave(first, last)) / 7

    def gauges(self, row: Row) -> Iterator[Gauge]:
        for first, last, _whole in row.windows(self.per) if self.over is not None else ():
            most = self.due(row, first, last) + Fraction(self.over or 0)
            yield Gauge("hours", row.measure("hours", first, last), most, self.per)

    def encode(self, model: RosterModel) -> None:
        for worker in model.free_workers(self.who):
            daily = Fraction(worker.contract_hours) * 60 / 7
            for window, known in model.windows(worker, self.per):
                unseen = 0 if known else 7 - len(window)
                due = daily * (model.days_available(worker, window) + unseen)
                minutes = model.measure(worker, "hours", window)
                if self.under is not None and known:
                    spared = Fraction(self.under) + model.excused(worker, "hours", window)
                    model.at_least(minutes, due - 60 * spared, self.weight, 60)
                if self.over is not None:
                    past = model.measure(worker, "hours", window, before=0).constant
                    model.at_most(minutes, max(due + 60 * Fraction(self.over), Fraction(past)), self.weight, 60)

    def guide(self, rows: Guide) -> None:
        cells, table = rows.past, rows.counting("hours", ANY_WORK)
        for worker in rows.workers(self.who):
            for window, known in cells.windows(worker, self.per):
                days = cells.days_available(worker, window) + (0 if known else 7 - len(window))
                due = Fraction(worker.contract_hours) * 60 / 7 * days
                due -= cells.measure(worker, "hours", range(window.start, 0)).constant
                spared = Fraction(self.under or 0) + cells.excused(worker, "hours", window)
                least = due - 60 * spared if self.under is not None and known else None
                most = None if self.over is None else max(Fraction(), due + 60 * Fraction(self.over))
                rows.limit(worker, table, window, least, most, self.weight, 60)
