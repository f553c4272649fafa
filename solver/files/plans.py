"""A plan as CSV: a row for each stint, or a grid of workers by days."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Literal

from solver.errors import MOST_SHOWN, InputError
from solver.files.dates import moment, possible_days, weekday_of
from solver.files.figures import read_span
from solver.files.sheets import read_sheets
from solver.files.tables import Ids, Line, without_margin
from solver.history import check_times
from solver.periods import columns
from solver.plan import COLUMNS, Plan, Stint
from solver.problem import Problem
from solver.text import all_of, day_name
from solver.text import gettext as _

Layout = Literal["rows", "grid"]
_DAY_OFF = ("", "-", "–", "off", "leave")
_CORNERS = ("", "worker", "id", "name")


def write_plan(problem: Problem, plan: Plan, layout: Layout = "rows") -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    if layout == "rows":
        writer.writerow(COLUMNS)
        writer.writerows(
            (each.worker, each.job, each.shift, each.start.isoformat(), each.end.isoformat()) for each in plan
        )
    else:
        cells: dict[tuple[str, date], list[Stint]] = {}
        for each in plan:
            cells.setdefault((each.worker, each.day), []).append(each)
        days = columns(problem)
        writer.writerow(["worker", *days])
        writer.writerows([id, *(_cell(problem, cells.get((id, day), [])) for day in days)] for id in problem.worker)
    return text.getvalue()


def _cell(problem: Problem, stints: list[Stint]) -> str:
    codes = []
    for id in dict.fromkeys(each.shift for each in stints):
        own, shift = [each for each in stints if each.shift == id], problem.shift[id]
        if shift.periods:
            starts = [start for start, _end in shift.period_times(own[0].day)]
            jobs = (next((each.job for each in own if each.start <= start < each.end), "-") for start in starts)
            codes.append(f"{id}/{'>'.join(jobs)}")
        else:
            for each in own:
                times = f"@{each.start:%H:%M}-{each.end:%H:%M}" * bool(problem.flexible)
                codes.append(id + f"/{each.job}" * (len(problem.jobs) > 1) + times)
    return "+".join(codes)


def read_plan(problem: Problem, data: bytes) -> Plan:
    """Reads either layout, and reports all the faults at once."""
    sheet = min(read_sheets(data), key=lambda each: (not each.lines, each.hidden))
    return _Reader(problem).read(without_margin(sheet.lines))


class _Reader:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._faults: list[str] = []
        self._days = columns(problem)
        self._ids = {
            sort: Ids(sort, ((each.id, each.name) for each in getattr(problem, f"{sort}s"))) for sort in COLUMNS[:3]
        }

    def read(self, lines: list[Line]) -> Plan:
        for index, (_number, cells) in enumerate(lines):
            read_body = self._layout(cells, lines[index + 1 : index + 2])
            if read_body:
                plan = tuple(read_body(lines[index], [line for line in lines[index + 1 :] if line[1] != cells]))
                if self._faults:
                    raise InputError(*self._faults)
                return plan
            if self._is_a_workers_row(cells):
                break
        raise InputError(
            _("has no header row: a plan has the columns {columns}, or a worker and then a column a day").format(
                columns=all_of(COLUMNS)
            )
        )

    def _layout(self, cells: list[str], following: list[Line]) -> Callable[[Line, list[Line]], Iterator[Stint]] | None:
        """How to read what follows, if this row is a header and not a title above one."""
        if len({cell.casefold() for cell in cells} & set(COLUMNS)) >= 3:
            return self._stints
        filled = sum(map(bool, cells[1:]))
        starts_rows = any(self._is_a_workers_row(below) for _number, below in following)
        is_grid = filled >= max(2, len(self._days)) or (filled and starts_rows)
        return (
            self._grid if is_grid and (cells[0].casefold() in _CORNERS or not self._is_a_workers_row(cells)) else None
        )

    def _is_a_workers_row(self, cells: list[str]) -> bool:
        """By its shifts too, so that a misspelt name is never taken for a header or a title."""
        shifts = [
            self._ids["shift"].get(re.split("[/@]", cell)[0].strip())
            for cell in cells[1:]
            if cell.casefold() not in _DAY_OFF
        ]
        return bool(self._ids["worker"].get(cells[0])) or 2 * sum(map(bool, shifts)) > len(shifts)

    @contextmanager
    def _noting(self, line: int, column: str) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            self._faults.append(_("line {line}, {column}: {cause}").format(line=line, column=column, cause=error))
            if len(self._faults) > 5 * MOST_SHOWN:
                raise InputError(*self._faults[:MOST_SHOWN], _("…and many more.")) from None

    def _stints(self, header: Line, body: list[Line]) -> Iterator[Stint]:
        names = [cell.casefold() for cell in header[1]]
        for column in COLUMNS:
            if names.count(column) != 1:
                words = (
                    _("line {line}: the column “{column}” is there twice")
                    if column in names
                    else _("line {line}: the column “{column}” is missing")
                )
                raise InputError(words.format(line=header[0], column=column))
        for number, cells in body:
            row, ids, times = dict(zip(names, cells, strict=False)), {}, {}
            for column in COLUMNS:
                with self._noting(number, column):
                    if column in self._ids:
                        ids[column] = self._ids[column].find(row.get(column, ""))
                    else:
                        times[column] = moment(row.get(column, ""), self._problem.calendar)
            if len(ids) + len(times) == len(COLUMNS):
                with self._noting(number, "end"):
                    check_times(times["start"], times["end"])
                    shift = self._problem.shift[ids["shift"]]
                    yield Stint.during(ids["worker"], *self._snapped(shift.id, **times), ids["job"], shift)

    def _snapped(self, shift: str, start: datetime, end: datetime) -> tuple[datetime, datetime]:
        """Periods of weeks or months may be given by their dates alone."""
        rotation = self._problem.rotations.get((start.date(), shift))
        if not (rotation and self._problem.rotate_every and start.time() == end.time() == time()):
            return start, end
        starts = {each.day: each.start for each in rotation.periods}
        ends = {day: each.end for each in rotation.periods for day in (each.last_day, each.last_day + timedelta(1))}
        return starts.get(start.date(), start), ends.get(end.date(), end)

    def _column_days(self, header: Line) -> list[date]:
        calendar = self._problem.calendar
        titles = header[1][1:]
        while not titles[-1]:
            titles.pop()
        if len(titles) != len(self._days):
            message = _("line {line}: the header has {found} days, and the plan has {days}")
            raise InputError(message.format(line=header[0], found=len(titles), days=len(self._days)))
        # Dated columns may come in any order. Others are the plan's days from left to right.
        days, dated = list(self._days), [possible_days(title, calendar) for title in titles]
        if any(possible and day not in possible for day, possible in zip(days, dated, strict=True)):
            days = [min(possible & set(days) or possible or {day}) for day, possible in zip(days, dated, strict=True)]
            if lacking := set(self._days) - set(days):
                message = _("line {line}: the header has no column for {day}; the plan runs from {first} to {last}")
                raise InputError(
                    message.format(line=header[0], day=min(lacking), first=calendar.start, last=calendar.end)
                )
        for day, title in zip(days, titles, strict=True):
            if weekday_of(title) not in (None, day.weekday()):
                message = _("line {line}: the column “{title}” stands where the plan has {day}")
                raise InputError(message.format(line=header[0], title=title, day=day_name(day)))
        return days

    def _grid(self, header: Line, body: list[Line]) -> Iterator[Stint]:
        days = self._column_days(header)
        seen: dict[str, int] = {}
        for number, cells in body:
            with self._noting(number, "worker"):
                worker = self._ids["worker"].find(cells[0])
                if seen.setdefault(worker, number) != number:
                    raise ValueError(_("{worker} is on line {line} too").format(worker=worker, line=seen[worker]))
                if any(cells[len(days) + 1 :]):
                    raise ValueError(_("the row has more cells than the plan has days"))
                for day, cell in zip(days, cells[1:], strict=False):
                    with self._noting(number, str(day)):
                        if cell.casefold() not in _DAY_OFF or self._ids["shift"].get(cell):
                            for code in cell.split("+"):
                                yield from self._work(worker, day, code)

    def _work(self, worker: str, day: date, cell: str) -> Iterator[Stint]:
        post, _at, span = cell.partition("@")
        id, _slash, written = map(str.strip, post.partition("/"))
        shift, jobs = self._problem.shift[self._ids["shift"].find(id)], self._problem.jobs
        if not written and len(jobs) > 1:
            raise ValueError(
                _("“{cell}” needs its job, like {shift}/{job}").format(cell=cell, shift=shift.id, job=jobs[0].id)
            )
        rotation = self._problem.rotations.get((day, shift.id))
        times = (
            [(each.start, each.end) for each in rotation.periods if each.day == day]
            if rotation
            else [_typed_times(span, day) if span else self._problem.times(shift.id, day)]
        )
        held = [each.strip() for each in (written or (jobs[0].id if jobs else "")).split(">")]
        if len(held) not in (1, len(times)):
            words = _("“{cell}” has {found} periods, and the shift has {count}")
            raise ValueError(words.format(cell=cell, found=len(held), count=len(times)))
        for job, (start, end) in zip(held * len(times), times, strict=False):
            if len(held) == 1 or job not in ("", "-", "–"):
                yield Stint.during(worker, start, end, self._ids["job"].find(job), shift)


def _typed_times(text: str, day: date) -> tuple[datetime, datetime]:
    if not (span := read_span(text)):
        raise ValueError(_("“{text}” are not times like 07:00-15:00").format(text=text[:30]))
    return (start := datetime.combine(day, span.start)), start + timedelta(minutes=span.clock_minutes)
