"""Answers to the Nordic questionnaire and to DASS-21."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rotaweb.importing.tables.base import Kind, state
from rotaweb.models import Measurement, StartingLoad
from solver import measurements
from solver.assessments import dass, nordic
from solver.errors import InputError
from solver.files.columns import Column, Row, Table
from solver.files.figures import read_number, read_yes
from solver.files.sheets import Sheet

_SCORES = "depression", "anxiety", "stress"


class Nordic(Kind):
    title = _("Nordic questionnaire")
    summary = _("A row for each worker, with an x for each region that gave trouble. Their count is the starting load.")
    section = opened_by = "hazards"

    def columns(self) -> Sequence[Column]:
        also = {"low_back": ("lower back",), "wrists": ("hands",), "ankles": ("feet",)}
        regions = (Column(key, gettext(name), read_yes, also=also.get(key, ())) for key, name in nordic.REGIONS.items())
        return [self.worker(), self.reference("hazard", gettext("Hazard")), *regions]

    def rows(self) -> Iterable[Sequence[Any]]:
        """Without those whose starting load was typed, since a row with no x would set it to zero."""
        loads = list(StartingLoad.objects.filter(worker__unit=self.unit).select_related("hazard"))
        scores = [each for each in self.unit.hazards.all() if each.record().kind == "score"]
        hazard = next((each.hazard for each in loads if each.regions), next(iter(scores), None))
        own = {each.worker_id: each for each in loads if each.hazard == hazard}
        for worker in self.unit.workers.filter(active=True):
            if not (load := own.get(worker.pk)) or load.value == len(load.regions):
                yield (
                    self.label(worker),
                    self.label(hazard),
                    *("x" * bool(load and key in load.regions) for key in nordic.REGIONS),
                )

    def take_row(self, table: Table, row: Row) -> None:
        worker, hazard = row.values["worker"], self.the(row, "hazard")
        if hazard.record().kind != "score":
            raise ValueError(gettext("{hazard} is not counted in points").format(hazard=hazard))
        if not any(map(table.has, nordic.REGIONS)):
            raise InputError(gettext("has no column for a region, such as “Neck”"))
        table.once(self.seen, (worker, hazard), row.number)
        load = worker.starting_loads.filter(hazard=hazard).first() or StartingLoad(worker=worker, hazard=hazard)
        before, load.regions = state(load), [key for key in nordic.REGIONS if row.values.get(key)]
        load.value = nordic.starting_load(load.regions)
        self.keep(load, before)


class Dass(Kind):
    title = _("DASS-21 answers")
    summary = _(
        "A row for each respondent, with their post and 21 answers or three scores. Only each post’s mean is kept."
    )
    section = opened_by = "hazards"

    def columns(self) -> Sequence[Column]:
        items = (
            Column(f"q{item}", f"Q{item}", read_number, also=(str(item), f"item {item}"))
            for item in range(1, dass.ITEMS + 1)
        )
        scores = (
            Column(key, title, read_number)
            for key, title in zip(_SCORES, (gettext("Depression"), gettext("Anxiety"), gettext("Stress")), strict=True)
        )
        post = self.reference("job", gettext("Job")), self.reference("shift", gettext("Shift"), False)
        return [self.reference("hazard", gettext("Hazard"), False), *post, *items, *scores]

    def rows(self) -> Iterable[Sequence[Any]]:
        return ()

    def take(self, sheets: list[Sheet]) -> None:
        self._hazards = [each for each in self.unit.hazards.all() if getattr(each.record(), "method", None) == "dass"]
        self._posts: dict[tuple[Any, ...], list[Sequence[Decimal]]] = {}
        if not self._hazards:
            raise InputError(gettext("first add the hazard “{name}”").format(name=gettext(dass.Dass.title)))
        super().take(sheets)
        for (hazard, job, shift), scores in self._posts.items():
            subject = {"hazard": hazard, "job": job, "shift": shift}
            before = state(
                entry := Measurement.objects.filter(Measurement.GENERAL, **subject).first() or Measurement(**subject)
            )
            ids = {sort: each and each.code for sort, each in subject.items()}
            self.keep(
                entry.holding(measurements.Measurement(**ids, assessment=(found := dass.Dass.of(scores)))), before
            )
            self.tally.notes += [f"{entry}: {warning}" for warning in found.warnings()]

    def take_row(self, table: Table, row: Row) -> None:
        given = row.values
        hazard = given.get("hazard") or (self._hazards[0] if len(self._hazards) == 1 else None)
        if hazard not in self._hazards:
            return table.refuse(row.number, "hazard", gettext("must name a hazard that is assessed by DASS-21"))
        items = [f"q{item}" for item in range(1, dass.ITEMS + 1)]
        keys = items if any(given.get(key) is not None for key in items) else _SCORES
        for key in (lacking := [key for key in keys if given.get(key) is None]):
            table.refuse(row.number, key, gettext("is missing"))
        if not lacking:
            post = hazard, self.the(row, "job"), given.get("shift")
            self._posts.setdefault(post, []).append(dass.scores([given[key] for key in keys]))
        return None
