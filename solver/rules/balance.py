"""A fair share of nights, weekends, holidays, hours or load."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING, ClassVar, Literal, Self

from pydantic import model_validator

from solver.linear import total
from solver.rules.base import Breach, Rule, outside
from solver.rules.phrases import Phrase
from solver.rules.selection import ANY_WORK, Days, Work
from solver.schema import Amount, Id
from solver.text import gettext as _
from solver.text import gettext_noop, number

if TYPE_CHECKING:
    from solver.judge.timesheet import Timesheet
    from solver.roster.model import RosterModel


class Balance(Rule):
    """Shares go by contract hours times days available. The previous plan counts, so balances carry over."""

    kind: Literal["balance"] = "balance"
    measure: Literal["shifts", "hours", "weekends"] = "shifts"
    work: Work = ANY_WORK
    on: Days = ()
    hazard: Id | None = None
    within: Amount = Decimal(1)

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
        calendar, rows = sheet.problem.calendar, sheet.rows_of(self.who)
        held: list[Fraction | int] = []
        claims = []
        for row in rows:
            first = row.known_days[0]
            if self.hazard:
                load = row.load(self.hazard, first, calendar.end)
                if load is None:
                    yield row.unmeasured(first, calendar.end)
                    return
                held.append(load + row.starting_load(self.hazard))
            else:
                held.append(row.measure(self.measure, first, calendar.end, self.work, self.on))
            days = len(row.known_days) - row.days_of_leave(first, calendar.end)
            claims.append(row.worker.contract_minutes * days)
        if not any(claims):
            return
        rate = Fraction(sum(held)) / sum(claims)
        for row, has, claim in zip(rows, held, claims, strict=True):
            if amount := outside(abs(has - rate * claim), None, Fraction(self.within)):
                message = _("{has} against a fair share of {share}").format(
                    has=number(has, 2), share=number(rate * claim, 2)
                )
                yield row.breach(message, amount, row.known_days[0], calendar.end)

    def encode(self, model: RosterModel) -> None:
        workers = model.all_workers(self.who)
        claims = [w.contract_minutes * model.days_available(w, model.known_days(w)) for w in workers]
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
        for has, claim in zip(held, claims, strict=True):
            model.between(-margin, has * parts - whole * (claim // common), margin, self.weight, unit * parts)
