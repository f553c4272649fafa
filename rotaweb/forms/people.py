"""Grids with a row for each worker: their figures for crews, preferences, offers and curves."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from django import forms
from django.core.paginator import Paginator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from rotaweb.forms.grids import Cell, Grid
from rotaweb.models import Unit, Worker
from solver.crew_terms import MOST_CREWS, crew_name
from solver.errors import InputError, cause
from solver.fatigue import Curve
from solver.files.figures import read_yes
from solver.files.pasted import lines_of
from solver.files.preferences import Preferences, read_liking, read_preferences
from solver.files.sheets import Sheet

CELLS_A_PAGE = 6000
Column = tuple[str, str]  # a key and a title


class WorkerGrid(Grid):
    saved: ClassVar[list[str]]

    def __init__(
        self, unit: Unit, columns: Sequence[Column], typed: Mapping[str, Any] | None, page: str | None
    ) -> None:
        super().__init__(typed)
        self.columns = columns
        self.page = Paginator(unit.workers.filter(active=True), max(10, CELLS_A_PAGE // max(1, len(columns)))).get_page(
            page
        )
        self.rows = [
            (
                worker,
                [
                    self.cell(f"{worker.pk}-{key}", f"{worker}, {title}", self.stored(worker, key))
                    for key, title in columns
                ],
            )
            for worker in self.page
        ]

    def stored(self, worker: Worker, key: str) -> Any:
        return getattr(worker, key)

    def take(self, worker: Worker, cells: dict[str, Cell]) -> None:
        raise NotImplementedError

    def save(self) -> bool:
        changed = [(worker, cells) for worker, cells in self.rows if any(each.changed for each in cells)]
        for worker, cells in changed:
            self.take(worker, {key: cell for (key, _title), cell in zip(self.columns, cells, strict=True)})
        if not self.errors:
            Worker.objects.bulk_update([worker for worker, _cells in changed], self.saved, batch_size=100)
        return not self.errors


class CrewPeopleGrid(WorkerGrid):
    saved = ["hourly_rate", "evaluation", "crew"]

    def __init__(self, unit: Unit, *arguments: Any) -> None:
        titles = gettext("Hourly rate"), gettext("Evaluation"), gettext("Present crew")
        super().__init__(unit, list(zip(self.saved, titles, strict=True)), *arguments)

    def take(self, worker: Worker, cells: dict[str, Cell]) -> None:
        worker.hourly_rate, worker.evaluation = self.read(cells["hourly_rate"]), self.read(cells["evaluation"])
        letters, typed = (
            [crew_name(crew) for crew in range(MOST_CREWS)],
            cells["crew"].text.upper().split(" ")[-1].strip("-–"),
        )
        worker.crew = {str(place): letter for place, letter in enumerate(letters, 1)}.get(typed, typed)
        if worker.crew not in ("", *letters):
            self.refuse(cells["crew"], gettext("use a letter from A to {last}, or nothing").format(last=letters[-1]))
        try:
            record = worker.for_crews(())
            worker.hourly_rate, worker.evaluation = record.hourly_rate, record.evaluation
        except ValidationError as error:
            for details in error.errors():
                self.refuse(cells[str(details["loc"][0])], cause(details))


class PreferenceGrid(WorkerGrid):
    saved = ["preferences"]

    def __init__(self, unit: Unit, *arguments: Any) -> None:
        super().__init__(unit, list(unit.workers.filter(active=True).values_list("code", "name")), *arguments)
        for worker, cells in self.rows:
            cells[[code for code, _name in self.columns].index(worker.code)].closed = True

    def stored(self, worker: Worker, key: str) -> Any:
        return worker.preferences.get(key)

    def take(self, worker: Worker, cells: dict[str, Cell]) -> None:
        for code, cell in cells.items():
            try:
                if cell.changed and not cell.closed:
                    worker.prefer({code: read_liking(cell.text)})
            except ValueError as error:
                self.refuse(cell, str(error))


class PastedPreferencesForm(forms.Form):
    matrix = forms.CharField(
        label=_("Matrix"),
        strip=False,
        widget=forms.Textarea({"rows": 6, "wrap": "off", "class": "code"}),
        help_text=_(
            "With names or ids along the top and down the side, in any order. Pairs left out stay as they are."
        ),
    )

    def __init__(self, *arguments: Any, unit: Unit) -> None:
        super().__init__(*arguments)
        self._workers = {each.code: each for each in unit.workers.all()}

    def clean_matrix(self) -> Preferences:
        try:
            return read_preferences(
                Sheet("", lines_of(self.cleaned_data["matrix"])),
                {code: each.name for code, each in self._workers.items()},
            )
        except InputError as error:
            raise forms.ValidationError(error.faults) from None

    def save(self) -> None:
        for code, values in self.cleaned_data["matrix"].items():
            self._workers[code].prefer(values)
        Worker.objects.bulk_update(
            [self._workers[code] for code in self.cleaned_data["matrix"]], ["preferences"], batch_size=100
        )


class OfferGrid(WorkerGrid):
    saved = ["offers"]

    def stored(self, worker: Worker, key: str) -> Any:
        return {True: gettext("yes"), False: gettext("no"), None: ""}[worker.offers.get(key)]

    def take(self, worker: Worker, cells: dict[str, Cell]) -> None:
        for key, cell in cells.items():
            worker.offers.pop(key, None)
            try:
                worker.offers |= {key: read_yes(cell.text)} if cell.text else {}
            except ValueError as error:
                self.refuse(cell, str(error))


class CurveGrid(WorkerGrid):
    saved = ["curve"]

    def __init__(self, unit: Unit, *arguments: Any) -> None:
        super().__init__(
            unit, [("max", gettext("Output an hour when fresh")), ("min", gettext("After 18 hours"))], *arguments
        )

    def stored(self, worker: Worker, key: str) -> Any:
        return worker.curve.get(key)

    def take(self, worker: Worker, cells: dict[str, Cell]) -> None:
        values = {key: value for key, cell in cells.items() if (value := self.read(cell)) is not None}
        try:
            if not any(cell.invalid for cell in cells.values()):
                worker.curve = Curve(**values).model_dump(mode="json") if values else {}
        except ValidationError as error:
            for details in error.errors():
                self.refuse(cells[str((details["loc"] or ["min"])[0])], cause(details))
