"""The least and most shifts, hours or weekends in a day, a week, a rolling window or the plan."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from solver.calendar import MOST_DAYS
from solver.rules.base import Breach, Gauge, Rule, check_limits, outside
from solver.rules.phrases import Phrase, inflect
from solver.rules.selection import ANY_WORK, Days, Work
from solver.schema import Amount
from solver.text import gettext as _
from solver.text import gettext_noop, number

if TYPE_CHECKING:
    from solver.judge.timesheet import Row, Timesheet
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide


class Count(Rule):
    kind: Literal["count"] = "count"
    measure: Literal["shifts", "hours", "weekends"] = "shifts"
    least: Amount | None = None
    most: Amount | None = None
    work: Work = ANY_WORK
    each_job: bool = False
    on: Days = ()
    per: Literal["day", "week", "window", "plan", "average_week"] = "week"
    days: Annotated[int, Field(ge=1, le=MOST_DAYS)] | None = None
    unless: Work | None = None

    topic = gettext_noop("Shifts, hours and weekends")
    counts_per = gettext_noop("shift, hour or weekend short or over")
    choices: ClassVar = {
        "measure": {
            "shifts": gettext_noop("[shift|shifts]"),
            "hours": gettext_noop("[hour|hours]"),
            "weekends": gettext_noop("[weekend|weekends]"),
        },
        "per": {
            "week": gettext_noop("in each week"),
            "plan": gettext_noop("in the plan"),
            "average_week": gettext_noop("a week on average"),
            "day": gettext_noop("in a day"),
            "window": gettext_noop("in any stretch"),
        },
        "each_job": {False: gettext_noop("all jobs together"), True: gettext_noop("each job")},
    }
    phrases = (
        Phrase("most", gettext_noop("At most {most} {measure}< on {work}>< on {on}> {per}"), {"most": 5}),
        Phrase("least", gettext_noop("At least {least} {measure}< on {work}>< on {on}> {per}"), {"least": 3}),
        Phrase(
            "between",
            gettext_noop("Between {least} and {most} {measure}< on {work}> {per}<, unless working {unless}>"),
            {"least": 32, "most": 48, "measure": "hours"},
        ),
        Phrase(
            "window",
            gettext_noop("At most {most} {measure}< on {work}> in any {days} [day|days] running"),
            {"most": 2, "measure": "weekends", "days": 21},
            {"per": "window"},
        ),
        Phrase(
            "job-most", gettext_noop("At most {most} {measure} in the same job {per}"), {"most": 3}, {"each_job": True}
        ),
        Phrase(
            "job-least",
            gettext_noop("At least {least} {measure} in each job {per}"),
            {"least": 1, "per": "plan"},
            {"each_job": True},
        ),
        Phrase(
            "any",
            gettext_noop(
                "<at least {least}>< at most {most}> {measure}< on {work}>< in {each_job}>< on {on}> {per}"
                "< of {days} [day|days]><, unless working {unless}>"
            ),
            {"least": 1, "work": {"night": True}, "per": "window", "days": 14},
        ),
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        check_limits(self.least, self.most)
        if (self.per == "window") != (self.days is not None):
            raise ValueError(_("a rolling stretch needs its number of days, and no other period takes one"))
        return self

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        weeks = Fraction(sheet.problem.calendar.days, 7) if self.per == "average_week" else Fraction(1)
        for row in sheet.rows_of(self.who):
            for window in row.windows("plan" if self.per == "average_week" else self.per, self.days):
                whole = window.whole and weeks >= 1
                away = any(window.first <= day <= window.last for day in row.absent)
                if self.unless and (not whole or away or row.shifts(window.first, window.last, self.unless)):
                    continue
                least = Fraction(self.least) * weeks if self.least is not None and whole else None
                if least and away:
                    least -= sheet.problem.excused(row.worker, self.measure, window.first, window.last, self.on)
                for work, job_name in row.split_by_job(self.work, self.each_job):
                    done = row.measure(self.measure, window.first, window.last, work, self.on)
                    most = None if self.most is None else Fraction(self.most) * max(weeks, Fraction(1))
                    if most is not None and done > most:
                        past = row.measure(self.measure, window.first, window.last, work, self.on, past=True)
                        most = max(most, Fraction(past))
                    if amount := outside(done, least, most):
                        unit = inflect(_(self.choices["measure"][self.measure]), done == 1)
                        yield row.breach(f"{number(done, 2)} {unit}{job_name}", amount, window.first, window.last)

    def gauges(self, row: Row) -> Iterator[Gauge]:
        nights = {shift.id for shift in row.problem.shifts if shift.night}
        counted = {shift.id for shift in row.problem.shifts if self.work.matches("", shift)}
        figure = {("hours", True, False): "hours", ("shifts", False, True): "nights"}.get(
            (self.measure, self.work == ANY_WORK, counted == nights and self.work != ANY_WORK)
        )
        if not figure or self.most is None or self.on or self.unless or self.each_job:
            return
        averaged = self.per == "average_week"
        weeks = max(Fraction(row.problem.calendar.days, 7), Fraction(1)) if averaged else 1
        for first, last, _whole in row.windows("plan" if averaged else self.per, self.days):
            done = row.measure(self.measure, first, last, self.work)
            yield Gauge(figure, done, Fraction(self.most) * weeks, "plan" if averaged else self.per)

    def encode(self, model: RosterModel) -> None:
        unit, days = 60 if self.measure == "hours" else 1, len(model.days)
        averaged = self.per == "average_week"
        scale = unit * Fraction(max(days, 7), 7) if averaged else Fraction(unit)
        for worker in model.free_workers(self.who):
            for window, known in model.windows(worker, "plan" if averaged else self.per, self.days):
                complete = known and not (averaged and days < 7)
                waived = None
                if self.unless:
                    if not complete or model.absent(worker).intersection(window):
                        continue
                    waived = model.sums.any_of(model.works(worker, day, self.unless) for day in window)
                for work in model.job_by_job(worker, self.work) if self.each_job else [self.work]:
                    done = model.measure(worker, self.measure, window, work, self.on)
                    if self.least is not None and complete:
                        least = scale * Fraction(self.least) - unit * model.excused(
                            worker, self.measure, window, self.on
                        )
                        model.at_least(done, least, self.weight, unit, waived)
                    if self.most is not None:
                        past = model.measure(worker, self.measure, window, work, self.on, before=0).constant
                        model.at_most(done, max(scale * Fraction(self.most), Fraction(past)), self.weight, unit, waived)

    def guide(self, rows: Guide) -> None:
        unit, days, cells = 60 if self.measure == "hours" else 1, len(rows.days), rows.past
        averaged, kind = self.per == "average_week", "weekends" if self.measure == "weekends" else "sum"
        scale = unit * (max(days, 7) / 7 if averaged else 1)
        for worker in rows.workers(self.who):
            for window, known in cells.windows(worker, "plan" if averaged else self.per, self.days):
                complete, before = known and not (averaged and days < 7), range(window.start, 0)
                lifted = not complete or cells.absent(worker).intersection(window)
                if self.unless and (lifted or cells.measure(worker, "shifts", before, self.unless).constant):
                    continue
                for work in cells.job_by_job(worker, self.work) if self.each_job else [self.work]:
                    past = cells.measure(worker, self.measure, window, work, self.on, 0).constant if before else 0
                    least = most = None
                    if self.least is not None and complete:
                        least = (
                            scale * float(self.least)
                            - unit * cells.excused(worker, self.measure, window, self.on)
                            - past
                        )
                    if self.most is not None:
                        most = max(0, scale * float(self.most) - past)
                    table = rows.counting(self.measure, work, self.on, self.unless)
                    rows.limit(worker, table, window, least, most, self.weight, unit, kind)
