"""A plan as the spreadsheet that people keep: a row for each worker, with totals and a legend."""

import re
from collections import Counter
from copy import copy
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from typing import Any

from django.utils.translation import gettext as _
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from rotaweb.folders import ASSETS
from rotaweb.reports.judged import Judged
from rotaweb.reports.legend import cell_codes, job_colours
from rotaweb.templatetags.figures import until
from solver.files.tables import FORMULA_SIGNS
from solver.files.writing import as_csv, put, saved
from solver.grid import Held, Slot
from solver.text import day_name

TOP, LEFT = 4, 3  # the row of the dates, and the column of the first
_LINE = Side("thin", color="D5DDE2")
_BOX, _CENTRED = (
    Border(_LINE, _LINE, _LINE, _LINE),
    Alignment(horizontal="center", vertical="center", shrink_to_fit=True),
)


@cache
def _colour(name: str) -> str:
    """From the style sheet, so that a shift looks the same everywhere."""
    (digits,) = re.findall(rf"--{name}: #(\w+);", (ASSETS / "static/css/base.css").read_text())
    return str(digits * (6 // len(digits))).upper()


@dataclass
class RosterSheet:
    """A rotation has a column for each period, and any other plan one for each day."""

    judged: Judged

    @cached_property
    def by_period(self) -> bool:
        return self.judged.problem.is_one_rotation

    @cached_property
    def slots(self) -> list[Slot]:
        problem = self.judged.problem
        return problem.grid.slots if self.by_period else [Slot(day) for day in problem.calendar.dates]

    @cached_property
    def cells(self) -> dict[tuple[str, Slot], Held]:
        """Where jobs change within a shift, a day shows the first."""
        grid, found = self.judged.problem.grid, dict[tuple[str, Slot], Held]()
        for (id, slot), held in sorted(grid.cells(self.judged.stints).items()):
            found.setdefault((id, slot if self.by_period else Slot(slot.day)), tuple(grid.in_turn(held)))
        return found

    @cached_property
    def codes(self) -> dict[tuple[str, str], str]:
        problem = self.judged.problem
        if self.by_period:
            return {(job.id, shift): job.label for job in problem.jobs for shift in problem.shift}
        return cell_codes(self.judged.plan.unit)

    def code(self, worker: str, slot: Slot) -> str:
        problem = self.judged.problem
        if held := self.cells.get((worker, slot)):
            return "+".join(self.codes[post] for post in held)
        return "absent" if slot.day in problem.absent[worker] else "leave" * (slot.day in problem.leave[worker])

    def titles(self) -> list[date | str]:
        return [self.judged.problem.grid.slot_name(slot) if self.by_period else slot.day for slot in self.slots]

    def as_csv(self) -> str:
        rows = (
            [each.label, each.id, *(self.code(each.id, slot) for slot in self.slots)]
            for each in self.judged.problem.workers
        )
        return as_csv([[_("Name"), _("Id"), *self.titles()], *rows])

    def as_workbook(self) -> bytes:
        book, plan = Workbook(), self.judged.plan
        sheet = book.worksheets[0]
        sheet.title = _("Roster")
        put(sheet, 1, 1, f"{plan.unit}: {plan}").font = Font(bold=True, size=14)
        status = (
            _("published")
            if plan.published_at and not plan.is_replaced
            else _("replaced")
            if plan.published_at
            else _("draft")
        )
        warning = "" if self.judged.verdict.valid else _(", NOT VALID: it breaks a hard rule")
        put(sheet, 2, 1, f"{until(plan.first_day, plan.last_day)}, {status}{warning}").font = Font(
            color=_colour("bad" if warning else "quiet")
        )
        self._write_head(sheet)
        self._write_workers(sheet)
        last = self._write_foot(sheet, TOP + len(self.judged.problem.workers) + 2)
        self._lay_out(sheet, last)
        if self.judged.problem.flexible:
            self._write_times(book.create_sheet(_("Times")))
        return saved(book)

    def _write_head(self, sheet: Worksheet) -> None:
        calendar = self.judged.problem.calendar
        for column, title in enumerate([_("Name"), _("Id"), *self.titles(), _("Hours"), _("Shifts"), _("Nights")], 1):
            cell = put(sheet, TOP, column, title)
            cell.font, cell.border, cell.alignment = Font(bold=True), _BOX, _CENTRED if column >= LEFT else Alignment()
            if isinstance(title, date):
                cell.number_format, day = "d", put(sheet, TOP - 1, column, f"{title:%a}"[:2])
                day.alignment, day.font = _CENTRED, Font(size=9, color=_colour("quiet"))
                if calendar.is_weekend(title) or title in calendar.holidays:
                    cell.fill = day.fill = PatternFill("solid", fgColor=_colour("line"))

    def _write_workers(self, sheet: Worksheet) -> None:
        problem, looks = self.judged.problem, dict[Any, Any]()
        for row, worker in enumerate(problem.workers, TOP + 1):
            figures = self.judged.verdict.workers[worker.id]
            totals = round(float(figures.hours), 2), figures.shifts, figures.nights
            values = [worker.label, worker.id, *(self.code(worker.id, slot) for slot in self.slots), *totals]
            posts = [
                None,
                None,
                *(self.cells.get((worker.id, slot), [None])[0] for slot in self.slots),
                None,
                None,
                None,
            ]
            for column, (value, post) in enumerate(zip(values, posts, strict=True), 1):
                cell: Any = put(sheet, row, column, None if value == "" else value)
                key = (post, column >= LEFT, str(value)[:1] in FORMULA_SIGNS)
                if key in looks:  # styling each cell anew would take most of the time
                    cell._style = copy(looks[key])
                    continue
                cell.border, cell.alignment = _BOX, _CENTRED if column >= LEFT else Alignment()
                if post:
                    self._paint(cell, post)
                looks[key] = cell._style

    def _paint(self, cell: Any, post: tuple[str, str]) -> None:
        colour = self._colours[post[0 if self.by_period else 1]]
        cell.fill, cell.font = (
            PatternFill("solid", fgColor=_colour(colour)),
            Font(bold=True, color=_colour(f"on-{colour}")),
        )

    @cached_property
    def _colours(self) -> dict[str, str]:
        return (
            job_colours(self.judged.problem.job)
            if self.by_period
            else dict(self.judged.plan.unit.shifts.values_list("code", "colour"))
        )

    def _write_foot(self, sheet: Worksheet, row: int) -> int:
        """The people on each shift, and the legend. Gives the last row."""
        problem = self.judged.problem
        counts = Counter((slot, shift) for (_id, slot), held in self.cells.items() for _job, shift in held)
        for shift in (each for each in problem.shifts if any(id == each.id for _slot, id in counts)):
            put(sheet, row, 1, _("Total {shift}").format(shift=shift.label)).font = Font(italic=True)
            for column, slot in enumerate(self.slots, LEFT):
                put(sheet, row, column, counts[slot, shift.id]).alignment = _CENTRED
            row += 1
        used = {post for held in self.cells.values() for post in held}
        if self.by_period:
            return row
        put(sheet, row := row + 1, 1, _("Legend")).font = Font(bold=True)
        for job, id in (post for post in self.codes if post in used):
            shift = problem.shift[id]
            times = "" if problem.flexible else f" {shift.start:%H:%M}-{shift.end:%H:%M}"
            self._paint(put(sheet, row := row + 1, 1, self.codes[job, id]), (job, id))
            put(sheet, row, 2, problem.post_name(job, id) + times)
        return row

    def _lay_out(self, sheet: Worksheet, last_row: int) -> None:
        problem, width = self.judged.problem, LEFT + len(self.slots) + 2
        longest = max(map(len, map(str, (*self.codes.values(), *self.titles()))), default=0) if self.by_period else 3.4
        sheet.column_dimensions["A"].width = min(32, max([14, *(len(each.label) + 2 for each in problem.workers)]))
        sheet.column_dimensions["B"].width = 9
        for column in range(LEFT, width + 1):
            sheet.column_dimensions[get_column_letter(column)].width = min(24, longest + 2) if column < width - 2 else 7
        sheet.freeze_panes, sheet.print_title_rows = f"C{TOP + 1}", f"{TOP - 1}:{TOP}"
        sheet.print_area = f"A1:{get_column_letter(width)}{last_row}"
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        setup, margins = sheet.page_setup, sheet.page_margins
        setup.orientation, setup.paperSize, setup.fitToWidth, setup.fitToHeight = "landscape", 9, 1, 0  # 9 is A4
        margins.left = margins.right = margins.top = margins.bottom = 0.4

    def _write_times(self, sheet: Worksheet) -> None:
        problem = self.judged.problem
        ids = problem.flexible.shifts if problem.flexible else ()
        for column, title in enumerate([_("Day"), *(problem.name_of("shift", id) for id in ids)], 1):
            put(sheet, 1, column, title).font = Font(bold=True)
            sheet.column_dimensions[get_column_letter(column)].width = 24 if column == 1 else 14
        for row, day in enumerate(problem.calendar.dates, 2):
            # In words, so that this sheet is not taken for a roster.
            put(sheet, row, 1, _("Times on {day}").format(day=day_name(day)))
            for column, id in enumerate(ids, 2):
                put(sheet, row, column, "{:%H:%M}–{:%H:%M}".format(*problem.times(id, day)))
