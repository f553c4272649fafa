"""Grids of numbers, and that of the demand by weekday."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import ValidationError

from rotaweb.models import Demand, Job, Shift, Unit
from solver.errors import cause
from solver.files.figures import read_amount
from solver.text import number


@dataclass
class Cell:
    name: str
    label: str
    text: str
    changed: bool
    invalid: bool = False
    closed: bool = False


@dataclass
class GridRow:
    job: Job
    shift: Shift | None
    cells: list[Cell]


class Grid:
    """Keeps what was typed, so that a refused grid is shown again as it was sent."""

    def __init__(self, typed: Mapping[str, Any] | None) -> None:
        self._typed = typed or {}
        self.errors: list[str] = []

    def cell(self, name: str, label: str, stored: int | Decimal | str | None) -> Cell:
        # A cell that the page did not have, such as a new job's, keeps its value.
        shown = "" if stored is None else stored if isinstance(stored, str) else number(stored)
        text = str(self._typed.get(name, shown)).replace("\x00", "").strip()
        return Cell(name, label, text, changed=text != shown)

    def refuse(self, cell: Cell, why: str) -> None:
        cell.invalid = True
        self.errors.append(f"{cell.label}: {why}.")

    def read(self, cell: Cell) -> Decimal | None:
        try:
            return read_amount(cell.text) if cell.text else None
        except ValueError as error:
            self.refuse(cell, str(error))
            return None


class DemandGrid(Grid):
    LAYERS = ("least", "wanted", "most")

    def __init__(self, unit: Unit, typed: Mapping[str, Any] | None = None) -> None:
        super().__init__(typed)
        self._unit = unit
        self.days = [*unit.weekdays(), ("holiday", _("Holiday"))]
        self.layers: dict[str, list[GridRow]] = {layer: [] for layer in self.LAYERS}
        self._stored = stored = {(each.job_id, each.shift_id, each.on): each for each in unit.demand.filter(date=None)}
        shifts, titles = list(unit.shifts.all()), (_("needed"), _("wanted"), _("at most"))
        for job in unit.jobs.all():
            for shift in shifts:
                for layer, title in zip(self.LAYERS, titles, strict=True):
                    cells = [
                        self.cell(
                            f"{layer}-{job.pk}-{shift.pk}-{day}",
                            f"{job}, {shift}, {name}, {title}",
                            getattr(stored.get((job.pk, shift.pk, day)), layer, None),
                        )
                        for day, name in self.days
                    ]
                    self.layers[layer].append(GridRow(job, shift, cells))

    @property
    def used(self) -> dict[str, bool]:
        return {layer: any(cell.text for row in rows for cell in row.cells) for layer, rows in self.layers.items()}

    @transaction.atomic
    def save(self) -> bool:
        entries = list(self._entries())
        if not self.errors:
            self._unit.demand.filter(date=None).delete()
            Demand.objects.bulk_create(entries)
        return not self.errors

    def _entries(self) -> Iterator[Demand]:
        for rows in zip(*self.layers.values(), strict=True):
            for column, (day, _name) in enumerate(self.days):
                cells = {layer: row.cells[column] for layer, row in zip(self.LAYERS, rows, strict=True)}
                values = {layer: value for layer, cell in cells.items() if (value := self.read(cell)) is not None}
                for layer, value in values.items():
                    if value != int(value):
                        self.refuse(cells[layer], _("must be a whole number of people"))
                if values:
                    entry = Demand(
                        unit=self._unit,
                        job=rows[0].job,
                        shift=rows[0].shift,
                        on=day,
                        **{k: int(v) for k, v in values.items()},
                    )
                    old = self._stored.get((entry.job_id, entry.shift_id, day))
                    entry.short_weight, entry.extra_weight = (getattr(old, name, None) for name in Demand.WEIGHTS)
                    try:
                        entry.record()
                    except ValidationError as error:
                        for details in error.errors():
                            self.refuse(cells[str((details["loc"] or list(values))[-1])], cause(details))
                    yield entry
