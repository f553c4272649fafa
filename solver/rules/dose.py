"""A hazard's limit for a day, a week or the plan."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import TYPE_CHECKING, ClassVar, Literal

from solver.rules.base import Breach, Gauge, Rule
from solver.rules.phrases import Phrase
from solver.schema import Id, Positive
from solver.text import gettext as _
from solver.text import gettext_noop, number

if TYPE_CHECKING:
    from solver.judge.timesheet import Row, Timesheet
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide
    from solver.rotation.setting import Setting


class Dose(Rule):
    """A limit for the plan counts the worker's starting load too."""

    kind: Literal["dose"] = "dose"
    hazard: Id
    limit: Positive
    per: Literal["day", "week", "plan"] = "week"

    topic = gettext_noop("Hazard limits")
    counts_per = gettext_noop("percent over the limit")
    choices: ClassVar = {
        "per": {
            "day": gettext_noop("in a day"),
            "week": gettext_noop("in each week"),
            "plan": gettext_noop("in the plan"),
        }
    }
    phrases = (Phrase("limit", gettext_noop("Keep {hazard} to at most {limit} {per}"), {"limit": 100}),)

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        limit, eve = Fraction(self.limit), sheet.problem.calendar.date(-1)
        for row in sheet.rows_of(self.who):
            for first, last, _whole in row.windows(self.per):
                load = row.load(self.hazard, first, last)
                if load is None:
                    yield row.unmeasured(first, last)
                    continue
                brought = row.starting_load(self.hazard) if self.per == "plan" else 0
                load, allowed = load + brought, max(limit, (row.load(self.hazard, first, eve) or Fraction()) + brought)
                if load > allowed:
                    message = _("{load}, or {percent}% of the limit").format(
                        load=number(load, 2), percent=ceil(100 * load / limit)
                    )
                    breach = row.breach(message, ceil(100 * (load - allowed) / limit), first, last)
                    yield replace(breach, personal=self.per == "plan" and self.hazard in sheet.problem.brought)

    def gauges(self, row: Row) -> Iterator[Gauge]:
        brought = row.starting_load(self.hazard) if self.per == "plan" else 0
        for first, last, _whole in row.windows(self.per):
            if (load := row.load(self.hazard, first, last)) is not None:
                yield Gauge(self.hazard, load + brought, Fraction(self.limit), self.per)

    def encode(self, model: RosterModel) -> None:
        limit = Fraction(self.limit) / model.tables.load_step(self.hazard)
        for worker in model.free_workers(self.who):
            start = model.tables.starting_load(worker, self.hazard) if self.per == "plan" else 0
            for window, _known in model.windows(worker, self.per):
                past = model.load(worker, self.hazard, range(window.start, 0)).constant + start
                model.at_most(
                    model.load(worker, self.hazard, window) + start,
                    max(limit, Fraction(past)),
                    self.weight,
                    limit / 100,
                )

    @property
    def fits_rotation(self) -> bool:
        return True

    def restrict(self, setting: Setting) -> None:
        limit = Fraction(self.limit)
        for worker in setting.workers_in(self.who):
            brought = Fraction(worker.starting_load.get(self.hazard, 0)) if self.per == "plan" else 0
            for window in setting.windows(self.per):
                room = max(Fraction(), limit - brought - setting.past_load(worker, self.hazard, window))
                table = setting.doses(worker, self.hazard, window)
                setting.at_most(worker, table, room, self.weight, limit / 100, window)

    def guide(self, rows: Guide) -> None:
        limit = Fraction(self.limit) / rows.tables.load_step(self.hazard)
        for worker in rows.workers(self.who):
            start = rows.tables.starting_load(worker, self.hazard) if self.per == "plan" else 0
            for window, _known in rows.past.windows(worker, self.per):
                room = max(
                    Fraction(), limit - start - rows.past.load(worker, self.hazard, range(window.start, 0)).constant
                )
                rows.limit(worker, rows.loads(worker, self.hazard), window, None, room, self.weight, limit / 100)
