"""Forms that work a figure out and store it as a job's measurements, or as workers' starting loads."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from rotaweb.forms.base import DateField, NumberField, as_sentence, report
from rotaweb.forms.fields import fields_of, filled
from rotaweb.forms.grids import Grid
from rotaweb.models import Hazard, Job, Measurement, Shift, StartingLoad
from solver import measurements
from solver.assessments import dass, nordic
from solver.assessments.base import Assessment
from solver.errors import MOST_SHOWN
from solver.files.figures import read_number
from solver.schema import MILLION, PLACES, rounded


class AssessmentForm(forms.Form):
    measured_on = DateField(label=_("Assessed on"), required=False)
    source = forms.CharField(label=_("Source"), max_length=200, required=False, help_text=_("Who assessed it, or how."))

    assessment: Assessment

    def __init__(self, *arguments: Any, hazard: Hazard, job: Job, method: type[Assessment]) -> None:
        super().__init__(*arguments)
        self._hazard, self._job, self._method = hazard, job, method
        self._stored = hazard.measurements.filter(Measurement.GENERAL, job=job)
        assessed = {each.shift_id: record for each in self._stored if (record := each.record()).assessment}
        last = next(iter(assessed.values()), None)
        self.initial = (
            {"measured_on": last.measured_on, "source": last.source} if last else {"measured_on": hazard.unit.today()}
        )
        self._shifts = {f"supplement-{each.pk}": each for each in hazard.unit.shifts.all() if method.supplemented}
        supplements = {
            name: NumberField(
                label=gettext("Supplement for {shift}").format(shift=shift),
                initial=assessed[shift.pk].supplement if shift.pk in assessed else None,
                required=False,
                min_value=0,
                max_value=MILLION,
                decimal_places=PLACES,
            )
            for name, shift in self._shifts.items()
        }
        self.fields = self._inputs(dict(last.assessment or {}) if last else {}) | supplements | self.fields

    def _inputs(self, values: Mapping[str, Any]) -> dict[str, forms.Field]:
        return fields_of(self._method, values)

    def _assessed(self) -> Assessment:
        return self._method.model_validate(filled(self._method, self.cleaned_data))

    def _supplements(self) -> dict[Shift | None, Decimal]:
        given = [(shift, extra) for name, shift in self._shifts.items() if (extra := self.cleaned_data[name])]
        return dict([(None, Decimal()), *given])

    def clean(self) -> dict[str, Any] | None:
        if self.errors:
            return None
        try:
            self.assessment = self._assessed()
            details = {name: self.cleaned_data[name] for name in ("measured_on", "source")}
            self._records = {
                shift: measurements.Measurement.model_validate(
                    {
                        "hazard": self._hazard.code,
                        "job": self._job.code,
                        "assessment": self.assessment,
                        "supplement": extra,
                    }
                    | details
                )
                for shift, extra in self._supplements().items()
            }
        except ValidationError as error:
            report(self, error)
        return None

    @transaction.atomic
    def save(self) -> None:
        """An upper value stays if it is still above the new figure."""
        stored = {each.shift: each for each in self._stored}
        for shift, record in self._records.items():
            measurement = stored.pop(shift, Measurement(hazard=self._hazard, job=self._job, shift=shift))
            upper = measurement.upper if measurement.upper is not None and measurement.upper >= record.value else None
            measurement.holding(record.replace(upper=upper)).save()
        if self._shifts:
            self._stored.filter(shift__in=list(stored)).delete()


class DassForm(AssessmentForm):
    def _inputs(self, values: Mapping[str, Any]) -> dict[str, forms.Field]:
        return {
            "shift": forms.ModelChoiceField(
                self._hazard.unit.shifts.all(), label=gettext("Shift"), required=False, empty_label=gettext("Any shift")
            ),
            "answers": forms.CharField(
                label=gettext("Answers"),
                max_length=500_000,
                strip=False,
                widget=forms.Textarea({"rows": 8}),
                help_text=gettext(
                    "A line for each respondent: their answers to items 1 to 21 (0 to 3), or their three finished "
                    "scores (0 to 42). No names are needed. Only the mean is kept."
                ),
            ),
        }

    def clean_answers(self) -> list[tuple[Decimal, ...]]:
        everyone, faults = list[tuple[Decimal, ...]](), []
        for number, line in enumerate(self.cleaned_data["answers"].splitlines(), 1):
            cells = _answers_in(line)
            while cells and re.search(r"[^\W\d]", cells[0]):
                cells.pop(0)  # a name, or a header
            if not any(cells) or (not everyone and cells == [str(item + 1) for item in range(dass.ITEMS)]):
                continue
            try:
                if "" in cells:
                    raise ValueError(gettext("answer {item} is missing").format(item=cells.index("") + 1))
                everyone.append(dass.scores([read_number(each) for each in cells]))
            except ValueError as error:
                faults.append(as_sentence(gettext("line {line}: {cause}").format(line=number, cause=error)))
        if faults or not everyone:
            raise forms.ValidationError(faults[:MOST_SHOWN] or [gettext("There are no answers here.")])
        return everyone

    def _assessed(self) -> Assessment:
        return dass.Dass.of(self.cleaned_data["answers"])

    def _supplements(self) -> dict[Shift | None, Decimal]:
        return {self.cleaned_data["shift"]: Decimal()}


def _answers_in(line: str) -> list[str]:
    separator = next((each for each in "\t;," if each in line), None)
    cells = [each.strip() for each in line.split(separator)]
    return list(cells[0]) if len(cells) == 1 and re.fullmatch(r"\d{21}", cells[0]) else cells


class NordicGrid(Grid):
    def __init__(self, hazard: Hazard, typed: Mapping[str, Any] | None = None) -> None:
        super().__init__(typed)
        self._hazard = hazard
        self.regions = [gettext(name) for name in nordic.REGIONS.values()]
        stored = {each.worker_id: each for each in StartingLoad.objects.filter(hazard=hazard)}
        self.rows: list[dict[str, Any]] = []
        for worker in hazard.unit.workers.filter(active=True):
            load = stored.get(worker.pk)
            regions = load.regions if load else []
            cell = self.cell(f"figure-{worker.pk}", str(worker), load.value if load and not regions else None)
            if cell.name in self._typed:
                regions = [key for key in nordic.REGIONS if f"{key}-{worker.pk}" in self._typed]
            ticks = [(f"{key}-{worker.pk}", gettext(name), key in regions) for key, name in nordic.REGIONS.items()]
            self.rows.append({"worker": worker, "regions": regions, "ticks": ticks, "cells": [cell], "load": load})

    @transaction.atomic
    def save(self) -> bool:
        loads = list(self._loads())
        if not self.errors:
            StartingLoad.objects.filter(hazard=self._hazard, worker__active=True).delete()
            StartingLoad.objects.bulk_create(loads)
        return not self.errors

    def _loads(self) -> Iterator[StartingLoad]:
        for row in self.rows:
            cell, regions = row["cells"][0], row["regions"]
            figure = self.read(cell)
            if regions and cell.text:
                self.refuse(cell, gettext("tick regions or type a figure, not both"))
            elif figure is not None and abs(figure) > MILLION:
                self.refuse(cell, gettext("must be {most} or less").format(most=MILLION))
            elif regions or figure is not None:
                value = nordic.starting_load(regions) if figure is None else rounded(figure)
                yield StartingLoad(worker=row["worker"], hazard=self._hazard, value=value, regions=regions)
