"""A fair share of nights, weekends, holidays, hours or load."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING, ClassVar, Literal, Self

from pydantic import model_validator

from solver.linear import total
from solver.rules.base import Breach, Rule, outside
from solver.rules.phrases import Phrase
from solver.rules.selection import ANY_WORK, Days, Work
from solver.schema import Amount, Id, Number, Record
from solver.text import gettext as _
from solver.text import gettext_noop, number

if TYPE_CHECKING:
    from solver.judge.timesheet import Row, Timesheet
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide


class Surplus(Record):
    """How much more than their share someone took on before the previous plan."""

    worker: Id
    amount: Number


class Balance(Rule):
    """Shares go by contract hours times days available. The previous plan counts, so balances carry over."""

    kind: Literal["balance"] = "balance"
    measure: Literal["shifts", "hours", "weekends"] = "shifts"
    work: Work = ANY_WORK
    on: Days = ()
    hazard: Id | None = None
    within: Amount = Decimal(1)
    carried: tuple[Surplus, ...] = ()

    topic = gettext_noop("Fair shares")
    counts_per = gettext_noop("shift, hour, weekend or point beyond the margin")
    links_workers = True
    choices: ClassVar = {
        "measure": {
            "shifts": gettext_noop("[shift|shifts]"),
            "hours": gettext_noop("[hour|hours]"),
            "weekends": gettext_noop("[weekend|weekends]"),
        }
    }
    phrases = (
        Phrase(
            "share",
            gettext_noop("A fair share of {measure}< on {work}>< on {on}>, give or take {within}"),
            {"work": {"night": True}},
        ),
        Phrase("load", gettext_noop("A fair share of {hazard}, give or take {within}"), {"within": 10}),
    )

    @model_validator(mode="after")
    def _load_or_work(self) -> Self:
        if self.hazard and (self.measure != "shifts" or self.work != ANY_WORK or self.on):
            raise ValueError(_("a share of a hazard's load takes no measure, work or days"))
        return self

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        end, rows = sheet.problem.calendar.end, sheet.rows_of(self.who)
        if self.hazard and (unknown := next((row for row in rows if self._held(row) is None), None)):
            yield unknown.unmeasured(unknown.known_days[0], end)
            return
        carried, within = {each.worker: Fraction(each.amount) for each in self.carried}, Fraction(self.within)
        for row, has, share in self.shares(rows):
            brought = carried.get(row.worker.id, 0)
            if amount := outside(abs(has + brought - share), None, within):
                message = _("{has} against a fair share of {share}").format(has=number(has, 2), share=number(share, 2))
                if brought:
                    message += _(", with {amount} carried over").format(amount="+" * (brought > 0) + number(brought, 2))
                breach = row.breach(message, amount, row.known_days[0], end)
                yield replace(breach, personal=self.hazard in sheet.problem.brought)

    def shares(self, rows: Sequence[Row]) -> Iterator[tuple[Row, Fraction | int, Fraction]]:
        """What each holds, and their fair share of it. Nothing if any load is unknown."""
        held, claims = [each for row in rows if (each := self._held(row)) is not None], []
        for row in rows:
            away = row.absent | row.problem.leave[row.worker.id]
            claims.append(row.worker.contract_minutes * (len(row.known_days) - len(away.intersection(row.known_days))))
        if any(claims) and len(held) == len(rows):
            rate = Fraction(sum(held)) / sum(claims)
            yield from ((row, has, rate * claim) for row, has, claim in zip(rows, held, claims, strict=True))

    def _held(self, row: Row) -> Fraction | int | None:
        first, last = row.known_days[0], row.problem.calendar.end
        if not self.hazard:
            return row.measure(self.measure, first, last, self.work, self.on)
        load = row.load(self.hazard, first, last)
        return None if load is None else load + row.starting_load(self.hazard)

    def encode(self, model: RosterModel) -> None:
        workers = model.all_workers(self.who)
        claims = [w.contract_minutes * model.days_present(w, model.known_days(w)) for w in workers]
        if not (common := gcd(*claims)):
            return
        parts = sum(claims) // common
        if self.hazard:
            unit = 1 / model.tables.load_step(self.hazard)
            held = [
                model.load(w, self.hazard, model.known_days(w)) + model.tables.starting_load(w, self.hazard)
                for w in workers
            ]
        else:
            unit = Fraction(60 if self.measure == "hours" else 1)
            held = [model.measure(w, self.measure, model.known_days(w), self.work, self.on) for w in workers]
        held = [model.sums.named(each) for each in held]
        whole, margin = model.sums.named(total(held)), Fraction(self.within) * unit * parts
        carried = {each.worker: Fraction(each.amount) * unit * parts for each in self.carried}
        for worker, has, claim in zip(workers, held, claims, strict=True):
            brought, surplus = carried.get(worker.id, 0), has * parts - whole * (claim // common)
            model.between(-margin - brought, surplus, margin - brought, self.weight, unit * parts)

    def guide(self, rows: Guide) -> None:
        workers, cells, hazard = rows.workers(self.who), rows.past, self.hazard
        befores = [range(cells.known_days(each).start, 0) for each in workers]
        if hazard:
            unit, tables = 1 / rows.tables.load_step(hazard), [rows.loads(each, hazard) for each in workers]
            pasts = [
                cells.load(each, hazard, days).constant + rows.tables.starting_load(each, hazard)
                for each, days in zip(workers, befores, strict=True)
            ]
        else:
            unit = Fraction(60 if self.measure == "hours" else 1)
            tables = [rows.counting(self.measure, self.work, self.on)] * len(workers)
            pasts = [
                cells.measure(each, self.measure, days, self.work, self.on).constant
                for each, days in zip(workers, befores, strict=True)
            ]
        carried = {each.worker: float(each.amount) * unit for each in self.carried}
        brought, kind = (
            [carried.get(each.id, 0.0) for each in workers],
            "weekends" if self.measure == "weekends" else "sum",
        )
        rows.share(workers, tables, kind, pasts, brought, float(self.within) * unit, self.weight, unit)
