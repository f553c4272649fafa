"""Grids of a hazard's measurements: for each job, and for each worker, job and period."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import ValidationError

from rotaweb.forms.grids import Cell, Grid
from rotaweb.models import Hazard, Job, Measurement, Shift, Worker
from solver.errors import cause
from solver.files.dates import one_day
from solver.files.figures import read_reading
from solver.text import span_name


@dataclass
class Entry:
    """One measurement, stored or not yet, with the cells that edit its fields."""

    measurement: Measurement
    cells: dict[str, Cell]

    @property
    def has_stale_origin(self) -> bool:
        origin = [cell for name, cell in self.cells.items() if name in ("measured_on", "source") and cell.text]
        value = self.cells["value"]
        return bool(value.changed and value.text and origin) and not any(cell.changed for cell in origin)


class _MeasurementGrid(Grid):
    def __init__(self, hazard: Hazard, typed: Mapping[str, Any] | None) -> None:
        super().__init__(typed)
        self._hazard, self._record = hazard, hazard.record()
        self._entries: list[Entry] = []

    def _entry(self, measurement: Measurement, key: str, label: str, fields: Iterable[str] = ("value",)) -> Entry:
        shown = {
            "value": measurement.typed if measurement else "",
            "upper": measurement.upper,
            "measured_on": str(measurement.measured_on or ""),
            "source": measurement.source,
        }
        titles = {"upper": _("upper value"), "measured_on": _("measured on"), "source": _("source")}
        labels = {name: f"{label}, {title}" for name, title in titles.items()} | {"value": label}
        entry = Entry(measurement, {name: self.cell(f"{name}-{key}", labels[name], shown[name]) for name in fields})
        self._entries.append(entry)
        return entry

    @transaction.atomic
    def save(self) -> bool:
        """Only what was changed is written, so a value that an assessment gave keeps its working."""
        changed = [each for each in self._entries if any(cell.changed for cell in each.cells.values())]
        kept = [each.measurement for each in changed if self._take(each)]
        if self.errors:
            return False
        Measurement.objects.filter(
            pk__in=[each.measurement.pk for each in changed if not each.cells["value"].text]
        ).delete()
        for measurement in kept:
            measurement.holding(measurement.record()).save()
        return True

    @property
    def undated(self) -> list[str]:
        """The jobs with a new value and the old one's date and source."""
        return [str(each.measurement.job) for each in self._entries if each.has_stale_origin]

    def _take(self, entry: Entry) -> bool:
        measurement, cells = entry.measurement, entry.cells
        if not cells["value"].text:
            if not measurement.pk:
                self.refuse(cells["value"], _("the reading is missing"))
            return False
        for name, cell in cells.items():
            try:
                if cell.changed:
                    self._set(measurement, name, cell.text)
            except ValueError as error:
                self.refuse(cell, str(error))
        try:
            return not any(cell.invalid for cell in cells.values()) and bool(measurement.record())
        except ValidationError as error:
            details = error.errors()[0]
            self.refuse(cells.get(str(next(iter(details["loc"]), "upper")), cells["value"]), cause(details))
            return False

    def _set(self, measurement: Measurement, name: str, text: str) -> None:
        if name == "value":
            measurement.value, repeats = read_reading(text, self._record)
            measurement.derivation = {"repeats": repeats}
        elif name == "upper":
            measurement.upper = read_reading(text, self._record).value if text else None
        elif name == "measured_on":
            measurement.measured_on = one_day(text) if text else None
        else:
            measurement.source = text


@dataclass
class JobRow:
    job: Job
    general: Entry
    by_shift: list[Entry]
    stored: Fraction | None
    working: str


class JobGrid(_MeasurementGrid):
    def __init__(self, hazard: Hazard, typed: Mapping[str, Any] | None = None) -> None:
        super().__init__(hazard, typed)
        self.shifts: list[Shift] = list(hazard.unit.shifts.all())
        general = hazard.measurements.filter(Measurement.GENERAL).select_related("job", "shift")
        stored = {(each.job_id, each.shift_id): each for each in general}
        self.by_shift = any(shift for _job, shift in stored)
        self.rows = []
        for job in hazard.unit.jobs.all():
            own = stored.get((job.pk, None))
            by_shift = [
                self._entry(
                    stored.get((job.pk, shift.pk)) or Measurement(hazard=hazard, job=job, shift=shift),
                    f"{job.pk}-{shift.pk}",
                    f"{job}, {shift}",
                )
                for shift in self.shifts
            ]
            first = next(
                (each for each in (own, *(entry.measurement for entry in by_shift)) if each and each.derivation), None
            )
            record = first and first.record()
            working = (
                "" if not record else record.assessment.working() if record.assessment else record.working(self._record)
            )
            entry = self._entry(
                own or Measurement(hazard=hazard, job=job),
                f"{job.pk}-any",
                f"{job}, {_('any shift')}",
                ("value", "upper", "measured_on", "source"),
            )
            self.rows.append(JobRow(job, entry, by_shift, Fraction(own.value) if own else None, working))


class PersonalGrid(_MeasurementGrid):
    """Measurements that are for one worker and just one of these periods."""

    def __init__(
        self,
        hazard: Hazard,
        workers: Sequence[Worker],
        terms: Sequence[tuple[date, date]],
        typed: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(hazard, typed)
        self.terms, jobs = terms, list(hazard.unit.jobs.all())
        personal = hazard.measurements.filter(worker__in=workers, shift=None).select_related("job", "worker")
        self._stored = {(each.worker_id, each.job_id, each.first_day, each.last_day): each for each in personal}
        self.rows = [
            (worker, job, [self._personal(worker, job, *term) for term in terms])
            for worker in workers
            for job in jobs
            if set(job.skills) <= set(worker.skills)
        ]
        self.has_uppers = any(each.cells["upper"].text for each in self._entries)

    def _personal(self, worker: Worker, job: Job, first: date, last: date) -> Entry:
        fresh = Measurement(hazard=self._hazard, job=job, worker=worker, first_day=first, last_day=last)
        measurement = self._stored.get((worker.pk, job.pk, first, last), fresh)
        label = f"{worker}, {job}, {span_name(first, last)}"
        return self._entry(measurement, f"{worker.pk}-{job.pk}-{first}", label, ("value", "upper"))

    def _take(self, entry: Entry) -> bool:
        new = entry.measurement
        if not new.pk and any(
            (worker, job) == (new.worker_id, new.job_id)
            and (first or last)
            and (first or date.min) <= (new.last_day or date.max)
            and (new.first_day or date.min) <= (last or date.max)
            for worker, job, first, last in self._stored
        ):
            self.refuse(entry.cells["value"], _("another measurement covers some of these days"))
        return super()._take(entry)
