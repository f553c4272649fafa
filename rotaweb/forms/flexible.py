"""The forms for flexible shifts: their terms, the output needed, a run, and a plan's lengths."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any
from uuid import uuid4

from django import forms
from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from rotaweb.briefs import Brief
from rotaweb.editing.edits import check_is_draft, record_edit
from rotaweb.forms.base import DateField, NumberField, report
from rotaweb.forms.briefs import RosterForm
from rotaweb.forms.fields import fields_of
from rotaweb.forms.grids import Grid
from rotaweb.forms.people import Column
from rotaweb.models import Output, Plan, Unit, User
from solver.errors import InputError, cause
from solver.fatigue import Curve
from solver.files.figures import read_minutes
from solver.flexible_terms import Flexible, fits_a_day
from solver.problem import Problem
from solver.text import day_name, number, some_of

MOST_DAYS_SHOWN = 62


class FlexibleTermsForm(forms.Form):
    job = forms.ChoiceField(label=_("Job"))
    shifts = forms.MultipleChoiceField(
        label=_("Shifts"),
        widget=forms.CheckboxSelectMultiple,
        help_text=_("They follow each other from the earliest start. The plan is compared with their usual lengths."),
    )
    max = NumberField(label=_("Output an hour when fresh"))
    min = NumberField(
        label=_("Output an hour after 18 hours"),
        help_text=_("The curve’s far end: try a figure, and see the curve. The same figure twice means no fatigue."),
    )

    def __init__(self, *arguments: Any, unit: Unit) -> None:
        super().__init__(*arguments)
        self._unit, terms = unit, unit.flexible_terms
        self._shifts = list(unit.shifts.order_by("start", "pk"))
        shifts = [(each.code, f"{each} ({each.start:%H:%M}–{each.end:%H:%M})") for each in self._shifts]
        for name, choices in (("job", list(unit.jobs.values_list("code", "name"))), ("shifts", shifts)):
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices = choices
        self.fields |= fields_of(Flexible, terms)
        for name in self.fields.keys() - {"hourly_rate", "call_in_percent"}:
            self.fields[name].required = True
        self.initial = {"shifts": [code for code, _name in shifts[:3]], **terms, **terms.get("curve", {})}

    def clean(self) -> dict[str, Any] | None:
        given = dict(self.cleaned_data)
        if not self.errors:
            try:
                curve = Curve(max=given.pop("max"), min=given.pop("min"))
                given["shifts"] = [each.code for each in self._shifts if each.code in given["shifts"]]
                self._terms = Flexible(curve=curve, **given).model_dump(mode="json", exclude={"output", "lengths"})
            except ValidationError as error:
                report(self, error)
        return self.cleaned_data

    @property
    def caution(self) -> str:
        chosen = [each for each in self._shifts if each.code in self.cleaned_data["shifts"]]
        usual, most = (
            Decimal(sum(each.record().clock_minutes for each in chosen)) / 60,
            len(chosen) * self.cleaned_data["longest_hours"],
        )
        words = gettext(
            "These shifts usually take {usual} hours in all, and now {most} at most, so the day will end earlier. "
            "To stay open as long, add shifts or raise the shortest and longest lengths."
        )
        return words.format(usual=number(usual), most=number(most)) if most < usual else ""

    def save(self) -> None:
        Unit.objects.filter(pk=self._unit.pk).update(flexible_terms=self._terms)


class FlexibleRunForm(RosterForm):
    def prepare(self) -> None:
        super().prepare()
        if self.unit.usual_method != "flexible":
            self.initial = {**self.initial, "days": 7}

    def settle(self, given: dict[str, Any]) -> tuple[date, int]:
        dates = super().settle(given)
        self.brief = Brief.model_validate({"flexible": self.unit.flexible_terms})
        return dates


class ShownDaysForm(forms.Form):
    """Chooses a grid's columns: the usual week or, with a first day, some dates."""

    first_day = DateField(label=_("From"))
    days = forms.IntegerField(label=_("Days"), min_value=1, max_value=MOST_DAYS_SHOWN)

    def columns(self, unit: Unit) -> list[Column]:
        if not self.is_bound:
            return unit.weekdays()
        count = self.cleaned_data["days"] if self.is_valid() else 0
        days = (self.cleaned_data["first_day"] + timedelta(offset) for offset in range(count))
        return [(day.isoformat(), day_name(day)) for day in days]


