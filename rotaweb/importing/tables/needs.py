"""Demand and measurements."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import cached_property
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.importing.tables.base import Kind, day_column, parts, state
from rotaweb.models import Demand, Measurement
from solver.calendar import WEEKDAYS
from solver.files.columns import Column, Row, Table
from solver.files.dates import one_day_of
from solver.files.figures import read_reading, read_whole
from solver.files.words import WEEKDAYS as WEEKDAY_NAMES
from solver.files.words import bare

_COUNTS = "least", "wanted", "most"


class Demands(Kind):
    title = _("Demand")
    summary = _(
        "A row for each job and shift, on a weekday, “Mon-Fri”, “weekend”, “holiday”, a date or, if empty, every day."
    )
    section = opened_by = "demand"

    def columns(self) -> Sequence[Column]:
        return [
            self.reference("job", gettext("Job")),
            self.reference("shift", gettext("Shift")),
            Column("day", gettext("Day"), also=("days", "date", "weekday", "on"), for_column=self._day_reader),
            Column("least", gettext("Needed"), read_whole, True, ("min", "minimum", "required", "people")),
            Column("wanted", gettext("Wanted"), read_whole, also=("preferred",)),
            Column("most", gettext("At most"), read_whole, also=("max", "maximum")),
        ]

    def rows(self) -> Iterable[Sequence[Any]]:
        order = {day: place for place, day in enumerate([*dict(self.unit.weekdays()), "holiday", ""])}
        stored = sorted(
            self._stored.values(), key=lambda each: (each.date or date.min, each.job_id, each.shift_id, order[each.on])
        )
        for each in stored:
            yield (
                self.label(each.job),
                self.label(each.shift),
                each.date or each.on.title(),
                each.least,
                each.wanted,
                each.most,
            )

    @cached_property
    def _stored(self) -> dict[tuple[int, int, date | str], Demand]:
        return {
            (each.job_id, each.shift_id, each.date or each.on): each
            for each in self.unit.demand.select_related("job", "shift")
        }

    def _day_reader(self, cells: list[str]) -> Callable[[str], list[date | str]]:
        read_date = one_day_of(cells)
        return lambda text: (
            [read_date(text)]
            if any(map(str.isdecimal, text))
            else [day for part in parts(text) for day in self._days(bare(part))]
        )

    def _days(self, text: str) -> list[str]:
        kinds = {
            "weekend": self.unit.weekend,
            "weekday": [day for day in WEEKDAYS if day not in self.unit.weekend],
            "holiday": ["holiday"],
            "public holiday": ["holiday"],
            **dict.fromkeys(("every day", "daily", "all"), WEEKDAYS),
        }
        if (kind := text.removesuffix("s")) in kinds:
            return list(kinds[kind])
        ends = []
        for word in (each.strip(" .") for each in text.replace("–", "-").replace(" to ", "-").split("-")):
            english = [day for day, name in enumerate(WEEKDAY_NAMES[0]) if f"{name}s".startswith(word)]
            found = set(english) or {
                day for names in WEEKDAY_NAMES for day, name in enumerate(names) if name.startswith(word)
            }
            if len(found) != 1:
                raise ValueError(gettext("“{text}” is not a weekday or a date").format(text=text[:30]))
            ends.append(found.pop())
        return [WEEKDAYS[(ends[0] + step) % 7] for step in range((ends[-1] - ends[0]) % 7 + 1)]

    def take_row(self, table: Table, row: Row) -> None:
        job, shift = self.the(row, "job"), self.the(row, "shift")
        for day in row.values.get("day") or WEEKDAYS:
            table.once(self.seen, key := (job.pk, shift.pk, day), row.number)
            when: dict[str, Any] = {"date" if isinstance(day, date) else "on": day}
            before = state(entry := self._stored.get(key) or Demand(unit=self.unit, job=job, shift=shift, **when))
            for name in row.values.keys() & _COUNTS:
                setattr(entry, name, row.values[name])
            entry.record()
            self.keep(entry, before)


class Measurements(Kind):
    title = _("Measurements")
    summary = _(
        "A row for each hazard and job, perhaps for one shift, one worker or some dates. Add the hazards first."
    )
    section = opened_by = "hazards"

    def columns(self) -> Sequence[Column]:
        return [
            self.reference("hazard", gettext("Hazard")),
            self.reference("job", gettext("Job"), also=("task", "machine", "station")),
            Column("value", gettext("Value"), str, True, ("reading", "level", "result", "laeq")),
            Column("upper", gettext("Upper value")),
            self.reference("shift", gettext("Shift"), False),
            self.reference("worker", gettext("Worker"), False),
            day_column("first_day", gettext("First day"), also=("from",)),
            day_column("last_day", gettext("Last day"), also=("to", "until")),
            day_column("measured_on", gettext("Measured on"), also=("date",)),
            Column("source", gettext("Source")),
        ]

    def rows(self) -> Iterable[Sequence[Any]]:
        for each in self._stored.values():
            value = each.typed if each.derivation.get("repeats") else each.value
            narrowed = self.label(each.shift), self.label(each.worker), each.first_day, each.last_day
            yield (
                self.label(each.hazard),
                self.label(each.job),
                value,
                each.upper,
                *narrowed,
                each.measured_on,
                each.source,
            )

    @cached_property
    def _stored(self) -> dict[tuple[object, ...], Measurement]:
        rows = Measurement.objects.filter(hazard__unit=self.unit).select_related("hazard", "job", "shift", "worker")
        return {(each.hazard, each.job, each.shift, each.worker, each.first_day, each.last_day): each for each in rows}

    def take_row(self, table: Table, row: Row) -> None:
        given = row.values | {sort: self.the(row, sort) for sort in ("hazard", "job")}
        subject = {name: given.get(name) for name in ("hazard", "job", "shift", "worker", "first_day", "last_day")}
        table.once(self.seen, key := tuple(subject.values()), row.number)
        before, hazard, readings = (
            state(entry := self._stored.get(key) or Measurement(**subject)),
            given["hazard"].record(),
            {},
        )
        for name in given.keys() & {"value", "upper"}:
            with table.noting(row.number, name):
                readings[name] = read_reading(given[name], hazard) if given[name] else None
        if not (reading := readings.get("value")):
            return
        if reading.value != entry.value or reading.repeats:  # or an assessment behind the value would be lost
            entry.value, entry.derivation = reading.value, {"repeats": reading.repeats}
        if "upper" in readings:
            entry.upper = readings["upper"].value if readings["upper"] else None
        entry.measured_on, entry.source = (
            given.get("measured_on", entry.measured_on),
            given.get("source", entry.source) or "",
        )
        self.keep(entry.holding(entry.record()), before)
