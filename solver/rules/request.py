"""Leave, absence, unavailability, and wishes for or against some work."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import model_validator

from solver.calendar import Calendar
from solver.rules.base import Breach, Rule
from solver.rules.phrases import Phrase
from solver.rules.selection import ANY_WORK, Days, NameOf, Work
from solver.schema import Date, check_order
from solver.text import day_name, gettext_noop
from solver.text import gettext as _

if TYPE_CHECKING:
    from solver.judge.timesheet import Timesheet
    from solver.problem import Problem
    from solver.roster.cells import Cells
    from solver.roster.model import RosterModel
    from solver.roster.priced.guide import Guide
    from solver.rotation.setting import Setting
    from solver.unit import Worker


AWAY = ("leave", "absent")


class Request(Rule):
    """Leave is time off that also lowers the hours due and a fair share. An absence is never made up."""

    kind: Literal["request"] = "request"
    wish: Literal["leave", "absent", "off", "work"] = "off"
    work: Work = ANY_WORK
    first_day: Date | None = None
    last_day: Date | None = None
    on: Days = ()

    topic = gettext_noop("Leave and wishes")
    counts_per = gettext_noop("day")
    phrases = (
        Phrase(
            "leave",
            gettext_noop("Leave for {who}< from {first_day}>< to {last_day}>< on {on}>"),
            fixed={"wish": "leave"},
        ),
        Phrase(
            "off",
            gettext_noop("No work for {who}< on {work}>< on {on}>< from {first_day}>< to {last_day}>"),
            {"weight": 10},
        ),
        Phrase(
            "work",
            gettext_noop("Work for {who}< on {work}>< on {on}>< from {first_day}>< to {last_day}>"),
            {"weight": 10},
            {"wish": "work"},
        ),
        Phrase(
            "absent",
            gettext_noop("Absence of {who}< from {first_day}>< to {last_day}>< on {on}>"),
            fixed={"wish": "absent"},
        ),
    )

    @model_validator(mode="before")
    @classmethod
    def _one_day_of_leave(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("wish") in AWAY and not given.get("last_day"):
            return given | {"last_day": given.get("first_day")}
        return given

    @model_validator(mode="after")
    def _complete(self) -> Self:
        check_order(self.first_day, self.last_day)
        if self.wish in AWAY and self.work != ANY_WORK:
            raise ValueError(_("leave is for whole days, not for some shifts or jobs"))
        if self.wish in AWAY and not (self.first_day and self.last_day):
            raise ValueError(
                _("leave needs a first day") if self.wish == "leave" else _("an absence needs a first day")
            )
        if self.wish == "absent" and self.weight:
            raise ValueError(_("an absence is always hard, and takes no weight"))
        return self

    def sentence(self, name_of: NameOf) -> str:
        if self.first_day and self.first_day == self.last_day:
            day = f"{day_name(self.first_day)} {self.first_day.year}"
            return (
                super()
                .sentence(name_of)
                .replace(_(" from {day} to {day}").format(day=day), _(" on {day}").format(day=day))
            )
        return super().sentence(name_of)

    def days_of_leave(self, problem: Problem) -> set[date]:
        return self.days(problem) if self.wish == "leave" else set()

    def days_absent(self, problem: Problem) -> set[date]:
        return self.days(problem) if self.wish == "absent" else set()

    def days(self, problem: Problem) -> set[date]:
        """The previous plan's included."""
        return set(self._dates(problem.calendar, problem.calendar.date(-problem.history.days)))

    def _dates(self, calendar: Calendar, since: date) -> list[date]:
        first, last = max(since, self.first_day or since), min(calendar.end, self.last_day or calendar.end)
        days = (first + timedelta(offset) for offset in range((last - first).days + 1))
        return [day for day in days if calendar.is_any(day, self.on)]

    def breaches(self, sheet: Timesheet) -> Iterator[Breach]:
        days = self._dates(sheet.problem.calendar, sheet.problem.calendar.start)
        for row in sheet.rows_of(self.who):
            for day in days:
                excused = self.wish == "work" and day in row.absent
                if bool(row.on(day, self.work)) != (self.wish == "work") and not excused:
                    worked = row.on(day)
                    message = _("works {post}").format(post=sheet.post_name(worked[0])) if worked else _("is off")
                    yield row.breach(message, 1, day, day)

    def encode(self, model: RosterModel) -> None:
        for worker in model.free_workers(self.who):
            for day in self._days_asked(model, worker):
                works = model.works(worker, day, self.work)
                model.forbid([1 - works if self.wish == "work" else works], self.weight)

    def guide(self, rows: Guide) -> None:
        for worker in rows.workers(self.who):
            rows.charge(
                worker, self._days_asked(rows.past, worker), rows.mask(self.work, self.wish == "work"), self.weight
            )

    def _days_asked(self, cells: Cells, worker: Worker) -> list[int]:
        start, days = cells.problem.calendar.start, cells.days
        first = max(0, (self.first_day - start).days) if self.first_day else 0
        stop = max(0, (self.last_day - start).days + 1) if self.last_day else len(days)
        excused = cells.absent(worker) if self.wish == "work" else ()
        return [day for day in cells.days_on(self.on, days[first:stop]) if day not in excused]

    @property
    def fits_rotation(self) -> bool:
        return self.wish != "work"

    def restrict(self, setting: Setting) -> None:
        first, last, calendar = self.first_day or date.min, self.last_day or date.max, setting.problem.calendar
        days = {
            (index, job): sum(
                first <= day <= last and calendar.is_any(day, self.on) for day in period.spells.get(job, ())
            )
            for index, period in enumerate(setting.periods)
            for job in setting.jobs_in(self.work)
        }
        table = setting.table(days)
        for worker in setting.workers_in(self.who):
            # However many of a shift's periods go against the wish, they are one day.
            setting.at_most(worker, table, 0, self.weight, 1 if setting.problem.rotate_every else len(setting.periods))


def is_absence(rule: Rule | None) -> bool:
    return isinstance(rule, Request) and rule.wish == "absent"