class OutputGrid(Grid):
    def __init__(self, unit: Unit, columns: Sequence[Column], typed: Mapping[str, Any] | None) -> None:
        super().__init__(typed)
        self._unit, self.columns = unit, columns
        stored = {(each.shift_id, each.on): each.amount for each in unit.outputs.all()}
        shifts = {each.code: each for each in unit.shifts.all()}
        self.rows = [
            (
                shift,
                [
                    self.cell(f"{shift.pk}-{key}", f"{shift}, {title}", stored.get((shift.pk, key)))
                    for key, title in columns
                ],
            )
            for shift in map(shifts.__getitem__, unit.flexible_terms["shifts"])
        ]

    @transaction.atomic
    def save(self) -> bool:
        changed = []
        for shift, cells in self.rows:
            for (key, _title), cell in zip(self.columns, cells, strict=True):
                try:
                    if cell.changed:
                        amount = self.read(cell)
                        entry = Output(unit=self._unit, shift=shift, on=key, amount=amount or 0)
                        entry.amount = entry.record().amount
                        changed.append((entry, amount is not None))
                except ValidationError as error:
                    self.refuse(cell, cause(error.errors()[0]))
        for entry, filled in () if self.errors else changed:
            self._unit.outputs.filter(shift=entry.shift, on=entry.on).delete()
            if filled:
                entry.save()
        return not self.errors


class LengthGrid(Grid):
    def __init__(self, plan: Plan, problem: Problem, typed: Mapping[str, Any] | None) -> None:
        super().__init__(typed)
        assert problem.flexible
        self._plan, self._problem, self._flexible = plan, problem, problem.flexible
        self.columns = [(id, problem.name_of("shift", id)) for id in self._flexible.shifts]
        self._days = list(self._flexible.lengths)
        self.rows = [
            (
                day_name(day),
                [
                    self.cell(
                        f"{day}-{place}", f"{day_name(day)}, {title}", "{}:{:02}".format(*divmod(lengths[place], 60))
                    )
                    for place, (_id, title) in enumerate(self.columns)
                ],
            )
            for day, lengths in self._flexible.lengths.items()
        ]

    @transaction.atomic
    def save(self, user: User) -> bool:
        """Everyone keeps their shifts, at the new times."""
        flexible, plan, changed = self._flexible, self._plan, {}
        for day, (_name, cells) in zip(self._days, self.rows, strict=True):
            lengths = list(flexible.lengths[day])
            for place, cell in enumerate(cells):
                try:
                    lengths[place] = self._length(cell.text) if cell.changed else lengths[place]
                except ValueError as error:
                    self.refuse(cell, str(error))
            if not fits_a_day(self._problem.opens(day), lengths):
                self.refuse(cells[0], gettext("each shift must start before midnight, and all take 24 hours at most"))
            if tuple(lengths) != flexible.lengths[day]:
                changed[day] = tuple(lengths)
        plan.refresh_from_db(from_queryset=Plan.objects.select_for_update(no_key=True))
        try:
            check_is_draft(plan)
        except InputError as error:
            self.errors += error.faults
        if changed and not self.errors and (kept := plan.brief.flexible):
            plan.brief_data = plan.brief.replace(flexible=kept.replace(lengths=kept.lengths | changed)).to_data()
            plan.save(update_fields=["brief_data"])
            note = gettext("Shift lengths changed on {days}").format(days=some_of(list(map(day_name, changed))))
            record_edit(plan, user, uuid4().hex, note)
        return not self.errors

    def _length(self, text: str) -> int:
        flexible = self._flexible
        if (minutes := read_minutes(text)) not in flexible.choices_of_length:
            words = gettext("must be from {least} to {most} hours, in steps of {step} minutes")
            raise ValueError(
                words.format(
                    least=number(flexible.shortest_hours),
                    most=number(flexible.longest_hours),
                    step=flexible.step_minutes,
                )
            )
        return int(minutes)
