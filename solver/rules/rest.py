"""Hours of rest between shifts, and unbroken weekly rest."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from math import ceil
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from solver.linear import Linear, total
from solver.rules.base import Breach, Rule
from solver.rules.phrases import Phrase
from solver.schema import Positive
from solver.text import gettext as _
from solver.text import gettext_noop, number

if TYPE_CHECKING:
    from solver.judge.timesheet import Row, Timesheet
    from solver.judge.worked import Worked
    from solver.roster.cells import Cells
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide
    from solver.unit import Worker

# Weekly rest joins a night's daily rest, and this much of it may lie in the week before or after.
OVERHANG_HOURS = 11


class Rest(Rule):
    kind: Literal["rest"] = "rest"
    hours: Annotated[Positive, Field(le=144)]
    per: Literal["shift", "week"] = "shift"

    topic = gettext_noop("Rest")
    counts_per = gettext_noop("rest that is too short")
    phrases = (
        Phrase("daily", gettext_noop("At least {hours} [hour|hours] of rest between shifts"), {"hours": 11}),
        Phrase(
            "weekly",
            gettext_noop("At least {hours} hours of unbroken rest in each week"),
            {"hours": 35},
            {"per": "week"},
        ),
    )

    @model_validator(mode="after")
    def _a_day_at_least(self) -> Self:
        if self.per == "week" and self.hours < 24:
            raise ValueError(_("weekly rest must be 24 hours or more"))
        return self

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        for row in sheet.rows_of(self.who):
            yield from self._short_weeks(sheet, row) if self.per == "week" else self._short_gaps(sheet, row)

    def _short_gaps(self, sheet: Timesheet, row: Row) -> Iterator[Breach]:
        for before, after in pairwise(row.worked):
            minutes = (after.start - before.end) // timedelta(minutes=1)
            if after.day >= sheet.problem.calendar.start and minutes < self.hours * 60:
                message = _("{hours} hours of rest").format(hours=number(max(minutes, 0) / 60, 2))
                yield row.breach(message, 1, before.day, after.day)

    def _short_weeks(self, sheet: Timesheet, row: Row) -> Iterator[Breach]:
        calendar = sheet.problem.calendar
        weeks = [(first, last) for first, last, whole in row.windows("week") if whole]
        before = calendar.date(-7), calendar.date(-1)
        if calendar.week_start(calendar.start) == calendar.start and row.known_days[0] <= before[0]:
            # The previous plan's last rest may need this plan's first hours.
            past = [each for each in row.worked if each.day < calendar.start]
            if self._longest_rest(sheet, past, *before) >= self.hours * 60:
                weeks.insert(0, before)
        for first, last in weeks:
            if (minutes := self._longest_rest(sheet, row.worked, first, last)) < self.hours * 60:
                message = _("the longest rest is {hours} hours").format(hours=number(minutes / 60, 2))
                yield row.breach(message, 1, first, last)

    @staticmethod
    def _longest_rest(sheet: Timesheet, worked: list[Worked], first: date, last: date) -> int:
        overhang, longest = timedelta(hours=OVERHANG_HOURS), timedelta()
        free_since = sheet.instant(datetime.combine(first, time())) - overhang
        closes = sheet.instant(datetime.combine(last + timedelta(1), time())) + overhang
        for each in worked:
            longest = max(longest, min(each.start, closes) - free_since)
            free_since = max(free_since, each.end)
        return max(longest, closes - free_since) // timedelta(minutes=1)

    def encode(self, model: RosterModel) -> None:
        minutes = ceil(self.hours * 60)
        for worker in model.free_workers(self.who):
            if self.per == "shift":
                model.keep_apart(worker, minutes, self.weight)
                continue
            for week in self._weeks(model, worker, minutes):
                model.at_least(total(self._rests(model, worker, week, minutes, week.stop)), 1, self.weight)

    def _weeks(self, cells: Cells, worker: Worker, minutes: int) -> list[range]:
        whole = [window for window, known in cells.windows(worker, "week") if known]
        calendar, last_week = cells.problem.calendar, range(-7, 0)
        joins = calendar.week_start(calendar.start) == calendar.start and -7 in cells.known_days(worker)
        if joins and total(self._rests(cells, worker, last_week, minutes, last_day=-1)).constant:
            whole.append(last_week)
        return whole

    @staticmethod
    def _rests(model: Cells, worker: Worker, week: range, minutes: int, last_day: int) -> Iterator[Linear]:
        """A flag for each place that the rest could take: at the week's opening or a shift's end."""
        opens = model.tables.midnight(week.start) - OVERHANG_HOURS * 60
        closes = model.tables.midnight(week.stop) + OVERHANG_HOURS * 60
        spans = [span for day in range(week.start - 3, last_day + 1) for span in model.spans(worker, day)]
        for start in {opens, *(end for _start, end, _flag in spans)}:
            if opens <= start <= closes - minutes:
                yield 1 - model.sums.any_of(
                    flag for begin, end, flag in spans if begin < start + minutes and end > start
                )

    def guide(self, rows: Guide) -> None:
        minutes = ceil(self.hours * 60)
        for worker in rows.workers(self.who):
            if self.per == "shift":
                rows.keep_apart(worker, minutes, self.weight)
                continue
            for week in self._weeks(rows.past, worker, minutes):
                rows.weekly_rest(worker, week, minutes, OVERHANG_HOURS * 60, self.weight)
